"""The best plain threshold on a score, to set beside a game's rule."""

from dataclasses import dataclass
from typing import TYPE_CHECKING

import numpy as np

from ..solvers.replies import heads, tails
from ..support.checks import Array

if TYPE_CHECKING:
    from .game import DetectionGame


@dataclass(frozen=True)
class Threshold:
    """Alarm "above" the `edge` or "up to" it; without an edge, "always" or "never"."""

    alarms: str
    edge: float | None
    cost: float
    false_alarm: float
    caught: dict[str, float]


def caught_shares(game: "DetectionGame", rule: Array) -> dict[str, float]:
    shares = 1 - game.attacks @ (1 - rule.astype(float))
    return dict(zip(game.attack_labels, np.clip(shares, 0, 1).tolist(), strict=True))


def best_threshold(game: "DetectionGame") -> Threshold | None:
    """At an edge of the bins, within the budget. None unless the game judges one number."""
    edges = game.observations.edges
    if edges is None or game.observations.reads > 1:
        return None
    spent = tails(game.benign)
    costs = (game.rewards[:, None] + game.miss_cost * heads(game.attacks)).max(axis=0)
    costs += game.false_alarm_cost * spent
    if game.max_false_alarm is not None:
        costs[spent > game.max_false_alarm * (1 + 1e-12)] = np.inf
    first = len(spent) - 1 - int(costs[::-1].argmin())  # of equals, the one that alarms least
    rule = (np.arange(len(game.benign)) >= first).astype(float)
    side, ordered = ("up to", edges[::-1]) if game.descending else ("above", edges)
    alarms, edge = [("always", None), *((side, each) for each in ordered), ("never", None)][first]
    return Threshold(
        alarms, edge, float(costs[first]), float(spent[first]), caught_shares(game, rule)
    )
