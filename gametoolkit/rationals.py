"""Conversions between Python's Fractions and FLINT's fast rational matrices."""

from collections.abc import Iterable
from fractions import Fraction
from typing import Any

from flint import fmpq, fmpq_mat

from .support.checks import Array


def rational_matrix(rows: Iterable[Iterable[Fraction]]) -> Any:
    return fmpq_mat([[fmpq(entry.numerator, entry.denominator) for entry in row] for row in rows])


def as_fractions(matrix: Any) -> list[Fraction]:
    return [Fraction(int(entry.p), int(entry.q)) for entry in matrix.entries()]


def combine(weights: Iterable[Fraction], rows: Array) -> list[Fraction]:
    """Return the weighted sum of the rows."""
    return as_fractions(rational_matrix([weights]) * rational_matrix(rows))
