"""Whether the first row and the first column hold labels, above all when they are numbers."""

import re
from collections.abc import Sequence
from dataclasses import replace

import numpy as np

from ....errors import InputError
from ...checks import Floats
from ...ledger import note
from ..cells import is_figure, is_text, readings
from ..sheet import Sheet

_INDEX_NAME = re.compile(
    r"#|id|index|label|name|no\.?|nr\.?|rows?|action|strategy|unnamed: ?\d+|\.\.\.1", re.IGNORECASE
)
_BOTH_PLAYERS = re.compile(r"[\\/]| vs", re.IGNORECASE)
_NEARLY_A_NUMBER = re.compile(r"\W*\d[\d.,]*\s?[^\W\d]{0,3}\W*")


def in_series(labels: Sequence[str]) -> bool:
    """Whether the labels are of one make: L, M, R or C1, C2 or "guard gate", "guard dock"."""
    words = [label.split() or [""] for label in labels]
    return (
        all(0 < len(label) <= 2 and label.isascii() for label in labels)
        or len({re.sub(r"[\d\W_]", "", label) for label in labels if label}) == 1
        or any(len({each[end] for each in words}) == 1 for end in (0, -1))
    )


def has_header(sheet: Sheet, row_labels: bool | None) -> bool:
    top, *below = sheet.rows
    corner, *rest = top.cells
    if not any(map(is_figure, rest)):
        return any(map(is_text, top.cells)) and (
            not is_figure(corner) or (all(map(is_text, rest)) and len(rest) > 1)
        )
    side = [row.cells[0] for row in below]
    has_named_rows = bool(below) and all(map(is_text, side))
    if not corner and (has_named_rows or row_labels):
        return True
    if sheet.is_literal and (is_figure(corner) or has_named_rows):
        return False
    first = int(not is_figure(corner))
    line, others = _floats(top.cells[first:]), [_floats(row.cells[first:]) for row in below[:6]]
    verdict: bool | None
    if not first:
        verdict = _numbers_as_labels(line, others, _floats([corner, *side]))
    elif corner and not is_text(corner):  # NaN or the like, where a payoff should be
        verdict = False
    elif _is_ordered(line) and _names_the_axes(corner):
        verdict = bool(below)
    elif _is_ordered(line) and _is_ordered(down := _floats(side)):
        is_sure = np.array_equal(line, down) or all(map(_is_a_scale, (line, down)))
        verdict = is_sure or (False if re.search(r"\d", corner) else None)
    elif not corner or (below and (_names_the_axes(corner) or (row_labels and not has_named_rows))):
        verdict = None
    else:
        verdict = has_named_rows and _named_numbers_as_labels(line, others, corner, side)
    if verdict is None:
        raise InputError(
            f"row {top.line} could be numeric column labels, or payoffs"
            + ("" if corner else f" with an empty cell at {sheet.place(top, 0)}")
            + ": say which with --header or --no-header"
        )
    if verdict:
        note(f"Read the numbers in row {top.line} as column labels.")
    return verdict


def has_row_labels(sheet: Sheet, header: bool) -> bool:
    top, body = sheet.rows[0].cells, sheet.rows[header:]
    side = [row.cells[0] for row in body]
    verdict: bool | None
    if header and not top[0]:
        return True
    if not any(map(is_figure, side)):
        looks_numeric = not header and all(map(_NEARLY_A_NUMBER.fullmatch, side))
        verdict = None if looks_numeric else any(map(is_text, side))
    elif named := [row for row in body if is_text(row.cells[0])]:
        if header and not is_figure(top[0]) and _names_the_axes(top[0]):
            return True
        raise InputError(
            f"{sheet.place(named[0], 0)}: {named[0].cells[0][:40]!r} is not a finite number; if "
            "that column holds labels, say so with --row-labels, or give the table's --range"
        )
    elif sheet.width == 1 or (sheet.is_literal and not header):
        return False
    else:
        verdict = _numeric_side_as_labels(sheet, header)
    if verdict is None:
        raise InputError(
            "the first column could be numeric row labels, or payoffs: "
            "say which with --row-labels or --no-row-labels"
        )
    if verdict and any(map(is_figure, side)):
        note(f"Read the numbers in column {sheet.columns[0] + 1} as row labels.")
    return verdict


def has_index(sheet: Sheet) -> bool:
    """Whether the first column only numbers or names the rows under a header, as pandas' does."""
    top, *body = sheet.rows
    if not top.cells[-1] and body and all(row.cells[-1] for row in body):  # R leaves the corner out
        return _counts_up(_floats([row.cells[0] for row in body]))
    return not top.cells[0] or bool(_INDEX_NAME.fullmatch(top.cells[0]))


