"""The compact LP of a detection game, with one variable per observation and one for the cost."""

import math
from fractions import Fraction
from typing import Protocol, TypeAlias

import numpy as np
from scipy.optimize import linprog

from ..kit.checks import Array, Floats
from .rational import maximise

Answer: TypeAlias = tuple[Floats, Floats]  # the rule and the mix of attacks

_HUGE = 1e14  # HiGHS rejects entries from 1e15


class CompactLP(Protocol):
    """What the LP needs of a detection game."""

    rewards: Floats
    attacks: Floats
    benign: Floats
    miss_cost: float
    false_alarm_cost: float
    max_false_alarm: float | None


def float_answer(game: CompactLP) -> Answer | None:
    """Solve with HiGHS; None if it gives up. The caller checks the answer."""
    misses, alarms = game.miss_cost * game.attacks, game.false_alarm_cost * game.benign
    budget = game.max_false_alarm
    scale, most = max(abs(game.rewards.max()), game.miss_cost) or 1.0, misses.max(axis=0)
    # An alarm that costs more than it can ever save is never raised. A free one always is, and
    # so is one that stops an attack too large for the LP to hold.
    highest = (most > alarms).astype(float)
    forced = (most > _HUGE * scale) & (most / _HUGE > alarms) & (budget is None)
    lowest = highest * ((game.benign == 0) | forced)
    if budget is not None:
        highest[game.benign > budget] *= budget / game.benign[game.benign > budget]
    unalarmed = game.rewards + misses @ (1 - lowest)
    room = highest - lowest  # the variables are shares of it, so all lie in [0, 1]
    if np.abs(unalarmed).max() > _HUGE * scale:
        return None

    count = len(unalarmed)
    rows = np.column_stack([-misses * room / scale, -np.ones(count)])
    limits = -unalarmed / scale
    if budget:
        rows = np.vstack([rows, np.append(game.benign * room / budget, 0)])
        limits = np.append(limits, 1)
    costs = alarms * room / scale
    if budget is not None:
        # Among equally good rules, prefer the one that leaves most of the budget unspent.
        costs = 3e-10 * game.benign * room / max(game.benign @ room, 1e-300)
    result = linprog(
        1e3 * np.append(costs, 1),  # lifts small costs above HiGHS's tolerance
        A_ub=rows,
        b_ub=limits,
        bounds=[(0, 1)] * len(room) + [(None, None)],
        method="highs-ds",
        options={
            "presolve": False,
            "primal_feasibility_tolerance": 1e-10,
            "dual_feasibility_tolerance": 1e-10,
        },
    )
    if result.status != 0 or result.x is None:
        return None
    mix = np.maximum(-result.ineqlin.marginals[:count], 0)
    # A sliver of the largest attack justifies each forced alarm.
    np.add.at(mix, misses.argmax(axis=0)[forced], 2 * alarms[forced] / most[forced])
    return lowest + room * np.clip(result.x[:-1], 0, 1), mix / mix.sum()


def exact_answer(game: CompactLP, guess: Answer | None) -> Answer:
    """Solve in rationals, however badly the game is scaled, and round the result.

    The variables are the rule and the saving over a bound that no attack reaches, which makes
    the origin feasible and the saving positive.
    """
    count, width = game.attacks.shape
    misses = _exact(game.miss_cost * game.attacks)
    unalarmed = _exact(game.rewards) + misses.sum(axis=1)
    matrix = [np.column_stack([-misses, _exact(np.ones(count))]), _exact(np.eye(width, width + 1))]
    limits = [*(unalarmed.max() + 1 - unalarmed), *[Fraction(1)] * width]
    if (budget := game.max_false_alarm) is not None:
        matrix.append(_exact(np.append(game.benign, 0)[None]))
        limits.append(Fraction(budget))
    objective = [*_exact(-game.false_alarm_cost * game.benign), Fraction(1)]
    attacks = np.flatnonzero(guess[1]).tolist() if guess else [int(game.rewards.argmax())]
    useful = [j for j in range(width) if misses[:, j].max() > -objective[j]]  # the rest stay 0
    stacked = np.vstack(matrix)
    primal, dual = maximise(
        objective,
        lambda rows, columns: stacked[np.ix_(rows, columns)],
        limits,
        iter(
            [
                (
                    [
                        *attacks,
                        *(count + column for column in useful),
                        *range(count + width, len(limits)),
                    ],
                    [*useful, width],
                )
            ]
        ),
    )
    # Rounding up costs a sliver of a false alarm; rounding down could let a huge row through.
    rule = np.array([_rounded_up(entry) for entry in primal[:-1]])
    return rule, np.array(dual[:count], dtype=float)


def _exact(values: Floats) -> Array:
    return np.asarray(np.frompyfunc(Fraction, 1, 1)(values))


def _rounded_up(value: Fraction) -> float:
    rounded = float(value)
    return rounded if rounded >= value else math.nextafter(rounded, 1)
