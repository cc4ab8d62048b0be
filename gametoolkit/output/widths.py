"""The width of a printed figure. The command line reads it before Matplotlib is loaded."""

from ..errors import InputError

_NAMED_WIDTHS = {"column": 3.48, "page": 7.13}  # inches, as in IEEE's journals


def inches(width: str | float) -> float:
    """Return the width that "column", "page" or a number stands for."""
    refusal = f"the width must be column, page, or inches from 2 to 30, not {width!r:.40}"
    try:
        number = float(_NAMED_WIDTHS.get(str(width), width))
    except ValueError:
        raise InputError(refusal) from None
    if not 2 <= number <= 30:
        raise InputError(refusal)
    return number
