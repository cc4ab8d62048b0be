"""Tables as pandas prints them. Labels may hold spaces, so only alignment shows the cells.

    theirs     left  far right      The header, perhaps with a name in its corner.
    ours                            The name of the index, if it has one.
    stay home     3         -1      The index starts at the left edge. Every other cell
    go out       -2          4      ends where its heading ends.

A wide table comes in blocks of columns, with an empty line between them.
"""

import re
from itertools import groupby, pairwise
from typing import NamedTuple

from ...errors import InputError
from ...support.ledger import note
from ..cells import is_number
from .grid import Grid, Row

_PROMPT_OR_SIZE = re.compile(r">>> .*|In \[\d+\]:.*|Out\[\d+\]: *|\[\d+ rows x \d+ columns\]")
_SERIES_FOOTER = re.compile(r"(Name: .*, )?(Length: \d+, )?dtype: \w+")
_WRAP = re.compile(r" \\ *$", re.MULTILINE)
_GAP = "  "  # wider than a space inside a label
_DELIMITER = re.compile(r"[,;|]$|^[,;|]")
_LEFT_OUT = {"..", "..."}


class _Line(NamedTuple):
    number: int
    text: str


def split_aligned(text: str) -> Grid | None:
    """None unless the text is the printout of a data frame or a series."""
    if _GAP not in text or "\t" in text:
        return None
    lines = [
        _Line(number, _WRAP.sub("", line).rstrip())
        for number, line in enumerate(text.rstrip().split("\n"), 1)
        if not _PROMPT_OR_SIZE.fullmatch(line)
    ]
    if lines and _SERIES_FOOTER.fullmatch(lines[-1].text):
        grid = _series([line for line in lines[:-1] if line.text])
    else:
        runs = groupby(lines, key=lambda line: bool(line.text))
        blocks = [list(run) for is_filled, run in runs if is_filled]
        grid = _frame(blocks, is_wrapped=bool(_WRAP.search(text)))
    if grid and any(_LEFT_OUT.intersection(row.cells) for row in grid.rows):
        raise InputError("pandas left out rows or columns of this printout: save it with to_csv")
    return grid


def _series(lines: list[_Line]) -> Grid | None:
    if lines and _GAP not in lines[0].text:  # the name of the index
        lines = lines[1:]
    if not lines or not all(_GAP in line.text for line in lines):
        return None
    rows = [Row(line.number, [*map(str.strip, line.text.split(_GAP, 1))]) for line in lines]
    return Grid(rows, " ", has_header=False)


def _frame(blocks: list[list[_Line]], *, is_wrapped: bool) -> Grid | None:
    """The blocks side by side, if all have the same index."""
    grids = []
    for block in blocks:
        if (grid := _block(block, is_wrapped=is_wrapped)) is None:
            return None
        grids.append(grid)
    if len(grids) < 2:
        return grids[0] if grids else None
    indexes = {tuple(row.cells[0] for row in grid.rows) for grid in grids}
    headings = [cell for grid in grids for cell in grid.rows[0].cells[1:]]
    if len(indexes) > 1 or len(set(headings)) < len(headings):
        return None  # separate tables, such as one for each player
    note(f"Joined the {len(grids)} blocks of a wrapped printout.")
    rows = [
        Row(parts[0].line, [parts[0].cells[0], *(cell for row in parts for cell in row.cells[1:])])
        for parts in zip(*(grid.rows for grid in grids), strict=True)
    ]
    return Grid(rows, " ", has_header=True)


def _block(lines: list[_Line], *, is_wrapped: bool) -> Grid | None:
    header, *body = lines
    index_name = ""
    if len(body) > 1 and len(body[0].text) < len(body[1].text):
        index_name = body.pop(0).text
    texts = [line.text for line in body]
    corner = "" if header.text.startswith(" ") else header.text.partition(_GAP)[0]
    if len(set(map(len, texts))) != 1:
        return None
    ends = [end for end in _heading_ends(header.text, corner) if _all_end_at(texts, end)]
    if len(texts[0]) not in ends or len(header.text) > len(texts[0]):
        return None
    start = _end_of_index(header.text, texts, max(len(corner), len(index_name)), len(corner))
    has_header = start > 0 and (not corner or bool(index_name) or is_wrapped)
    edges = sorted({0, start, *(end for end in ends if end > start)})
    rows = [
        Row(line.number, [line.text[left:right].strip() for left, right in pairwise(edges)])
        for line in (header, *body)
    ]
    cells = [cell for row in rows for cell in row.cells]
    if len(rows[0].cells) < 2 or any(_GAP in cell or _DELIMITER.search(cell) for cell in cells):
        return None
    if has_header:
        rows[0].cells[0] = ""
    elif index_name or _splits_at_spaces(rows, has_corner=start > 0):
        return None
    return Grid(rows, " ", has_header=has_header or None)


def _heading_ends(header: str, corner: str) -> list[int]:
    """Where a heading may end: after any word. pandas pads numbers to the longest one."""
    words = list(re.finditer(r"\S+", header))
    headings = [word for word in words if word.start() >= len(corner)]
    ends = {word.end() for word in words}
    if headings and all(is_number(word[0]) for word in headings):
        longest = max(len(word[0]) for word in headings)
        ends |= {word.start() + longest for word in headings}
    return sorted(end for end in ends if header[end : end + 1] in ("", " "))


def _all_end_at(texts: list[str], end: int) -> bool:
    return all(text[end - 1 : end].strip() and not text[end : end + 1].strip() for text in texts)


def _end_of_index(header: str, texts: list[str], least: int, corner_width: int) -> int:
    """Where the widest blank stripe before the first heading starts; 0 if there is no index."""
    if any(text.startswith(" ") for text in texts):
        return 0
    first_heading = len(header) - len(header[corner_width:].lstrip())
    runs = groupby(range(least, first_heading), key=lambda place: _is_blank(texts, place))
    stripes = [list(run) for is_blank, run in runs if is_blank]
    return max(reversed(stripes), key=len)[0] if stripes else 0


def _is_blank(texts: list[str], place: int) -> bool:
    return all(text[place] == " " for text in texts)


def _splits_at_spaces(rows: list[Row], *, has_corner: bool) -> bool:
    """Whether each line has a word for each column, so that alignment is not needed."""
    has_long_heading = any(" " in cell for cell in rows[0].cells[1:])
    has_long_entry = any(" " in cell for row in rows[1:] for cell in row.cells[1:])
    if has_long_heading and not has_long_entry:
        return False
    header, *body = (len(" ".join(row.cells).split()) for row in rows)
    is_corner_left_out = has_corner and set(body) == {header + 1}  # as R writes a header
    return set(body) == {header} or is_corner_left_out
