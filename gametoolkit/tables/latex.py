"""Tables as LaTeX that needs no package and fits a two-column paper."""

import re
from itertools import zip_longest

from ..output.reports import Table, is_text_column, one_line, shown_cells
from ..support.ledger import provenance
from .latex_text import escaped, note_unknown_characters

# What one column of IEEEtran holds in its tables' font.
_COLUMN_POINTS = 252
_MOST_ROWS = 50
# Generous widths in 8 pt Times, in points.
_NARROW_CHARACTERS = " .,[]ijlft"
_NARROW_POINTS = 3.2
_WIDE_POINTS = 4.4
_PADDING_POINTS = 8  # \tabcolsep on both sides of a cell
_DECIMAL = re.compile(
    r"(?P<sign>-?)(?P<whole>[\d,]+)(?P<decimals>(?:\.\d+)?)(?:e(?P<exponent>[+-]\d+))?"
)


def as_latex(table: Table, name: str = "table") -> str:
    """Return a table as a tabular. One with a caption comes in as many floats as it needs.

    The first float gets the label tab:NAME.
    """
    holds_text = [is_text_column(table, column) for column in range(len(table.headers))]
    shown_columns = zip_longest(table.headers, *shown_cells(table), fillvalue="")
    columns = []
    for is_text, (heading, *cells) in zip(holds_text, shown_columns, strict=True):
        entries = [escaped(cell) for cell in cells] if is_text else _aligned(cells)
        columns.append([escaped(heading), *entries])
    header, *body = (" & ".join(row) + r" \\" for row in zip(*columns, strict=True))
    alignment = "".join("l" if is_text else "r" for is_text in holds_text)

    caption = "".join(map(escaped, table.caption))
    if caption:
        lines = []
        kind = _kind_of_float(columns)
        for start in range(0, max(len(body), 1), _MOST_ROWS):
            tabular = _tabular(alignment, header, body[start : start + _MOST_ROWS])
            if start == 0:
                heading = rf"\caption{{{caption}}}\label{{{_label(name)}}}"
            else:
                heading = rf"\caption{{{caption} (Continued.)}}"
            lines += _float(kind, heading, tabular)
    else:
        lines = _tabular(alignment, header, body)
    note_unknown_characters("".join(lines))
    record = "% Made by gametoolkit " + ": ".join(map(one_line, provenance().values()))
    return "\n".join([*lines, record, ""])


def _tabular(alignment: str, header: str, body: list[str]) -> list[str]:
    lines = [r"\hline", header, r"\hline", *body, r"\hline"]
    return [rf"\begin{{tabular}}{{{alignment}}}", *lines, r"\end{tabular}"]


def _kind_of_float(columns: list[list[str]]) -> str:
    """Return "table", or "table*" if the cells need both columns of the page."""
    width = sum(_PADDING_POINTS + max(map(_points, column)) for column in columns)
    return "table*" if width > _COLUMN_POINTS else "table"


def _label(name: str) -> str:
    """Return a label with a hyphen for each run of characters that LaTeX could misread."""
    return "tab:" + re.sub(r"[^\w-]+", "-", name, flags=re.ASCII)


def _float(kind: str, heading: str, tabular: list[str]) -> list[str]:
    return [
        "% Inside a float of your own, this opens none.",
        r"\ifcsname @captype\endcsname\def\closetable{}%",
        rf"\else\def\closetable{{\end{{{kind}}}}}\begin{{{kind}}}\fi",
        r"\centering\footnotesize\setlength{\tabcolsep}{4pt}\renewcommand{\arraystretch}{1.2}",
        heading,
        *tabular,
        r"\closetable",
    ]


def _aligned(cells: list[str]) -> list[str]:
    """Return a column of numbers in LaTeX, with their decimal points in one line."""
    numbers = [_DECIMAL.fullmatch(cell) for cell in cells]
    fixed_point = [number for number in numbers if number and not number["exponent"]]
    longest = max((len(number["decimals"]) for number in fixed_point), default=0)
    return [
        _padded(number, longest) if number else escaped(cell)
        for number, cell in zip(numbers, cells, strict=True)
    ]


def _padded(number: re.Match[str], longest: int) -> str:
    """Return a number with blank room after it, as if its point and decimals were the longest."""
    digits = number["whole"] + number["decimals"]
    if number["exponent"]:
        return rf"${number['sign']}{digits}\cdot10^{{{int(number['exponent'])}}}$"
    minus = "$-$" if number["sign"] else ""
    lacking = ("." + "0" * longest)[len(number["decimals"]) : longest]
    room = rf"\hphantom{{{lacking}}}" if lacking else ""
    return minus + digits + room


def _points(latex: str) -> float:
    """Return a generous guess at a cell's width. A command counts as two letters."""
    letters = re.sub(r"\\hphantom|\\fontencoding\{T1\}\\selectfont|[${}_^]", "", latex)
    letters = re.sub(r"\\[a-z]+", "xx", letters)
    return sum(
        _NARROW_POINTS if letter in _NARROW_CHARACTERS else _WIDE_POINTS for letter in letters
    )
