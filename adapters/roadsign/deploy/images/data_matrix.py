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


def data_matrix_layouts(dark: Array) -> Iterator[Layout]:
    """As the grid stands and mirrored, which keeps the solid edges at the left and the bottom."""
    as_mirrored = np.arange(dark.size).reshape(dark.shape)[::-1, ::-1].T
    for mirrored, (rows, columns) in enumerate((dark.shape, as_mirrored.shape)):
        if f"{rows}x{columns}" in DATA_MATRIX_SIZES:
            for layout in _layouts(rows, columns):
                yield layout.mirrored(as_mirrored.ravel()) if mirrored else layout


@lru_cache(maxsize=32)
def _layouts(rows: int, columns: int) -> list[Layout]:
    data, checks, blocks = DATA_MATRIX_SIZES[f"{rows}x{columns}"]
    inside = np.arange(rows * columns).reshape(rows, columns)
    inside = inside[_inside_regions(rows)][:, _inside_regions(columns)]
    cells = np.array(_byte_cells(*inside.shape))
    places = inside[cells[..., 0], cells[..., 1]]
    # Where the blocks differ in length, encoders disagree on which gets the first check byte.
    layouts = []
    for first in dict.fromkeys([data % blocks, 0]):
        owners = np.append(np.arange(data), first + np.arange(checks)) % blocks
        own_places = tuple(places[owners == number] for number in range(blocks))
        layouts.append(Layout(f"datamatrix:{rows}x{columns}", own_places))
    return layouts


def _inside_regions(side: int) -> Array:
    """Which lines hold data. A large symbol is cut into regions, each with a frame of its own."""
    regions = 1 if side <= 26 else 2 if side <= 52 else 4 if side <= 104 else 6
    offsets = np.arange(side) % (side // regions)
    return np.asarray((offsets > 0) & (offsets < side // regions - 1))


def _byte_cells(rows: int, columns: int) -> list[list[_Cell]]:
    """Bytes are laid along diagonals, to and fro, and wrap around the edges."""

    def wrapped(row: int, column: int) -> _Cell:
        if row < 0:
            row, column = row + rows, column + 4 - (rows + 4) % 8
        if column < 0:
            row, column = row + 4 - (columns + 4) % 8, column + columns
        return row % rows, column

    def corner_at(row: int, column: int) -> int | None:
        starts = [
            (row, column) == (rows, 0),
            (row, column) == (rows - 2, 0) and columns % 4 != 0,
            (row, column) == (rows - 2, 0) and columns % 8 == 4,
            (row, column) == (rows + 4, 2) and columns % 8 == 0,
        ]
        return starts.index(True) if any(starts) else None

    laid: list[list[_Cell]] = []
    taken: set[_Cell] = set()

    def lay(cells: list[_Cell]) -> None:
        laid.append(cells)
        taken.update(cells)

    row, column = 4, 0
    while row < rows or column < columns:
        if (corner := corner_at(row, column)) is not None:
            lay([(down % rows, across % columns) for down, across in _CORNER_SHAPES[corner]])
        for direction, turn in ((1, (1, 3)), (-1, (3, 1))):
            while True:
                if 0 <= row < rows and 0 <= column < columns and (row, column) not in taken:
                    lay([wrapped(row + down, column + across) for down, across in _USUAL_SHAPE])
                row, column = row - 2 * direction, column + 2 * direction
                if (row < 0 or column >= columns) if direction > 0 else (row >= rows or column < 0):
                    break
            row, column = row + turn[0], column + turn[1]
    return laid
