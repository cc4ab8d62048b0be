"""Three ways to hold a simplex tableau. All that a pivot does to it is one rank-one update."""

import numpy as np
from scipy.linalg.blas import dgemm

from ..support.checks import Array

_DEFERRED_FROM = 40_000  # entries; smaller tableaus stay in the processor's cache
_UNTHREADED_PRODUCTS = 2**18


class Entries:
    """The last row is the objective, and the last column the values of the basic variables."""

    pivots_a_weighing = 2  # how often the columns' lengths are measured anew

    def __init__(self, array: Array) -> None:
        self.array, self._zero = array, 0 * array[-1, -1]
        self.costs, self.values = array[-1, :-1], array[:-1, -1]

    def column(self, index: int) -> Array:
        return self.array[:, index].copy()

    def row(self, index: int) -> Array:
        return np.asarray(self.array[index])

    def exchange(self, leaving: int, entering: int, column: Array, row: Array) -> int:
        """Pivot, given the pivot's column and its row divided by it. Returns the work done.

        The old row and column are cleared, not cancelled, which would lose their small entries.
        """
        row[entering], column[leaving] = 1 / column[leaving], -1
        self._clear(leaving, entering)
        return self._subtract(column, row)

    def _clear(self, row: int, column: int) -> None:
        self.array[row] = self.array[:, column] = self._zero

    def _subtract(self, column: Array, row: Array) -> int:
        # BLAS's own rank-one update starts threads, which cost more than they save here.
        dgemm(-1.0, column[:, None], row[None], 1.0, self.array, 0, 0, 1)
        return self.array.size

    def lengths(self) -> Array:
        """Of the edges that lead away from the vertex, one for each column."""
        body = self.array[:-1, :-1].T
        return np.asarray(np.sqrt(np.vecdot(body, body) + 1))


class _Deferred(Entries):
    """Collects updates and applies them together, which saves most of the traffic to memory."""

    pivots_a_weighing = 8

    def __init__(self, array: Array) -> None:
        super().__init__(array)
        self.costs, self.values = self.costs.copy(), self.values.copy()
        self._columns = np.zeros((len(array), self.pivots_a_weighing), order="F")
        self._rows = np.zeros((self.pivots_a_weighing, array.shape[1]), order="F")
        self._pending = 0

    def column(self, index: int) -> Array:
        return np.asarray(self.array[:, index] - self._columns @ self._rows[:, index])

    def row(self, index: int) -> Array:
        row: Array = self.array[index] - self._columns[index] @ self._rows
        row[-1] = self.values[index]
        return row

    def _clear(self, row: int, column: int) -> None:
        self.array[row] = self.array[:, column] = self._columns[row] = self._rows[:, column] = 0
        self.values[row] = self.costs[column] = 0

    def _subtract(self, column: Array, row: Array) -> int:
        self._columns[:, self._pending], self._rows[self._pending] = column, row
        self._pending += 1
        self.costs -= column[-1] * row[:-1]
        self.values -= row[-1] * column[:-1]
        return self.array.size

    def lengths(self) -> Array:
        # In slabs so small that BLAS starts no threads, which would fight with NumPy's own.
        step = max(1, _UNTHREADED_PRODUCTS // self._columns.size)
        for start in range(0, self.array.shape[1], step):
            slab = slice(start, start + step)
            dgemm(-1.0, self._columns, self._rows[:, slab], 1.0, self.array[:, slab], 0, 0, 1)
        self._rows[:], self._pending = 0, 0
        return super().lengths()


class _Decimals(Entries):
    pivots_a_weighing = 4

    def _subtract(self, column: Array, row: Array) -> int:
        down, across = np.flatnonzero(column), np.flatnonzero(row)
        self.array[np.ix_(down, across)] -= np.outer(column[down], row[across])
        return len(down) * len(across) + self.array.size // 10

    def lengths(self) -> Array:
        return np.asarray(np.abs(self.array[:-1, :-1]).max(axis=0) + 1)


def held(array: Array, *, may_defer: bool) -> Entries:
    """`array` is in Fortran order, and holds floats or Decimals."""
    if array.dtype == object:
        return _Decimals(array)
    return (_Deferred if may_defer and array.size >= _DEFERRED_FROM else Entries)(array)
