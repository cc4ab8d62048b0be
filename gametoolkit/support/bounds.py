"""What counts prove of the chances behind them."""

from typing import Any

import numpy as np
from scipy.special import betaincinv

from .checks import Floats, real

_MOST_CONFIDENCE = 1 - 1e-9  # a smaller risk would lose its digits in 1 − risk


def checked_confidence(confidence: float) -> float:
    return real("the confidence", confidence, 0.5, _MOST_CONFIDENCE)


def clopper_pearson(hits: Any, trials: int, risk: float) -> Any:
    """Return an upper bound on a chance, which fails with a probability of at most `risk`."""
    misses = trials - hits
    bound = betaincinv(hits + 1, np.maximum(misses, 1), 1 - risk)
    return np.where(misses > 0, bound, 1)


def worst_case_shares(counts: Any, trials: int, confidence: float) -> Floats:
    """Return shares of ordered observations under which no rising rule seems cheaper than it is.

    A rising rule's rate is Σ (π_j − π_(j−1))·P(observation j or a later one). Each of those tails
    gets an upper bound, and by Bonferroni's inequality all hold together at the `confidence`.
    """
    tails = np.cumsum(counts[::-1])[::-1]
    # The first tail is everything, so it needs no share of the risk.
    risk_of_a_tail = (1 - confidence) / max(len(counts) - 1, 1)
    bounds = clopper_pearson(tails, trials, risk_of_a_tail)
    bounds[0] = 1
    return np.asarray(bounds - np.append(bounds[1:], 0))
