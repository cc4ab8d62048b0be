"""Tables that give both players' payoffs: in one cell, side by side, or as two matrices."""

import re
from collections.abc import Sequence
from typing import Any

import numpy as np

from ....errors import InputError
from ...checks import Array, to_fraction
from ...ledger import note
from ..cells import is_number
from ..sheet import Sheet
from ..splitting.grid import Row

_NUMBER = r"[+−-]?(?:\d+/\d+|\d+\.?\d*|\.\d+)"
_CORNER = 20  # a corner of this size settles it for a large table of decimal commas
_CELL = re.compile(rf"[(\[]?\s*({_NUMBER})(?:\s*[,;|]\s*|\s+|/(?=[−-]))({_NUMBER})\s*[)\]]?")


def is_constant_sum(first: Array, second: Array) -> bool:
    exact: Any = np.frompyfunc(to_fraction, 1, 1)
    return first.shape == second.shape and len(set((exact(first) + exact(second)).flat)) == 1


def paired_cells(sheet: Sheet, rows: Sequence[Row], columns: Sequence[int]) -> Array | None:
    """The row player's payoffs, if every cell holds a pair. A decimal comma can look like one."""
    is_large = len(rows) * len(columns) > _CORNER**2
    if is_large and paired_cells(sheet, rows[:_CORNER], columns[:_CORNER]) is None:
        return None
    if not all(_CELL.fullmatch(row.cells[column]) for row in rows for column in columns):
        return None
    cells = [row.cells[column] for row in rows for column in columns]
    halves = [_CELL.findall(cell.replace("−", "-"))[0] for cell in cells]
    both = np.frompyfunc(to_fraction, 1, 1)(np.array(halves, object))
    first, second = both.T.reshape(2, len(rows), len(columns))
    is_constant, kinds = is_constant_sum(first, second), len(set(halves))
    if all(map(is_number, cells)) and not all(re.match(r"\(\S+,\d\d?\)", cell) for cell in cells):
        mirrored = kinds > 2 and first.shape == second.T.shape and (first == second.T).all()
        if not all("," in cell for cell in cells) or sheet.given_mark == ",":
            return None
        if kinds == 1 or not (is_constant or mirrored):
            if not sheet.given_mark and sheet.mark == ",":
                note(
                    "Read each comma as a decimal mark: as pairs the payoffs are not constant-sum."
                )
            return None
        if not sheet.given_mark and (kinds == 2 or not is_constant):
            raise InputError(
                f"cells such as {cells[0]!r} could be pairs of payoffs"
                f"{'' if is_constant else ' that are not constant-sum'}, or have decimal commas: "
                "say which with --decimal point or --decimal comma"
            )
    if not is_constant:
        raise not_constant_sum("pairs of payoffs")
    note(
        f"Read each cell as a pair of payoffs that add up to {first[0, 0] + second[0, 0]}, and "
        "took the first as the row player's."
    )
    return np.asarray(first)


def not_constant_sum(what: str) -> InputError:
    return InputError(f"the {what} are not constant-sum, so this is no zero-sum game")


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
            "give the cells to read with --range"
        )
    note("Read two matrices that have a constant sum, and took the first as the row player's.")
    return True
