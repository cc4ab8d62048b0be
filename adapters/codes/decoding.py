"""Bounded-distance decoding: the codeword within the radius, if there is one."""

from typing import Any

import numpy as np

from gametoolkit.kit import Array

from .base import BlockCode, checked_radius, checked_words

UNDECODABLE = -1
_SYMBOLS_AT_ONCE = 2**17


def decode(code: BlockCode, words: Any, radius: int | None = None) -> tuple[Array, Array]:
    """Return each word's codeword and number of corrected symbols.

    An undecodable word comes back unchanged, with the count −1.

    >>> codewords, counts = decode(load_code("hamming:7,4"), [[0, 0, 0, 0, 1, 0, 0]])
    >>> codewords.tolist(), counts.tolist()
    ([[0, 0, 0, 0, 0, 0, 0]], [1])
    """
    radius, received = checked_radius(code, radius), checked_words(code, words)
    step = _SYMBOLS_AT_ONCE // code.length
    codewords, counts = received.copy(), np.full(len(received), UNDECODABLE)
    for start in range(0, len(received), step):
        batch = received[start : start + step]
        proposed, is_codeword = code.propose_codewords(batch, radius)
        corrected = np.count_nonzero(proposed != batch, axis=1)
        valid = np.flatnonzero(is_codeword & (corrected <= radius))
        codewords[start + valid], counts[start + valid] = proposed[valid], corrected[valid]
    return codewords, counts
