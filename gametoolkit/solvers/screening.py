"""A quick guess at which actions matter, so that the LP of a large game can be smaller."""

import numpy as np

from ..kit.checks import Array, Floats

_ROUNDS = 1000
_SPARE = 12


def likely_actions(payoffs: Floats) -> tuple[Array, Array]:
    """The rows and columns that do well after predictive regret matching+.

    Farina, Kroer and Sandholm, "Faster Game Solving via Predictive Blackwell Approachability"
    (AAAI 2021). A round is two matrix-vector products; in a random game half the actions go.
    """
    single = payoffs.astype(np.float32)
    gains = (single, -single.T)
    mixes = [np.full(size, 1 / size, np.float32) for size in payoffs.shape]
    regrets = [np.zeros_like(mix) for mix in mixes]
    averages = [np.zeros(size) for size in payoffs.shape]
    for round_number in range(1, _ROUNDS + 1):
        for player in (0, 1):
            earned = gains[player] @ mixes[1 - player]
            regret = earned - mixes[player] @ earned
            regrets[player] = np.maximum(regrets[player] + regret, 0)
            weights = np.maximum(regrets[player] + regret, 0)
            if (total := weights.sum()) > 0:
                mixes[player] = weights / total
            averages[player] += round_number**2 * mixes[player]

    def best(player: int) -> Array:
        ranked = np.argsort(-(gains[player] @ averages[1 - player]))
        played = mixes[player] > 0
        return np.union1d(ranked[: played.sum() + _SPARE], np.flatnonzero(played))

    return best(0), best(1)
