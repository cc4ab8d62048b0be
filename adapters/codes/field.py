"""Finite fields as lookup tables, with galois's numbering of the elements.

galois needs seconds to import and compile; these tables are ready in milliseconds.
"""

from functools import cache
from typing import Any

import numpy as np
from flint import fmpz, fq_default_ctx

from gametoolkit import InputError, LimitError
from gametoolkit.kit import Array, whole

from .symbols import digits_of

MAX_FIELD_ORDER = 65_536
_CACHED_PRODUCTS = 2**15  # few enough to stay in the processor's cache


def prime_power(order: int) -> tuple[int, int]:
    """Return (p, m) with order = p^m."""
    if whole("q", order, 2) > MAX_FIELD_ORDER:
        raise LimitError(f"q = {order} is past the limit of {MAX_FIELD_ORDER}: use a smaller field")
    (prime, degree), *others = fmpz(int(order)).factor()
    if others:
        raise InputError(f"q must be a prime power, not {order}")
    return int(prime), int(degree)


class Field:
    """GF(q). An element is the integer whose base-p digits are its polynomial's coefficients."""

    def __init__(self, powers: Any) -> None:
        """`powers` lists α^0 .. α^(q−2) for a primitive element α."""
        self.powers: Array = np.array(powers, dtype=np.int64)
        self.order = len(self.powers) + 1
        self.characteristic, self.degree = prime_power(self.order)
        cycle = self.order - 1
        # The logarithm of 0 points into a run of zeros, so products need no special case.
        self.logarithms = np.full(self.order, 2 * cycle)
        self.logarithms[self.powers] = np.arange(cycle)
        self._products = np.concatenate([self.powers, self.powers, np.zeros(2 * cycle + 1, int)])
        self.symbol_type = np.min_scalar_type(cycle)

    def add(self, left: Any, right: Any) -> Array:
        prime = self.characteristic
        if prime == 2:
            return np.asarray(left ^ right)
        left, right = np.asarray(left, np.int64), np.asarray(right, np.int64)
        places = (prime**digit for digit in range(self.degree))
        return np.asarray(sum((left // at + right // at) % prime * at for at in places))

    def negative(self, values: Any) -> Array:
        if self.characteristic == 2:
            return np.asarray(values)
        return self.multiply(self.characteristic - 1, values)

    def subtract(self, left: Any, right: Any) -> Array:
        return self.add(left, self.negative(right))

    def multiply(self, left: Any, right: Any) -> Array:
        return np.asarray(self._products[self.logarithms[left] + self.logarithms[right]])

    def divide(self, left: Any, right: Any) -> Array:
        return self.multiply(left, self.inverse(right))

    def inverse(self, values: Any) -> Array:
        return self.power(-self.logarithms[values])

    def power(self, exponents: Any) -> Array:
        """α to the given exponents."""
        return np.asarray(self.powers[exponents % (self.order - 1)])

    def sum(self, values: Array, axis: int) -> Array:
        prime = self.characteristic
        if prime == 2:
            return np.asarray(np.bitwise_xor.reduce(values, axis))
        places = (prime**digit for digit in range(self.degree))
        return np.asarray(sum((values // at).sum(axis) % prime * at for at in places))

    def matmul(self, left: Array, right: Array) -> Array:
        if self.degree == 1:  # exact in floats: at most 2^10 terms below 2^32
            return np.asarray(left.astype(float) @ right.astype(float), np.int64) % self.order
        result = np.empty((len(left), right.shape[1]), np.int64)
        left_logs, right_logs = self.logarithms[left], self.logarithms[right.T]
        step = max(1, _CACHED_PRODUCTS // max(1, right.size))
        for start in range(0, len(left), step):
            products = self._products.take(left_logs[start : start + step, None] + right_logs)
            result[start : start + step] = self.sum(products, axis=2)
        return result

    def row_reduce(self, matrix: Array) -> tuple[Array, list[int]]:
        """The non-zero rows of the reduced echelon form, and its pivot columns."""
        rows = np.array(matrix, np.int64)
        pivots: list[int] = []
        for column in range(rows.shape[1]):
            top = len(pivots)
            if not (below := np.flatnonzero(rows[top:, column])).size:
                continue
            rows[[top, top + below[0]]] = rows[[top + below[0], top]]
            pivot_row = self.multiply(rows[top, column:], self.inverse(rows[top, column]))
            hit = np.flatnonzero(rows[:, column])
            multiples = self.multiply(self.negative(rows[hit, column, None]), pivot_row)
            rows[hit, column:] = self.add(rows[hit, column:], multiples)
            rows[top, column:] = pivot_row
            pivots.append(column)
        return rows[: len(pivots)], pivots

    def null_space(self, matrix: Array) -> Array:
        """A basis, as rows, of the vectors orthogonal to every row of `matrix`."""
        reduced, pivots = self.row_reduce(matrix)
        free = np.setdiff1d(np.arange(matrix.shape[1]), pivots)
        basis = np.zeros((len(free), matrix.shape[1]), np.int64)
        basis[np.arange(len(free)), free] = 1
        basis[:, pivots] = self.negative(reduced[:, free].T)
        return basis

    def span(self, rows: Array) -> Array:
        """Every linear combination of `rows`, one a row."""
        words = np.zeros((1, rows.shape[1]), self.symbol_type)
        for row in rows:
            multiples = self.multiply(np.arange(self.order)[:, None], row).astype(words.dtype)
            words = np.concatenate(
                [self.add(words, each).astype(words.dtype) for each in multiples]
            )
        return words


@cache
def finite_field(order: int, modulus: tuple[int, ...] | None = None) -> Field:
    """GF(order) on a primitive polynomial (lowest coefficient first); Conway's by default."""
    prime, degree = prime_power(order)
    if degree == 1:
        factors = [int(factor) for factor, _ in fmpz(prime - 1).factor()]
        root = next(
            guess
            for guess in range(1, prime)
            if all(pow(guess, (prime - 1) // factor, prime) != 1 for factor in factors)
        )
        modulus = (prime - root, 1)
    elif modulus is None:
        modulus = tuple(int(each) for each in fq_default_ctx(prime, degree).modulus().coeffs())
    digits, powers = [1] + [0] * (degree - 1), []
    for _ in range(order - 1):
        powers.append(sum(digit * prime**place for place, digit in enumerate(digits)))
        shifted = zip([0, *digits[:-1]], modulus, strict=False)
        digits = [(digit - digits[-1] * coefficient) % prime for digit, coefficient in shifted]
    if len(set(powers) - {0}) < order - 1:
        raise InputError(f"the polynomial is not primitive: x does not generate GF({order})")
    return Field(powers)


def field_on(order: int, polynomial: int) -> Field:
    """GF(order) on a primitive polynomial written as a number, such as 0x11D."""
    prime, degree = prime_power(order)
    if degree == 1 or not order <= polynomial < 2 * order:
        raise InputError(f"{polynomial:#x} is no monic polynomial that defines GF({order})")
    return finite_field(order, tuple(digits_of(polynomial, prime, degree + 1)[::-1].tolist()))
