"""Words as arrays of symbols."""

from collections.abc import Iterable
from typing import Any

import numpy as np

from gametoolkit.kit import Array


def spaced(symbols: Iterable[int]) -> str:
    listed = tuple(symbols)
    return ("%d " * len(listed) % listed)[:-1]  # twice as fast as str() on each


def digits_of(numbers: Any, base: int, length: int) -> Array:
    """The digits of each number along a new last axis, most significant first."""
    places = base ** np.arange(length, dtype=np.int64)[::-1]
    return np.asarray(np.asarray(numbers, np.int64)[..., None] // places % base)


def number_of(digits: Array, base: int) -> Array:
    """The inverse of `digits_of`."""
    return np.asarray(digits @ base ** np.arange(digits.shape[-1], dtype=np.int64)[::-1])


def group_rows(rows: Array) -> tuple[Array, Array]:
    """The index of each distinct row's first occurrence, and the group of every row."""
    packed = np.ascontiguousarray(rows).view(f"V{rows.shape[1] * rows.itemsize}").ravel()
    _, firsts, groups = np.unique(packed, return_index=True, return_inverse=True)
    return firsts, groups


class WordList:
    """Words laid out place by place, which makes the distances to all of them quick."""

    def __init__(self, words: Array, alphabet_size: int) -> None:
        self.words = words
        self._by_place = np.ascontiguousarray(words.T, np.min_scalar_type(alphabet_size - 1))

    def distances(self, word: Array) -> Array:
        differs = self._by_place != word.astype(self._by_place.dtype)[:, None]
        counts = differs.view(np.uint8).sum(axis=0, dtype=np.min_scalar_type(len(word)))
        return np.asarray(counts)
