"""Matrices as Python, NumPy, MATLAB and Mathematica write them. Nothing is ever evaluated."""

import re
from dataclasses import replace

from ...errors import InputError
from ..cells import is_number
from .grid import Grid, Row

_LONG_TUPLE = r"\([^(),\n]++,[^(),\n]++,"  # a shorter one is a pair of payoffs
_START = re.compile(
    r"^[ \t]*(?:(?P<name>[A-Za-z_][\w.]*)[ \t]*:?=\s*)?(?:[\w.]*(?:array|[mM]atrix|tensor)\(\s*)?"
    rf"""(?=\[|\{{\s*\{{|\(\s*[(\['"]|{_LONG_TUPLE})""",
    re.MULTILINE,
)
_COMMENT = re.compile(r"#.*|(?<!\S)//.*|(?<![\d.])%.*")
_FRACTION = re.compile(r"(?:Fraction|Rational|F)\(\s*(-?\d+)\s*,\s*(\d+)\s*\)")
_QUOTED = "'[^'\n]+'" + '|"[^"\n]+"'
_TOKEN = re.compile(_QUOTED + r"|\.\.\.[ \t]*\n|[\[\](){};\n]|[^\s,;\[\](){}]+")
_LABELLED_ROW = re.compile(rf"[(\[]\s*(?:{_QUOTED})\s*,")  # as in ('up', 'left', 3)
_END = re.compile(r"(?:\s*(?:,\s*(?:dtype\s*=\s*)?[\w.'\"]+\s*)?\))?[ \t;,]*(?:\n|\Z)")
_OPENING = "[({"
_CLOSING = "])}"
_ROW_ENDS = "[]{}();"


def split_literals(text: str) -> Grid | None:
    """Return the rows of each literal as a block, or None unless some line starts a literal."""
    if not any(bracket in text for bracket in _OPENING):
        return None
    code = _FRACTION.sub(r"\1/\2", _COMMENT.sub("", text))
    rows: list[Row] = []
    variables = []
    position = 0
    line = 1
    while start := _START.search(code, position):
        rows += _other_lines(code[position : start.start()], line)
        line += code.count("\n", position, start.end())
        found, end = _rows_of(code, start.end(), line)
        closing = _END.match(code, end)
        is_matrix = _is_matrix(start, found)
        if not is_matrix and not (closing and _is_row(start, found)):
            return None  # a label or a pair in brackets
        if not closing or not found:
            raise InputError(
                f"row {line}: the matrix is not closed, or something is done to it "
                f"({code[end : end + 20].strip()!r}): write out its entries"
            )
        if rows and is_matrix:
            found[0] = replace(found[0], after_gap=True)
        rows += found
        line += code.count("\n", start.end(), closing.end())
        position = closing.end()
        if start["name"]:
            variables.append(start["name"])
    if position == 0:
        return None
    return Grid(rows + _other_lines(code[position:], line), is_bare=True, variables=variables)


def _is_matrix(start: re.Match[str], rows: list[Row]) -> bool:
    """Say whether a literal has several rows, two brackets, or "A =" or "array(" before it."""
    return len(rows) > 1 or bool(start[0].strip()) or start.string.startswith("[[", start.end())


def _is_row(start: re.Match[str], rows: list[Row]) -> bool:
    """Say whether a literal of one row holds only numbers, or starts with a quoted label."""
    if not rows:
        return False
    is_labelled = bool(_LABELLED_ROW.match(start.string, start.end()))
    return is_labelled or all(map(is_number, rows[0].cells))


def _other_lines(text: str, first_line: int) -> list[Row]:
    """Return each line as a lone cell, set apart, for the guessing to name as text or refuse."""
    lines = enumerate(map(str.strip, text.split("\n")), first_line)
    return [Row(line, [content], after_gap=True) for line, content in lines if content]


def _rows_of(code: str, start: int, line: int) -> tuple[list[Row], int]:
    """Return the rows of the literal at `start`, and where it ends; no rows if it never does."""
    rows: list[Row] = []
    cells: list[str] = []
    depth = 0
    for match in _TOKEN.finditer(code, start):
        token = match[0]
        if token in _OPENING:
            depth += 1
        elif token in _CLOSING:
            depth -= 1
        ends_line = token.endswith("\n")
        # NumPy wraps a long row inside its brackets; MATLAB ends a row with the line.
        ends_row = token in _ROW_ENDS or (token == "\n" and depth == 1)
        if ends_row and cells:
            # Rows that share a line still get a number each.
            rows.append(Row(max(line, rows[-1].line + 1) if rows else line, cells))
            cells = []
        elif not ends_row and not ends_line:
            unquoted = token.strip("'\"")
            cells.append(unquoted if unquoted else token)
        if ends_line:
            line += 1
        if depth == 0:
            return rows, match.end()
    return [], start
