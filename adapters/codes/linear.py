"""Linear block codes over a finite field."""

from functools import cached_property
from typing import Any

import numpy as np

from gametoolkit import InputError, LimitError
from gametoolkit.kit import Array

from .base import BlockCode, checked_length, symbol_matrix
from .field import Field, finite_field
from .weights import count_span_distances, macwilliams, mds_weights

MAX_LISTED_SYMBOLS = 2 * 10**10  # words × length, for listing a code or its dual


class LinearCode(BlockCode):
    """The [n, k, d]_q code spanned by the rows of `generator`.

    Symbols are integers, numbered as galois numbers the elements of GF(q).
    """

    def __init__(self, generator: Any, alphabet_size: int | Field = 2, *, name: str = "") -> None:
        self._field = _as_field(generator, alphabet_size)
        self._reduced = _reduce_independent("the generator matrix", generator, self._field)
        self._set_shape(name, *self._reduced[0].shape)

    def _set_shape(self, name: str, dimension: int, length: int) -> None:
        order = self._field.order
        self.dimension = dimension
        super().__init__(name or f"[{length},{dimension}]_{order}", length, order, order**dimension)

    @staticmethod
    def from_parity_check(
        matrix: Any, alphabet_size: int | Field = 2, *, name: str = ""
    ) -> "LinearCode":
        """The code of all words orthogonal to the rows of `matrix`."""
        field = _as_field(matrix, alphabet_size)
        generator = field.null_space(
            _reduce_independent("the parity-check matrix", matrix, field)[0]
        )
        if not len(generator):
            raise InputError("the parity-check matrix is square, so only the zero word passes")
        return LinearCode(generator, field, name=name)

    @cached_property
    def _systematic(self) -> tuple[Array, list[int]]:
        """The reduced generator and its pivots. Reed-Solomon codes build it on first use."""
        return self._reduced

    @property
    def generator(self) -> Array:
        """A generator matrix in reduced echelon form."""
        return self._systematic[0].copy()

    @cached_property
    def _check_places(self) -> Array:
        return np.setdiff1d(np.arange(self.length), self._systematic[1])

    @property
    def _parity(self) -> Array:
        """The k × (n−k) part of the generator outside its identity."""
        return self._systematic[0][:, self._check_places]

    @cached_property
    def parity_check(self) -> Array:
        """A parity-check matrix, with an identity on the check places."""
        return self._field.null_space(self.generator)

    @property
    def _redundancy(self) -> int:
        return self.length - self.dimension

    @property
    def cosets(self) -> int:
        return int(self.alphabet_size**self._redundancy)

    @property
    def _listing_cost(self) -> int:
        return min(self.size, self.cosets) * self.length

    @cached_property
    def weight_distribution(self) -> tuple[int, ...]:
        """A_0..A_n, by listing the code or, where that is smaller, its dual."""
        if self.size <= self.cosets:
            return self._list(self.generator, np.zeros(self.length, int))
        return macwilliams(self.dual_weight_distribution, self.alphabet_size, self.cosets)

    @cached_property
    def dual_weight_distribution(self) -> tuple[int, ...]:
        if self.size <= self.cosets:
            return macwilliams(self.weight_distribution, self.alphabet_size, self.size)
        return self._list(self.parity_check, np.zeros(self.length, int))

    def _list(self, rows: Array, word: Array) -> tuple[int, ...]:
        if self._listing_cost > MAX_LISTED_SYMBOLS:
            raise LimitError(
                f"{self.name} and its dual are both too large to list "
                f"({self.alphabet_size}^{min(self.dimension, self._redundancy)} words; the limit "
                f"is {MAX_LISTED_SYMBOLS:.0e} symbols): use a shorter code, or a Reed-Solomon code"
            )
        return count_span_distances(self._field, rows, word)

    @property
    def distance(self) -> int:
        return _least_weight(self.weight_distribution)

    @property
    def dual_distance(self) -> int:
        """The dual code's minimum distance; n + 1 if the dual is just the zero word."""
        return _least_weight(self.dual_weight_distribution)

    @property
    def is_mds(self) -> bool:
        return self.distance == self._redundancy + 1

    def _syndromes(self, words: Array) -> Array:
        return self._field.matmul(words, self.parity_check.T)

    def distance_counts(self, word: Any) -> tuple[int, ...]:
        checked = self._checked_words([word])
        syndrome = self._syndromes(checked)
        if not syndrome.any():
            return self.weight_distribution
        if self.size <= self.cosets:
            return self._list(self.generator, checked[0])
        # The word's q − 1 multiples have equal counts, and with the code they form a larger code.
        order, field = self.alphabet_size, self._field
        dual = field.matmul(field.null_space(syndrome), self.parity_check)
        larger = macwilliams(self._list(dual, 0 * checked[0]), order, self.cosets // order)
        pairs = zip(larger, self.weight_distribution, strict=True)
        return tuple((both - own) // (order - 1) for both, own in pairs)

    def encode(self, messages: Any) -> Array:
        """One codeword for each row of k symbols."""
        checked = symbol_matrix("the messages", messages, self.alphabet_size)
        if checked.shape[1] != self.dimension:
            raise InputError(f"a message has {self.dimension} symbols, not {checked.shape[1]}")
        return self._field.matmul(checked, self._systematic[0])

    def random_codewords(self, count: int, generator: np.random.Generator) -> Array:
        return self.encode(generator.integers(self.alphabet_size, size=(count, self.dimension)))


class KnownMDSCode(LinearCode):
    """A code that is MDS by construction, so its weights are known without listing it."""

    @cached_property
    def weight_distribution(self) -> tuple[int, ...]:
        return mds_weights(self.length, self.dimension, self.alphabet_size)

    @cached_property
    def dual_weight_distribution(self) -> tuple[int, ...]:
        return mds_weights(self.length, self._redundancy, self.alphabet_size)

    @property
    def distance(self) -> int:
        return self._redundancy + 1


def _least_weight(counts: tuple[int, ...]) -> int:
    return next((weight for weight, count in enumerate(counts) if weight and count), len(counts))


def galois_field(field: Any) -> Field:
    """The tables of a galois field class, whatever its polynomial."""
    if field.order == field.characteristic or field.is_primitive_poly:
        coefficients = tuple(field.irreducible_poly.coeffs.tolist()[::-1])
        return finite_field(field.order, coefficients)
    return Field((field.primitive_element ** np.arange(field.order - 1)).tolist())


def _as_field(matrix: Any, alphabet_size: int | Field) -> Field:
    if isinstance(alphabet_size, Field):
        return alphabet_size
    if hasattr(type(matrix), "irreducible_poly"):  # a galois array knows its own field
        return galois_field(type(matrix))
    return finite_field(alphabet_size)


def _reduce_independent(name: str, values: Any, field: Field) -> tuple[Array, list[int]]:
    rows = symbol_matrix(name, values, field.order)
    checked_length(rows.shape[1])
    reduced, pivots = field.row_reduce(rows)
    if (rank := len(pivots)) < len(rows):
        raise InputError(
            f"{name} is rank-deficient: it has {len(rows)} rows but rank {rank} over "
            f"GF({field.order}); remove the dependent rows, or give a list of words as a codebook"
        )
    return reduced, pivots
