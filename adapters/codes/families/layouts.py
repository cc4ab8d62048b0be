"""Which other layout of a Reed-Solomon code some undecodable words fit."""

import itertools
import math
from collections.abc import Iterator
from contextlib import suppress

from gametoolkit import InputError
from gametoolkit.kit import Array

from ..base import BlockCode
from ..decoding import decode
from .classical import reed_solomon
from .reed_solomon import ReedSolomonCode

_SAMPLE = 12
_COINCIDENCE = 1e-5


def fitting_layout(code: BlockCode, words: Array) -> str | None:
    """The spec of a layout under which most of the words decode, too well for chance."""
    if not isinstance(code, ReedSolomonCode) or not code.redundancy:
        return None
    length, order, sample = code.length, code.alphabet_size, words[:_SAMPLE]
    spheres = (
        math.comb(length, wrong) * (order - 1) ** wrong for wrong in range(code.capacity + 1)
    )
    densities = [ball / code.cosets for ball in itertools.accumulate(spheres)]
    for options in _layouts(code):
        with suppress(InputError):  # no primitive polynomial, or too long for the layout
            other = reed_solomon(length, code.dimension, order, **options)
            counts = [count for count in decode(other, sample)[1] if count >= 0]
            chance = math.comb(len(sample), len(counts)) * math.prod(densities[c] for c in counts)
            if 2 * len(counts) > len(sample) and chance < _COINCIDENCE:
                return other.name
    return None


def _layouts(code: ReedSolomonCode) -> Iterator[dict[str, int]]:
    order = code.alphabet_size
    yield from ({}, {"first": 0}, {"first": 1})
    if order == 256:  # CCSDS, without its dual basis
        yield {"first": 128 - code.redundancy // 2, "step": 11, "poly": 0x187}
    if order <= 256 and not order & (order - 1):
        for poly, first in itertools.product(range(order + 1, 2 * order, 2), (0, 1)):
            yield {"first": first, "poly": poly}
