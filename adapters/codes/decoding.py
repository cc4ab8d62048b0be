"""Bounded-distance decoding: the codeword within the radius, if there is one."""

from typing import Any

import numpy as np

from gametoolkit.kit import Array

from .base import BlockCode, checked_radius, checked_words

UNDECODABLE = -1
_SYMBOLS_AT_ONCE = 2**17  # bounds the memory that a decoder takes


def decode(code: BlockCode, words: Any, radius: int | None = None) -> tuple[Array, Array]:
    """Decode each word to the codeword within the radius, if there is one.

    Parameters
    ----------
    code : BlockCode
        The code that was sent.
    words : array_like, shape (count, n)
        The words that were received.
    radius : int, optional
        The most symbols to correct. By default, and at most, the code's `capacity`.

    Returns
    -------
    codewords : ndarray, shape (count, n)
        An undecodable word comes back unchanged.
    counts : ndarray, shape (count,)
        How many symbols were corrected, or −1 for an undecodable word.

    Examples
    --------
    >>> codewords, counts = decode(load_code("hamming:7,4"), [[0, 0, 0, 0, 1, 0, 0]])
    >>> codewords.tolist(), counts.tolist()
    ([[0, 0, 0, 0, 0, 0, 0]], [1])
    """
    radius = checked_radius(code, radius)
    received = checked_words(code, words)
    step = _SYMBOLS_AT_ONCE // code.length
    codewords = received.copy()
    counts = np.full(len(received), UNDECODABLE)
    for start in range(0, len(received), step):
        batch = received[start : start + step]
        proposed, is_codeword = code.propose_codewords(batch, radius)
        corrected = np.count_nonzero(proposed != batch, axis=1)
        valid = np.flatnonzero(is_codeword & (corrected <= radius))
        codewords[start + valid] = proposed[valid]
        counts[start + valid] = corrected[valid]
    return codewords, counts
