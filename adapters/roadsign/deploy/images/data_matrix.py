"""The modules of a Data Matrix symbol (ECC 200, ISO/IEC 16022 and 21471)."""

from collections.abc import Iterator
from functools import lru_cache
from typing import TypeAlias

import numpy as np

from gametoolkit.kit import Array

from ....codes.families.barcodes import DATA_MATRIX_SIZES
from .layout import Layout

_Cell: TypeAlias = tuple[int, int]

# A byte's eight modules, highest bit first, from the place of its last one.
_USUAL_SHAPE = ((-2, -2), (-2, -1), (-1, -2), (-1, -1), (-1, 0), (0, -2), (0, -1), (0, 0))
# The bytes that are split over corners. Negative places count from the far edge.
_CORNER_SHAPES = (
    ((-1, 0), (-1, 1), (-1, 2), (0, -2), (0, -1), (1, -1), (2, -1), (3, -1)),
    ((-3, 0), (-2, 0), (-1, 0), (0, -4), (0, -3), (0, -2), (0, -1), (1, -1)),
    ((-3, 0), (-2, 0), (-1, 0), (0, -2), (0, -1), (1, -1), (2, -1), (3, -1)),
    ((-1, 0), (-1, -1), (0, -3), (0, -2), (0, -1), (1, -3), (1, -2), (1, -1)),
)
# A large symbol is cut into regions: up to each length of a side, into so many.
_REGIONS_BY_SIDE = ((26, 1), (52, 2), (104, 4), (144, 6))


def data_matrix_layouts(dark: Array) -> Iterator[Layout]:
    """Yield the ways to read a grid: as it stands, and then mirrored.

    The mirror lies on the diagonal that keeps the solid edges at the left and the bottom.
    """
    rows, columns = dark.shape
    yield from _layouts(rows, columns)
    mirror_order = np.arange(dark.size).reshape(dark.shape)[::-1, ::-1].T.ravel()
    for layout in _layouts(columns, rows):
        yield layout.mirrored(mirror_order)


@lru_cache(maxsize=32)
def _layouts(rows: int, columns: int) -> list[Layout]:
    """Return the layouts of a symbol of this size, or none if there is no such symbol."""
    size = f"{rows}x{columns}"
    if size not in DATA_MATRIX_SIZES:
        return []
    data_bytes, check_bytes, blocks = DATA_MATRIX_SIZES[size]
    indices = np.arange(rows * columns).reshape(rows, columns)
    inside = indices[_holds_data(rows)][:, _holds_data(columns)]
    cells = np.array(_Placement(*inside.shape).byte_cells())  # [byte, bit, row or column]
    places = inside[cells[..., 0], cells[..., 1]]

    # Where the blocks differ in length, encoders disagree on which gets the first check byte.
    first_owners = [data_bytes % blocks, 0] if data_bytes % blocks else [0]
    layouts = []
    for first_owner in first_owners:
        owners = np.append(np.arange(data_bytes), first_owner + np.arange(check_bytes)) % blocks
        own_places = tuple(places[owners == block] for block in range(blocks))
        layouts.append(Layout(f"datamatrix:{size}", own_places))
    return layouts


def _holds_data(side: int) -> Array:
    """Return which lines of a side hold data. Each region has a frame one module wide."""
    regions = next(count for longest, count in _REGIONS_BY_SIDE if side <= longest)
    width = side // regions
    offsets = np.arange(side) % width
    return np.asarray((offsets > 0) & (offsets < width - 1))


class _Placement:
    """The standard's placement of bytes in a grid from which the frames are taken out."""

    def __init__(self, rows: int, columns: int) -> None:
        self._rows = rows
        self._columns = columns
        self._laid: list[list[_Cell]] = []
        self._taken: set[_Cell] = set()

    def byte_cells(self) -> list[list[_Cell]]:
        """Return the eight cells of each byte. Bytes are laid along diagonals, to and fro."""
        row, column = 4, 0
        while row < self._rows or column < self._columns:
            self._lay_corner(row, column)
            while True:  # up and to the right
                self._lay_usual(row, column)
                row, column = row - 2, column + 2
                if row < 0 or column >= self._columns:
                    break
            row, column = row + 1, column + 3
            while True:  # down and to the left
                self._lay_usual(row, column)
                row, column = row + 2, column - 2
                if row >= self._rows or column < 0:
                    break
            row, column = row + 3, column + 1
        return self._laid

    def _lay_corner(self, row: int, column: int) -> None:
        """Lay a byte over the corners, if a diagonal that starts here calls for one."""
        rows, columns = self._rows, self._columns
        start = (row, column)
        if start == (rows, 0):
            shape = _CORNER_SHAPES[0]
        elif start == (rows - 2, 0) and columns % 4 != 0:
            shape = _CORNER_SHAPES[1]
        elif start == (rows - 2, 0) and columns % 8 == 4:
            shape = _CORNER_SHAPES[2]
        elif start == (rows + 4, 2) and columns % 8 == 0:
            shape = _CORNER_SHAPES[3]
        else:
            return
        self._lay([(down % rows, across % columns) for down, across in shape])

    def _lay_usual(self, row: int, column: int) -> None:
        """Lay a byte that ends in this cell, if the cell is in the grid and free."""
        is_inside = 0 <= row < self._rows and 0 <= column < self._columns
        if is_inside and (row, column) not in self._taken:
            self._lay([self._wrapped(row + down, column + across) for down, across in _USUAL_SHAPE])

    def _lay(self, cells: list[_Cell]) -> None:
        self._laid.append(cells)
        self._taken.update(cells)

    def _wrapped(self, row: int, column: int) -> _Cell:
        """Return where a cell beyond the top or the left edge comes in again."""
        if row < 0:
            row += self._rows
            column += 4 - (self._rows + 4) % 8
        if column < 0:
            column += self._columns
            row += 4 - (self._columns + 4) % 8
        return row % self._rows, column
