"""What counts prove of the chances behind them."""

from typing import Any

import numpy as np
from scipy.special import betaincinv

from .checks import Floats, real


def checked_confidence(confidence: float) -> float:
    return real("the confidence", confidence, 0.5, 1 - 1e-9)


def clopper_pearson(hits: Any, trials: int, risk: float) -> Any:
    """An upper bound on a chance, which fails with a probability of at most `risk`."""
    return np.where(hits < trials, betaincinv(hits + 1, np.maximum(trials - hits, 1), 1 - risk), 1)


def worst_case_shares(counts: Any, trials: int, confidence: float) -> Floats:
    """Shares of ordered observations under which no rising rule seems cheaper than it is.

    A rising rule's rate is Σ (π_j − π_(j−1))·P(observation j or a later one). Each of those tails
    gets an upper bound, and by Bonferroni's inequality all hold together at the `confidence`.
    """
    tails = np.cumsum(counts[::-1])[::-1]
    bounds = clopper_pearson(tails, trials, (1 - confidence) / max(len(counts) - 1, 1))
    bounds[0] = 1  # which needs no share of the risk
    return np.asarray(bounds - np.append(bounds[1:], 0))
