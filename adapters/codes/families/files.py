"""Codes and words in text files."""

import re
from pathlib import Path

from gametoolkit import InputError
from gametoolkit.kit import PathLike, Row, Sheet, blaming, read_sheet, reading

from ..base import BlockCode
from ..codebook import Codebook
from ..linear import LinearCode

KINDS = ("generator", "parity-check", "codebook")


def read_code(path: PathLike, kind: str | None = None) -> BlockCode:
    """Read rows of symbols. Lines such as "q = 3" and "kind = codebook" may stand above them."""
    with reading(path) as file:
        sheet = read_sheet(file)
        header, body = _header_and_body(sheet)
        prior = header.index("prior") if "prior" in header else None
        kind = kind or sheet.settings.get("kind")
        _refuse_settings_in_prose(sheet, header, kind)
        kind = kind or ("codebook" if {"prior", "word", "codeword"} & set(header) else "generator")
        if kind not in KINDS:
            raise InputError(f"kind must be one of {', '.join(KINDS)}, not {kind!r}")
        if prior is not None and kind != "codebook":
            raise InputError("only a codebook has a column 'prior'")
        order = sheet.settings.get("q", "2")
        if not re.fullmatch(r"[0-9]{1,9}", order):
            raise InputError(f"q must be a whole number, not {order[:40]!r}")
        advice = "" if "q" in sheet.settings else "; for another field add a line such as 'q = 3'"
        skipped = {at for at, name in enumerate(header) if name in ("prior", "id", "name", "label")}
        columns = [column for column in range(sheet.width) if column not in skipped]
        rows = [_symbols(sheet, row, columns, int(order), advice) for row in body]
        name = f"{kind}:{Path(path).name}"
        if kind == "codebook":
            priors = None if prior is None else [sheet.number(row, prior) for row in body]
            return Codebook(rows, int(order), priors=priors, name=name)
        build = LinearCode if kind == "generator" else LinearCode.from_parity_check
        return build(rows, int(order), name=name)


def read_words(path: PathLike, alphabet_size: int) -> list[list[int]]:
    """Read a word from each row. Words may differ in length."""
    with reading(path) as file:
        sheet = read_sheet(file)
        return [_whole_row(sheet, row, alphabet_size) for row in _header_and_body(sheet)[1]]


def parse_word(text: str, alphabet_size: int) -> list[int]:
    """Read "1 0 3", "1,0,3", "103" (for q ≤ 10) or "0x1f02" (bytes, for q = 256)."""
    with blaming("the word"):
        cells = re.split(r"[\s,;]+", text.strip("[]() \n"))
        sheet = Sheet.of_cells(cells)
        return _whole_row(sheet, sheet.rows[0], alphabet_size)


def _refuse_settings_in_prose(sheet: Sheet, header: list[str], kind: str | None) -> None:
    """A title is skipped, so one that says how to read the numbers must not pass unnoticed."""
    prose = " ".join([*sheet.titles, *header]).lower()
    if not kind and (hint := re.search(r"parity|check|codebook|codewords|\bh *=", prose)):
        raise InputError(
            f"the title says {hint[0]!r}, but titles are skipped: add a line such as "
            f"'kind = parity-check' ({', '.join(KINDS)})"
        )
    if "q" not in sheet.settings and (hint := re.search(r"gf\((?!2\))[^)]+\)", prose)):
        raise InputError(
            f"the title says {hint[0]!r}, but titles are skipped: add a line 'q = ...'"
        )


def _header_and_body(sheet: Sheet) -> tuple[list[str], list[Row]]:
    top = sheet.rows[0]
    if any(sheet.is_number(top, at) or cell[:1].isdigit() for at, cell in enumerate(top.cells)):
        return [], sheet.rows
    if len(sheet.rows) == 1:
        raise InputError("there are no rows of symbols")
    return [cell.lower() for cell in top.cells], sheet.rows[1:]


def _whole_row(sheet: Sheet, row: Row, alphabet_size: int) -> list[int]:
    last = max(column for column, cell in enumerate(row.cells) if cell)
    return _symbols(sheet, row, list(range(last + 1)), alphabet_size)


def _symbols(
    sheet: Sheet, row: Row, columns: list[int], alphabet_size: int, advice: str = ""
) -> list[int]:
    symbols: list[int] = []
    for column in columns:
        cell = row.cells[column]
        if len(columns) == 1 and alphabet_size <= 10 and re.fullmatch(r"[0-9]+", cell):
            found = list(map(int, cell))
        elif alphabet_size == 256 and re.fullmatch(r"0x([0-9a-fA-F]{2})+", cell):
            found = list(bytes.fromhex(cell[2:]))
        elif alphabet_size == 256 and re.fullmatch(r"(?=.*[a-f])([0-9a-f]{2})+", cell.lower()):
            raise InputError(
                f"{sheet.place(row, column)}: write hexadecimal bytes as 0x{cell[:40]}"
            )
        elif (number := sheet.number(row, column)).denominator == 1:
            found = [int(number)]
        else:
            found = [-1]
        if not all(0 <= symbol < alphabet_size for symbol in found):
            raise InputError(
                f"{sheet.place(row, column)}: {cell[:40]!r} has a symbol outside the field or "
                f"alphabet, whose symbols are 0 to {alphabet_size - 1}{advice}"
            )
        symbols += found
    return symbols
