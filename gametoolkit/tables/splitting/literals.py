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


def split_literals(text: str) -> Grid | None:
    """None unless some line starts a literal. Each literal is a block of rows."""
    if not any(opening in text for opening in "[{("):
        return None
    code = _FRACTION.sub(r"\1/\2", _COMMENT.sub("", text))
    rows: list[Row] = []
    position, line, names = 0, 1, list[str]()
    while start := _START.search(code, position):
        rows += _other_lines(code[position : start.start()], line)
        line += code.count("\n", position, start.end())
        found, end = _rows_of(code, start.end(), line)
        closing = _END.match(code, end)
        is_matrix = len(found) > 1 or start[0].strip() or code.startswith("[[", start.end())
        is_row = bool(found) and (
            all(map(is_number, found[0].cells)) or bool(_LABELLED_ROW.match(code, start.end()))
        )
        if not is_matrix and not (closing and is_row):
            return None  # a label or a pair in brackets
        if not closing or not found:
            raise InputError(
                f"row {line}: the matrix is not closed, or something is done to it "
                f"({code[end : end + 20].strip()!r}): write out its entries"
            )
        rows += [replace(found[0], after_gap=bool(rows and is_matrix)), *found[1:]]
        line += code.count("\n", start.end(), closing.end())
        position = closing.end()
        names += filter(None, [start["name"]])
    if not position:
        return None
    return Grid(rows + _other_lines(code[position:], line), is_bare=True, variables=names)


def _other_lines(text: str, first_line: int) -> list[Row]:
    """Each whole, set apart, for the guessing to name as text or to refuse."""
    lines = enumerate(map(str.strip, text.split("\n")), first_line)
    return [Row(line, [content], after_gap=True) for line, content in lines if content]


def _rows_of(code: str, start: int, line: int) -> tuple[list[Row], int]:
    """The rows of the literal at `start`, and where it ends. No rows if it is never closed."""
    rows: list[Row] = []
    cells: list[str] = []
    depth = 0
    for match in _TOKEN.finditer(code, start):
        token = match[0]
        depth += (token in "[({") - (token in "])}")
        # NumPy wraps a long row inside its brackets; MATLAB ends a row with the line.
        if cells and (token in "[]{}();" or (token == "\n" and depth == 1)):
            rows.append(Row(max(line, rows[-1].line + 1) if rows else line, cells))
            cells = []
        elif token not in "[]{}();" and not token.endswith("\n"):
            cells.append(token.strip("'\"") or token)
        line += token.endswith("\n")
        if not depth:
            return rows, match.end()
    return [], start
