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
from ..cells import is_number
from .grid import Grid, Row, side_by_side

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
    """Return the cells of a printed data frame or series, or None if the text is neither."""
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
    """Return the blocks side by side, or None unless all are aligned and have the same index."""
    grids = []
    for block in blocks:
        grid = _block(block, is_wrapped=is_wrapped)
        if grid is None:
            return None
        grids.append(grid)
    if len(grids) < 2:
        return grids[0] if grids else None
    indexes = {tuple(row.cells[0] for row in grid.rows) for grid in grids}
    headings = [cell for grid in grids for cell in grid.rows[0].cells[1:]]
    if len(indexes) > 1 or len(set(headings)) < len(headings):
        return None  # separate tables, such as one for each player
    return Grid(side_by_side([grid.rows for grid in grids]), " ", has_header=True)


def _block(lines: list[_Line], *, is_wrapped: bool) -> Grid | None:
    """Return the cells of one block, or None unless it is aligned and needs to be read so."""
    header, *body = lines
    index_name = ""
    if len(body) > 1 and len(body[0].text) < len(body[1].text):
        index_name = body.pop(0).text
    texts = [line.text for line in body]
    if len(set(map(len, texts))) != 1:
        return None
    corner = "" if header.text.startswith(" ") else header.text.partition(_GAP)[0]
    ends = [end for end in _heading_ends(header.text, corner) if _all_end_at(texts, end)]
    width = len(texts[0])
    if width not in ends or len(header.text) > width:
        return None

    index_end = _end_of_index(header.text, texts, corner, index_name)
    has_index = index_end > 0
    edges = sorted({0, index_end, *(end for end in ends if end > index_end)})
    rows = [_cut_at(edges, line) for line in (header, *body)]
    if not _are_single_cells(rows):
        return None
    is_surely_pandas = has_index and (not corner or bool(index_name) or is_wrapped)
    if is_surely_pandas:
        rows[0].cells[0] = ""
        return Grid(rows, " ", has_header=True)
    if index_name or _splits_at_spaces(rows, has_corner=has_index):
        return None
    return Grid(rows, " ")


def _cut_at(edges: list[int], line: _Line) -> Row:
    return Row(line.number, [line.text[left:right].strip() for left, right in pairwise(edges)])


def _are_single_cells(rows: list[Row]) -> bool:
    """Say whether there are several columns, and no cell holds a gap or ends in a delimiter."""
    if len(rows[0].cells) < 2:
        return False
    return not any(_GAP in cell or _DELIMITER.search(cell) for row in rows for cell in row.cells)


def _heading_ends(header: str, corner: str) -> list[int]:
    """Return where a heading may end: after any word. pandas pads numbers to the longest one."""
    words = list(re.finditer(r"\S+", header))
    headings = [word for word in words if word.start() >= len(corner)]
    ends = {word.end() for word in words}
    if headings and all(is_number(word[0]) for word in headings):
        longest = max(len(word[0]) for word in headings)
        ends |= {word.start() + longest for word in headings}
    return sorted(end for end in ends if header[end : end + 1] in ("", " "))


def _all_end_at(texts: list[str], end: int) -> bool:
    return all(text[end - 1 : end].strip() and not text[end : end + 1].strip() for text in texts)


def _end_of_index(header: str, texts: list[str], corner: str, index_name: str) -> int:
    """Return where the widest blank stripe before the first heading starts; 0 without an index."""
    if any(text.startswith(" ") for text in texts):
        return 0
    first_heading = len(header) - len(header[len(corner) :].lstrip())
    places = range(max(len(corner), len(index_name)), first_heading)
    runs = groupby(places, key=lambda place: _is_blank(texts, place))
    stripes = [list(run) for is_blank, run in runs if is_blank]
    if not stripes:
        return 0
    widest = max(reversed(stripes), key=len)  # of equals, the last
    return widest[0]


def _is_blank(texts: list[str], place: int) -> bool:
    return all(text[place] == " " for text in texts)


def _splits_at_spaces(rows: list[Row], *, has_corner: bool) -> bool:
    """Say whether each line has a word for each column, so that alignment is not needed."""
    has_long_heading = any(" " in cell for cell in rows[0].cells[1:])
    has_long_entry = any(" " in cell for row in rows[1:] for cell in row.cells[1:])
    if has_long_heading and not has_long_entry:
        return False
    header_words, *body_words = (len(" ".join(row.cells).split()) for row in rows)
    is_corner_left_out = has_corner and set(body_words) == {header_words + 1}  # as R writes it
    return set(body_words) == {header_words} or is_corner_left_out
