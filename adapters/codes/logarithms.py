"""Counts and chances as logarithms, since those of long codes are beyond floats."""

from math import inf, log
from typing import Any

import numpy as np
from scipy.special import gammaln, xlog1py, xlogy

from gametoolkit.kit import Array, Floats


def logarithms(counts: Any) -> Floats:
    """Of non-negative integers of any size."""
    logs = np.frompyfunc(lambda count: log(count) if count else -inf, 1, 1)
    return np.asarray(logs(np.asarray(counts, dtype=object)), dtype=float)


def log_binomial(total: Array | int, chosen: Array | int) -> Floats:
    """log C(total, chosen), and −∞ where that count is zero."""
    total, chosen = np.broadcast_arrays(total, chosen)
    possible = (chosen >= 0) & (chosen <= total)
    total, chosen = total * possible, chosen * possible
    logs = gammaln(total + 1) - gammaln(chosen + 1) - gammaln(total - chosen + 1)
    return np.where(possible, logs, -np.inf)


def log_binomial_law(trials: Array | int, hits: Array | int, chance: Floats | float) -> Floats:
    misses = np.maximum(np.subtract(trials, hits), 0)
    chances = xlogy(np.maximum(hits, 0), chance) + xlog1py(misses, -chance)
    return np.asarray(log_binomial(trials, hits) + chances)
