"""The verdict. Each claim must hold the bounds that were found, and only claims are printed."""

from collections.abc import Mapping, Sequence
from fractions import Fraction as F

from .game import require
from .reading import number


def with_difference(relaxed: tuple[F, F], exact: tuple[F, F]) -> dict[str, tuple[F, F]]:
    (relaxed_lower, relaxed_upper), (exact_lower, exact_upper) = relaxed, exact
    return {
        "the relaxed value": relaxed,
        "the exact value": exact,
        "relaxed less exact": (relaxed_lower - exact_upper, relaxed_upper - exact_lower),
    }


def side(least: F, most: F) -> str | None:
    """Say where the relaxed value lies, if bounds on relaxed less exact decide that."""
    if least > 0:
        return "above"
    if most < 0:
        return "below"
    return "equal to" if least == most == 0 else None


def conclusions(
    claims: Mapping[str, Sequence[str]], relaxed: tuple[F, F], exact: tuple[F, F]
) -> list[str]:
    require(all(isinstance(bound, F) for bound in (*relaxed, *exact)), "a bound was rounded")
    found = with_difference(relaxed, exact)
    require(claims.keys() == found.keys(), "there are other claims than the three bounds")
    lines = []
    for name, (lower, upper) in found.items():
        least, most = claims[name]
        low, high = number(least), number(most)
        require(low <= lower <= upper <= high, f"that {name} is from {least} to {most}")
        span = least if least == most else f"from {least} to {most}"
        lines.append(f"Proved: {name} is {span}.")
    verdict = side(*map(number, claims["relaxed less exact"]))
    if verdict:
        lines.append(f"Proved: the relaxed value is {verdict} the exact one.")
    else:
        lines.append("These bounds leave open which value is the larger.")
    return lines
