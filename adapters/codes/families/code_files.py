"""Codes in files: matrices and codebooks as tables, alist, and OpenCV's marker dictionaries."""

import re
from typing import Any

from gametoolkit import InputError
from gametoolkit.kit import Dialect, PathLike, Sheet, drop_index, note, read_sheet, reading

from ..base import BlockCode
from ..codebook import Codebook
from ..linear import LinearCode
from .alist import looks_like_alist, parse_alist
from .markers import read_dictionary
from .printouts import Printout, parse_printout
from .word_files import has_symbol_header, row_symbols

KINDS = ("generator", "parity-check", "codebook")
_NOT_SYMBOLS = {"id", "name", "label"}
_WORD_COLUMNS = {"word", "codeword"}


def read_code(path: PathLike, kind: str | None, dialect: Dialect) -> BlockCode:
    """Read rows of symbols. Lines such as "q = 3" and "kind = codebook" may stand above them."""
    with reading(path, dialect.encoding) as file:
        if re.search(r"\bnmarkers\b", file.text[:2000]):
            return read_dictionary(file.text, f"codebook:{file.path.name}")
        if file.path.suffix.lower() == ".alist" or looks_like_alist(file.text):
            kind = kind or "parity-check"
            note(f"Read the alist as a {kind} matrix.", warn=False)
            return _code(kind, parse_alist(file.text), 2, f"{kind}:{file.path.name}")
        if not dialect.cells and (printed := parse_printout(file.text)):
            return _printed_code(printed, kind, file.path.name)
        return _code_in_table(read_sheet(file, dialect), kind, file.path.name)


def _code(
    kind: str, rows: Any, order: int, name: str, priors: Any = None, labels: Any = ()
) -> BlockCode:
    if kind not in KINDS:
        raise InputError(f"kind must be one of {', '.join(KINDS)}, not {kind!r}")
    if kind == "codebook":
        return Codebook(rows, order, priors=priors, name=name, labels=labels)
    if priors is not None:
        raise InputError("only a codebook has a column 'prior'")
    build = LinearCode if kind == "generator" else LinearCode.from_parity_check
    return build(rows, order, name=name)


def _printed_code(printed: Printout, kind: str | None, file_name: str) -> BlockCode:
    prose = printed.prose.lower()
    if said := re.search(r"kind ?[=:] ?([\w-]+)|(generator|parity.check) matrix", prose):
        kind = kind or said[1] or said[2].replace(" ", "-")
    kind = kind or _assumed_kind(prose, file_name)
    note(f"Read a printout of a {kind} matrix over GF({printed.order}).", warn=False)
    return _code(kind, printed.rows, printed.order, f"{kind}:{file_name}")


def _code_in_table(sheet: Sheet, kind: str | None, file_name: str) -> BlockCode:
    if not re.fullmatch(r"[0-9]{1,9}", given := sheet.settings.get("q", "2")):
        raise InputError(f"q must be a whole number, not {given[:40]!r}")
    order, header, labels = int(given), [], {}
    if has_symbol_header(sheet, order):
        for at, heading in reversed([*enumerate(sheet.rows[0].cells)]):
            if heading.lower() in ("name", "label"):
                labels = {row.line: sheet.text(row, at) for row in sheet.rows}
        drop_index(sheet)
        names = [cell.lower() for cell in sheet.rows[0].cells]
        has_words = bool(_WORD_COLUMNS & set(names)) and all(names)
        spare = set(names) - _WORD_COLUMNS - {"prior"} if has_words else _NOT_SYMBOLS
        sheet.drop_columns(
            [at for at, n in enumerate(names) if n in spare], "as no part of the code"
        )
        header = [cell.lower() for cell in sheet.rows[0].cells]
        note(f"Read row {sheet.rows[0].line} as a header.", warn=False)
    if not (body := sheet.rows[bool(header) :]):
        raise InputError("there are no rows of symbols")
    variables = (f"{name} =" for name in sheet.grid.variables)
    prose = " ".join([*sheet.titles, *header, *variables]).lower()
    if "q" not in sheet.settings and (hint := re.search(r"gf\((?!2\))[^)]+\)", prose)):
        raise InputError(
            f"the title says {hint[0]!r}, but titles are skipped: add a line 'q = ...'"
        )
    is_listed = bool({"prior", *_WORD_COLUMNS} & set(header))
    kind = kind or sheet.settings.get("kind")
    kind = kind or ("codebook" if is_listed else _assumed_kind(prose, file_name))
    prior = header.index("prior") if "prior" in header else None
    columns = [column for column in range(sheet.width) if column != prior]
    advice = "" if "q" in sheet.settings else "; for another field add a line such as 'q = 3'"
    rows = [row_symbols(sheet, row, columns, order, advice=advice) for row in body]
    priors = None if prior is None else [sheet.number(row, prior) for row in body]
    named = [labels[row.line] for row in body] if labels else ()
    return _code(kind, rows, order, f"{kind}:{file_name}", priors, named)


def _assumed_kind(prose: str, file_name: str) -> str:
    """A title is skipped, so one that says how to read the numbers must not pass unnoticed."""
    if hint := re.search(r"parity|check|codebook|codewords|\bh *:?=", prose):
        raise InputError(
            f"the title says {hint[0]!r}, but titles are skipped: add a line such as "
            f"'kind = parity-check' ({', '.join(KINDS)})"
        )
    note(
        f"Took {file_name} for a generator matrix. For a parity-check matrix or a list of "
        "codewords, put parity-check: or codebook: before the file's name.",
        warn=False,
    )
    return "generator"
