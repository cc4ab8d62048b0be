"""Linear programs in exact rationals, started from a floating-point guess."""

from collections.abc import Callable, Iterator, Sequence
from contextlib import suppress
from dataclasses import dataclass
from fractions import Fraction
from typing import Any

from ..errors import LimitError
from ..rationals import as_fractions, rational_matrix
from ..support.checks import Array
from ..support.interrupts import interruptibly
from .tableau import Tableau

MAX_PIVOTED_ENTRIES = 40_000
_LONG_BASIS = 150  # rows from which FLINT can ignore Ctrl-C for a second


@dataclass(frozen=True)
class LinearProgram:
    """Maximise objective·x subject to matrix·x ≤ limits and x ≥ 0, where limits ≥ 0."""

    objective: Sequence[Fraction]
    matrix: Array
    limits: Sequence[Fraction]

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


def maximise(
    objective: Sequence[Fraction],
    part: Callable[[Sequence[int], Sequence[int]], Array],
    limits: Sequence[Fraction],
    guesses: Iterator[tuple[list[int], list[int]]],
) -> tuple[list[Fraction], list[Fraction]]:
    """Optimal primal and dual solutions of the `LinearProgram` whose submatrices `part` gives.

    Each guess names the tight constraints and the non-zero variables; its rows must keep the
    program bounded. If none is right, the last one grows by whatever its solution violates.
    """
    all_limits, all_gains = rational_matrix([limits]), rational_matrix([objective])
    (rows, columns), may_pivot = next(guesses), False
    while True:
        down, across = part(range(len(limits)), columns), part(rows, range(len(objective)))
        small = LinearProgram(
            [objective[j] for j in columns], down[rows], [limits[i] for i in rows]
        )
        found = interruptibly(_solve_as_basis, small, long=len(rows) > _LONG_BASIS)
        found = found or (small.solved_tableau().solution() if may_pivot else None)
        if found:
            values, prices = found
            batch = max(4, len(rows) // 2)
            new_rows = _most_positive(
                rational_matrix([values]) * rational_matrix(down.T) - all_limits, batch
            )
            new_columns = _most_positive(
                all_gains - rational_matrix([prices]) * rational_matrix(across), batch
            )
            if not new_rows and not new_columns:
                return _spread(values, columns, len(objective)), _spread(prices, rows, len(limits))
        if guess := next(guesses, None):
            rows, columns = guess
        elif may_pivot:
            rows, columns = rows + new_rows, columns + new_columns
        else:
            may_pivot = True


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
