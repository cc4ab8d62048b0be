"""The layouts of the arrays that the engines share with their compiled loops."""

import numpy as np

# A candidate codeword is one integer. Its check symbols lie below this bit. Above it is its slack:
# in how many more places it may differ from the word, and still agree in more than k.
SLACK_SHIFT = 56

# The columns of a slot in the hash table of classes. A slot with no words is free.
KEY, WORDS, FIRST_WORD = range(3)
SLOT_WIDTH = 3
MIXER = np.uint64(0x9E3779B97F4A7C15)  # 2^64 over the golden ratio, for Fibonacci hashing
HASH_SHIFT = np.uint64(36)  # only the high bits of a product with it are well mixed


def symbol_bits(order: int) -> int:
    """Return the number of bits that one symbol takes in a candidate."""
    return (order - 1).bit_length()
