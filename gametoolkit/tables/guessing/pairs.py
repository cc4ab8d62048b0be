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
_exact: Any = np.frompyfunc(to_fraction, 1, 1)


def is_constant_sum(first: Array, second: Array) -> bool:
    """Exactly, or with a note up to the rounding of floats that were printed in full."""
    first, second = _exact(first), _exact(second)
    if first.shape != second.shape or len(set((sums := first + second).flat)) == 1:
        return bool(first.shape == second.shape)
    sizes = abs(first) + abs(second)
    is_close = (abs(sums - sums.flat[0]) * 10**14 <= sizes + sizes.flat[0]).all()
    if is_rounded := bool(is_close and any(each.denominator > 1 for each in sums.flat)):
        note(f"The payoffs add up to {float(sums.flat[0]):.12g} only up to rounding.")
    return is_rounded


def paired_cells(sheet: Sheet, rows: Sequence[Row], columns: Sequence[int]) -> Array | None:
    """The row player's payoffs, if every cell holds a pair. A decimal comma can look like one."""
    is_large = len(rows) * len(columns) > _CORNER**2
    if is_large and paired_cells(sheet, rows[:_CORNER], columns[:_CORNER]) is None:
        return None
    grid = np.array([[row.cells[at] for at in columns] for row in rows], object)
    given = ~np.vectorize(is_dash, otypes=[bool])(grid)
    if not (cells := grid[given].tolist()) or not all(map(_CELL.fullmatch, cells)):
        return None
    halves = [_CELL.findall(cell.replace("−", "-"))[0] for cell in cells]
    first, second = _exact(np.array(halves, object)).T
    is_constant, total, kinds = is_constant_sum(first, second), first[0] + second[0], len({*halves})
    if all(map(is_number, cells)) and not all(re.match(r"\(\S+,\d\d?\)", cell) for cell in cells):
        mirrored = kinds > 2 and halves == [_CELL.findall(c)[0][::-1] for c in grid.T[given.T]]
        could_be = kinds > 1 and (is_constant or mirrored) and all("," in c for c in cells)
        if sheet.given_mark == "," or not could_be:
            if not sheet.given_mark and sheet.mark == ",":
                note("Read each comma as a decimal mark: as pairs they are not constant-sum.")
            return None
        if not sheet.given_mark and not (is_constant and kinds > 2 and total in (0, 100)):
            raise InputError(
                f"cells such as {cells[0]!r} could be pairs of payoffs"
                f"{'' if is_constant else ' that are not constant-sum'}, or have decimal commas: "
                f"say which with {argument('decimal', 'point')} or {argument('decimal', 'comma')}"
            )
    if not is_constant:
        raise not_constant_sum("pairs of payoffs")
    note(
        f"Read each cell as a pair of payoffs that add up to {float(total):.12g}, and took the "
        "first as the row player's."
    )
    grid[given], grid[~given] = first, None
    return grid


def not_constant_sum(what: str) -> InputError:
    return InputError(f"the {what} are not constant-sum, but nashpy and pygambit solve such games")


def paired_columns(values: Array, labels: Sequence[str]) -> bool:
    """Whether each column label stands over two columns, one for each player."""
    spans = len(labels) % 2 == 0 and len(labels) > 2 and all(labels[::2])
    if not spans or not (labels[::2] == labels[1::2] or not any(labels[1::2])):
        return False
    if is_constant_sum(values[:, ::2], values[:, 1::2]):
        note("Read each two columns as a pair of payoffs, the first being the row player's.")
        return True
    if any(labels[1::2]):
        return False
    raise not_constant_sum("pairs of columns")


def is_two_matrices(values: Array, gaps: list[int], sized: bool = False) -> bool:
    """Whether each player has a matrix. An empty row stands before each of `gaps`."""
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
