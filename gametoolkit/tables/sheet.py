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
from .listings import listing
from .splitting.forms import chosen
from .splitting.grid import AS_WRITTEN, UNCALCULATED, Grid, Row, Typed, require_few_cells

_DECIMAL_MARKS = {"point": ".", "comma": ","}
_UNASSIGNED = ""  # for a decimal mark, where None says that nothing settles it


class Sheet:
    """The cells of a table, without its empty rows and columns. Get one from `read_sheet`.

    Whatever else is dropped gets a note.

    Attributes
    ----------
    columns : list of int
        Where each column stood in the file, counted from 0.
    settings : mapping of str to str
        What lines such as "q = 3" at the top of the file set.
    titles : list of str
        The text that was skipped above and under the table.
    title : str
        The first line of text above the table, if there is one.
    is_literal : bool
        Whether none of the numbers can be a label or a total.
    """

    def __init__(self, grid: Grid, dialect: Dialect) -> None:
        self._grid = grid
        self._dialect = dialect
        self.settings = grid.settings
        self.titles: list[str] = []
        self.title = ""
        is_marked = bool(grid.rows) and grid.rows[0].cells[0] == AS_WRITTEN
        self._is_cut = dialect.cells is not None or is_marked
        self.is_literal = self._is_cut or grid.is_bare
        self._given_mark = chosen("decimal", dialect.decimal, _DECIMAL_MARKS)
        self._assigned_mark: str | None = _UNASSIGNED
        self.columns: list[int] = []
        self._take_rows(grid.rows)

    @classmethod
    def of_cells(cls, cells: list[str]) -> "Sheet":
        """Make a sheet of one row that came from no file."""
        return cls.of_rows([cells])

    @classmethod
    def of_rows(cls, rows: Iterable[list[str]]) -> "Sheet":
        """Make a sheet of cells that came from no table, such as another format's attributes."""
        return cls(Grid([Row(line, cells) for line, cells in enumerate(rows, 1)]), Dialect())

    @property
    def grid(self) -> Grid:
        """The cells as they were cut from the file. Assigning others starts the sheet anew."""
        return self._grid

    @grid.setter
    def grid(self, grid: Grid) -> None:
        if grid is not self._grid:
            rebuilt = Sheet(grid, replace(self._dialect, decimal=self._given_mark))
            self._forget_guessed_mark()
            vars(self).update(vars(rebuilt))

    @property
    def rows(self) -> list[Row]:
        """The rows, each with `width` cells. Assigned ones are tidied as those of a file are."""
        return self._rows

    @rows.setter
    def rows(self, rows: Sequence[Row]) -> None:
        if rows is not self._rows:
            self._take_rows(rows)
            self._forget_guessed_mark()

    @property
    def is_cut(self) -> bool:
        """Whether the user has marked out the cells, so that all of them are data."""
        return self._is_cut

    @is_cut.setter
    def is_cut(self, is_cut: bool) -> None:
        if is_cut != self._is_cut:
            self._is_cut = is_cut
            self.is_literal = is_cut or self._grid.is_bare

    @property
    def given_mark(self) -> str | None:
        """The decimal mark that the user named. Numbers are then read with no other."""
        return self._given_mark

    @given_mark.setter
    def given_mark(self, mark: str | None) -> None:
        mark = chosen("decimal", mark, _DECIMAL_MARKS)
        if mark != self._given_mark:
            self._given_mark = mark
            self._assigned_mark = _UNASSIGNED

    @property
    def mark(self) -> str | None:
        """The decimal mark, if the user or some cell settles it."""
        if self._assigned_mark != _UNASSIGNED:
            return self._assigned_mark
        return self._given_mark or self._guessed_mark

    @mark.setter
    def mark(self, mark: str | None) -> None:
        self._assigned_mark = chosen("decimal", mark, _DECIMAL_MARKS)

    @property
    def width(self) -> int:
        return len(self.columns)

    def _take_rows(self, rows: Sequence[Row]) -> None:
        """Pad rows to one width and keep them. With a new width, the columns are counted anew."""
        _require_filled(rows)
        width = max(len(row.cells) for row in rows)
        require_few_cells(width * len(rows))
        if width != self.width:
            self.columns = list(range(width))
        self.keep_rows([_padded(row, width) for row in rows])

    def keep_rows(self, rows: Sequence[Row]) -> None:
        """Keep only these rows, and drop the columns that are then empty."""
        _require_filled(rows)
        self._rows = [row for row in rows if any(row.cells)]
        columns = range(self.width)
        self._keep_columns([at for at in columns if any(row.cells[at] for row in self._rows)])

    def drop_columns(self, columns: Collection[int], why: str) -> None:
        """Drop columns, with a note that names them and ends in `why`."""
        names = [self.column_name(column) for column in sorted(columns)]
        if names:
            note(f"Skipped {listing(names)} {why}.")
        self._keep_columns(sorted(set(range(self.width)) - set(columns)))
        self.keep_rows(self.rows)

    def _keep_columns(self, kept: list[int]) -> None:
        if len(kept) < self.width:
            self.columns = [self.columns[at] for at in kept]
            self._rows = [replace(row, cells=[row.cells[at] for at in kept]) for row in self.rows]

    def find(self, *names: str) -> int | None:
        """Return the column headed by one of these names, whatever its case and spaces, or None."""
        header = [*map(bare, self.rows[0].cells)]
        for name in map(bare, names):
            if header.count(name) > 1:
                raise InputError(f"the header has {header.count(name)} columns named {name!r}")
            if name in header:
                return header.index(name)
        return None

    def column(self, *names: str) -> int:
        """Return the column that `find` finds, and raise an InputError if there is none."""
        found = self.find(*names)
        if found is None:
            raise InputError(
                f"the header needs a column named {names[0]!r}: "
                f"it reads {', '.join(self.rows[0].cells)[:80]!r}"
            )
        return found

    def column_name(self, column: int) -> str:
        """Name a column for a message, by its number in the file and its first cell."""
        first = next(row.cells[column] for row in self.rows if row.cells[column])
        return f"column {self.columns[column] + 1} ({first[:30]!r})"

    def place(self, row: Row, column: int) -> str:
        """Say where a cell stands, counted as a spreadsheet counts."""
        return f"row {row.line}, column {self.columns[column] + 1}"

    def text(self, row: Row, column: int) -> str:
        """Return a cell as text, without the apostrophe that guards a label."""
        return unguarded(row.cells[column])

    def is_number(self, row: Row, column: int) -> bool:
        """Say whether a cell is a number under either decimal mark."""
        return is_number(row.cells[column])

    def number(self, row: Row, column: int) -> Fraction:
        """Return the exact number in a cell, or raise an InputError that names its place."""
        cell = row.cells[column]
        try:
            if cell == UNCALCULATED:
                raise InputError("the formula has no value: open and save the workbook once")
            mark = "." if type(cell) is Typed else self.mark
            return read_number(cell, mark, insist=bool(self._given_mark))
        except InputError as error:
            ragged = "" if any(row.cells[column:]) else " (the table is ragged: this row is short)"
            raise type(error)(f"{self.place(row, column)}: {error}{ragged}") from None

    def numbers(self, rows: Sequence[Row], columns: Sequence[int]) -> Array:
        """Return a matrix of exact numbers, with None for a cell that is none.

        This is quick even on a million cells, if they are plain.
        """
        found = np.full((len(rows), len(columns)), None)
        for index, row in enumerate(rows):
            cells = [row.cells[column] for column in columns]
            are_all_typed = set(map(type, cells)) == {Typed}
            if plain := plain_numbers(cells, "." if are_all_typed else self.mark):
                found[index] = np.fromiter(plain, object)
                continue
            for place, column in enumerate(columns):
                if row.cells[column]:
                    with suppress(InputError):
                        found[index, place] = self.number(row, column)
        return found

    def _forget_guessed_mark(self) -> None:
        vars(self).pop("_guessed_mark", None)

    @cached_property
    def _guessed_mark(self) -> str | None:
        shows_point = self._shows_decimal_mark(".", grouping=",")
        shows_comma = self._shows_decimal_mark(",", grouping=".")
        if shows_point and shows_comma:
            return None
        if shows_point or shows_comma:
            return "." if shows_point else ","
        # With no other hint 1.234 is what it seems, except in the semicolon files of
        # decimal-comma countries.
        has_commas = any("," in cell and is_number(cell) for cell in self._cells_near(","))
        return None if has_commas or self.grid.delimiter == ";" else "."

    def _shows_decimal_mark(self, mark: str, *, grouping: str) -> bool:
        """Say whether a cell is a number only under `mark`, or has the other mark twice."""
        if any(list(readings(cell)) == [mark] for cell in self._cells_near(mark)):
            return True
        cells = self._cells_near(grouping, times=2)
        return any(cell.count(grouping) > 1 and is_number(cell) for cell in cells)

    def _cells_near(self, mark: str, times: int = 1) -> Iterator[str]:
        """Yield the cells of the rows in which some cell has the mark so many times.

        Searching whole rows first spares reading most cells of a large table.
        """
        pattern = re.compile(r"\d{1,3}".join([re.escape(mark)] * times))
        for row in self.rows:
            line = " ".join(row.cells)
            if mark in line and pattern.search(line):
                yield from (cell for cell in row.cells if type(cell) is not Typed)


def _require_filled(rows: Sequence[Row]) -> None:
    if not any(any(row.cells) for row in rows):
        raise InputError("the table is empty")


def _padded(row: Row, width: int) -> Row:
    if len(row.cells) == width:
        return row
    return replace(row, cells=row.cells + [""] * (width - len(row.cells)))
