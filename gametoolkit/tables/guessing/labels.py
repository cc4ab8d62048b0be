"""Whether the first row and the first column hold labels, above all when they are numbers."""

import re
from collections.abc import Sequence
from dataclasses import replace

import numpy as np

from ...errors import InputError
from ...support.arguments import argument
from ...support.checks import Floats
from ...support.ledger import note
from ..cells import is_figure, is_text, readings
from ..indexes import INDEX_CORNER, is_label_corner
from ..sheet import Sheet

_INDEX_OR_ACTION = re.compile(r"index|label|name|rows?|action|strategy", re.IGNORECASE)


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
    first = int(not is_figure(corner))
    line, others = _floats(top.cells[first:]), [_floats(row.cells[first:]) for row in below[:20]]
    verdict: bool | None
    if not first or has_named_rows or not below:
        verdict = False if sheet.is_literal else _are_labels(corner, line, others, len(below))
    elif corner and not is_text(corner):  # NaN or the like, where a payoff should be
        verdict = False
    elif _is_ordered(line) and _is_ordered(down := _floats(side)):  # numbers on both sides
        is_sure = INDEX_CORNER.fullmatch(corner) or np.array_equal(line, down)
        verdict = True if is_sure or all(map(_is_a_scale, (line, down))) else None
    else:
        verdict = None if row_labels or not any(map(is_text, side)) else False
    if verdict is None:
        cell = f"{corner[:40]!r} is no number" if corner else "the cell is empty"
        cause = f"{sheet.place(top, 0)}: {cell}, so " if first and not has_named_rows else ""
        raise InputError(
            f"{cause}row {top.line} could be numeric column labels, or payoffs: "
            f"say which with {argument('header', True)} or {argument('header', False)}"
        )
    if verdict:
        note(f"Read the numbers in row {top.line} as column labels.")
    elif below and not sheet.is_literal and _could_be_labels(line, others, is_named=has_named_rows):
        note(
            f"Read row {top.line} as an action. If it holds the columns' labels, say "
            f"{argument('header', True)}."
        )
    return verdict


def has_row_labels(sheet: Sheet, header: bool) -> bool:
    top, body = sheet.rows[0].cells, sheet.rows[header:]
    side, corner = [row.cells[0] for row in body], top[0] if header else "0"
    verdict: bool | None
    heads_numbers = is_text(corner) and len(top) > 1 and all(map(is_figure, top[1:]))
    if not corner or heads_numbers or (INDEX_CORNER.fullmatch(corner) and any(map(is_text, side))):
        verdict = True
    elif not any(map(is_figure, side)):
        has_units = not header and all(re.fullmatch(r"\d+[kKM]", each) for each in side)
        verdict = None if has_units else any(map(is_text, side))
    elif named := [row for row in body if is_text(row.cells[0])]:
        raise InputError(
            f"{sheet.place(named[0], 0)}: {named[0].cells[0][:40]!r} is not a finite number; if "
            f"that column holds labels, say so with {argument('row_labels', True)}, or give the "
            f"table's {argument('cells')}"
        )
    elif sheet.width == 1 or sheet.is_literal:
        verdict = False
    elif header and not top[-1] and all(row.cells[-1] for row in body):  # R leaves the corner out
        verdict = _counts_up(_floats(side)) or None
    else:
        others = [_floats([row.cells[at] for row in body]) for at in range(sheet.width)[1:20]]
        verdict = _are_labels(corner, _floats(side), others, sheet.width - 1)
        if verdict is False and _could_be_labels(_floats(side), others, is_named=False):
            note(
                "Read the first column as payoffs. If it holds labels, say "
                f"{argument('row_labels', True)}."
            )
    if verdict is None:
        raise InputError(
            "the first column could be numeric row labels, or payoffs: "
            f"say which with {argument('row_labels', True)} or {argument('row_labels', False)}"
        )
    if verdict and any(map(is_figure, side)):
        note(f"Read the numbers in column {sheet.columns[0] + 1} as row labels.")
    return verdict


def has_index(sheet: Sheet) -> bool:
    """Whether the first column only numbers or names the rows under a header, as pandas' does."""
    top, *body = sheet.rows
    corner, side = top.cells[0], [row.cells[0] for row in body]
    if _lacks_its_corner(sheet):
        return _counts_up(_floats(side))
    if _INDEX_OR_ACTION.fullmatch(corner):
        return all(map(is_text, side)) or _counts_up(_floats(side))
    return is_label_corner(corner)


