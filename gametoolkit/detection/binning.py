"""Cutting a signal's numbers into bins. A signal is a SciPy distribution or an array of samples."""

from collections.abc import Iterable
from typing import Any

import numpy as np
from scipy.special import expit

from ..errors import InputError
from ..kit import checks
from ..kit.checks import Floats

MAX_BINS = 2000
_LEVELS = expit(np.linspace(-7, 7, 2 * MAX_BINS))  # dense in the tails, where budgets are spent


def checked_signal(name: str, given: Any) -> Any:
    """A distribution, or an array of samples."""
    if not hasattr(given, "cdf"):
        return checks.float_vector(f"the samples of {name}", given)
    try:
        is_sound = np.ndim(middle := _quantiles(given, 0.5)) == 0 and np.isfinite(middle)
    except (TypeError, AttributeError):
        is_sound = False
    if not is_sound:
        raise InputError(f"{name} must be the distribution of one number, with valid parameters")
    return given


def _quantiles(signal: Any, levels: Any) -> Any:
    if isinstance(signal, np.ndarray):
        return np.quantile(signal, levels, method="inverted_cdf")
    return signal.icdf(levels) if hasattr(signal, "icdf") else signal.ppf(levels)


def bin_edges(bins: int | Iterable[float], signals: list[Any]) -> Floats:
    if isinstance(bins, Iterable):
        edges = checks.float_vector("the edges of the bins", bins)
        if (np.diff(edges) <= 0).any():
            raise InputError("the edges of the bins must increase")
        return edges
    count = checks.whole("bins", bins, 2, MAX_BINS)
    levels = _LEVELS[:: MAX_BINS // max(count, 100)]
    found = np.unique([_quantiles(each, levels) for each in signals])
    edges = np.unique(np.quantile(found, np.arange(1, count) / count, method="inverted_cdf"))
    edges = found if len(found) < count else edges
    # Short edges read better. A tenth of the narrowest bin changes little.
    decimals = 1 - int(np.floor(np.log10(np.diff(edges).min(initial=1))))
    return np.asarray(edges.round(min(decimals, 300)))


def binned(signal: Any, edges: Floats) -> Floats:
    """Counts of samples, or a distribution's chances, each from its nearer tail."""
    if isinstance(signal, np.ndarray):
        return np.bincount(np.searchsorted(edges, signal), minlength=len(edges) + 1).astype(float)
    below = np.concatenate([[0], signal.cdf(edges), [1]])
    above = np.concatenate([[1], (signal.sf if hasattr(signal, "sf") else signal.ccdf)(edges), [0]])
    return np.asarray(np.maximum(np.where(below[1:] < 0.5, np.diff(below), -np.diff(above)), 0))
