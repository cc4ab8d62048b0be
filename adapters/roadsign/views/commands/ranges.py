"""Lists and ranges of values, as a sweep's options spell them."""

import itertools
import re
from fractions import Fraction

from gametoolkit import InputError, LimitError
from gametoolkit.kit import rational

from .setting import parsed_weights

MAX_VALUES = 1000  # in one range
# Commas part the levels of noise, but a law has commas of its own.
_NOISE = re.compile(
    r"""
    \s* (?P<law>
        beta [:(] [^,;]* , [^,;]*                   # with two parameters
      | errors: [^,;]* (?: , \s* [-\d.] [^,;]* )*   # with all the numbers that follow
    )
    | (?P<rates> [^,;]+ )                           # one rate, or a range
    """,
    re.IGNORECASE | re.VERBOSE,
)
_RANGE = re.compile(r"(?P<first>[^:]+):(?P<last>[^:]+):\s*(?P<times>x?)(?P<step>[^:]+)")


def noise_levels(options: list[str]) -> list[str]:
    """Return every rate and law that the uses of --noise list."""
    listed = ";".join(option.strip("[] ") for option in options)
    levels = []
    for match in _NOISE.finditer(listed):
        if match["law"]:
            levels.append(match["law"])
        else:
            levels += _values("--noise", match["rates"])
    return levels


def weight_sets(options: list[str]) -> list[tuple[str, ...] | None]:
    """Return every combination of the ranges in each use of --weights. None is the paper's set."""
    sets: list[tuple[str, ...] | None] = []
    for option in options:
        weights = parsed_weights(option)
        if weights is None:
            sets.append(None)
            continue
        ranges = [_values("--weights", weight) for weight in weights]
        # Four ranges could fill the memory. The sweep refuses far fewer settings than this.
        sets += itertools.islice(itertools.product(*ranges), MAX_VALUES**2)
    return sets


def _values(flag: str, text: str) -> list[str]:
    """Return one value, or those of FIRST:LAST:STEP. A STEP such as x2 multiplies."""
    if ":" not in text:
        return [text]
    match = _RANGE.fullmatch(text)
    if not match:
        raise InputError(f"a range in {flag} is FIRST:LAST:STEP, not {text[:40]!r}")
    subject = f"each part of a range in {flag}"
    first = rational(subject, match["first"], 0)
    last = rational(subject, match["last"], 0)
    step = rational(subject, match["step"], 0)

    def after(value: Fraction) -> Fraction:
        return value * step if match["times"] else value + step

    if not first < after(first) <= last:
        raise InputError(
            f"the range {text[:40]!r} in {flag} has no second value: it is FIRST:LAST:STEP, "
            "as in 0.01:0.1:0.01, or 1:64:x2 to multiply"
        )
    values = []
    value = first
    while value <= last:
        values.append(str(value))
        if len(values) > MAX_VALUES:
            raise LimitError(f"a range in {flag} takes up to {MAX_VALUES:,} values: widen its step")
        value = after(value)
    return values
