"""Among rules that cost the same, prefer the one that never relaxes as errors grow."""

from dataclasses import replace

import numpy as np

from ..game import RoadSignGame
from .base import Model, Outcome
from .rounding import ROUNDING

_NEGLIGIBLE = 1e-8  # a share of the cost


def without_holes(model: Model, game: RoadSignGame, outcome: Outcome, tolerance: float) -> Outcome:
    """An LP may accept a count that benign signs almost never show, to save 10⁻¹⁰ of the cost.

    Such counts get the alarm probability of the lower ones, and the guarantee is computed anew.
    """
    allowed = min(_NEGLIGIBLE, tolerance / 4) * outcome.upper
    raised = np.maximum.accumulate(outcome.rule)
    price = max(game.weights.false_alarm, game.weights.miss)
    rule = np.where(
        price * game.benign * (raised - outcome.rule) <= allowed / 2, raised, outcome.rule
    )
    if np.array_equal(rule, outcome.rule):
        return outcome
    if (
        game.max_false_alarm is not None
        and (excess := game.benign @ rule - game.max_false_alarm) > 0
    ):
        largest = (game.benign * rule).argmax()
        rule[largest] -= excess / game.benign[largest]
        if rule[largest] < 0:
            return outcome
    upper = model.attack_bounds(rule)[1] + game._false_alarm_term(rule) * (1 + ROUNDING)
    if upper > outcome.upper + allowed:
        return outcome
    return replace(outcome, rule=rule, upper=max(upper, outcome.upper))
