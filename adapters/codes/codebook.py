"""Any list of codewords, linear or not, with how often each is shown."""

from collections.abc import Iterable, Iterator
from functools import cached_property
from typing import Any

import numpy as np

from gametoolkit import InputError, LimitError
from gametoolkit.kit import Array, Floats, float_vector, rational, read_only, report_progress, whole

from .base import BlockCode, checked_length, checked_words, symbol_matrix
from .decoders.lookup import nearest_listed
from .field import MAX_FIELD_ORDER
from .symbols import WordList
from .words import distances_present, nearest_distances

MAX_CODEWORDS = 20_000


class Codebook(BlockCode):
    """`priors` (the paper's p(x_o)) are scaled to add up to 1; by default all are equal.

    `labels` say what each codeword stands for, such as "Stop".

    >>> Codebook([[0, 0, 0, 0, 0], [1, 1, 1, 0, 0], [0, 0, 1, 1, 1]]).distance
    3
    """

    def __init__(
        self,
        codewords: Any,
        alphabet_size: int = 2,
        *,
        priors: Any = None,
        name: str = "",
        labels: Iterable[str] = (),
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
        self.labels = tuple(map(str, labels))
        if len(self.labels) not in (0, size):
            raise InputError(f"{size:,} codewords need as many labels, not {len(self.labels):,}")
        self._distances = WordList(self.codewords, alphabet_size).distances
        first_seen: dict[bytes, int] = {}
        for index, codeword in enumerate(self.codewords):
            if (first := first_seen.setdefault(codeword.tobytes(), index)) != index:
                raise InputError(f"codewords {first + 1} and {index + 1} are the same")
        self._given_priors = [*priors] if isinstance(priors, Iterator) else priors
        weights = np.ones(size)
        if priors is not None:
            weights = float_vector("priors", self._given_priors, size)
        if weights.min() < 0 or not weights.sum():
            raise InputError("priors must not be negative, nor all zero")
        self.priors: Floats = read_only(weights / weights.sum())

    @cached_property
    def own_distance_counts(self) -> Array:
        """`distance_counts` of each codeword."""
        counts = []
        for index, codeword in enumerate(self.codewords):
            counts.append(self._count(codeword))
            report_progress(index / self.size)
        return read_only(np.array(counts))

    def _count(self, word: Array) -> Array:
        return np.bincount(self._distances(word), minlength=self.length + 1)

    @cached_property
    def distance(self) -> int:
        return int(np.flatnonzero(self.own_distance_counts.any(axis=0))[1])

    def distance_counts(self, word: Any) -> tuple[int, ...]:
        return tuple(self._count(checked_words(self, [word])[0]).tolist())

    def random_codewords(self, count: int, generator: np.random.Generator) -> Array:
        return self.codewords[generator.choice(self.size, count, p=self.priors)]

    @property
    def distance_distribution(self) -> Array:
        return np.asarray(self.priors @ self.own_distance_counts)

    @property
    def exact_priors(self) -> Array:
        given = [1] * self.size if self._given_priors is None else self._given_priors
        weights = np.array([rational("priors", each) for each in given])
        return np.asarray(weights / weights.sum())

    @property
    def exact_distance_distribution(self) -> Array:
        return np.asarray(self.exact_priors @ self.own_distance_counts.astype(object))

    @cached_property
    def covering_bound(self) -> int:
        return int(nearest_distances(distances_present(self.codewords, self.alphabet_size)).max())

    def listed(self) -> tuple[Array, Array]:
        return self.codewords, self.priors

    def codeword_at(self, word: Array, distance: int) -> Array:
        return np.asarray(self.codewords[(self._distances(word) == distance).argmax()])

    def propose_codewords(self, words: Array, radius: int) -> tuple[Array, Array]:
        return nearest_listed(self.codewords, words), np.ones(len(words), bool)
