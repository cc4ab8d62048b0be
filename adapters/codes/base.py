"""What every block code offers, linear or not."""

from abc import ABC, abstractmethod
from typing import Any

import numpy as np

from gametoolkit import InputError, LimitError
from gametoolkit.kit import Array, rectangle, whole

MAX_LENGTH = 1024


class BlockCode(ABC):
    """`size` codewords (the paper's τ) of `length` symbols (n) from 0..`alphabet_size` − 1.

    `symbol` names the printed symbol, such as "qr:5-Q", if the code is a block of one.
    """

    symbol: str | None = None
    labels: tuple[str, ...] = ()

    def __init__(self, name: str, length: int, alphabet_size: int, size: int) -> None:
        self.name, self.length, self.alphabet_size, self.size = name, length, alphabet_size, size

    @property
    @abstractmethod
    def distance(self) -> int:
        """The minimum distance d."""

    @property
    def capacity(self) -> int:
        """The most symbol errors that can always be corrected, d_o = ⌊(d − 1)/2⌋."""
        return (self.distance - 1) // 2

    @property
    def parameters(self) -> str:
        """As reports print them."""
        return f"n = {self.length}, {self.size:,} codewords, d = {self.distance}"

    @abstractmethod
    def distance_counts(self, word: Any) -> tuple[int, ...]:
        """How many codewords lie at each distance 0..n from `word` (the paper's δ)."""

    @abstractmethod
    def random_codewords(self, count: int, generator: np.random.Generator) -> Array:
        """Codewords as benign traffic shows them."""

    @property
    def distance_distribution(self) -> Array:
        """The mean `distance_counts` of the codewords that benign traffic shows (the paper's A)."""
        raise NotImplementedError

    @property
    def exact_distance_distribution(self) -> Array:
        """The same in integers or Fractions."""
        return self.distance_distribution

    @property
    def covering_bound(self) -> int:
        """No word is farther from the code: n − k, or for a codebook the covering radius."""
        raise NotImplementedError

    def listed(self) -> tuple[Array, Array]:
        """Every codeword, and how often benign traffic shows it. For small codes."""
        raise NotImplementedError

    def codeword_at(self, word: Array, distance: int) -> Array:
        """A codeword at exactly `distance` from `word`, given that there is one."""
        raise NotImplementedError

    def propose_codewords(self, words: Array, radius: int) -> tuple[Array, Array]:
        """For `decode`: a candidate for each word, and whether that is a codeword."""
        raise NotImplementedError

    def __repr__(self) -> str:
        return f"<{type(self).__name__} {self.name}>"


def checked_radius(code: BlockCode, radius: int | None) -> int:
    if radius is None:
        return code.capacity
    return whole(f"the radius for a code of distance {code.distance}", radius, 0, code.capacity)


def checked_words(code: BlockCode, words: Any) -> Array:
    checked = symbol_matrix("the words", words, code.alphabet_size)
    if checked.shape[1] != code.length:
        raise InputError(f"a word of {code.name} has length {code.length}, not {checked.shape[1]}")
    return checked


def checked_length(length: int) -> int:
    if whole("n", length, 1) > MAX_LENGTH:
        raise LimitError(f"n = {length} is past the limit of {MAX_LENGTH}: use shorter blocks")
    return int(length)


def symbol_matrix(name: str, values: Any, alphabet_size: int) -> Array:
    """Return a matrix of symbols, naming the first entry that is not one."""
    if isinstance(values, list | tuple):
        values = [list(row) if isinstance(row, bytes | bytearray) else row for row in values]
    matrix = np.asarray(rectangle(name, values))
    if matrix.dtype.kind in "iub":
        wrong = (matrix < 0) | (matrix.astype(np.int64) >= alphabet_size)
    else:
        symbols = set(range(alphabet_size))
        wrong = np.frompyfunc(lambda entry: not np.isscalar(entry) or entry not in symbols, 1, 1)(
            matrix
        )
    for row, column in np.argwhere(wrong):
        raise InputError(
            f"{name}, row {row + 1}, column {column + 1}: {matrix.tolist()[row][column]!r:.40} is "
            f"outside the field or alphabet, whose symbols are 0 to {alphabet_size - 1}"
        )
    return matrix.astype(np.int64)
