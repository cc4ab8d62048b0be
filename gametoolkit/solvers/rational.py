"""Linear programs in exact rationals, started from a floating-point guess."""

from collections.abc import Iterable, Sequence
from contextlib import suppress
from dataclasses import dataclass
from fractions import Fraction
from typing import Any

import numpy as np
from flint import fmpq, fmpq_mat

from .._numbers import Array
from ..errors import LimitError
from .tableau import Tableau

MAX_PIVOTED_ENTRIES = 40_000


@dataclass(frozen=True)
class LinearProgram:
    """Maximise objective·x subject to matrix·x ≤ limits and x ≥ 0, where limits ≥ 0."""

    objective: Sequence[Fraction]
    matrix: Array
    limits: Sequence[Fraction]

    def restricted(self, rows: Sequence[int], columns: Sequence[int]) -> "LinearProgram":
        return LinearProgram(
            [self.objective[column] for column in columns],
            self.matrix[np.ix_(rows, columns)],
            [self.limits[row] for row in rows],
        )

    def solved_tableau(self) -> Tableau:
        if self.matrix.size > MAX_PIVOTED_ENTRIES:
            raise LimitError(
                f"this problem needs exact pivoting on {self.matrix.size:,} entries, past the "
                f"limit of {MAX_PIVOTED_ENTRIES:,}: use floats, with payoffs of a similar size"
            )
        rows = [[*row, limit] for row, limit in zip(self.matrix, self.limits, strict=True)]
        tableau = Tableau([*rows, [*(-gain for gain in self.objective), Fraction(0)]])
        tableau.optimise()
        return tableau


def rational_matrix(rows: Iterable[Iterable[Fraction]]) -> Any:
    return fmpq_mat([[fmpq(entry.numerator, entry.denominator) for entry in row] for row in rows])


def as_fractions(matrix: Any) -> list[Fraction]:
    return [Fraction(int(entry.p), int(entry.q)) for entry in matrix.entries()]


def maximise(
    program: LinearProgram, rows: list[int], columns: list[int]
) -> tuple[list[Fraction], list[Fraction]]:
    """Return optimal primal and dual solutions.

    `rows` and `columns` guess the tight constraints and the non-zero variables; the rows must
    keep the program bounded. Whatever the restricted solution violates joins them.
    """
    matrix = rational_matrix(program.matrix)
    limits = rational_matrix([program.limits]).transpose()
    objective = rational_matrix([program.objective])
    while True:
        part = program.restricted(rows, columns)
        values, prices = _solve_as_basis(part) or part.solved_tableau().solution()
        primal = _spread(values, columns, len(program.objective))
        dual = _spread(prices, rows, len(program.limits))
        batch = max(4, len(rows) // 2)
        new_rows = _most_positive(matrix * rational_matrix([primal]).transpose() - limits, batch)
        new_columns = _most_positive(objective - rational_matrix([dual]) * matrix, batch)
        if not new_rows and not new_columns:
            return primal, dual
        rows, columns = rows + new_rows, columns + new_columns


def _solve_as_basis(program: LinearProgram) -> tuple[list[Fraction], list[Fraction]] | None:
    """If every constraint is tight at the optimum, two linear solves replace all pivoting."""
    if len(program.limits) == len(program.objective):
        matrix = rational_matrix(program.matrix)
        with suppress(ZeroDivisionError):  # singular
            primal = as_fractions(matrix.solve(rational_matrix([program.limits]).transpose()))
            gains = rational_matrix([program.objective]).transpose()
            dual = as_fractions(matrix.transpose().solve(gains))
            if min(primal + dual) >= 0:
                return primal, dual
    return None


def _spread(values: Sequence[Fraction], places: Sequence[int], length: int) -> list[Fraction]:
    placed = dict(zip(places, values, strict=True))
    return [placed.get(index, Fraction(0)) for index in range(length)]


def _most_positive(vector: Any, count: int) -> list[int]:
    entries = vector.entries()
    positive = [index for index, entry in enumerate(entries) if entry > 0]
    return sorted(positive, key=entries.__getitem__, reverse=True)[:count]
