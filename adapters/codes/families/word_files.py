"""Symbols as text, and files of received words. A line that may be a read is never skipped."""

import itertools
import re
from collections.abc import Collection, Sequence
from contextlib import suppress

import numpy as np

from gametoolkit import InputError
from gametoolkit.kit import (
    Array,
    Dialect,
    PathLike,
    Row,
    Sheet,
    blaming,
    drop_index,
    note,
    read_sheet,
    reading,
)

_WORD_COLUMNS = ("word", "words", "codeword", "codewords", "received", "hex", "bytes", "data")
_OTHER_COLUMNS = re.compile(r"(read|id|name|label|file|time|timestamp|date|note|comment)s?")
_FAILED_READ = re.compile(r"fail|error|time.?out|unread|no read|miss|lost|none|null|nan|n/a", re.I)
_HEX_BYTES = re.compile(r"(?:[0-9a-fA-F]{2}[ :-]?)+")
_NUMBERED_COLUMN = re.compile(r"[^\W\d]+ ?(\d+)")  # such as s1 or "symbol 2"
_RUN_OF_LETTERS = re.compile(r"\b[^\W\d_]{2,}\b")
_NOT_HEXADECIMAL = re.compile("[g-wyzG-WYZ]")  # x may belong to 0x


def read_words(
    path: PathLike, alphabet_size: int, lengths: Collection[int], dialect: Dialect | None = None
) -> list[Array]:
    """Read a word of one of these lengths from each row."""
    with reading(path, dialect.encoding if dialect else None) as file:
        sheet = read_sheet(file, dialect, whole=True)
        _skip_titles(sheet)
        body = _body(sheet, alphabet_size)
        words = _words(sheet, body, alphabet_size)
        for row, word in zip(body, words, strict=True):
            if len(word) not in lengths:
                wanted = " or ".join(map(str, lengths))
                raise InputError(f"row {row.line}: the word has length {len(word)}, not {wanted}")
        return words


def parse_word(text: str, alphabet_size: int) -> Array:
    """Read "1 0 3", "1,0,3", "103" (for q ≤ 10) or "0x1f02" (bytes, for q = 256)."""
    with blaming("the word"):
        sheet = Sheet.of_cells(re.split(r"[\s,;]+", text.strip("[]() \n")))
        return _words(sheet, sheet.rows, alphabet_size)[0]


def _skip_titles(sheet: Sheet) -> None:
    while not sheet.is_cut and len(sheet.rows) > 1 and _is_title(sheet.rows[0]):
        title = " ".join(sheet.rows[0].filled)
        note(f"Skipped row {sheet.rows[0].line} as a title: {title[:60]!r}.")
        sheet.keep_rows(sheet.rows[1:])


def _is_title(row: Row) -> bool:
    """Return whether the row has two words of prose, and neither names columns nor a failure."""
    text = " ".join(row.filled)
    prose = [run for run in _RUN_OF_LETTERS.findall(text) if _NOT_HEXADECIMAL.search(run)]
    return len(prose) > 1 and not _FAILED_READ.search(text) and not _names_columns(row)


def _names_columns(row: Row) -> bool:
    """Return whether each cell is a known heading, or one of a series such as s1, s2, s3."""
    headings = [cell.lower() for cell in row.filled]
    unknown = [
        heading
        for heading in headings
        if heading not in _WORD_COLUMNS and not _OTHER_COLUMNS.fullmatch(heading)
    ]
    return not unknown or _is_series(unknown)


def _is_series(headings: list[str]) -> bool:
    """Return whether there are several headings, and their numbers count up from 0 or 1."""
    numbers = []
    for heading in headings:
        match = _NUMBERED_COLUMN.fullmatch(heading)
        if match is None:
            return False
        numbers.append(int(match[1]))
    count = len(numbers)
    return count > 1 and numbers in (list(range(count)), list(range(1, count + 1)))


def _body(sheet: Sheet, alphabet_size: int) -> list[Row]:
    """Return the rows of reads, without a header and the columns that it marks as no symbols."""
    top = sheet.rows[0]
    if len(sheet.rows) == 1 or not (_names_columns(top) or _is_pandas_header(top, alphabet_size)):
        return sheet.rows
    note(f"Read row {top.line} as a header.", warn=False)
    drop_index(sheet)
    _drop_other_columns(sheet)
    return sheet.rows[1:]


def _drop_other_columns(sheet: Sheet) -> None:
    """Drop columns such as "time". A row that has nothing else is a read without its word."""
    headings = [cell.lower() for cell in sheet.rows[0].cells]
    others = [
        column for column, heading in enumerate(headings) if _OTHER_COLUMNS.fullmatch(heading)
    ]
    # Where the rows are wider than the header, its headings may not stand over their columns.
    if len(others) == len(headings) or not headings[-1]:
        return
    lines_before = {row.line for row in sheet.rows}
    sheet.drop_columns(others, "as no part of a word")
    emptied = lines_before - {row.line for row in sheet.rows}
    if emptied:
        raise InputError(f"row {min(emptied)}: the word is missing")


