"""Tables that give both players' payoffs: in one cell, side by side, or as two matrices."""

import re
from collections.abc import Sequence
from typing import Any

import numpy as np

from ...errors import InputError
from ...support.arguments import argument
from ...support.checks import Array, to_fraction
from ...support.ledger import note
from ..cells import is_dash, is_number
from ..sheet import Sheet
from ..splitting.grid import Row

_NUMBER = r"[+−-]?(?:\d+/\d+|(?:\d++\.?\d*+|\.\d+)(?:[eE][+-]?\d+)?)"
_CELL = re.compile(rf"[(\[]?\s*({_NUMBER})(?:\s*[,;|]\s*|\s+|/(?=[−-]))({_NUMBER})\s*[)\]]?")
_CORNER = 20  # a corner of this size settles it for a large table
_SIGNIFICANT_DIGITS = 14  # that a float keeps after a few operations
_BRACKETED_PAIR = re.compile(r"\(\S+,\d\d?\)")  # (3,5) is rather a pair than an accountant's -3.5
# Cells such as 60,40 are taken for pairs without asking only if they have such a sum, and if so
# many different ones have it.
_USUAL_SUMS = (0, 100)
_FEWEST_TELLING_PAIRS = 3
_exact: Any = np.frompyfunc(to_fraction, 1, 1)


def is_constant_sum(first: Array, second: Array) -> bool:
    """Say whether two players' payoffs add up to a constant.

    They may miss it by the rounding of floats that were printed in full, which gets a note.
    """
    first, second = _exact(first), _exact(second)
    if first.shape != second.shape:
        return False
    sums = first + second
    if len(set(sums.flat)) == 1:
        return True
    sizes = abs(first) + abs(second)
    is_close = (abs(sums - sums.flat[0]) * 10**_SIGNIFICANT_DIGITS <= sizes + sizes.flat[0]).all()
    if not is_close or all(total.denominator == 1 for total in sums.flat):
        return False
    note(f"The payoffs add up to {float(sums.flat[0]):.12g} only up to rounding.")
    return True


def paired_cells(sheet: Sheet, rows: Sequence[Row], columns: Sequence[int]) -> Array | None:
    """Return the row player's payoffs if every cell holds a pair, with None for a dash."""
    is_large = len(rows) * len(columns) > _CORNER**2
    if is_large and paired_cells(sheet, rows[:_CORNER], columns[:_CORNER]) is None:
        return None
    grid = np.array([[row.cells[column] for column in columns] for row in rows], object)
    given = ~np.vectorize(is_dash, otypes=[bool])(grid)
    cells = grid[given].tolist()
    if not cells or not all(map(_CELL.fullmatch, cells)):
        return None
    pairs = [_CELL.findall(cell.replace("−", "-"))[0] for cell in cells]
    first, second = _exact(np.array(pairs, object)).T
    is_constant = is_constant_sum(first, second)
    total = first[0] + second[0]

    could_be_numbers = all(map(is_number, cells)) and not all(map(_BRACKETED_PAIR.match, cells))
    if could_be_numbers:
        different = len(set(pairs))
        are_many = different >= _FEWEST_TELLING_PAIRS
        is_symmetric = are_many and _is_symmetric(pairs, grid.T[given.T])
        has_a_pattern = different > 1 and (is_constant or is_symmetric)
        if sheet.given_mark == "," or not has_a_pattern or not all("," in cell for cell in cells):
            if not sheet.given_mark and sheet.mark == ",":
                note("Read each comma as a decimal mark: as pairs they are not constant-sum.")
            return None
        is_telling = is_constant and are_many and total in _USUAL_SUMS
        if not sheet.given_mark and not is_telling:
            raise _pairs_or_decimals(cells[0], is_constant=is_constant)
    if not is_constant:
        raise not_constant_sum("pairs of payoffs")
    note(
        f"Read each cell as a pair of payoffs that add up to {float(total):.12g}, and took the "
        "first as the row player's."
    )
    grid[given] = first
    grid[~given] = None
    return grid


def _is_symmetric(pairs: list[tuple[str, str]], transposed_cells: Array) -> bool:
    """Say whether each pair is its mirror image reversed, as in the prisoner's dilemma."""
    return pairs == [_CELL.findall(cell)[0][::-1] for cell in transposed_cells]


def _pairs_or_decimals(cell: str, *, is_constant: bool) -> InputError:
    pairs = "pairs of payoffs" if is_constant else "pairs of payoffs that are not constant-sum"
    return InputError(
        f"cells such as {cell!r} could be {pairs}, or have decimal commas: "
        f"say which with {argument('decimal', 'point')} or {argument('decimal', 'comma')}"
    )


def not_constant_sum(what: str) -> InputError:
    return InputError(f"the {what} are not constant-sum, but nashpy and pygambit solve such games")


def paired_columns(values: Array, labels: Sequence[str]) -> bool:
    """Say whether each column label stands over two columns, one for each player."""
    firsts, seconds = labels[::2], labels[1::2]
    if len(firsts) != len(seconds) or len(firsts) < 2 or not all(firsts):
        return False
    if any(seconds) and seconds != firsts:
        return False
    if is_constant_sum(values[:, ::2], values[:, 1::2]):
        note("Read each two columns as a pair of payoffs, the first being the row player's.")
        return True
    if any(seconds):  # two actions may share a label
        return False
    raise not_constant_sum("pairs of columns")


def is_two_matrices(values: Array, gaps: list[int], sized: bool = False) -> bool:
    """Say whether the rows are two matrices, one for each player.

    An empty row stands before each of `gaps`. With `sized`, a size line has announced two.
    """
    half, odd = divmod(len(values), 2)
    if odd or not (sized or (gaps == [half] and half > 1)):
        return False
    if not is_constant_sum(values[:half], values[half:]):
        raise InputError(
            "this could be one table, or two matrices that are not constant-sum: "
            f"give the cells to read with {argument('cells')}"
        )
    note("Read two matrices that have a constant sum, and took the first as the row player's.")
    return True
