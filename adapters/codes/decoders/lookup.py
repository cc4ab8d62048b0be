"""Decoding by looking the answer up: among all codewords, or among all correctable errors."""

import itertools
import math
from functools import lru_cache

import numpy as np

from gametoolkit import LimitError
from gametoolkit.kit import Array

from ..symbols import digits_of
from ..systematic import SystematicForm

MAX_TABLE_ENTRIES = 2**22


def look_up(form: SystematicForm, words: Array, radius: int) -> Array:
    """For any linear code, by whichever table is quicker."""
    others = form.field.order - 1
    patterns = sum(math.comb(form.length, size) * others**size for size in range(radius + 1))
    if min(patterns, form.size) > MAX_TABLE_ENTRIES:
        raise LimitError(
            f"decoding this code needs a table past the limit of {MAX_TABLE_ENTRIES:,} entries: "
            "decode it with your own reader and pass the error counts"
        )
    if patterns >= 100 * min(form.size, MAX_TABLE_ENTRIES // 100):
        return nearest_listed(form.codewords(), words)
    keys, errors = _syndrome_table(form, radius)
    found = np.searchsorted(keys, _syndrome_keys(form, words)) % len(keys)
    return form.field.subtract(words, errors[found])


def nearest_listed(codewords: Array, words: Array) -> Array:
    step = max(1, 2**24 // codewords.size)
    chosen = [
        np.count_nonzero(words[start : start + step, None] != codewords, axis=2).argmin(axis=1)
        for start in range(0, len(words), step)
    ]
    return np.asarray(codewords[np.concatenate(chosen)], np.int64)


def _syndrome_keys(form: SystematicForm, words: Array) -> Array:
    parts = np.array_split(words, 1 + len(words) // 2**16)
    syndromes = np.concatenate([form.syndromes(part).astype(np.uint16) for part in parts])
    return syndromes.view(f"V{2 * form.redundancy}").ravel()


@lru_cache(maxsize=2)
def _syndrome_table(form: SystematicForm, radius: int) -> tuple[Array, Array]:
    """Every correctable error, sorted by syndrome."""
    others, blocks = form.field.order - 1, []
    for size in range(radius + 1):
        places = np.array(list(itertools.combinations(range(form.length), size)), np.int64)
        symbols = digits_of(np.arange(others**size), others, size) + 1
        block = np.zeros((len(places), len(symbols), form.length), form.field.symbol_type)
        np.put_along_axis(block, places[:, None], symbols[None], axis=2)
        blocks.append(block.reshape(-1, form.length))
    errors = np.concatenate(blocks)
    keys = _syndrome_keys(form, errors)
    order = np.argsort(keys)
    return keys[order], errors[order]