def has_symbol_header(sheet: Sheet, alphabet_size: int) -> bool:
    """Return whether the first row of a matrix names its columns."""
    top = sheet.rows[0]
    has_numbers = any(
        sheet.is_number(top, column) or cell[:1].isdigit() for column, cell in enumerate(top.cells)
    )
    return not has_numbers or _is_pandas_header(top, alphabet_size)


def _is_pandas_header(row: Row, alphabet_size: int) -> bool:
    """Return whether the row is 0, 1, 2, .. and can be no word.

    It is none if it follows an empty corner, or counts past the alphabet.
    """
    cells = row.filled
    counts_up = len(cells) > 1 and cells == [str(number) for number in range(len(cells))]
    return counts_up and (not row.cells[0] or len(cells) > alphabet_size)


def _words(sheet: Sheet, rows: Sequence[Row], alphabet_size: int) -> list[Array]:
    """Return the word in each row."""
    in_hex = _is_hexadecimal(rows, alphabet_size)
    # Looking a cell up is much quicker than parsing it.
    plain = {} if in_hex else {str(symbol): symbol for symbol in range(alphabet_size)}
    with suppress(KeyError):  # nearly every file is a rectangle of plain symbols
        cells = itertools.chain.from_iterable(row.cells for row in rows)
        return list(np.fromiter(map(plain.__getitem__, cells), int).reshape(len(rows), -1))
    words = []
    for row in rows:
        width = 1 + max(column for column, cell in enumerate(row.cells) if cell)
        if all(cell in plain for cell in row.cells[:width]):
            symbols = [plain[cell] for cell in row.cells[:width]]
        else:
            symbols = row_symbols(sheet, row, range(width), alphabet_size, in_hex=in_hex)
        words.append(np.array(symbols))
    return words


def _is_hexadecimal(rows: Sequence[Row], alphabet_size: int) -> bool:
    """Return whether the rows hold bytes without their 0x, as in "4a 39" or "4a39"."""
    if alphabet_size != 256:
        return False
    if not all(_HEX_BYTES.fullmatch(cell) for row in rows for cell in row.filled):
        return False
    cells = [cell for row in rows for cell in row.filled]
    if any(len(cell) > 2 or not cell.isdigit() for cell in cells):
        note("Read the words as hexadecimal bytes.", warn=False)
        return True
    if any(cell.startswith("0") for cell in cells):
        raise InputError("the symbols could be decimal or hexadecimal: write 7 or 0x07, not 07")
    return False


def row_symbols(
    sheet: Sheet,
    row: Row,
    columns: Sequence[int],
    alphabet_size: int,
    *,
    in_hex: bool = False,
    advice: str = "",
) -> list[int]:
    """Return the symbols in these columns of a row. A single column may hold a whole word.

    `in_hex` says that bytes stand without their 0x. `advice` ends the error for a wrong symbol.
    """
    is_alone = len(columns) == 1
    symbols: list[int] = []
    for column in columns:
        cell = row.cells[column]
        if in_hex and cell:
            found = list(bytes.fromhex(re.sub("[:-]", "", cell)))
        elif re.fullmatch(r"0[xX][0-9a-fA-F]+", cell):
            found = _hexadecimal(cell[2:], alphabet_size, is_alone)
        elif is_alone and alphabet_size <= 10 and re.fullmatch(r"[0-9]+", cell):
            found = [int(digit) for digit in cell]
        elif is_alone and re.fullmatch(r"[0-9]+( +[0-9]+)+", cell):
            found = [int(digits) for digits in cell.split()]
        else:
            number = sheet.number(row, column)
            found = [int(number)] if number.denominator == 1 else []  # a fraction is no symbol
        if not found or min(found) < 0 or max(found) >= alphabet_size:
            raise InputError(
                f"{sheet.place(row, column)}: {cell[:40]!r} has a symbol outside the field or "
                f"alphabet, whose symbols are 0 to {alphabet_size - 1}{advice}"
            )
        symbols += found
    return symbols


def _hexadecimal(digits: str, alphabet_size: int, is_alone: bool) -> list[int]:
    """Return the symbols after a 0x: a run of bytes, for q = 16 a run of digits, or else one."""
    if alphabet_size == 256 and len(digits) % 2 == 0:
        return list(bytes.fromhex(digits))
    if alphabet_size == 16 and is_alone:
        return [int(digit, 16) for digit in digits]
    return [int(digits, 16)]
