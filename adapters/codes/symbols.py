"""Words as arrays of symbols."""

import math
from collections.abc import Iterable
from typing import Any

import numpy as np

from gametoolkit.kit import Array


def spaced(symbols: Iterable[int]) -> str:
    """Return the symbols as text, with a space between them."""
    listed = tuple(symbols)
    return ("%d " * len(listed) % listed)[:-1]  # twice as fast as str() on each


def digits_of(numbers: Any, base: int, length: int) -> Array:
    """Return the digits of each number along a new last axis, most significant first."""
    places = base ** np.arange(length, dtype=np.int64)[::-1]
    return np.asarray(np.asarray(numbers, np.int64)[..., None] // places % base)


def number_of(digits: Array, base: int) -> Array:
    """Return the numbers whose digits lie along the last axis: the inverse of `digits_of`."""
    return np.asarray(digits @ base ** np.arange(digits.shape[-1], dtype=np.int64)[::-1])


def group_rows(rows: Array) -> tuple[Array, Array]:
    """Return the index of each distinct row's first occurrence, and the group of every row."""
    packed = np.ascontiguousarray(rows).view(f"V{rows.shape[1] * rows.itemsize}").ravel()
    _, firsts, groups = np.unique(packed, return_index=True, return_inverse=True)
    return firsts, groups


def shifts_of(polynomial: Any, length: int) -> Array:
    """Return the generator matrix of a cyclic code: the shifts of its polynomial's coefficients."""
    rows = np.zeros((length - len(polynomial) + 1, length), np.int64)
    for shift, row in enumerate(rows):
        row[shift : shift + len(polynomial)] = polynomial
    return rows


def packed_bits(words: Array) -> Array:
    """Return binary words, one a row, with 64 bits to a number."""
    padded = np.zeros((len(words), 64 * math.ceil(words.shape[1] / 64)), bool)
    padded[:, : words.shape[1]] = words
    return np.packbits(padded, axis=1).view(np.uint64)


class WordList:
    """Words laid out place by place, which makes the distances to all of them quick."""

    def __init__(self, words: Array, alphabet_size: int) -> None:
        self.words = words
        self._alphabet_size = alphabet_size
        self._by_place = np.ascontiguousarray(self._packed(words).T)

    def _packed(self, words: Array) -> Array:
        """Return the words in the smallest type that holds them, and bits 64 to a place."""
        if self._alphabet_size > 2:
            return words.astype(np.min_scalar_type(self._alphabet_size - 1))
        return packed_bits(words)

    def distances(self, word: Array) -> Array:
        """Return the Hamming distance from `word` to each word of the list."""
        own = self._packed(word[None]).T
        if self._alphabet_size > 2:
            differences = (self._by_place != own).view(np.uint8)
        else:
            differences = np.bitwise_count(self._by_place ^ own)
        return np.asarray(differences.sum(axis=0, dtype=np.min_scalar_type(len(word))))
