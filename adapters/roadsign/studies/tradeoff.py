"""False alarms against the worst-case cost of attacks."""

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

MAX_POINTS = 100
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
    """The worst-case cost of attacks for each false-alarm budget. γ3 plays no part.

    The curve is convex and made of straight pieces. Without `budgets`, the points are its
    corners from 0 `up_to` the last budget, so that straight lines between them are the curve.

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
    return _corners(attacker, defenders[0], *points)


def _point(attacker: Attacker, defender: Defender) -> TradeoffPoint:
    """A rule that is best at some price of false alarms is best within what it spends."""
    found = attacker.meet(defender)
    spent, paid = defender.false_alarm(found.rule), defender.alarm_cost(found.rule)
    budget = spent if defender.budget is None else defender.budget
    rule = tuple(found.rule.tolist())
    return TradeoffPoint(budget, spent, found.lower - paid, found.upper - paid, rule)


def _corners(
    attacker: Attacker, defender: Defender, first: TradeoffPoint, last: TradeoffPoint
) -> list[TradeoffPoint]:
    """Priced at the slope of a chord, the best rule lies farthest below that chord."""
    points, chords = [first, last], deque([(first, last)])
    while chords and len(points) < MAX_POINTS:
        left, right = chords.popleft()
        if (price := _slope(left, right)) > 0:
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
    corners: list[TradeoffPoint] = []
    for point in sorted(points, key=lambda point: point.budget):
        while len(corners) > 1 and not _bends(corners[-2], corners[-1], point):
            corners.pop()
        corners.append(point)
    return corners


def _slope(left: TradeoffPoint, right: TradeoffPoint) -> float:
    return (left.upper - right.upper) / (right.budget - left.budget)


def _bends(left: TradeoffPoint, middle: TradeoffPoint, right: TradeoffPoint) -> bool:
    if not left.budget < middle.budget < right.budget:
        return False
    chord = right.upper + _slope(left, right) * (right.budget - middle.budget)
    return chord - middle.upper > _FLAT * chord + (middle.upper - middle.lower)
