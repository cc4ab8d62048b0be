"""Cells that remember where they stood."""

import re
from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass, field, replace
from functools import lru_cache, reduce

from ...errors import InputError, LimitError
from ...support.arguments import argument
from ...support.ledger import note

MAX_CELLS = 10_000_000
AS_WRITTEN = "payoffs as written"  # in the corner of a table that needs no guess
UNCALCULATED = "#formula without a value!"
_RANGE = re.compile(r"\$?([A-Z]{1,3})\$?([1-9]\d{0,8}):\$?([A-Z]{1,3})\$?([1-9]\d{0,8})")


class Typed(str):
    """A number that the file stores as one. Its decimal mark is the point, whatever the text's."""

    __slots__ = ()


@dataclass(frozen=True)
class Row:
    """`line` counts as a spreadsheet does. `after_gap` says that an empty row stood above."""

    line: int
    cells: list[str]
    after_gap: bool = False

    @property
    def filled(self) -> list[str]:
        return list(filter(None, self.cells))


@dataclass(frozen=True)
class Grid:
    """Rows that are not empty, with what the file's format says of them."""

    rows: list[Row]
    delimiter: str = ""
    has_header: bool | None = None
    is_bare: bool = False  # the format has no place for labels or totals
    is_long: bool = False  # it has a row for each pair of actions
    variables: Sequence[str] = ()  # the names to which literals are assigned
    settings: Mapping[str, str] = field(default_factory=dict)


def numbered_rows(lines: Iterable[tuple[int, list[str]]]) -> list[Row]:
    rows, gap = [], False
    for line, cells in lines:
        if any(cells):
            rows.append(Row(line, cells, gap))
        gap = not any(cells)
    return rows


def require_few_cells(count: int) -> None:
    if count > MAX_CELLS:
        raise LimitError(
            f"the table is past the limit of {MAX_CELLS:,} cells: pass it as an array from Python"
        )


def cut(grid: Grid, cells: str) -> Grid:
    """Blank all but a range such as "B3:D5", so that the rest keep their places."""
    if not (match := _RANGE.fullmatch(cells.strip().upper())):
        raise InputError(
            f"{argument('cells')} must be two corners, as in B3:D5, not {cells[:40]!r}"
        )
    left, right = sorted(column_number(match[group]) for group in (1, 3))
    top, bottom = sorted(int(match[group]) for group in (2, 4))
    kept = [
        (row.line, [""] * left + row.cells[left : right + 1])
        for row in grid.rows
        if top <= row.line <= bottom
    ]
    if not (rows := numbered_rows(kept)):
        raise InputError(f"the range {cells} is empty")
    note(f"Read only the cells {cells}.", warn=False)
    return replace(grid, rows=rows, has_header=None)


def cell_name(line: int, column: int) -> str:
    """Such as "B3", for a column counted from 0."""
    letters = ""
    while column >= 0:
        letters, column = chr(ord("A") + column % 26) + letters, column // 26 - 1
    return f"{letters}{line}"


@lru_cache(maxsize=1 << 14)  # as many columns as Excel has
def column_number(letters: str) -> int:
    return reduce(lambda number, letter: 26 * number + ord(letter) - ord("A") + 1, letters, 0) - 1
