"""Which form a file has."""

import itertools
import re
from collections.abc import Mapping
from dataclasses import replace

from ...errors import InputError
from ...storage.inputs import InputFile
from ...support.arguments import argument
from ..dialect import Dialect
from .delimited import DELIMITERS, split_delimited
from .grid import AS_WRITTEN, Grid, cut
from .literals import split_literals
from .markdown import split_markdown
from .printouts import split_printout
from .workbooks import split_workbook

SETTING = re.compile(r'[#"\s]*(sep|q|kind)\s*[=:] *(\t|[^\s"\[][\w-]*)[",;|\s]*', re.IGNORECASE)


_FENCE = re.compile(r"^```\w*$", re.MULTILINE)  # around a table that was pasted from a chat
_LATEX = re.compile(r"\\begin\{(\w*matrix|array|tabular[x*]?|game)\*?\}")


def split(file: InputFile, dialect: Dialect) -> Grid:
    if file.is_workbook:
        grid = _with_settings_taken(split_workbook(file.data, dialect.sheet))
    elif dialect.sheet is not None:
        raise InputError(f"{argument('sheet')} is for workbooks, and this is a text file")
    else:
        delimiter = chosen("delimiter", dialect.delimiter, DELIMITERS)
        grid = split_text(file.text, delimiter, whole=dialect.cells is not None)
    return grid if dialect.cells is None else cut(grid, dialect.cells)


def split_text(text: str, delimiter: str | None, *, whole: bool = False) -> Grid:
    """Lines such as Excel's "sep=;" at the top are blanked, which keeps the row numbers."""
    if not (delimiter or whole) and (latex := _LATEX.search(text)):
        raise InputError(
            f"this is a LaTeX matrix or table ({latex[0]}), which is not read: save its entries "
            "as CSV, with a comma for each & and a line for each row"
        )
    settings, lines = {}, (_FENCE.sub("", text) if "```" in text else text).split("\n", 20)
    for index, line in enumerate(lines[:20]):
        if match := SETTING.fullmatch(line):
            settings[match[1].lower()], lines[index] = match[2].lower(), ""
    text, delimiter = "\n".join(lines), delimiter or settings.get("sep", "")[:1]
    if text.startswith(AS_WRITTEN):
        delimiter = delimiter or text[len(AS_WRITTEN) :][:1]
    grid = None if delimiter else _split_by_signature(text)
    return replace(grid or split_delimited(text, delimiter, whole=whole), settings=settings)


def _split_by_signature(text: str) -> Grid | None:
    return split_markdown(text) or split_printout(text) or split_literals(text)


def _with_settings_taken(grid: Grid) -> Grid:
    matches = [SETTING.fullmatch(" ".join(row.filled)) for row in grid.rows[:20]]
    rows = [row for row, match in itertools.zip_longest(grid.rows, matches) if not match]
    settings = {match[1].lower(): match[2].lower() for match in matches if match}
    return replace(grid, rows=rows, settings=settings)


def chosen(parameter: str, value: str | None, names: Mapping[str, str]) -> str | None:
    """An option's value, given by name or as itself."""
    if value is None or value in names.values():
        return value
    if value not in names:
        raise InputError(f"{argument(parameter)} must be one of {', '.join(names)}, not {value!r}")
    return names[value]
