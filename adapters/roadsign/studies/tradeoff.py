"""False alarms against the worst-case cost of attacks.

As a function of the budget, that cost is convex and made of straight pieces. Its corners are found
between two known points by pricing false alarms at the slope of their chord: the best rule at that
price lies farthest below the chord.
"""

from collections import deque
from collections.abc import Iterable
from dataclasses import dataclass, replace

from gametoolkit.kit import LARGEST, argument, note

from ...codes.compute import Compute
from ..attackers.base import Attacker
from ..attackers.effort import Effort
from ..defender import Defender
from ..game import RoadSignGame
from ..solving import new_attacker

MAX_POINTS = 100  # each takes a solve
_FLAT = 1e-6  # a bend that saves less than this share of the cost is none


@dataclass(frozen=True)
class TradeoffPoint:
    """Within `budget`, `rule` holds the attacker to `upper`; no rule does better than `lower`."""

    budget: float
    false_alarm: float
    lower: float
    upper: float
    rule: tuple[float, ...]


def tradeoff(
    game: RoadSignGame,
    budgets: Iterable[float] | None = None,
    model: str | None = None,
    *,
    up_to: float = 1.0,
    compute: Compute | None = None,
) -> list[TradeoffPoint]:
    """Return the worst-case cost of attacks for each false-alarm budget. γ3 plays no part.

    Parameters
    ----------
    game : RoadSignGame
    budgets : iterable of float, optional
        Without them the points are the curve's corners, so that straight lines between them are
        the curve.
    model : {"certified", "exact", "relaxed"}, optional
        As for `solve`.
    up_to : float
        The last budget of the curve, which starts at 0.
    compute : Compute, optional
        Where long work runs, and how long it may take.

    Returns
    -------
    list of TradeoffPoint
        In the order of `budgets`, or else by rising budget.

    Examples
    --------
    >>> game = RoadSignGame("rs:7,3,8", 0.05, (100, 100, 0, 10))
    >>> [round(point.upper, 1) for point in tradeoff(game, [0, 0.1])]
    [157.1, 139.7]
    """
    ends = dict.fromkeys([0, up_to]) if budgets is None else budgets
    defenders = [Defender.of(game).with_budget(budget) for budget in ends]
    attacker = new_attacker(game, model, Effort(compute or Compute()))
    points = [_point(attacker, defender) for defender in defenders]
    if budgets is not None or len(points) == 1:
        return points
    first, last = points
    return _corners(_trace(attacker, defenders[0], first, last))


def _point(attacker: Attacker, defender: Defender) -> TradeoffPoint:
    """Return the point of the curve at which this defender's best rule lies.

    A rule that is best at some price of false alarms is best within the budget that it spends.
    """
    found = attacker.meet(defender)
    spent = defender.false_alarm(found.rule)
    paid = defender.alarm_cost(found.rule)
    return TradeoffPoint(
        budget=spent if defender.budget is None else defender.budget,
        false_alarm=spent,
        lower=found.lower - paid,
        upper=found.upper - paid,
        rule=tuple(found.rule.tolist()),
    )


def _trace(
    attacker: Attacker, defender: Defender, first: TradeoffPoint, last: TradeoffPoint
) -> list[TradeoffPoint]:
    """Return points from `first` to `last`, in no order, that include the corners between."""
    points = [first, last]
    chords = deque([(first, last)])
    while chords and len(points) < MAX_POINTS:
        left, right = chords.popleft()
        price = _slope(left, right)
        if price > 0:
            weights = defender.weights._replace(false_alarm=min(price, LARGEST))
            found = _point(attacker, replace(defender, budget=None, weights=weights))
            if _bends(left, found, right):
                points.append(found)
                chords += [(left, found), (found, right)]
        attacker.effort.compute.announce(1 - len(chords) / len(points))
    if chords:
        note(
            f"The curve may have more corners than the {MAX_POINTS} shown: "
            f"see {argument('budgets')}."
        )
    return points


def _corners(points: list[TradeoffPoint]) -> list[TradeoffPoint]:
    """Return the points by rising budget, without those that lie on a straight piece."""
    corners: list[TradeoffPoint] = []
    for point in sorted(points, key=lambda point: point.budget):
        while len(corners) > 1 and not _bends(corners[-2], corners[-1], point):
            corners.pop()
        corners.append(point)
    return corners


def _slope(left: TradeoffPoint, right: TradeoffPoint) -> float:
    """Return the cost saved for each unit of budget, from one point to the other."""
    return (left.upper - right.upper) / (right.budget - left.budget)


def _bends(left: TradeoffPoint, middle: TradeoffPoint, right: TradeoffPoint) -> bool:
    """Return whether `middle` is below the others' chord, by more than its own uncertainty."""
    if not left.budget < middle.budget < right.budget:
        return False
    chord = right.upper + _slope(left, right) * (right.budget - middle.budget)
    return chord - middle.upper > _FLAT * chord + (middle.upper - middle.lower)
