"""The one table reader: from a saved file to a clean grid that remembers where each cell was."""

import csv
import io
import re
from collections.abc import Iterable, Sequence
from dataclasses import dataclass, replace
from fractions import Fraction
from functools import cached_property

from ...errors import InputError, LimitError
from ..ledger import note
from .cells import is_number, is_text, read_number, readings
from .dialect import Dialect

MAX_CELLS = 2_000_000
TOTALS = {
    "total",
    "totals",
    "grand total",
    "sum",
    "subtotal",
    "average",
    "mean",
    "row min",
    "row minimum",
    "col max",
    "column max",
    "column maximum",
}
_DELIMITERS = {"tab": "\t", "semicolon": ";", "pipe": "|", "comma": ",", "space": " "}
_DECIMAL_MARKS = {"point": ".", "comma": ","}
_SETTING = re.compile(r'[#"\s]*(sep|q|kind)\s*[=:] *(\t|[^\s"][\w-]*)[",;|\s]*', re.IGNORECASE)
_INVISIBLE = dict.fromkeys(map(ord, "\u200b\u200e\u200f\u2060"))
_FORMULA_STARTS = ("=", "+", "-", "@", "'", "#", "\t", "\r")


@dataclass(frozen=True)
class Row:
    line: int
    cells: list[str]
    after_gap: bool = False

    @property
    def filled(self) -> list[str]:
        return [cell for cell in self.cells if cell]


class Sheet:
    """`rows` have equal lengths, without titles, comments, or empty rows and columns."""

    def __init__(self, text: str, dialect: Dialect) -> None:
        self.settings, text = _take_settings(text)
        self._mark = _option("--decimal", dialect.decimal, _DECIMAL_MARKS)
        chosen = _option("--delimiter", dialect.delimiter, _DELIMITERS) or self.settings.get("sep")
        self._delimiter = chosen[0] if chosen else _sniff(text)
        if text.count(self._delimiter) + text.count("\n") > 4 * MAX_CELLS:
            raise _too_many_cells()
        self.notes: list[str] = []
        self.title = ""
        self.rows, self._columns = _without_empty_columns(_split(text, self._delimiter))
        self._drop_titles()
        self.rows, kept = _without_empty_columns(self.rows)
        self._columns = [self._columns[index] for index in kept]
        if gaps := sorted(set(range(self._columns[0], self._columns[-1])) - set(self._columns)):
            self.notes.append(f"Skipped {len(gaps)} empty column(s), first column {gaps[0] + 1}.")
        if not self._mark and self._delimiter != ";" and self._likely_mark == ",":
            self.notes.append("Read each comma inside a cell as a decimal mark, not as a pair.")
        for each in self.notes:
            note(each)

    @property
    def width(self) -> int:
        return len(self._columns)

    def column(self, name: str) -> int:
        """The column that the first row gives this name, in any case."""
        header = self.rows[0].cells
        found = [index for index, cell in enumerate(header) if cell.lower() == name]
        if len(found) != 1:
            raise InputError(
                f"the header needs one column named {name!r}, and has {len(found)}: "
                f"it reads {', '.join(header)[:80]!r}"
            )
        return found[0]

    def place(self, row: Row, column: int) -> str:
        """Where a cell stands, counted as a spreadsheet counts."""
        return f"row {row.line}, column {self._columns[column] + 1}"

    def number(self, row: Row, column: int) -> Fraction:
        try:
            return read_number(row.cells[column], self._likely_mark, insist=bool(self._mark))
        except InputError as error:
            ragged = "" if any(row.cells[column:]) else " (the table is ragged: this row is short)"
            raise type(error)(f"{self.place(row, column)}: {error}{ragged}") from None

    @cached_property
    def _likely_mark(self) -> str | None:
        if self._mark:
            return self._mark
        cells = {cell for row in self.rows for cell in row.cells}
        certain = {mark for cell in cells if len(found := readings(cell)) == 1 for mark in found}
        if certain:
            return certain.pop() if len(certain) == 1 else None
        # With no other hint 1.234 is what it seems, except in the semicolon files of
        # decimal-comma countries.
        commas = any("," in cell and is_number(cell) for cell in cells)
        return None if commas or self._delimiter == ";" else "."

    def _drop_titles(self) -> None:
        width = max((len(row.filled) for row in self.rows), default=0)
        start, stop = 0, len(self.rows)
        while start + 1 < stop and _is_title(self.rows[start], self.rows[start + 1], width):
            start += 1
        notes_from = stop
        while notes_from > start + 1 and _is_lone_text(self.rows[notes_from - 1]):
            notes_from -= 1
            if self.rows[notes_from].after_gap:  # else it may be a row that lost its numbers
                stop = notes_from
        if start:
            self.title = " ".join(self.rows[0].filled)
        for row in self.rows[:start] + self.rows[stop:]:
            self.notes.append(f"Skipped row {row.line} as text: {' '.join(row.filled)[:60]!r}.")
        self.rows = self.rows[start:stop]
        if not self.rows:
            raise InputError("the table is empty")


