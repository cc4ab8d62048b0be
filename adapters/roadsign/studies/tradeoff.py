"""False alarms against the worst-case cost of attacks."""

from collections.abc import Iterable
from dataclasses import dataclass

import numpy as np

from ...codes.compute import Compute
from ..attackers.defender import Defender
from ..attackers.effort import Effort
from ..game import RoadSignGame
from ..solving import new_attacker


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
    compute: Compute | None = None,
) -> list[TradeoffPoint]:
    """The worst-case cost of attacks for each false-alarm budget. γ3 plays no part.

    >>> game = RoadSignGame("rs:7,3,8", 0.05, (100, 100, 0, 10))
    >>> [round(point.upper, 1) for point in tradeoff(game, [0, 0.1])]
    [157.1, 139.7]
    """
    if budgets is None:
        least = max(1e-9, game.benign[game.benign > 0].min(initial=1) / 10)
        budgets = [0.0, *np.geomspace(least, 1, 16).tolist()]
    defenders = [Defender.of(game).with_budget(budget) for budget in budgets]
    attacker, points = new_attacker(game, model, Effort(compute or Compute())), []
    for defender in defenders:
        found = attacker.meet(defender)
        spent, rule = defender.false_alarm(found.rule), tuple(found.rule.tolist())
        points.append(TradeoffPoint(defender.budget or 0.0, spent, found.lower, found.upper, rule))
    return points
