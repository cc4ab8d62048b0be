"""What every block code offers, linear or not."""

from abc import ABC, abstractmethod
from typing import Any

import numpy as np

from gametoolkit import InputError, LimitError
from gametoolkit.kit import Array, rectangle, whole

MAX_LENGTH = 1024


class BlockCode(ABC):
    """A set of codewords of one length: the base of `LinearCode` and `Codebook`.

    Parameters
    ----------
    name : str
        What reports call the code.
    length : int
        The number n of symbols in a word.
    alphabet_size : int
        The symbols are 0 to `alphabet_size` − 1 (the paper's q).
    size : int
        The number of codewords (the paper's τ).

    Attributes
    ----------
    symbol : str or None
        The printed symbol, such as "qr:5-Q", if the code is a block of one.
    labels : tuple of str
        What each codeword stands for, if that is known.
    """

    symbol: str | None = None
    labels: tuple[str, ...] = ()

    def __init__(self, name: str, length: int, alphabet_size: int, size: int) -> None:
        self.name = name
        self.length = length
        self.alphabet_size = alphabet_size
        self.size = size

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
        """The length, the size and the distance, as reports print them."""
        return f"n = {self.length}, {self.size:,} codewords, d = {self.distance}"

    @abstractmethod
    def distance_counts(self, word: Any) -> tuple[int, ...]:
        """Return how many codewords lie at each distance 0..n from `word` (the paper's δ)."""

    @abstractmethod
    def random_codewords(self, count: int, generator: np.random.Generator) -> Array:
        """Draw `count` codewords, one a row, as often as benign traffic shows them."""

    @property
    def distance_distribution(self) -> Array:
        """The mean `distance_counts` of the codewords that benign traffic shows (the paper's A)."""
        raise NotImplementedError

    @property
    def exact_distance_distribution(self) -> Array:
        """The `distance_distribution` in integers or Fractions."""
        return self.distance_distribution

    @property
    def covering_bound(self) -> int:
        """A distance from the code that no word exceeds: n − k, or a codebook's covering radius."""
        raise NotImplementedError

    def listed(self) -> tuple[Array, Array]:
        """Return every codeword of a small code, and how often benign traffic shows each."""
        raise NotImplementedError

    def codeword_at(self, word: Array, distance: int) -> Array:
        """Return a codeword at exactly `distance` from `word`, given that there is one."""
        raise NotImplementedError

    def propose_codewords(self, words: Array, radius: int) -> tuple[Array, Array]:
        """Return a candidate for each word, and whether it is a codeword. `decode` calls this."""
        raise NotImplementedError

    def __repr__(self) -> str:
        return f"<{type(self).__name__} {self.name}>"


def checked_radius(code: BlockCode, radius: int | None) -> int:
    """Return the radius of a decoder: at most the code's capacity, and by default just that."""
    if radius is None:
        return code.capacity
    return whole(f"the radius for a code of distance {code.distance}", radius, 0, code.capacity)


def checked_words(code: BlockCode, words: Any) -> Array:
    """Return the words as a matrix, if each has the code's length and alphabet."""
    checked = symbol_matrix("the words", words, code.alphabet_size)
    if checked.shape[1] != code.length:
        raise InputError(f"a word of {code.name} has length {code.length}, not {checked.shape[1]}")
    return checked


def checked_length(length: int) -> int:
    """Return a code's length as an int, if it is within the limit."""
    if whole("n", length, 1) > MAX_LENGTH:
        raise LimitError(f"n = {length} is past the limit of {MAX_LENGTH}: use shorter blocks")
    return int(length)


def symbol_matrix(name: str, values: Any, alphabet_size: int) -> Array:
    """Return a matrix of symbols, naming the first entry that is not one."""
    if isinstance(values, list | tuple):
        values = [list(row) if isinstance(row, bytes | bytearray) else row for row in values]
    matrix = np.asarray(rectangle(name, values))
    outside = _outside_alphabet(matrix, alphabet_size)
    if outside.any():
        row, column = np.argwhere(outside)[0]
        raise InputError(
            f"{name}, row {row + 1}, column {column + 1}: {matrix.item(row, column)!r:.40} is "
            f"outside the field or alphabet, whose symbols are 0 to {alphabet_size - 1}"
        )
    return matrix.astype(np.int64)


def _outside_alphabet(matrix: Array, alphabet_size: int) -> Array:
    """Return a mask of the entries that are no symbols."""
    if matrix.dtype.kind in "iub":
        return np.asarray((matrix < 0) | (matrix.astype(np.int64) >= alphabet_size))
    symbols = set(range(alphabet_size))

    def is_outside(entry: Any) -> bool:
        return not np.isscalar(entry) or entry not in symbols

    return np.asarray(np.frompyfunc(is_outside, 1, 1)(matrix), bool)
