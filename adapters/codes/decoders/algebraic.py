"""One decoder for every Reed-Solomon layout and for BCH codes, on a whole batch at once.

Berlekamp-Massey finds a polynomial whose roots locate the errors, and Forney's formula their
values. It keeps no state, so threads may share it.
"""

import numpy as np
from numpy.lib.stride_tricks import sliding_window_view

from gametoolkit.kit import Array

from ..field import Field


class PowerChecks:
    """The checks Σ_i factors_i · x_i^j · word_i = 0 for j < `count`, where x_i = α^exponents_i.

    Up to two more `factors` stand for places at x = 0 and x = ∞. Those places enter only the
    first and the last check.
    """

    def __init__(self, field: Field, exponents: Array, factors: Array, count: int) -> None:
        self.field, self.count, self._factors = field, count, factors
        powers = np.arange(count)[:, None]
        columns = [field.power(powers * exponents), powers == 0, powers == count - 1]
        self._matrix = field.multiply(np.hstack(columns)[:, : len(factors)], factors).T
        self._inverse_powers = field.power(-np.arange(count // 2 + 1)[:, None] * exponents)
        self._extra_places = list(zip(range(len(exponents), len(factors)), (0, -1), strict=False))

    def syndromes(self, words: Array) -> Array:
        return self.field.matmul(words, self._matrix)

    def correct(self, words: Array, radius: int) -> Array:
        corrected = self._correct(words, radius)
        if len(self._extra_places) == 2:
            # An error at ∞ spoils the last check, but then one error fewer lies elsewhere.
            far = np.count_nonzero(corrected != words, axis=1) > radius
            again = far | self.syndromes(corrected).any(axis=1)
            corrected[again] = self._correct(words[again], radius - 1)
        return corrected

    def _correct(self, words: Array, radius: int) -> Array:
        field, corrected = self.field, words.copy()
        if radius:
            rows, places, errors = self._errors(self.syndromes(words), radius)
            corrected[rows, places] = field.subtract(words[rows, places], errors)
        for place, check in self._extra_places:
            error = field.divide(self.syndromes(corrected)[:, check], self._factors[place])
            corrected[:, place] = field.subtract(corrected[:, place], error)
        return corrected

    def _errors(self, syndromes: Array, radius: int) -> tuple[Array, Array, Array]:
        """The row, the place and the value of each error."""
        field, inverse_powers = self.field, self._inverse_powers[: radius + 1]
        padded = np.hstack([np.zeros((len(syndromes), radius), int), syndromes[:, : 2 * radius]])
        # windows[word, j] holds S_j, S_(j−1), .., so its product with Λ is a term of S·Λ.
        windows = sliding_window_view(padded, radius + 1, axis=1)[..., ::-1]
        locators = _berlekamp_massey(field, windows)
        rows, places = np.nonzero(field.matmul(locators, inverse_powers) == 0)

        def at_roots(polynomials: Array) -> Array:
            powers = inverse_powers[: polynomials.shape[1]].T[places]
            return field.sum(field.multiply(polynomials[rows], powers), axis=1)

        evaluators = _terms(field, locators, windows[:, :radius])
        slopes = field.multiply(locators, np.arange(radius + 1) % field.characteristic)
        divisors = field.multiply(at_roots(slopes), self._factors[places])
        return rows, places, field.negative(field.divide(at_roots(evaluators), divisors))


def _terms(field: Field, locators: Array, windows: Array) -> Array:
    """Those terms of S·Λ that the windows stand for."""
    return field.sum(field.multiply(windows, locators[:, None]), axis=2)


def _berlekamp_massey(field: Field, windows: Array) -> Array:
    """The shortest recurrence Λ of each word's syndromes, lowest coefficient first."""
    count, steps, width = windows.shape
    locators, lengths = np.zeros((count, width), int), np.zeros((count, 1), int)
    locators[:, 0] = 1
    spare, shifted = locators, np.zeros_like(locators)
    for step in range(steps):
        miss = _terms(field, locators, windows[:, step : step + 1])
        if not miss.any() and not _terms(field, locators, windows[:, step:]).any():
            break  # few errors need few steps
        shifted[:, 1:] = spare[:, :-1]
        grows = (miss != 0) & (lengths <= step // 2)
        spare = np.where(grows, field.divide(locators, miss), shifted)
        lengths = np.where(grows, step + 1 - lengths, lengths)
        locators = field.subtract(locators, field.multiply(miss, shifted))
    return locators