def label(cell: str) -> str:
    """Undo the apostrophe with which `format_csv` keeps a label from being evaluated."""
    return cell[1:] if cell.startswith("'") and _needs_guard(cell[1:]) else cell


def format_csv(rows: Iterable[Sequence[object]], delimiter: str = ",") -> str:
    """Strings stay text: one that could be taken for more gets a leading apostrophe."""
    text = io.StringIO()
    csv.writer(text, delimiter=delimiter).writerows(
        ["'" + cell if isinstance(cell, str) and _needs_guard(cell) else cell for cell in row]
        for row in rows
    )
    return text.getvalue()


def _needs_guard(text: str) -> bool:
    bare = text.strip(" \n")
    misread = bool(bare) and (not is_text(bare) or bool(_SETTING.fullmatch(bare)))
    return bare.startswith(_FORMULA_STARTS) or misread or bare.lower() in TOTALS


def _option(flag: str, value: str | None, names: dict[str, str]) -> str | None:
    if value is None or value in names.values():
        return value
    if value not in names:
        raise InputError(f"{flag} must be one of {', '.join(names)}, not {value!r}")
    return names[value]


def _take_settings(text: str) -> tuple[dict[str, str], str]:
    """Lines such as Excel's "sep=;" at the top. Each is blanked, to keep the row numbers."""
    settings, lines = {}, text.split("\n", 20)
    for index, line in enumerate(lines[:20]):
        if match := _SETTING.fullmatch(line):
            settings[match[1].lower()], lines[index] = match[2].lower(), ""
    return settings, "\n".join(lines)


def _sniff(text: str) -> str:
    """The first delimiter that cuts numbers out of the most rows."""
    sample = text[: 1 << 20] if len(text) <= 1 << 20 else text[: text.rfind("\n", 0, 1 << 20)]

    def score(delimiter: str) -> float:
        try:
            rows = _split(sample or text, delimiter) if delimiter in text else []
        except InputError:
            return 0
        cut = [row.cells for row in rows[:200] if len(row.cells) > 1]
        if sum(len(row.cells) == 1 and is_number(row.cells[0]) for row in rows[:200]) > len(cut):
            return 0  # one column of numbers, under a title that has this character
        return sum(any(map(is_number, cells)) for cells in cut) or len(cut) / 1000

    scores = {delimiter: score(delimiter) for delimiter in _DELIMITERS.values()}
    best = max(scores.values())
    # A title or a label can hold any character, so one row of difference decides nothing.
    enough = best - 1 if best > 2 else best
    return next((each for each, rows in scores.items() if rows and rows >= enough), ",")


def _split(text: str, delimiter: str) -> list[Row]:
    lines = io.StringIO(text.translate(_INVISIBLE))
    padded = map(str.strip, lines) if delimiter == " " else lines
    reader = csv.reader(padded, delimiter=delimiter, skipinitialspace=True)
    rows: list[Row] = []
    gap = False
    try:
        for line, raw in enumerate(reader, start=1):
            cells = [cell.strip() for cell in raw]
            if any(cells) and not _is_comment(cells, delimiter):
                rows.append(Row(line, cells, gap))
            gap = not any(cells)
    except csv.Error as error:
        raise InputError(f"row {reader.line_num}: {error}; is a quotation mark unclosed?") from None
    return rows


def _is_comment(cells: list[str], delimiter: str) -> bool:
    """A label such as "#1" is no comment: that has a space after the "#", or stands alone."""
    first = cells[0]
    if first == "#":
        return delimiter == " " or not any(cells[1:])
    if first.startswith("# "):
        return len(cells) == 1 or not all(is_number(cell) for cell in cells[1:])
    return first.startswith("#") and not any(cells[1:])


def _without_empty_columns(rows: list[Row]) -> tuple[list[Row], list[int]]:
    used = sorted({index for row in rows for index, cell in enumerate(row.cells) if cell})
    if len(used) * len(rows) > MAX_CELLS:
        raise _too_many_cells()
    return [
        replace(row, cells=[row.cells[index] if index < len(row.cells) else "" for index in used])
        for row in rows
    ], used


def _too_many_cells() -> LimitError:
    return LimitError(
        f"the table is past the limit of {MAX_CELLS:,} cells: pass it as an array from Python"
    )


def _is_lone_text(row: Row) -> bool:
    return len(row.filled) == 1 and is_text(row.filled[0])


def _is_title(row: Row, below: Row, width: int) -> bool:
    if _is_lone_text(row):
        return (
            width > 2
            or (width == 2 and bool(row.cells[0]))
            or _is_lone_text(below)
            or below.after_gap
        )
    if not any(map(is_number, row.filled)) and len(row.filled) < width - 1:
        return True
    above_header = below.after_gap and not any(map(is_number, below.filled))
    is_no_header = len(row.filled) < width or any(map(is_number, row.filled))
    return above_header and is_no_header and not is_number(row.filled[0])
