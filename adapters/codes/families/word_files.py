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


def read_words(
    path: PathLike, alphabet_size: int, lengths: Collection[int], dialect: Dialect | None = None
) -> list[Array]:
    """Read a word of one of these lengths from each row."""
    with reading(path, dialect.encoding if dialect else None) as file:
        sheet = read_sheet(file, dialect, whole=True)
        while not sheet.is_cut and len(sheet.rows) > 1 and _is_title(sheet.rows[0]):
            title = " ".join(sheet.rows[0].filled)
            note(f"Skipped row {sheet.rows[0].line} as a title: {title[:60]!r}.")
            sheet.keep_rows(sheet.rows[1:])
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


def _is_title(row: Row) -> bool:
    """Two real words that name no columns, and report no failure."""
    text = " ".join(row.filled)
    words = [
        word for word in re.findall(r"\b[^\W\d_]{2,}\b", text) if re.search("[g-wyzG-WYZ]", word)
    ]
    return len(words) > 1 and not _FAILED_READ.search(text) and not _names_columns(row)


def _names_columns(row: Row) -> bool:
    names = [cell.lower() for cell in row.filled]
    known = [name in _WORD_COLUMNS or bool(_OTHER_COLUMNS.fullmatch(name)) for name in names]
    numbered = [
        re.fullmatch(r"[^\W\d]+ ?(\d+)", n) for n, k in zip(names, known, strict=True) if not k
    ]
    numbers = [int(match[1]) for match in numbered if match]
    counts_up = len(numbers) > 1 and numbers == list(range(numbers[0], numbers[0] + len(numbered)))
    return all(known) or (counts_up and numbers[0] < 2)


def _body(sheet: Sheet, alphabet_size: int) -> list[Row]:
    """The rows of reads, without a header and the columns that it marks as something else."""
    top = sheet.rows[0]
    if len(sheet.rows) == 1 or not (_names_columns(top) or _is_pandas_header(top, alphabet_size)):
        return sheet.rows
    note(f"Read row {top.line} as a header.", warn=False)
    drop_index(sheet)
    names = [cell.lower() for cell in sheet.rows[0].cells]
    others = [at for at, name in enumerate(names) if _OTHER_COLUMNS.fullmatch(name)]
    if len(others) < len(names) and names[-1]:
        lines = [row.line for row in sheet.rows]
        sheet.drop_columns(others, "as no part of a word")
        for line in set(lines) - {row.line for row in sheet.rows}:
            raise InputError(f"row {line}: the word is missing")
    return sheet.rows[1:]


def has_symbol_header(sheet: Sheet, alphabet_size: int) -> bool:
    """Whether the first row of a matrix names its columns."""
    top = sheet.rows[0]
    is_text = not any(sheet.is_number(top, at) or c[:1].isdigit() for at, c in enumerate(top.cells))
    return is_text or _is_pandas_header(top, alphabet_size)


def _is_pandas_header(row: Row, alphabet_size: int) -> bool:
    """0, 1, 2, .., where that can be no word: after an empty corner, or past the alphabet."""
    cells = row.filled
    counts_up = len(cells) > 1 and cells == [*map(str, range(len(cells)))]
    return counts_up and (not row.cells[0] or len(cells) > alphabet_size)


def _words(sheet: Sheet, rows: Sequence[Row], alphabet_size: int) -> list[Array]:
    in_hex = _is_hexadecimal(rows, alphabet_size)
    plain = {} if in_hex else {str(symbol): symbol for symbol in range(alphabet_size)}
    with suppress(KeyError):  # nearly every file is a rectangle of plain symbols
        cells = itertools.chain.from_iterable(row.cells for row in rows)
        return list(np.fromiter(map(plain.__getitem__, cells), int).reshape(len(rows), -1))
    words = []
    for row in rows:
        last = max(at for at, cell in enumerate(row.cells) if cell)
        if (symbols := [*map(plain.get, row.cells[: last + 1])]).count(None):
            symbols = [*row_symbols(sheet, row, range(last + 1), alphabet_size, in_hex=in_hex)]
        words.append(np.array(symbols))
    return words


def _is_hexadecimal(rows: Sequence[Row], alphabet_size: int) -> bool:
    """Whether bytes stand without their 0x, as in "4a 39" or "4a39"."""
    if alphabet_size != 256 or not all(_HEX_BYTES.fullmatch(c) for row in rows for c in row.filled):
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
    symbols: list[int] = []
    for column in columns:
        cell, is_alone = row.cells[column], len(columns) == 1
        if in_hex and cell:
            found = list(bytes.fromhex(re.sub("[:-]", "", cell)))
        elif re.fullmatch(r"0[xX][0-9a-fA-F]+", cell):
            found = _hexadecimal(cell[2:], alphabet_size, is_alone)
        elif is_alone and alphabet_size <= 10 and re.fullmatch(r"[0-9]+", cell):
            found = list(map(int, cell))
        elif is_alone and re.fullmatch(r"[0-9]+( +[0-9]+)+", cell):
            found = list(map(int, cell.split()))
        else:
            number = sheet.number(row, column)
            found = [int(number) if number.denominator == 1 else -1]
        if min(found) < 0 or max(found) >= alphabet_size:
            raise InputError(
                f"{sheet.place(row, column)}: {cell[:40]!r} has a symbol outside the field or "
                f"alphabet, whose symbols are 0 to {alphabet_size - 1}{advice}"
            )
        symbols += found
    return symbols


def _hexadecimal(digits: str, alphabet_size: int, is_alone: bool) -> list[int]:
    """A run of bytes, or for q = 16 of digits; otherwise one symbol."""
    if alphabet_size == 256 and len(digits) % 2 == 0:
        return list(bytes.fromhex(digits))
    return [int(each, 16) for each in (digits if alphabet_size == 16 and is_alone else [digits])]