def drop_index(sheet: Sheet) -> None:
    """Drop, with a note, a first column that only numbers or names the rows under a header."""
    if sheet.width > 1 and has_index(sheet):
        top, *body = sheet.rows
        if top.cells[0] and not top.cells[-1]:
            sheet.keep_rows([replace(top, cells=["", *top.cells[:-1]]), *body])
        sheet.drop_columns([0], "as an index")


def _numeric_side_as_labels(sheet: Sheet, header: bool) -> bool | None:
    top, body = sheet.rows[0].cells, sheet.rows[header:]
    line = _floats([row.cells[0] for row in body])
    others = [_floats([row.cells[at] for row in body]) for at in range(1, min(sheet.width, 7))]
    if not header or is_figure(top[0]):
        return _numbers_as_labels(line, others, _floats(top))
    if not top[-1] and all(row.cells[-1] for row in body):  # the header is a cell short
        return _counts_up(line) or None
    if _names_the_axes(top[0]) or all(map(is_figure, top[1:])):
        return _is_ordered(line) or None
    return _named_numbers_as_labels(line, others, top[0], top[1:])


def _numbers_as_labels(line: Floats, others: list[Floats], across: Floats) -> bool | None:
    """For a first line that is all numbers, corner included. None means that it could be either."""
    if _are_years(line, others):
        return None
    if len(line) < 3 or len(others) < 2 or _is_like(line, others[0]):
        return False
    if len(line) > 3 and _counts_up(line[1:]) and _counts_up(across[1:]):
        return None  # labels on both sides, with a filler in the corner
    is_long = len(line) > 3 or _exceeds(line, others)
    return None if _counts_up(line) or (_is_evenly_spaced(line) and is_long) else False


def _named_numbers_as_labels(
    line: Floats, others: list[Floats], corner: str, names: Sequence[str]
) -> bool | None:
    """For a line of numbers that starts with `corner`, where its parallels start with `names`."""
    if _are_years(line, others):
        return True
    if len(line) > 2 and _counts_up(line):
        return None
    if len(others) < 2 or not _is_ordered(line) or in_series([corner, *names]):
        return False
    cases = {name[:1].isupper() for name in names}
    stands_out = in_series(names) or cases == {not corner[:1].isupper()}
    rises = line[0] < line[-1]
    is_pattern = (
        len(line) > 2
        and not _is_like(line, others[0])
        and (_is_evenly_spaced(line) or (rises and _exceeds(line, others)))
    )
    return None if _counts_up(line) or is_pattern or (stands_out and rises) else False


def _floats(cells: Sequence[str]) -> Floats:
    """Roughly, and without the cells that are no numbers."""
    spellings = [next(iter(found.values())) for found in map(readings, cells) if found]
    return np.clip([float(each) for each in spellings if not {"/", "%"} & set(each)], -1e300, 1e300)


def _names_the_axes(corner: str) -> bool:
    return bool(_BOTH_PLAYERS.search(corner) or _INDEX_NAME.fullmatch(corner))


def _is_ordered(line: Floats) -> bool:
    return len(line) > 1 and bool((np.diff(line) > 0).all() or (np.diff(line) < 0).all())


def _counts_up(line: Floats) -> bool:
    return len(line) > 1 and line[0] in (0, 1) and bool((np.diff(line) == 1).all())


def _is_a_scale(ordered: Floats) -> bool:
    """Too regular for payoffs that are in order by chance."""
    return len(ordered) > 3 or _counts_up(ordered) or _is_evenly_spaced(ordered)


def _is_evenly_spaced(line: Floats) -> bool:
    steps = np.diff(line)
    return len(line) > 2 and steps[0] != 0 and np.allclose(steps, steps[0], rtol=1e-9, atol=0)


def _exceeds(line: Floats, others: list[Floats]) -> bool:
    return bool(line.min() > np.concatenate(others).max(initial=-np.inf))


def _are_years(line: Floats, others: list[Floats]) -> bool:
    def in_range(numbers: Floats) -> bool:
        return bool(((numbers >= 1900) & (numbers <= 2100) & (numbers % 1 == 0)).all())

    return _is_ordered(line) and in_range(line) and not all(map(in_range, others))


def _is_like(line: Floats, next_line: Floats) -> bool:
    """Payoffs that follow a formula give the next line a pattern too."""
    steps = np.abs(np.diff(next_line))
    is_regular = len(steps) > 1 and np.allclose(steps, steps[0], rtol=1e-9, atol=0)
    return is_regular or np.array_equal(np.sort(line), np.sort(next_line))
