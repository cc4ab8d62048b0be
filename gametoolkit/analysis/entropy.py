"""The equilibrium of the largest entropy, which treats alike actions alike.

A player's optimal strategies form a convex set, on which the entropy −Σ xᵢ·log xᵢ has a single
maximum. `supports` gives a point inside that set, and the directions in which it can move. From
there Newton's method climbs. A barrier that fades from step to step keeps it from crossing to
where some reply would beat the value.
"""

import numpy as np
from scipy.linalg import LinAlgError, cho_factor, cho_solve

from ..errors import SolverError
from ..game import GameLike
from ..solution import Solution, check
from ..solvers.cancelling import with_accurate_value
from ..solvers.vectors import over_all_actions, step_length
from ..support.checks import Floats
from ..support.progress import report_progress
from .optimal_set import OptimalSet
from .supports import supports

_MOST_STEPS = 300
_FADING = 0.2  # the barrier falls to this share of itself after each whole step
_LAST_BARRIER = 1e-14
_STEP_SHARE = 0.99  # of the way to where a chance, a slack or a price would reach 0
_SETTLED = 1e-9  # the most that the last step may move a chance


def max_entropy(game: GameLike) -> Solution:
    """Find, for each player, the optimal strategy of the largest entropy.

    The *entropy* of a strategy x is −Σ xᵢ·log xᵢ. So the answer spreads its chances as evenly as
    optimal play allows, and uses every action that any equilibrium does. Equal actions get equal
    chances, and a symmetric game gets a symmetric answer. It is the equilibrium on which Nash
    averaging, a way to rate players from a table of their results, rests.

    Parameters
    ----------
    game : MatrixGame or array_like of shape (rows, columns)
        The payoffs to the row player, who maximises.

    Returns
    -------
    Solution
        The value and both strategies in floats, checked on the matrix.

    Raises
    ------
    InputError
        If the payoffs are no matrix of finite numbers.
    LimitError
        If the game has over 4,000,000 payoffs. `solve` still finds one equilibrium.
    SolverError
        If actions are so nearly tied, or payoffs so different in size, that floats cannot tell the
        game's equilibria. Giving rounded payoffs exactly, as in "1/3", may help.

    Examples
    --------
    >>> max_entropy([[1, 0], [0, 1], [0, 1]]).row_strategy.round(6).tolist()
    [0.5, 0.25, 0.25]
    """
    found = supports(game)
    game = found.solution.game
    height, width = game.shape
    rows = over_all_actions(_most_even(found.rows), found.rows.support, height)
    columns = over_all_actions(_most_even(found.columns), found.columns.support, width)
    return with_accurate_value(check(game, rows, columns, "max entropy"))


def _most_even(optimal: OptimalSet) -> Floats:
    """Return the chances of the largest entropy in one player's optimal set."""
    chances = optimal.centre
    directions = optimal.directions
    if directions.size == 0:
        return chances
    leads = optimal.leads / np.abs(optimal.leads).max(axis=1, keepdims=True)
    slacks = leads @ chances  # by how much each idle reply is worse than the value
    slack_changes = leads @ directions
    barrier = 1 / (len(chances) + len(slacks))
    prices = barrier / slacks

    for _ in range(_MOST_STEPS):
        report_progress(np.log(barrier) / np.log(_LAST_BARRIER))
        slope = slack_changes.T @ (barrier / slacks) - directions.T @ np.log(chances)
        curvature = (directions.T / chances) @ directions
        curvature += (slack_changes.T * (prices / slacks)) @ slack_changes
        try:
            move = cho_solve(cho_factor(curvature), slope)
        except LinAlgError:
            break
        chance_step = directions @ move
        slack_step = slack_changes @ move
        price_step = (barrier - prices * slack_step) / slacks - prices

        length = min(
            step_length(chances, chance_step, _STEP_SHARE),
            step_length(slacks, slack_step, _STEP_SHARE),
        )
        chances = chances + length * chance_step
        slacks = slacks + length * slack_step
        prices = prices + step_length(prices, price_step, _STEP_SHARE) * price_step
        if barrier == _LAST_BARRIER and np.abs(chance_step).max() < _SETTLED:
            return np.asarray(chances)
        if length == 1:
            barrier = max(_FADING * barrier, _LAST_BARRIER)
    raise SolverError("the search for the largest entropy did not settle: solve for any optimum")
