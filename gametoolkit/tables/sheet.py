"""A table with rows of equal length, whose cells can be read as numbers and named in errors."""

import re
from collections.abc import Collection, Iterable, Iterator, Sequence
from contextlib import suppress
from dataclasses import replace
from fractions import Fraction
from functools import cached_property

import numpy as np

from ..errors import InputError
from ..support.checks import Array
from ..support.ledger import note
from .cells import is_number, plain_numbers, read_number, readings
from .dialect import Dialect
from .guards import unguarded
from .headings import bare
from .splitting.forms import chosen
from .splitting.grid import AS_WRITTEN, UNCALCULATED, Grid, Row, Typed, require_few_cells

_DECIMAL_MARKS = {"point": ".", "comma": ","}


class Sheet:
    """`rows` leave out empty rows and columns. Whatever else is dropped gets a note.

    `settings` holds lines such as "q = 3" from the top, and `titles` the text that was skipped.
    """

    def __init__(self, grid: Grid, dialect: Dialect) -> None:
        self.grid, self.settings, self.titles = grid, grid.settings, list[str]()
        self.title = ""
        is_marked = any(row.cells[0] == AS_WRITTEN for row in grid.rows[:1])
        self.is_cut = dialect.cells is not None or is_marked
        self.is_literal = self.is_cut or grid.is_bare  # none of its numbers is a label or a total
        self.given_mark = chosen("decimal", dialect.decimal, _DECIMAL_MARKS)
        width = max((len(row.cells) for row in grid.rows), default=0)
        require_few_cells(width * len(grid.rows))
        self.columns = list(range(width))  # where each column stood in the file
        self.keep_rows(
            [row if len(row.cells) == width else _padded(row, width) for row in grid.rows]
        )

    @classmethod
    def of_cells(cls, cells: list[str]) -> "Sheet":
        """One row that came from no file."""
        return cls.of_rows([cells])

    @classmethod
    def of_rows(cls, rows: Iterable[list[str]]) -> "Sheet":
        """Rows of cells that came from no table, such as the attributes in another format."""
        return cls(Grid([Row(line, cells) for line, cells in enumerate(rows, 1)]), Dialect())

    @property
    def width(self) -> int:
        return len(self.columns)

    def keep_rows(self, rows: Sequence[Row]) -> None:
        self.rows = [row for row in rows if any(row.cells)]
        if not self.rows:
            raise InputError("the table is empty")
        self._keep_columns([at for at in range(self.width) if any(r.cells[at] for r in self.rows)])

    def drop_columns(self, columns: Collection[int], why: str) -> None:
        """Drop columns, with a note that names them and ends in `why`."""
        if named := [*map(self.column_name, sorted(columns))]:
            note(f"Skipped {', '.join(named[:20])}{' and more' * (len(named) > 20)} {why}.")
        self._keep_columns(sorted(set(range(self.width)) - set(columns)))
        self.keep_rows(self.rows)

    def _keep_columns(self, kept: list[int]) -> None:
        if len(kept) < self.width:
            self.columns = [self.columns[at] for at in kept]
            self.rows = [replace(row, cells=[row.cells[at] for at in kept]) for row in self.rows]

    def find(self, *names: str) -> int | None:
        """The column that the first row gives one of these names, whatever its case and spaces."""
        header = [*map(bare, self.rows[0].cells)]
        for name in map(bare, names):
            if header.count(name) > 1:
                raise InputError(f"the header has {header.count(name)} columns named {name!r}")
            if name in header:
                return header.index(name)
        return None

    def column(self, *names: str) -> int:
        """Like `find`, for a column that must be there."""
        if (found := self.find(*names)) is None:
            raise InputError(
                f"the header needs a column named {names[0]!r}: "
                f"it reads {', '.join(self.rows[0].cells)[:80]!r}"
            )
        return found

    def column_name(self, column: int) -> str:
        first = next(row.cells[column] for row in self.rows if row.cells[column])
        return f"column {self.columns[column] + 1} ({first[:30]!r})"

    def place(self, row: Row, column: int) -> str:
        """Where a cell stands, counted as a spreadsheet counts."""
        return f"row {row.line}, column {self.columns[column] + 1}"

    def text(self, row: Row, column: int) -> str:
        return unguarded(row.cells[column])

    def is_number(self, row: Row, column: int) -> bool:
        return is_number(row.cells[column])

    def number(self, row: Row, column: int) -> Fraction:
        cell = row.cells[column]
        try:
            if cell == UNCALCULATED:
                raise InputError("the formula has no value: open and save the workbook once")
            return read_number(
                cell, "." if type(cell) is Typed else self.mark, insist=bool(self.given_mark)
            )
        except InputError as error:
            ragged = "" if any(row.cells[column:]) else " (the table is ragged: this row is short)"
            raise type(error)(f"{self.place(row, column)}: {error}{ragged}") from None

    def numbers(self, rows: Sequence[Row], columns: Sequence[int]) -> Array:
        """Exact numbers, with None for a cell that is none. Quick on a million plain cells."""
        found = np.full((len(rows), len(columns)), None)
        for index, row in enumerate(rows):
            cells = [*map(row.cells.__getitem__, columns)]
            if plain := plain_numbers(cells, "." if {*map(type, cells)} == {Typed} else self.mark):
                found[index] = np.fromiter(plain, object)
                continue
            for at, column in enumerate(columns):
                with suppress(InputError):
                    found[index, at] = self.number(row, column) if row.cells[column] else None
        return found

    @cached_property
    def mark(self) -> str | None:
        """The decimal mark, if the user or some cell settles it."""
        if self.given_mark:
            return self.given_mark
        certain = [
            mark
            for mark, other in (".,", ",.")
            if any(list(readings(cell)) == [mark] for cell in self._cells_near(mark))
            or any(cell.count(other) > 1 and is_number(cell) for cell in self._cells_near(other, 2))
        ]
        if certain:
            return certain[0] if len(certain) == 1 else None
        # With no other hint 1.234 is what it seems, except in the semicolon files of
        # decimal-comma countries.
        commas = any("," in cell and is_number(cell) for cell in self._cells_near(","))
        return None if commas or self.grid.delimiter == ";" else "."

    def _cells_near(self, mark: str, times: int = 1) -> Iterator[str]:
        """Those of the rows in which some cell has the mark so many times."""
        pattern = re.compile(r"\d{1,3}".join([re.escape(mark)] * times))
        lines = ((row, " ".join(row.cells)) for row in self.rows)
        rows = (row for row, line in lines if mark in line and pattern.search(line))
        return (cell for row in rows for cell in row.cells if type(cell) is not Typed)


def _padded(row: Row, width: int) -> Row:
    return replace(row, cells=row.cells + [""] * (width - len(row.cells)))
