"""Matrices as R, pandas and GAMUT print them."""

import re
from dataclasses import replace

from ...errors import InputError
from ...support.ledger import note
from ..cells import is_number
from .aligned import split_aligned
from .delimited import COMMENT_MARKS
from .grid import Grid, Row, require_few_cells

_VECTOR = r'c\((?:"[^"]*+"|[^()"]++)*+\)|-?\d++:-?\d++|"[^"]*+"|NULL|[-\d.]++L?'
_DPUT = re.compile(
    rf"structure\(\s*(?P<entries>{_VECTOR})\s*,\s*\.?[dD]im\s*=\s*(?P<size>{_VECTOR})"
    rf"(?:\s*,\s*\.?[dD]imnames\s*=\s*list\("
    rf"\s*(?P<rows>{_VECTOR})\s*,\s*(?P<columns>{_VECTOR})\s*\))?\s*\)"
)
_PROFILE = re.compile(r"\[([\d ]++)\]\s*+:\s*+\[([^\]]*+)\]")
_NAME = re.compile(r"\[, *\d+\]|\[ *\d+,\]|\S+")


def split_printout(text: str) -> Grid | None:
    """None unless the text has the signature of one."""
    if match := _DPUT.search(text):
        return _dput(match)
    if re.search(r"(?m)^structure\(list\(", text):
        raise InputError("this is R's dput of a data frame or a list: save it with write.csv")
    if re.search(r"(?m)^\[[\d ]++\]\s*+:", text):
        return _gamut(text)
    starts_indented = re.match(r"(?:>.*\n)*+\n*+ ", text)
    return (_wrapped(text) if starts_indented else None) or split_aligned(text)


def _vector(text: str | None) -> list[str]:
    if run := re.fullmatch(r"(-?\d{1,9}):(-?\d{1,9})", text or ""):
        first, last = map(int, run.groups())
        require_few_cells(abs(last - first))
        return [*map(str, range(first, last + (step := 1 if last >= first else -1), step))]
    items = re.findall(r'"([^"]*)"|([^\s,()]+)', (text or "").removeprefix("c("))
    return [name or number.removesuffix("L") for name, number in items if number != "NULL"]


def _dput(match: re.Match[str]) -> Grid:
    entries, size, down, across = map(_vector, match.groups())
    is_size = len(size) == 2 and all(re.fullmatch("[1-9][0-9]{0,8}", each) for each in size)
    if not is_size or int(size[0]) * int(size[1]) != len(entries):
        raise InputError(f"R's dput has {len(entries)} entries, and no two dims that fit them")
    height = int(size[0])
    lines = [[*down[at : at + 1], *entries[at::height]] for at in range(height)]
    lines = [[""] * bool(down) + across] * bool(across) + lines
    rows = [Row(line, cells) for line, cells in enumerate(lines, 1)]
    return Grid(rows, has_header=bool(across), is_bare=True)


def _gamut(text: str) -> Grid:
    """A line for each pair of actions, such as [2 1] : [ 3.5 -3.5 ]."""
    rows = [Row(0, ["row", "column", "payoff", "opponent's payoff"])]
    for number, line in enumerate(map(str.strip, text.split("\n")), 1):
        if line and not line.startswith(COMMENT_MARKS):
            cells = " ".join(match.groups()).split() if (match := _PROFILE.fullmatch(line)) else []
            if len(cells) != 4:
                raise InputError(f"line {number} is no outcome of a GAMUT game of two players")
            rows.append(Row(number, cells))
    return Grid(rows, is_long=True)


def _wrapped(text: str) -> Grid | None:
    """Blocks of columns, each under indented names and beside the same row labels."""
    blocks: list[list[Row]] = []
    for number, line in enumerate(text.split("\n"), 1):
        cells = _NAME.findall(line.rstrip("\\ "))
        if cells and line[0] == " " and not is_number(cells[-1]):
            blocks.append([Row(number, ["", *cells])])
        elif cells and blocks:
            blocks[-1].append(Row(number, cells))
        elif cells and not line.startswith(">"):
            return None
    names = [name for block in blocks for name in block[0].cells[1:]]
    is_regular = all(len(row.cells) == len(block[0].cells) for block in blocks for row in block)
    sides = {tuple(row.cells[0] for row in block) for block in blocks}
    has_rows = all(len(block) > 1 for block in blocks)
    if not (is_regular and has_rows and len(sides) == 1 and len(set(names)) == len(names)):
        return None
    if len(blocks) > 1:
        note(f"Joined the {len(blocks)} blocks of a wrapped printout.")
    rows = [
        replace(parts[0], cells=parts[0].cells[:1] + [c for row in parts for c in row.cells[1:]])
        for parts in zip(*blocks, strict=True)
    ]
    return Grid(rows, " ", has_header=True) if len(blocks) > 1 or "[,1]" in names else None
