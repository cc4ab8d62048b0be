"""Guards on targets, in the compact form: a chance for each target, not for each set of them."""

from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass, field, replace
from fractions import Fraction
from functools import cached_property
from typing import Any, NamedTuple

import numpy as np

from gametoolkit import InputError, LimitError, SolverError
from gametoolkit.kit import Array, Report, Result, Table, read_only, show

from .matrices import per_target, targets_of
from .stackelberg import Stakes, commitment, with_spare_guards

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
        self._targets = len(coverage)
        if (idle := guards - coverage.sum()) > (0 if self._is_exact else 1e-9):
            coverage = np.append(coverage, idle)  # a place for a guard who stays at home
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
        return Posting(
            (stop - start) / self._unit, tuple(targets[targets < self._targets].tolist())
        )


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
    """`coverage` holds every attack to `upper`; `attack_strategy` always wins `lower`.

    With the defender's own payoffs, `attack_strategy` is the best reply that suits the defender
    most, who gets `defender_value`. `minimax` is then her plan against the worst attack, in losses.
    """

    value: Any
    lower: Any
    upper: Any
    coverage: Array
    attack_strategy: Array
    targets: tuple[str, ...]
    values: Array = field(repr=False)
    guards: int
    defender_value: Any = None
    minimax: "CoverageSolution | None" = None

    @cached_property
    def schedule(self) -> Schedule:
        return Schedule(self.coverage, self.guards)

    def as_dict(self) -> dict[str, Any]:
        """A schedule too long to list is null."""
        is_short = len(self.schedule) * self.guards <= _MOST_LISTED
        postings = [each._asdict() for each in self.schedule] if is_short else None
        return super().as_dict() | {"schedule": postings}

    def report(self) -> Report:
        headers = [
            "target",
            "value",
            "guarded",
            "attacked",
            *["guarded by minimax"] * bool(self.minimax),
        ]
        columns: list[Any] = [self.targets, self.values, self.coverage, self.attack_strategy]
        columns += [self.minimax.coverage] if self.minimax else []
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
            *self._beside_minimax(),
            Table(headers, [*zip(*columns, strict=True)]),
            "To guard the targets that often, draw one of these postings each day."
            + more * (len(postings) < len(self.schedule)),
            Table(["guard", "probability"], postings),
        ]

    def _beside_minimax(self) -> Report:
        if not self.minimax:
            return []
        floor, attacked = 0 - self.minimax.value, self.targets[int(self.attack_strategy.argmax())]
        said = (
            f"Strong Stackelberg equilibrium: she attacks {attacked}, and the defender gets "
            f"{show(self.defender_value)}. Minimax, which expects the worst attack, guarantees "
        )
        if np.isclose(float(floor), float(self.defender_value), rtol=1e-9, atol=1e-12):
            return [said + "just as much."]
        moved = np.abs(self.coverage - self.minimax.coverage).astype(float)
        most = f"its coverage differs most at {self.targets[int(moved.argmax())]}"
        return [
            said + f"{show(floor)}; {most if moved.max() > 1e-9 else 'its coverage is the same'}."
        ]


def solve_coverage(
    values: Iterable[Any] | Mapping[str, Any],
    guards: int = 1,
    *,
    exact: bool = False,
    covered: Any = None,
    defender_covered: Any = None,
    defender_uncovered: Any = None,
) -> CoverageSolution:
    """The game of `coverage`, for any number of targets.

    The attacker wins a target's value if it is not guarded, and `covered` (by default 0) if it is.
    The guards level what the best targets are worth to her, as far as they reach. With the
    defender's own two payoffs, the answer is the strong Stackelberg equilibrium.

    >>> print(*solve_coverage([10, 6, 3], 1, exact=True).coverage)
    5/8 3/8 0
    """
    names, *payoffs = targets_of(values, guards, covered)
    if exact and len(names) > MAX_EXACT_TARGETS:
        raise LimitError(f"exact coverage takes up to {MAX_EXACT_TARGETS:,} targets: use floats")
    attacker = Stakes(*(each if exact else each.astype(float) for each in payoffs))
    found = _minimax(names, attacker, guards)
    if defender_covered is None and defender_uncovered is None:
        return found
    if defender_covered is None or defender_uncovered is None:
        raise InputError("give both defender_covered and defender_uncovered, or neither")
    own = [
        per_target("defender_uncovered", defender_uncovered, names),
        per_target("defender_covered", defender_covered, names),
    ]
    for at in np.flatnonzero(own[1] < own[0]):
        raise InputError(
            f"a guard on {names[at]!r} must not hurt the defender: is it a loss with a plus sign?"
        )
    defender = Stakes(*(each if exact else each.astype(float) for each in own))
    coverage, target = commitment(attacker, defender, found.value, guards)
    attack = 0 * coverage
    attack[target] += 1
    return replace(
        found,
        coverage=read_only(coverage),
        attack_strategy=read_only(attack),
        defender_value=defender.at(coverage)[[target]].tolist()[0],
        minimax=_minimax(names, -defender, guards),
    )


def _minimax(names: tuple[str, ...], stakes: Stakes, guards: int) -> CoverageSolution:
    """She can always get the best covered payoff, so only what lies above that needs guards."""
    worth, drop = stakes.uncovered - stakes.covered.max(), stakes.uncovered - stakes.covered
    order = np.argsort(-worth, kind="stable")
    valued, zero = order[: np.count_nonzero(worth > 0)], 0 * abs(worth[0])
    coverage, mix = stakes.needed(stakes.covered.max()), np.full(len(names), zero)
    if guards >= coverage.sum():
        coverage = with_spare_guards(coverage, guards, order)
        mix[order[stakes.covered[order].argmax()]] = zero + 1
    else:
        # Relative to the best target left out by posting the guards on top, nothing overflows.
        with np.errstate(over="ignore"):
            weights = drop[valued[guards]] / drop[valued]
        levels = (coverage[valued].cumsum() - guards) / np.maximum(weights.cumsum(), zero + 1)
        count = int(levels.argmax()) + 1
        levelled = valued[:count]
        coverage[levelled] = np.maximum(coverage[levelled] - levels.max() * weights[:count], zero)
        coverage[valued[count:]] = zero
        mix[levelled] = weights[:count] / weights[:count].sum()
    return _checked(names, stakes, guards, coverage, mix)


def _checked(
    names: tuple[str, ...], stakes: Stakes, guards: int, coverage: Array, mix: Array
) -> CoverageSolution:
    """Against the game itself: the best attack on the coverage, and the best posting on the mix."""
    is_exact = coverage.dtype == object
    if not is_exact:  # upwards, so that a huge value gains nothing by rounding
        coverage = np.where(coverage > 0.999, np.minimum(np.nextafter(coverage, 2), 1), coverage)
    upper = stakes.at(coverage).max()
    unguarded = np.sort((stakes.uncovered - stakes.covered) * mix)[: len(names) - guards]
    lower = unguarded.sum() + mix @ stakes.covered
    is_spent = abs(coverage.sum() - guards) <= (0 if is_exact else 1e-9 * max(guards, 1))
    if upper - lower > stakes.slack(upper) or not is_spent:
        raise SolverError(
            f"floats only bound the value between {lower} and {upper}: ask for an exact answer"
        )
    lower, upper = (lower, upper) if is_exact else (float(min(lower, upper)), float(upper))
    arrays = read_only(coverage), read_only(mix)
    return CoverageSolution(upper, lower, upper, *arrays, names, stakes.uncovered, guards)
