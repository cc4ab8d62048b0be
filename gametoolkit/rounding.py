"""Take a solver's rounding errors out of an answer that is right but for them.

At an equilibrium, a player's best replies all earn exactly the value. A solver's probabilities are
off in their last digits, so some of those replies earn a little more. `nudged` moves the
probabilities until the replies are tied again. The other functions give scales by which to judge
whether a difference is small.
"""

from fractions import Fraction

import numpy as np

from .support.checks import Array, Floats

EPSILON = float(np.finfo(float).eps)

# Of a probability. A larger move would solve the game anew, and no longer check an answer.
_LARGEST_NUDGE = 1e-10
# A reply counts as a best one if it falls short by at most this share of the payoffs that it meets.
_TIED = 1e-9
# Two payoffs that differ by less than this share of their size may be one number, rounded twice.
_SAME_PAYOFF = 4 * EPSILON
_SHORT_DENOMINATOR = 10**6


def typical_size(payoffs: Array) -> float:
    """Return the median size of the payoffs that are not 0. A few huge ones do not move it."""
    sizes = np.abs(payoffs[payoffs != 0])
    return float(np.median(sizes)) if sizes.size else 0.0


def has_rounding_errors(payoffs: Array) -> bool:
    """Say whether some payoff has over 12 digits, as 0.1·3 has, and is no short fraction."""
    return any(
        float(f"{float(payoff):.12g}") != float(payoff)
        and not (isinstance(payoff, Fraction) and payoff.denominator < _SHORT_DENOMINATOR)
        for payoff in payoffs.flat
    )


def finest_step(payoffs: Floats, centre: float) -> float:
    """Return the least real difference between the sizes of two payoffs.

    A gain and a loss of nearly one size almost cancel, and this is the least that they can leave.
    `centre` has been subtracted from the `payoffs`, so one of them is 0. They must not all be.
    """
    sizes = np.unique(np.abs(payoffs))
    steps = np.diff(sizes)
    is_real = steps > _SAME_PAYOFF * (abs(centre) + sizes[1:])
    # The step from 0 always counts, so there is one. If it is only rounding, the check is stricter.
    return float(steps.min(where=is_real, initial=steps[0]))


def nudged(payoffs: Floats, rows: Floats, columns: Floats) -> tuple[Floats, Floats]:
    """Return the nearest strategies against which the nearly best replies are tied.

    Chances up to `_LARGEST_NUDGE` are dropped first. The others then move by at most as much.
    """
    rows = _without_tiny_chances(rows)
    columns = _without_tiny_chances(columns)
    value = rows @ payoffs @ columns
    excess = payoffs - value
    return _with_replies_tied(rows, -excess.T), _with_replies_tied(columns, excess)


def _without_tiny_chances(mix: Floats) -> Floats:
    kept = np.where(mix > _LARGEST_NUDGE, mix, 0)
    return np.asarray(kept / kept.sum())


def _with_replies_tied(mix: Floats, excess: Floats) -> Floats:
    """Return `mix` moved so that its best replies earn just the value, unless that is too far.

    `excess[reply, action]` is what the opponent's reply earns beyond the value against an action.
    """
    support = np.flatnonzero(mix)
    terms = excess[:, support] * mix[support]
    sizes = np.abs(terms).sum(axis=1)
    is_best_reply = terms.sum(axis=1) > -_TIED * sizes

    # The unknowns are the shares by which the chances fall. Each best reply must lose its excess,
    # and the last equation keeps the sum of the chances.
    reply_equations = terms[is_best_reply] / sizes[is_best_reply, None]
    equations = np.vstack([reply_equations, mix[support]])
    residuals = np.append(reply_equations.sum(axis=1), 0)
    # Replies that are tied against every action give one equation twice; `rcond` merges them.
    falls, *_ = np.linalg.lstsq(equations, residuals, rcond=_TIED)

    moved = mix.copy()
    moved[support] -= mix[support] * falls
    if np.abs(moved - mix).max() <= _LARGEST_NUDGE:
        return moved
    return mix
