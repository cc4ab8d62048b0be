"""The linear algebra of a linear code."""

from functools import cached_property

import numpy as np

from gametoolkit.kit import Array

from .field import Field
from .symbols import digits_of


class SystematicForm:
    """A generator in reduced echelon form: the pivots hold the message, the rest the checks."""

    def __init__(self, field: Field, rows: Array) -> None:
        self.field = field
        self.generator, pivots = field.row_reduce(rows)
        self.dimension, self.length = self.generator.shape
        self.redundancy = self.length - self.dimension
        self.size: int = field.order**self.dimension
        self.check_places = np.setdiff1d(np.arange(self.length), pivots)

    @property
    def parity(self) -> Array:
        """The k × (n−k) part of the generator outside its identity."""
        return self.generator[:, self.check_places]

    @cached_property
    def parity_check(self) -> Array:
        """A parity-check matrix, with an identity on the check places."""
        return self.field.null_space(self.generator)

    @property
    def listing_cost(self) -> int:
        """The number of symbols in the smaller of the code and its dual."""
        return int(self.field.order ** min(self.dimension, self.redundancy) * self.length)

    def codewords(self) -> Array:
        """Return every codeword, one a row."""
        return self.field.span(self.generator)

    def syndromes(self, words: Array) -> Array:
        """Return the syndrome of each word, one a row."""
        return self.field.matmul(words, self.parity_check.T)

    def representatives(self, syndromes: Array) -> Array:
        """Return for each numbered syndrome its word that is zero outside the check places."""
        words = np.zeros((len(syndromes), self.length), self.field.symbol_type)
        words[:, self.check_places] = digits_of(syndromes, self.field.order, self.redundancy)
        return words
