"""Lists and ranges of values, as a sweep's options spell them."""

import itertools
import re
from fractions import Fraction

from gametoolkit import InputError, LimitError
from gametoolkit.kit import rational

from .setting import parsed_weights

MAX_VALUES = 1000


def noise_levels(options: list[str]) -> list[str]:
    listed = ";".join(each.strip("[] ") for each in options)
    parts = re.findall(
        r"(?i)\s*(beta[:(][^,;]*,[^,;]*|errors:[^,;]*(?:,\s*[-\d.][^,;]*)*)|([^,;]+)", listed
    )
    return [each for law, rates in parts for each in ([law] if law else _values("--noise", rates))]


def weight_sets(options: list[str]) -> list[tuple[str, ...] | None]:
    """Every combination of each option's ranges. None is the paper's set."""
    sets: list[tuple[str, ...] | None] = []
    for weights in map(parsed_weights, options):
        ranges = [_values("--weights", each) for each in weights or ()]
        sets += itertools.islice(itertools.product(*ranges), MAX_VALUES**2) if ranges else [None]
    return sets


def _values(flag: str, text: str) -> list[str]:
    """One value, or those of FIRST:LAST:STEP. A STEP such as x2 multiplies."""
    if ":" not in text:
        return [text]
    match = re.fullmatch(r"([^:]+):([^:]+):\s*(x?)([^:]+)", text)
    if not match:
        raise InputError(f"a range in {flag} is FIRST:LAST:STEP, not {text[:40]!r}")
    first, last, step = (
        rational(f"each part of a range in {flag}", match[at], 0) for at in (1, 2, 4)
    )

    def after(value: Fraction) -> Fraction:
        return value * step if match[3] else value + step

    if not first < after(first) <= last:
        raise InputError(
            f"the range {text[:40]!r} in {flag} has no second value: it is FIRST:LAST:STEP, "
            "as in 0.01:0.1:0.01, or 1:64:x2 to multiply"
        )
    values = [first]
    while (value := after(values[-1])) <= last:
        values.append(value)
        if len(values) > MAX_VALUES:
            raise LimitError(f"a range in {flag} takes up to {MAX_VALUES:,} values: widen its step")
    return [*map(str, values)]
