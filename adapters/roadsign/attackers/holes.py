"""Among rules that cost the same, prefer the one that never relaxes as errors grow."""

from dataclasses import replace

import numpy as np

from .base import Attacker, Outcome
from .defender import Defender

_NEGLIGIBLE = 1e-8  # a share of the cost


def without_holes(attacker: Attacker, defender: Defender, outcome: Outcome) -> Outcome:
    """An LP may accept a count that benign signs almost never show, to save 10⁻¹⁰ of the cost.

    Such counts get the alarm probability of the lower ones, and the guarantee is computed anew.
    """
    allowed = min(_NEGLIGIBLE, attacker.effort.tolerance / 4) * outcome.upper
    raised = np.maximum.accumulate(outcome.rule)
    price = max(defender.weights.false_alarm, defender.weights.miss)
    rule = np.where(
        price * defender.benign * (raised - outcome.rule) <= allowed / 2, raised, outcome.rule
    )
    if np.array_equal(rule, outcome.rule):
        return outcome
    if defender.budget is not None and (excess := defender.benign @ rule - defender.budget) > 0:
        largest = (defender.benign * rule).argmax()
        rule[largest] -= excess / defender.benign[largest]
        if rule[largest] < 0:
            return outcome
    upper = attacker.cost_bounds(defender, rule)[1]
    if upper > outcome.upper + allowed:
        return outcome
    return replace(outcome, rule=rule, upper=max(upper, outcome.upper))
