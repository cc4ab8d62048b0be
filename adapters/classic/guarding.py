"""Guards on targets, in the compact form: a chance for each target, not for each set of them."""

from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass, field
from fractions import Fraction
from functools import cached_property
from typing import Any, NamedTuple

import numpy as np

from gametoolkit import LimitError, SolverError
from gametoolkit.kit import Array, Report, Result, Table, read_only, show

from .matrices import targets_of

MAX_EXACT_TARGETS = 2000
_TICKS = 2**48  # a float schedule is cut in whole ticks, so that no guard is lost to rounding
_SHOWN_POSTINGS, _SHOWN_GUARDS, _MOST_LISTED = 12, 8, 200_000


class Posting(NamedTuple):
    """With this probability, guard the targets of these numbers."""

    probability: Any
    targets: tuple[int, ...]


class Schedule(Sequence[Posting]):
    """Postings that realise a coverage; at most one for each target. Each is made when asked for.

    The targets' chances lie end to end, and the guards stand on that line one unit apart, from a
    random start. No chance is above 1, so no two guards share a target.
    """

    def __init__(self, coverage: Array, guards: int) -> None:
        self._is_exact, self._guards = coverage.dtype == object, guards
        self._unit: Any = Fraction(1) if self._is_exact else _TICKS
        lengths = coverage if self._is_exact else _whole_ticks(coverage, guards)
        self._ends = lengths.astype(object).cumsum()
        self._cuts = sorted({0, *self._ends % self._unit, self._unit})

    def __len__(self) -> int:
        return len(self._cuts) - 1

    def __getitem__(self, index: Any) -> Any:
        if isinstance(index, slice):
            return [self[at] for at in range(len(self))[index]]
        at = range(len(self))[index]
        start, stop = self._cuts[at : at + 2]
        guards = start + self._unit * np.arange(self._guards, dtype=object)
        targets = np.searchsorted(self._ends, guards, side="right")
        return Posting((stop - start) / self._unit, tuple(targets.tolist()))


def _whole_ticks(coverage: Array, guards: int) -> Array:
    ticks: Array = np.rint(coverage * _TICKS).astype(np.int64)
    missing = guards * _TICKS - sum(ticks.tolist())
    for at in np.argsort(np.abs(coverage - 0.5)):
        if not missing:
            break
        change = min(max(missing, -int(ticks[at])), _TICKS - int(ticks[at]))
        ticks[at], missing = ticks[at] + change, missing - change
    return ticks


@dataclass(frozen=True, eq=False)
class CoverageSolution(Result):
    """`coverage` holds every attack to `upper`; `attack_strategy` always wins `lower`."""

    value: Any
    lower: Any
    upper: Any
    coverage: Array
    attack_strategy: Array
    targets: tuple[str, ...]
    values: Array = field(repr=False)
    guards: int

    @cached_property
    def schedule(self) -> Schedule:
        return Schedule(self.coverage, self.guards)

    def as_dict(self) -> dict[str, Any]:
        """A schedule too long to list is null."""
        is_short = len(self.schedule) * self.guards <= _MOST_LISTED
        postings = [each._asdict() for each in self.schedule] if is_short else None
        return super().as_dict() | {"schedule": postings}

    def report(self) -> Report:
        figures = zip(self.targets, self.values, self.coverage, self.attack_strategy, strict=True)
        postings = [
            [
                ", ".join(self.targets[at] for at in each.targets[:_SHOWN_GUARDS])
                + ", ..." * (self.guards > _SHOWN_GUARDS),
                each.probability,
            ]
            for each in self.schedule[:_SHOWN_POSTINGS]
        ]
        more = f" The first {_SHOWN_POSTINGS} of {len(self.schedule):,}:"
        return [
            f"Targets: {len(self.targets):,}. Guards: {self.guards:,}. The attacker wins "
            f"{show(self.value)} on average.",
            Table(["target", "value", "guarded", "attacked"], [*figures]),
            "To guard the targets that often, draw one of these postings each day."
            + more * (len(postings) < len(self.schedule)),
            Table(["guard", "probability"], postings),
        ]


def solve_coverage(
    values: Iterable[Any] | Mapping[str, Any], guards: int = 1, *, exact: bool = False
) -> CoverageSolution:
    """The game of `coverage`, for any number of targets.

    The guards level what the most valuable targets are worth to an attacker, as far as they reach.

    >>> print(*solve_coverage([10, 6, 3], 1, exact=True).coverage)
    5/8 3/8 0
    """
    names, worth = targets_of(values, guards)
    if exact and len(names) > MAX_EXACT_TARGETS:
        raise LimitError(f"exact coverage takes up to {MAX_EXACT_TARGETS:,} targets: use floats")
    worth = worth if exact else worth.astype(float)
    order = np.argsort(-worth, kind="stable")
    valued, zero = order[: np.count_nonzero(worth)], 0 * worth[0]
    coverage, mix = np.full(len(names), zero), np.full(len(names), zero)
    if guards >= len(valued):
        coverage[order[:guards]], mix[order[0]] = zero + 1, zero + 1
    else:
        # Relative to the best target left out by posting the guards on top, nothing overflows.
        with np.errstate(over="ignore"):
            weights = worth[valued[guards]] / worth[valued]
        levels = (np.arange(1, len(valued) + 1) - guards) / np.maximum(weights.cumsum(), zero + 1)
        count = int(levels.argmax()) + 1
        coverage[valued[:count]] = np.maximum(1 - levels.max() * weights[:count], zero)
        mix[valued[:count]] = weights[:count] / weights[:count].sum()
    return _checked(names, worth, guards, coverage, mix)


def _checked(
    names: tuple[str, ...], worth: Array, guards: int, coverage: Array, mix: Array
) -> CoverageSolution:
    """Against the game itself: the best attack on the coverage, and the best posting on the mix."""
    is_exact = worth.dtype == object
    if not is_exact:  # upwards, so that a huge value gains nothing by rounding
        coverage = np.where(coverage > 0.999, np.minimum(np.nextafter(coverage, 2), 1), coverage)
    upper = (worth * (1 - coverage)).max()
    lower = np.sort(worth * mix)[: len(names) - guards].sum() + 0 * upper
    slack = 0 if is_exact else 1e-9
    if upper - lower > slack * upper or abs(coverage.sum() - guards) > slack * max(guards, 1):
        raise SolverError(
            f"floats only bound the value between {lower} and {upper}: ask for an exact answer"
        )
    lower, upper = (lower, upper) if is_exact else (float(min(lower, upper)), float(upper))
    arrays = read_only(coverage), read_only(mix)
    return CoverageSolution(upper, lower, upper, *arrays, names, worth, guards)
