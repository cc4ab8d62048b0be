"""Cells that remember where they stood."""

import re
from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass, field, replace
from functools import lru_cache

from ...errors import InputError, LimitError
from ...support.arguments import argument
from ...support.ledger import note

MAX_CELLS = 10_000_000
AS_WRITTEN = "payoffs as written"  # in the corner of a table that needs no guess
UNCALCULATED = "#formula without a value!"
_CORNER = r"\$?([A-Z]{1,3})\$?([1-9]\d{0,8})"  # as in B3 and $B$3
_RANGE = re.compile(f"{_CORNER}:{_CORNER}")


class Typed(str):
    """A number that the file stores as one. Its decimal mark is the point, whatever the text's."""

    __slots__ = ()


@dataclass(frozen=True)
class Row:
    """One row of a `Sheet`, which remembers where it stood in the file.

    Attributes
    ----------
    line : int
        Its number in the file, counted from 1 as a spreadsheet does.
    cells : list of str
        Its cells, without the spaces around them. An empty cell is an empty string.
    after_gap : bool
        Whether an empty row stood just above it. It is False unless given.
    """

    line: int
    cells: list[str]
    after_gap: bool = False

    @property
    def filled(self) -> list[str]:
        """The cells that are not empty, as a list of str from left to right."""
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
    """Make a row of each line's number and cells, and leave out the empty ones."""
    rows = []
    after_gap = False
    for line, cells in lines:
        if any(cells):
            rows.append(Row(line, cells, after_gap))
        after_gap = not any(cells)
    return rows


def side_by_side(blocks: Sequence[Sequence[Row]]) -> list[Row]:
    """Join the blocks of a wrapped printout, each of which repeats the row labels."""
    if len(blocks) > 1:
        note(f"Joined the {len(blocks)} blocks of a wrapped printout.")
    rows = []
    for first, *others in zip(*blocks, strict=True):
        further_cells = [cell for row in others for cell in row.cells[1:]]
        rows.append(Row(first.line, first.cells + further_cells))
    return rows


def require_few_cells(count: int) -> None:
    if count > MAX_CELLS:
        raise LimitError(
            f"the table is past the limit of {MAX_CELLS:,} cells: "
            "make it smaller, or pass it as an array from Python"
        )


def cut(grid: Grid, cells: str) -> Grid:
    """Blank all but a range such as "B3:D5", so that the rest keep their places."""
    corners = _RANGE.fullmatch(cells.strip().upper())
    if not corners:
        raise InputError(
            f"{argument('cells')} must be two corners, as in B3:D5, not {cells[:40]!r}"
        )
    first_letters, first_line, last_letters, last_line = corners.groups()
    left, right = sorted([column_number(first_letters), column_number(last_letters)])
    top, bottom = sorted([int(first_line), int(last_line)])
    kept = [
        (row.line, [""] * left + row.cells[left : right + 1])
        for row in grid.rows
        if top <= row.line <= bottom
    ]
    rows = numbered_rows(kept)
    if not rows:
        raise InputError(f"the range {cells} is empty")
    note(f"Read only the cells {cells}.", warn=False)
    return replace(grid, rows=rows, has_header=None)


def cell_name(line: int, column: int) -> str:
    """Return a name such as "B3", for a line counted from 1 and a column counted from 0."""
    letters = ""
    while column >= 0:
        letters = chr(ord("A") + column % 26) + letters
        column = column // 26 - 1
    return f"{letters}{line}"


@lru_cache(maxsize=1 << 14)  # as many columns as Excel has
def column_number(letters: str) -> int:
    """Return the column that letters such as "AB" name, counted from 0."""
    number = 0
    for letter in letters:
        number = 26 * number + ord(letter) - ord("A") + 1
    return number - 1
