"""Matrices as R, pandas and GAMUT print them."""

import re

from ...errors import InputError
from ..cells import is_number
from .aligned import split_aligned
from .delimited import COMMENT_MARKS
from .grid import Grid, Row, require_few_cells, side_by_side

_VECTOR = r'c\((?:"[^"]*+"|[^()"]++)*+\)|-?\d++:-?\d++|"[^"]*+"|NULL|[-\d.]++L?'
_DPUT = re.compile(
    rf"structure\(\s*(?P<entries>{_VECTOR})\s*,\s*\.?[dD]im\s*=\s*(?P<size>{_VECTOR})"
    rf"(?:\s*,\s*\.?[dD]imnames\s*=\s*list\("
    rf"\s*(?P<rows>{_VECTOR})\s*,\s*(?P<columns>{_VECTOR})\s*\))?\s*\)"
)
_PROFILE = re.compile(r"\[(?P<actions>[\d ]++)\]\s*+:\s*+\[(?P<payoffs>[^\]]*+)\]")
_NAME = re.compile(r"\[, *\d+\]|\[ *\d+,\]|\S+")
_R_RANGE = re.compile(r"(-?\d{1,9}):(-?\d{1,9})")
_R_ITEM = re.compile(r'"([^"]*)"|([^\s,()]+)')  # a string, or anything else
_DPUT_OF_A_LIST = re.compile(r"^structure\(list\(", re.MULTILINE)
_GAMUT_LINE = re.compile(r"^\[[\d ]++\]\s*+:", re.MULTILINE)
_INDENTED_AFTER_PROMPTS = re.compile(r"(?:>.*\n)*+\n*+ ")
_GAMUT_HEADINGS = ("row", "column", "payoff", "opponent's payoff")


def split_printout(text: str) -> Grid | None:
    """Return the cells of a printout, or None unless the text has the signature of one."""
    if structure := _DPUT.search(text):
        return _dput(structure)
    if _DPUT_OF_A_LIST.search(text):
        raise InputError("this is R's dput of a data frame or a list: save it with write.csv")
    if _GAMUT_LINE.search(text):
        return _gamut(text)
    if _INDENTED_AFTER_PROMPTS.match(text):
        grid = _wrapped(text)
        if grid is not None:
            return grid
    return split_aligned(text)


def _vector(text: str | None) -> list[str]:
    """Return the items of an R vector, such as c(1L, 2L), c("a", "b") or 1:4."""
    if text is None:
        return []
    if run := _R_RANGE.fullmatch(text):
        first, last = map(int, run.groups())
        require_few_cells(abs(last - first))
        step = 1 if last >= first else -1
        return [str(number) for number in range(first, last + step, step)]
    items = _R_ITEM.findall(text.removeprefix("c("))
    return [name or number.removesuffix("L") for name, number in items if number != "NULL"]


def _dput(structure: re.Match[str]) -> Grid:
    """Return the matrix that R's dput wrote. Its entries run down the columns."""
    entries = _vector(structure["entries"])
    size = _vector(structure["size"])
    row_labels = _vector(structure["rows"])
    column_labels = _vector(structure["columns"])
    is_size = len(size) == 2 and all(re.fullmatch("[1-9][0-9]{0,8}", length) for length in size)
    if not is_size or int(size[0]) * int(size[1]) != len(entries):
        raise InputError(f"R's dput has {len(entries)} entries, and no two dims that fit them")
    height = int(size[0])
    lines = []
    if column_labels:
        lines.append(["", *column_labels] if row_labels else column_labels)
    for row in range(height):
        lines.append(row_labels[row : row + 1] + entries[row::height])
    rows = [Row(line, cells) for line, cells in enumerate(lines, 1)]
    return Grid(rows, has_header=bool(column_labels), is_bare=True)


def _gamut(text: str) -> Grid:
    """Return a long table from GAMUT's lines, such as [2 1] : [ 3.5 -3.5 ]."""
    rows = [Row(0, list(_GAMUT_HEADINGS))]
    for number, line in enumerate(map(str.strip, text.split("\n")), 1):
        if not line or line.startswith(COMMENT_MARKS):
            continue
        profile = _PROFILE.fullmatch(line)
        cells = profile["actions"].split() + profile["payoffs"].split() if profile else []
        if len(cells) != len(_GAMUT_HEADINGS):
            raise InputError(f"line {number} is no outcome of a GAMUT game of two players")
        rows.append(Row(number, cells))
    return Grid(rows, is_long=True)


def _wrapped(text: str) -> Grid | None:
    """Return a matrix that R printed in blocks of columns, or None if the text is none."""
    blocks = _blocks(text)
    if not blocks or not all(map(_is_rectangle, blocks)):
        return None
    headings = [heading for block in blocks for heading in block[0].cells[1:]]
    row_labels = {tuple(row.cells[0] for row in block) for block in blocks}
    if len(row_labels) > 1 or len(set(headings)) < len(headings):
        return None
    if len(blocks) == 1 and "[,1]" not in headings:
        return None  # nothing shows that R printed it
    return Grid(side_by_side(blocks), " ", has_header=True)


def _blocks(text: str) -> list[list[Row]]:
    """Return the rows under each line of indented headings. Only prompts may stand above them."""
    blocks: list[list[Row]] = []
    for number, line in enumerate(text.split("\n"), 1):
        cells = _NAME.findall(line.rstrip("\\ "))
        if not cells:
            continue
        if line.startswith(" ") and not is_number(cells[-1]):
            blocks.append([Row(number, ["", *cells])])
        elif blocks:
            blocks[-1].append(Row(number, cells))
        elif not line.startswith(">"):
            return []
    return blocks


def _is_rectangle(block: list[Row]) -> bool:
    header, *body = block
    return bool(body) and all(len(row.cells) == len(header.cells) for row in body)
