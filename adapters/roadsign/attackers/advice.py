"""What a refusal advises where the user does not choose the model."""

from collections.abc import Iterator
from contextlib import contextmanager

from gametoolkit.kit import replacing_advice

OR_SOLVE_CERTIFIED = "use a smaller code, or solve this one in floats with the certified model"


@contextmanager
def without_choice_of_model(advice: str = "use a smaller code") -> Iterator[None]:
    """Give this advice in place of another model, for work that needs all attacks of one model."""
    with (
        replacing_advice("use the certified model", advice),
        replacing_advice("the exact model solves", advice),
    ):
        yield
