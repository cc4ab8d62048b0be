"""The layouts of the arrays that the engines share with their compiled loops."""

from typing import NamedTuple

import numpy as np

from gametoolkit.kit import Array

MOST_LEVELS = 3  # symbols of an ending before its last two
DIRECT_KEYS = 2**22  # keys below this index a tally, and only larger ones are hashed

# The columns of a slot in the hash table of classes. A slot with no words is free.
KEY, WORDS, FIRST_WORD = range(3)
SLOT_WIDTH = 3
MIXER = np.uint64(0x9E3779B97F4A7C15)  # 2^64 over the golden ratio, for Fibonacci hashing
HASH_SHIFT = np.uint64(36)  # only the high bits of a product with it are well mixed


class Candidates(NamedTuple):
    """The codewords that may agree with a word in more than k places.

    A candidate's *slack* is in how many more places it may differ from the word. They are sorted by
    their plane, which is their ending less its last two symbols. Plane p starts at `bounds[p]`.
    """

    symbols: Array  # [check place, candidate]
    slacks: Array
    bounds: Array
