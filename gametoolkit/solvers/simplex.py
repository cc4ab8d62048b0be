"""The simplex method on a dense tableau, in floats or in Decimals of any precision.

Its answers are proposals: whoever calls it checks them on the original game.
"""

from typing import Any, NamedTuple

import numpy as np

from ..support.checks import Array
from ..support.progress import report_progress
from .entries import held

_PIVOTS_A_REPORT = 64


class Program(NamedTuple):
    """Maximise gains·x subject to matrix·x ≤ limits and x ≥ 0, where limits ≥ 0.

    The first `capped` variables are at most 1. The caller scales the program so that an error
    of the same small size matters alike in the objective and in each constraint.
    """

    gains: Array
    matrix: Array
    limits: Array
    capped: int = 0


class Vertex(NamedTuple):
    primal: Array
    dual: Array
    tight_rows: list[int]  # with `basic_columns`, the square system that fixes the vertex
    basic_columns: list[int]


class Simplex:
    """Variables 0..n−1 are the program's, and the rest are the slacks of its rows.

    Each has a tolerance of its own, so that a tiny weight on a huge entry still counts.
    Entries below `noise` are avoided as pivots.
    """

    def __init__(
        self, program: Program, tolerance: Any, *, careful: bool = False, noise: float = 0
    ) -> None:
        matrix = program.matrix
        self._height, self._width = height, width = matrix.shape
        array = np.empty((height + 1, width + 1), matrix.dtype, order="F")
        array[:-1, :-1], array[:-1, -1] = matrix, program.limits
        array[-1, :-1], array[-1, -1] = -program.gains, 0 * tolerance
        self._entries = held(array, may_defer=not (careful or program.capped))
        self._pivots_a_weighing = self._entries.pivots_a_weighing
        self._nonbasic, self._basic = np.arange(width), np.arange(width, width + height)
        self._capped, self._flipped = program.capped, np.zeros(width + height, bool)

        sizes, plain = np.abs(matrix), np.full(width + height, tolerance, matrix.dtype)
        self._least_value, self._least_cost = plain, plain.copy()
        self._least_value[:width] /= np.maximum(sizes.max(axis=0), 1)
        self._least_cost[width:] /= np.maximum(sizes.max(axis=1), 1)
        self._floors = self._least_value[width:].copy()  # those of the basic variables
        self._tolerance, self._noise = tolerance, noise
        self._stalled = self.work = 0

    def solve(self, max_work: float) -> Vertex:
        """Pivot until nothing improves, or until `max_work` entries have been updated."""
        entries, size = self._entries, self._height + self._width
        for pivots in range(1000 + 50 * size):
            if not pivots % self._pivots_a_weighing:
                lengths = entries.lengths()
                if not pivots % _PIVOTS_A_REPORT or self.work > max_work / 100:
                    report_progress(max(pivots / (pivots + size), self.work / max_work))
                if self.work > max_work:
                    break
            entering = self._entering(lengths)
            if entering is None or not self._step(entering, lengths):
                break
        return self._vertex()

    def _entering(self, lengths: Array) -> int | None:
        """The steepest edge that leads uphill."""
        costs = self._entries.costs
        slopes = costs / lengths
        best = slopes.argmin()
        if costs[best] < -self._least_cost[self._nonbasic[best]]:
            return int(best)
        uphill = np.flatnonzero(costs < -self._least_cost[self._nonbasic])
        return int(uphill[slopes[uphill].argmin()]) if uphill.size else None

    def _step(self, entering: int, lengths: Array) -> bool:
        """Raise a variable until something stops it. False if nothing does."""
        entries = self._entries
        column = entries.column(entering)
        # The floors make a large pivot win among rows that stop the step almost at once.
        urgency = column[:-1] / np.maximum(entries.values, self._floors)
        leaving = int(urgency.argmax())
        if 0 < column[leaving] < self._noise:
            # Where many vertices coincide, what rounding has left of a 0 can seem most urgent.
            scale = self._least_cost[self._nonbasic[entering]] / self._tolerance**2
            urgency *= column[:-1] > self._noise * scale * self._floors
            leaving = int(urgency.argmax()) if urgency.any() else leaving
        if self._capped:
            own = int(self._nonbasic[entering] < self._capped)
            rising = -column[:-1] / np.maximum(1 - entries.values, self._floors)
            rising *= self._basic < self._capped
            if own and max(urgency[leaving], rising.max()) <= 1:
                self._flip_column(entering)
                return True
            if rising.max() > urgency[leaving]:
                self._flip_row(leaving := int(rising.argmax()))
                column[leaving] *= -1
        if not column[leaving] > 0:
            return False
        self._pivot(leaving, entering, column)
        return True

    def _pivot(self, leaving: int, entering: int, column: Array) -> None:
        entries, floor = self._entries, self._floors[leaving]
        if entries.values[leaving] > floor:
            self._stalled = 0
        else:
            self._stalled += 1
            entries.values[leaving] = floor * (self._stalled > self._height)  # a step ends a cycle
        pivot = column[leaving]
        row = entries.row(leaving) / pivot
        self.work += entries.exchange(leaving, entering, column, row)
        variable = self._nonbasic[entering]
        self._nonbasic[entering], self._basic[leaving] = self._basic[leaving], variable
        self._floors[leaving] = self._least_value[variable]

    def _flip_column(self, index: int) -> None:
        """Count a nonbasic variable down from its cap, where it now stands."""
        array = self._entries.array
        array[:, -1] -= array[:, index]
        array[:, index] *= -1
        self._flipped[self._nonbasic[index]] ^= True

    def _flip_row(self, index: int) -> None:
        """Count a basic variable down from its cap, which it is about to reach."""
        array = self._entries.array
        array[index] *= -1
        array[index, -1] += 1
        self._flipped[self._basic[index]] ^= True

    def _vertex(self) -> Vertex:
        entries, width = self._entries, self._width
        values, costs = 0 * self._least_value, 0 * self._least_cost
        values[self._basic], costs[self._nonbasic] = entries.values, entries.costs
        values *= values > self._least_value
        costs *= costs > self._least_cost
        return Vertex(
            np.where(self._flipped, 1 - values, values)[:width],
            costs[width:],
            (self._nonbasic[self._nonbasic >= width] - width).tolist(),
            self._basic[self._basic < width].tolist(),
        )
