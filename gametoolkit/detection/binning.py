"""Where to cut a signal's numbers into bins."""

import math
from collections.abc import Iterable, Sequence
from itertools import pairwise

import numpy as np

from ..errors import InputError
from ..support import checks
from ..support.checks import Array, Floats
from .sources import LEVELS, Source

MAX_BINS = 2000
_GOLDEN_RATIO = (1 + math.sqrt(5)) / 2


def checked_edges(given: Iterable[float]) -> Floats:
    edges = checks.float_vector("the edges of the bins", given)
    if (np.diff(edges) <= 0).any():
        raise InputError("the edges of the bins must increase")
    return edges


def quantile_edges(count: int, sources: Sequence[Source]) -> Floats:
    """The edges of at most `count` bins, at quantiles of all the signals."""
    levels = LEVELS[:: MAX_BINS // max(count, 100)]
    edges = np.unique([source.quantiles(levels) for source in sources])
    if len(edges) >= count:
        edges = np.unique(np.quantile(edges, np.arange(1, count) / count, method="inverted_cdf"))
    # Short edges read better. A tenth of the narrowest bin changes little.
    decimals = 1 - int(np.floor(np.log10(np.diff(edges).min(initial=1))))
    return np.asarray(edges.round(min(decimals, 300)))


class Gaps:
    """The gaps between neighbouring numbers of all the signals.

    An edge in the middle of a gap leaves room on both sides for the numbers still to come.
    """

    def __init__(self, sources: Sequence[Source]) -> None:
        self._sources = sources
        self._numbers = np.unique(np.concatenate([source.numbers for source in sources]))

    def above(self, number: float) -> list[float]:
        """The edge just above one of the numbers; none above the highest."""
        return self._edges(self._numbers.searchsorted([number]))

    def below(self, number: float) -> list[float]:
        return self._edges(self._numbers.searchsorted([number]) - 1)

    def spread(self) -> list[float]:
        """Edges at the signals' quantiles, in an order in which any first few are evenly spread."""
        if len(self._numbers) == 1:
            return [float(self._numbers[0])]
        quantiles = np.unique([source.quantiles(LEVELS) for source in self._sources])
        # Multiples of the golden ratio fill the unit interval evenly, and three rounds miss no gap.
        steps = np.arange(1, 3 * min(len(quantiles), MAX_BINS)) * _GOLDEN_RATIO % 1
        places = self._numbers.searchsorted(quantiles[(steps * len(quantiles)).astype(int)])
        return self._edges(np.array(list(dict.fromkeys(places.tolist()))[:MAX_BINS]))

    def _edges(self, places: Array) -> list[float]:
        places = places[(places >= 0) & (places < len(self._numbers) - 1)]
        lows, highs = self._numbers[places].tolist(), self._numbers[places + 1].tolist()
        return [_short_middle(low, high) for low, high in zip(lows, highs, strict=True)]


def _short_middle(low: float, high: float) -> float:
    """A number with few digits in the middle half of a gap; `low` if floats have none there."""
    half_width = high / 2 - low / 2
    if half_width <= 0:
        return low
    middle = round(low + half_width, math.ceil(-math.log10(half_width))) + 0.0
    return middle if low <= middle < high else low


def first_edges(count: int, wanted: Iterable[float]) -> Floats:
    """The edges of at most `count` bins. More bins keep these edges, and so every rule on them."""
    return np.sort(list(dict.fromkeys(wanted))[: count - 1])


def bin_labels(edges: Floats) -> tuple[str, ...]:
    texts = [f"{edge:.12g}" for edge in edges]
    if len(set(texts)) < len(texts):
        texts = [repr(edge) for edge in edges.tolist()]
    inner = [f"{low} to {high}" for low, high in pairwise(texts)]
    return f"up to {texts[0]}", *inner, f"above {texts[-1]}"
