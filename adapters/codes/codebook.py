"""Any list of codewords, linear or not, with how often each is shown."""

from functools import cached_property
from typing import Any

import numpy as np

from gametoolkit import InputError, LimitError
from gametoolkit.kit import Array, Floats, float_vector, read_only, whole

from .base import BlockCode, checked_length, symbol_matrix
from .field import MAX_FIELD_ORDER

MAX_CODEWORDS = 20_000
MAX_WORDS = 2**25


class Codebook(BlockCode):
    """`priors` (the paper's p(x_o)) are scaled to add up to 1; by default all are equal."""

    def __init__(
        self, codewords: Any, alphabet_size: int = 2, *, priors: Any = None, name: str = ""
    ) -> None:
        alphabet_size = whole("q", alphabet_size, 2, MAX_FIELD_ORDER)
        self.codewords = read_only(symbol_matrix("the codebook", codewords, alphabet_size))
        size, length = self.codewords.shape
        super().__init__(name or "codebook", checked_length(length), alphabet_size, size)
        if size < 2:
            raise InputError("a codebook needs at least two codewords")
        if size > MAX_CODEWORDS:
            raise LimitError(
                f"{size:,} codewords are past the limit of {MAX_CODEWORDS:,}: "
                "give a linear code by its generator matrix"
            )
        first_seen: dict[bytes, int] = {}
        for index, codeword in enumerate(self.codewords):
            if (first := first_seen.setdefault(codeword.tobytes(), index)) != index:
                raise InputError(f"codewords {first + 1} and {index + 1} are the same")
        weights = np.ones(size) if priors is None else float_vector("priors", priors, size)
        if weights.min() < 0 or not weights.sum():
            raise InputError("priors must not be negative, nor all zero")
        self.priors: Floats = read_only(weights / weights.sum())

    @cached_property
    def _own_distance_counts(self) -> Array:
        """`distance_counts` of each codeword."""
        return np.array([self._count(codeword) for codeword in self.codewords])

    @cached_property
    def _by_place(self) -> Array:
        return np.ascontiguousarray(self.codewords.T, np.min_scalar_type(self.alphabet_size - 1))

    def _distances(self, word: Array) -> Array:
        differs = self._by_place != word.astype(self._by_place.dtype)[:, None]
        return np.asarray(differs.sum(axis=0, dtype=np.int16))

    def _count(self, word: Array) -> Array:
        return np.bincount(self._distances(word), minlength=self.length + 1)

    @cached_property
    def distance(self) -> int:
        return int(np.flatnonzero(self._own_distance_counts.any(axis=0))[1])

    def distance_counts(self, word: Any) -> tuple[int, ...]:
        return tuple(self._count(self._checked_words([word])[0]).tolist())

    def random_codewords(self, count: int, generator: np.random.Generator) -> Array:
        return self.codewords[generator.choice(self.size, count, p=self.priors)]

    def _require_few_words(self) -> None:
        if self.alphabet_size**self.length > MAX_WORDS:
            raise LimitError(
                f"{self.name} has {self.alphabet_size}^{self.length} possible words, too many to "
                "enumerate (the limit is 2^25, that is 25 bits): use a smaller codebook, or a "
                "linear code"
            )
