"""MacKay's alist format for sparse binary matrices.

Four lines give the size, the largest weights, and the weight of each column and row. Then each
column lists its rows, and each row its columns, counted from 1 and perhaps padded with zeros.
"""

import itertools

import numpy as np

from gametoolkit import InputError
from gametoolkit.kit import Array

from ..base import checked_length


def _lines(text: str) -> list[list[int]] | None:
    lines = [line.split() for line in text.split("\n") if line.strip() and line.strip()[0] != "#"]
    if all(cell.isascii() and cell.isdigit() and len(cell) < 10 for line in lines for cell in line):
        return [[*map(int, line)] for line in lines]
    return None


def looks_like_alist(text: str) -> bool:
    lines = _lines(text) or []
    return (
        len(lines) > 4
        and len(lines[0]) == 2
        and [*map(len, lines[1:4])] == [2, *lines[0]] != [2, 2, 2]
    )


def parse_alist(text: str) -> Array:
    """The matrix, turned so that it is no taller than wide: some tools put the rows first."""
    lines = _lines(text)
    if lines is None or not looks_like_alist(text):
        raise InputError(
            "this is no alist: it starts with 2, 2, n and m whole numbers on four lines"
        )
    first, second = lines[0]
    checked_length(max(first, second))
    weights = [*lines[2], *lines[3]]
    places = iter(number for line in lines[4:] for number in line if number)
    lists = [list(itertools.islice(places, weight)) for weight in weights]
    if [*map(len, lists)] != weights or next(places, None):
        raise InputError("the alist is damaged: its lists do not have the weights that it states")
    by_first = {(at, other) for at, listed in enumerate(lists[:first], 1) for other in listed}
    by_second = {(other, at) for at, listed in enumerate(lists[first:], 1) for other in listed}
    if by_first != by_second:
        raise InputError("the alist is damaged: its columns and its rows list different entries")
    matrix = np.zeros((first, second), int)
    for row, column in by_first:
        matrix[row - 1, column - 1] = 1
    return matrix.T if first >= second else matrix