def drop_index(sheet: Sheet) -> None:
    """Drop, with a note, a first column that only numbers or names the rows under a header."""
    if sheet.width > 1 and not sheet.is_cut and has_index(sheet):
        restore_corner(sheet)
        sheet.drop_columns([0], "as an index")


def restore_corner(sheet: Sheet) -> None:
    """Move a header that R wrote one cell to the right, so that it stands over its columns."""
    top, *body = sheet.rows
    if top.cells[0] and _lacks_its_corner(sheet) and has_index(sheet):
        sheet.keep_rows([replace(top, cells=["", *top.cells[:-1]]), *body])


def _lacks_its_corner(sheet: Sheet) -> bool:
    """Whether the first row is one cell shorter than the others: R gives an index no heading."""
    top, *body = sheet.rows
    return not top.cells[-1] and bool(body) and all(row.cells[-1] for row in body)


def _could_be_labels(line: Floats, others: list[Floats], *, is_named: bool) -> bool:
    """For numbers that we take as payoffs. After a name, any that differ may be labels."""
    if is_named:
        return len(set(line)) == len(line) > 0 and (line.min() >= 0 or _is_ordered(line))
    if not _is_ordered(line):
        return False
    return (len(line) > 2 and _is_a_scale(line)) or _dwarfs(line, others)


def _dwarfs(line: Floats, others: list[Floats]) -> bool:
    """Whether a line's numbers are of another size than the rest, as labels may be."""
    largest = max((np.abs(other).max(initial=0) for other in others), default=0)
    return bool(line.min() > max(9, 2 * largest))


def _are_labels(corner: str, line: Floats, others: list[Floats], count: int) -> bool | None:
    """For a first line of numbers, and the first of its `count` parallels. None: it may be so."""
    if INDEX_CORNER.fullmatch(corner) and others:
        return _is_ordered(line) or None
    if not others or not _is_ordered(line) or line[0] > line[1]:
        return False
    # Small payoffs are in order by chance too often, even under a corner such as "action".
    if _INDEX_OR_ACTION.fullmatch(corner) and line[0] >= 0 and (_is_a_scale(line) or line[-1] > 9):
        return True
    rest = np.abs(np.concatenate(others))
    are_years = line[0] >= 1900 and line[-1] <= 2100 and not ((rest >= 1900) & (rest <= 2100)).all()
    if are_years:
        return is_text(corner) or None
    # Two bare numbers dwarf the rest by chance, and labels would leave a player a single action.
    if _dwarfs(line, others) and count > 1 and (len(line) > 2 or is_text(corner)):
        return None
    if not _is_a_scale(line):
        return False
    # Payoffs that follow a formula give the next line a pattern too, and few values repeat.
    steps, values = np.abs(np.diff(others[0])), set(np.concatenate(others))
    is_like = set(line) == set(others[0]) or (steps == steps[:1]).all()
    if is_text(corner) and np.ptp([*line, *values]) < 4 and len(set(line) - values) < 2:
        is_plain = False
    elif len(line) == 2:
        is_plain = is_text(corner) and count == 2 and steps.tolist() != [1]
    else:
        is_plain = (is_text(corner) and _counts_up(line)) or (count > 1 and not is_like)
    return None if is_plain else False


def _floats(cells: Sequence[str]) -> Floats:
    """Roughly, and without the cells that are no numbers."""
    spellings = [next(iter(found.values())) for found in map(readings, cells) if found]
    return np.clip([float(each) for each in spellings if not {"/", "%"} & set(each)], -1e300, 1e300)


def _is_ordered(line: Floats) -> bool:
    return len(line) > 1 and bool((np.diff(line) > 0).all() or (np.diff(line) < 0).all())


def _counts_up(line: Floats) -> bool:
    return len(line) > 1 and line[0] in (0, 1) and bool((np.diff(line) == 1).all())


def _is_a_scale(ordered: Floats) -> bool:
    """Too regular for small payoffs that are in order by chance."""
    steps = np.diff(ordered)
    is_even = np.allclose(steps, steps[0], rtol=1e-9, atol=0)
    return _counts_up(ordered) or bool(is_even and len(ordered) > (2 if ordered[-1] > 9 else 3))
