"""MacKay's alist format for sparse binary matrices.

Four lines give the size, the largest weights, and the weight of each column and row. Then each
column lists its rows, and each row its columns, counted from 1 and perhaps padded with zeros.
"""

import itertools

import numpy as np

from gametoolkit import InputError
from gametoolkit.kit import Array

from ..base import checked_length

_HEADER_LINES = 4
_MAX_DIGITS = 9


def _numbers_by_line(text: str) -> list[list[int]] | None:
    """Return the numbers on each line but the comments, or None if there is anything else."""
    lines = [line.split() for line in text.split("\n")]
    lines = [cells for cells in lines if cells and not cells[0].startswith("#")]
    if not all(_is_count(cell) for cells in lines for cell in cells):
        return None
    return [[int(cell) for cell in cells] for cells in lines]


def _is_count(cell: str) -> bool:
    return cell.isascii() and cell.isdigit() and len(cell) <= _MAX_DIGITS


def looks_like_alist(text: str) -> bool:
    """Return whether the text starts with 2, 2, n and m whole numbers on four lines."""
    lines = _numbers_by_line(text)
    if lines is None or len(lines) <= _HEADER_LINES:
        return False
    shape, largest_weights, column_weights, row_weights = lines[:_HEADER_LINES]
    if shape == [2, 2]:  # four lines of two numbers are more likely a table with two columns
        return False
    return len(largest_weights) == 2 and shape == [len(column_weights), len(row_weights)]


def parse_alist(text: str) -> Array:
    """Return the matrix, turned so that it is no taller than wide: some tools put rows first."""
    lines = _numbers_by_line(text)
    if lines is None or not looks_like_alist(text):
        raise InputError(
            "this is no alist: it starts with 2, 2, n and m whole numbers on four lines"
        )
    (width, height), _, column_weights, row_weights = lines[:_HEADER_LINES]
    checked_length(max(width, height))
    lists = _cut_into_lists(lines[_HEADER_LINES:], column_weights + row_weights)
    by_column = {(row, column) for column, rows in enumerate(lists[:width], 1) for row in rows}
    by_row = {(row, column) for row, columns in enumerate(lists[width:], 1) for column in columns}
    if by_column != by_row:
        raise InputError("the alist is damaged: its columns and its rows list different entries")
    matrix = np.zeros((height, width), int)
    for row, column in by_column:
        matrix[row - 1, column - 1] = 1
    return matrix if height <= width else matrix.T


def _cut_into_lists(lines: list[list[int]], weights: list[int]) -> list[list[int]]:
    """Return a list of places for each weight, whatever the line breaks and the padding."""
    places = (number for line in lines for number in line if number != 0)
    lists = [list(itertools.islice(places, weight)) for weight in weights]
    left_over = list(places)
    if left_over or [len(listed) for listed in lists] != weights:
        raise InputError("the alist is damaged: its lists do not have the weights that it states")
    return lists
