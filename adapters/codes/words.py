"""Quantities for all q^n words of a codebook at once, one coordinate at a time."""

from functools import reduce

import numpy as np

from gametoolkit import LimitError
from gametoolkit.kit import Array, Floats

from .symbols import number_of

MAX_WORDS = 2**25


def distances_present(codewords: Array, order: int) -> Array:
    """For each word, a mask whose bit m says that some codeword lies at distance m."""
    length = codewords.shape[1]
    if order**length > MAX_WORDS:
        raise LimitError(
            f"the codebook has {order}^{length} possible words, too many to enumerate (the limit "
            "is 2^25, that is 25 bits): use the certified model"
        )
    masks = np.zeros(order**length, np.uint32)
    masks[number_of(codewords, order)] = 1
    for place in range(length):
        lines = masks.reshape(order**place, order, -1)
        once, twice = np.zeros_like(lines[:, 0]), np.zeros_like(lines[:, 0])
        for symbol in range(order):
            twice |= once & lines[:, symbol]
            once |= lines[:, symbol]
        for symbol in range(order):
            lines[:, symbol] |= (twice | (once ^ lines[:, symbol])) << 1
    return masks


def nearest_distances(masks: Array) -> Array:
    """The lowest set bit of each mask."""
    return np.asarray(np.bitwise_count(~masks & (masks - 1)))


def after_noise(values: Floats, length: int, alphabet_size: int, noise: float) -> Floats:
    """For each word, the expected value of the word that is read. Overwrites `values`."""
    step = np.full((alphabet_size, alphabet_size), noise / (alphabet_size - 1))
    np.fill_diagonal(step, 1 - noise)
    together = max(1, int(np.log(33) / np.log(alphabet_size)))
    spare = np.empty_like(values)
    for start in range(0, length, together):
        block = reduce(np.kron, [step] * min(together, length - start))
        # The product moves the leading places to the end; a full turn restores the order.
        np.matmul(values.reshape(len(block), -1).T, block, out=spare.reshape(-1, len(block)))
        values, spare = spare, values
    return values


def all_distance_counts(codewords: Array, order: int) -> Array:
    """[word, m]: how many codewords lie at distance m from each word."""
    length = codewords.shape[1]
    counts = np.zeros((order**length, length + 1), np.int32)
    counts[number_of(codewords, order), 0] = 1
    for place in range(length):
        lines = counts.reshape(order**place, order, -1, length + 1)
        lines[..., 1:] += (
            lines[..., :-1].sum(axis=1, keepdims=True, dtype=np.int32) - lines[..., :-1]
        )
    return counts
