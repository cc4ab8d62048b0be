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
_PATTERNS_PER_CODEWORD = 100  # from this ratio on, comparing with every codeword is quicker
_COMPARISONS_AT_ONCE = 2**24  # this and the next bound the memory
_WORDS_AT_ONCE = 2**16


def look_up(form: SystematicForm, words: Array, radius: int) -> Array:
    """Propose a codeword of any linear code for each word, by whichever table is quicker."""
    others = form.field.order - 1
    patterns = sum(math.comb(form.length, size) * others**size for size in range(radius + 1))
    if min(patterns, form.size) > MAX_TABLE_ENTRIES:
        raise LimitError(
            f"decoding this code needs a table past the limit of {MAX_TABLE_ENTRIES:,} entries: "
            "decode it with your own reader and pass the error counts"
        )
    most_codewords = MAX_TABLE_ENTRIES // _PATTERNS_PER_CODEWORD
    if patterns >= _PATTERNS_PER_CODEWORD * min(form.size, most_codewords):
        return nearest_listed(form.codewords(), words)
    keys, errors = _syndrome_table(form, radius)
    # A syndrome that is not in the table gets some other error, which `decode` then rejects.
    found = np.searchsorted(keys, _syndrome_keys(form, words)) % len(keys)
    return form.field.subtract(words, errors[found])


def nearest_listed(codewords: Array, words: Array) -> Array:
    """Return the nearest of the codewords to each word."""
    step = max(1, _COMPARISONS_AT_ONCE // codewords.size)
    chosen = [
        np.count_nonzero(words[start : start + step, None] != codewords, axis=2).argmin(axis=1)
        for start in range(0, len(words), step)
    ]
    return np.asarray(codewords[np.concatenate(chosen)], np.int64)


def _syndrome_keys(form: SystematicForm, words: Array) -> Array:
    """Return each word's syndrome as one string of bytes, which NumPy can sort and search."""
    parts = np.array_split(words, 1 + len(words) // _WORDS_AT_ONCE)
    syndromes = np.concatenate([form.syndromes(part).astype(np.uint16) for part in parts])
    return syndromes.view(f"V{2 * form.redundancy}").ravel()


@lru_cache(maxsize=2)
def _syndrome_table(form: SystematicForm, radius: int) -> tuple[Array, Array]:
    """Return the sorted keys of the syndromes of all correctable errors, and those errors."""
    others = form.field.order - 1
    blocks = []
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
