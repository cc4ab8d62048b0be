"""What a detector can see: named observations or bins of a number, in one read or several."""

import math
from bisect import bisect_left
from collections import Counter
from collections.abc import Iterable
from dataclasses import dataclass
from functools import cached_property
from itertools import combinations_with_replacement
from typing import Any

import numpy as np
from scipy.special import gammaln, xlogy

from ..errors import InputError, LimitError
from ..support.checks import Floats

MAX_MULTISETS, MAX_READS, MAX_ENTRIES = 20_000, 1000, 2_000_000


@dataclass(frozen=True)
class Observations:
    """One read shows one of the `names`. With `edges`, it is a number in a bin (edge, next edge].

    Several `reads` are judged as a multiset: what was seen how often, in whatever order.
    """

    names: tuple[str, ...]
    edges: tuple[float, ...] | None = None
    reads: int = 1

    @property
    def size(self) -> int:
        """The number of multisets, which can be too large for `len`."""
        return math.comb(len(self.names) + self.reads - 1, self.reads)

    @cached_property
    def _multisets(self) -> dict[tuple[int, ...], int]:
        found = combinations_with_replacement(range(len(self.names)), self.reads)
        return {multiset: place for place, multiset in enumerate(found)}

    def labels(self) -> list[str]:
        return [
            ", ".join(
                self.names[at] + f" ×{times}" * (times > 1)
                for at, times in Counter(multiset).items()
            )
            for multiset in self._multisets
        ]

    def chances(self, rows: Floats) -> Floats:
        """Of each multiset, for each row of chances of one read. What a row lacks stays lacking."""
        if self.size > MAX_MULTISETS or self.size * len(rows) > MAX_ENTRIES:
            raise LimitError(
                f"{self.reads} reads of {len(self.names)} observations are past the limit of "
                f"{MAX_MULTISETS:,} multisets, or {MAX_ENTRIES:,} over all attacks: use fewer "
                "reads, or merge observations"
            )
        times = np.array([np.bincount(each, minlength=len(self.names)) for each in self._multisets])
        orders = gammaln(self.reads + 1) - gammaln(times + 1).sum(axis=1)
        return np.array([np.exp(orders + xlogy(times, row).sum(axis=1)) for row in rows])

    def place_of(self, seen: Any) -> int | None:
        """The number of this observation, or of these reads; None if one is outside the table."""
        is_several = isinstance(seen, Iterable) and not isinstance(seen, str | bytes)
        reads = list(seen) if is_several else [seen]
        if len(reads) != self.reads:
            raise InputError(f"the rule judges {self.reads} read(s) at once, not {len(reads)}")
        places = [self._place_of_read(each) for each in reads]
        known = sorted(each for each in places if each is not None)
        return self._multisets[tuple(known)] if len(known) == len(places) else None

    def _place_of_read(self, seen: Any) -> int | None:
        number = as_number(seen)
        if self.edges is not None:
            return None if number is None else bisect_left(self.edges, number)
        return self._places.get(str(seen).strip(), self._places.get(number))

    @cached_property
    def _places(self) -> dict[object, int]:
        """By name, and by value, so that 2.0 is the observation "2"."""
        places: dict[object, int] = {name.strip(): at for at, name in enumerate(self.names)}
        values = {as_number(name): at for at, name in enumerate(self.names)}
        return places | {value: at for value, at in values.items() if value is not None}


def as_number(value: Any) -> float | None:
    try:
        number = float(value)
    except (TypeError, ValueError, OverflowError):
        return None
    return number if math.isfinite(number) else None
