"""CSV and its relatives."""

import csv
import io
import re
from itertools import accumulate

from ...errors import InputError
from ...support.ledger import note
from ..cells import is_figure, is_number, is_text
from .grid import Grid, Row, numbered_rows, require_few_cells

DELIMITERS = {"tab": "\t", "semicolon": ";", "pipe": "|", "comma": ",", "space": " "}
COMMENT_MARKS = ("#", "//")
_INVISIBLE = re.compile("[\u200b\u200e\u200f\u2060]")
_ONLY_NUMERALS = re.compile(r"[-+−.,; ]*+\d[-+−\d.,; ]*+")
_BRACKETED_PAIR = re.compile(r"[(\[] *[-+−]?[\d./]+ *[,;] *[-+−]?[\d./]+ *[)\]]")
_SAMPLE = 1 << 16


def split_delimited(text: str, delimiter: str | None, *, whole: bool = False) -> Grid:
    delimiter = delimiter or _sniff(text)
    require_few_cells(0 if delimiter == " " else text.count(delimiter) + text.count("\n"))
    rows = _split(text, delimiter)
    marked = [] if whole else [row for row in rows if row.cells[0].startswith(COMMENT_MARKS)]
    if comments := [row.line for row in marked if _is_comment(row.cells, delimiter)]:
        rows = [row for row in rows if not _is_comment(row.cells, delimiter)]
        listed = ", ".join(map(str, comments[:20])) + ", ..." * (len(comments) > 20)
        note(
            f"Skipped the comment in row {listed}."
            if len(comments) == 1
            else f"Skipped the comments in rows {listed}.",
            warn=False,
        )
    return Grid(rows, delimiter)


def _sniff(text: str) -> str:
    """The first delimiter that cuts numbers out of the most rows, and if possible no wrecks."""
    lines = text[: 1 << 20].split("\n")
    enough = next((at for at, end in enumerate(accumulate(map(len, lines))) if end > _SAMPLE), 400)
    sample = "\n".join(lines[: max(enough, 8)])

    def cuts(delimiter: str) -> list[list[str]]:
        try:
            rows = _split(sample, delimiter) if delimiter in sample else []
        except InputError:
            return []
        cells = [row.cells for row in rows if not _is_comment(row.cells, delimiter)][:200]
        several = [each for each in cells if len(each) > 1]
        if sum(len(each) == 1 and is_number(each[0]) for each in cells) > len(several):
            return []  # one column of numbers, under a title that has this character
        return several

    def is_wreck(cell: str) -> bool:
        return is_text(cell) and bool(_ONLY_NUMERALS.fullmatch(cell))

    def worth(cells: list[str], delimiter: str) -> float:
        """Titles and labels are full of spaces, so a space must cut out more to count."""
        if delimiter == " " and any(is_text(c) and re.search("[,;|\t].", c) for c in cells):
            return 0
        return 1 if any(map(is_figure, cells)) else 0.001 if delimiter == " " else 0.34

    tried = {delimiter: cuts(delimiter) for delimiter in DELIMITERS.values()}
    scores = {each: sum(worth(cells, each) for cells in rows) for each, rows in tried.items()}
    best = max(scores.values())
    # A title or a label can hold any character, so one row of difference decides nothing.
    likely = [each for each, score in scores.items() if score and score >= best - (best > 2)]
    clean = [each for each in likely if not any(map(is_wreck, tried[each][-1][1:50]))]
    has_empty_corner = [each for each in clean if each != " " and text.startswith(each)]
    return (has_empty_corner or clean or likely or [","])[0]


def _split(text: str, delimiter: str) -> list[Row]:
    text = text if text.isascii() else _INVISIBLE.sub("", text)
    if (
        delimiter in ",; " and '"' not in text and ("(" in text or "[" in text)
    ):  # nobody quotes "(3, -3)" by hand
        text = _BRACKETED_PAIR.sub(lambda pair: _quoted_if_alone(pair, delimiter), text)
    lines = io.StringIO(text)
    padded = map(str.strip, lines) if delimiter == " " else lines
    reader = csv.reader(padded, delimiter=delimiter, skipinitialspace=True)
    is_tidy = text.isascii() and not any(mark in text for mark in {" ", "\t", '"'} - {delimiter})
    try:
        rows = reader if is_tidy else ([*map(str.strip, raw)] for raw in reader)
        return numbered_rows(enumerate(rows, 1))
    except csv.Error as error:
        raise InputError(f"row {reader.line_num}: {error}; is a quotation mark unclosed?") from None


def _quoted_if_alone(pair: re.Match[str], delimiter: str) -> str:
    before = pair.string[max(pair.start() - 1, 0) : pair.start()]
    return f'"{pair[0]}"' if before in f"{delimiter} \n" else pair[0]


def _is_comment(cells: list[str], delimiter: str) -> bool:
    """A label such as "#1" is no comment: that has a space after its mark, or stands alone."""
    first, *others = cells
    if not first.startswith(COMMENT_MARKS):
        return False
    if first == "//" or first.startswith("// "):
        return True
    if first == "#":
        return delimiter == " " or not any(others)
    if first.startswith("# "):  # "# of guards" may label a row
        return not others or not all(map(is_number, others))
    return is_text(first) and not any(others)
