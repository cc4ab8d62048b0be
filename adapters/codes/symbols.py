"""Words as arrays of symbols."""

from collections.abc import Iterable
from typing import Any

import numpy as np

from gametoolkit.kit import Array


def spaced(symbols: Iterable[int]) -> str:
    return " ".join(map(str, symbols))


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
