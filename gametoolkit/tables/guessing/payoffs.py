"""The payoff matrix in a table: each guess in turn."""

import re
from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from ...errors import InputError
from ...support.arguments import argument
from ...support.checks import Array
from ...support.ledger import note
from ..cells import is_dash, is_text
from ..columns.roles import ColumnChoices
from ..guards import unguarded
from ..sheet import Sheet
from ..splitting.grid import AS_WRITTEN, Row, cell_name
from .charts import fill_diagonal, spell_out_scores, stray_line
from .labels import has_header, has_row_labels
from .long import pivoted
from .margins import Axis, find_margins
from .pairs import is_two_matrices, paired_cells, paired_columns
from .prose import drop_player_name, drop_remarks, trimmed


class Hints(NamedTuple):
    """What the user has settled. None leaves it to us."""

    header: bool | None = None
    row_labels: bool | None = None
    margins: bool | None = None
    long: bool | None = None
    columns: ColumnChoices | None = None


class Labelled(NamedTuple):
    values: Array
    row_labels: Sequence[str] | None
    column_labels: Sequence[str] | None


def payoff_matrix(sheet: Sheet, hints: Hints) -> Labelled:
    if sheet.rows[0].cells[0] == AS_WRITTEN:
        hints = hints._replace(header=True, row_labels=True, long=False)
    spell_out_scores(sheet)
    trimmed(sheet, is_matrix=True)
    sized_rows = _take_size_line(sheet) if hints.header is None and not sheet.is_literal else None
    if hints.row_labels is not False and not sheet.is_cut:
        drop_player_name(sheet)
    # A long table's actions are no remarks.
    drop_remarks(sheet, keep=range(sheet.width if hints.columns else 3))
    if long := pivoted(sheet, hints.long, hints.columns or {}):
        return Labelled(*long)
    drop_remarks(sheet)
    header = hints.header if hints.header is not None else sheet.grid.has_header
    header = not sized_rows and has_header(sheet, hints.row_labels) if header is None else header
    body = sheet.rows[header:]
    if not body:
        raise InputError(
            f"the table has no numbers: its only row starts with {sheet.rows[0].cells[0]!r:.40}"
        )
    labelled = hints.row_labels
    first = int(not sized_rows and has_row_labels(sheet, header) if labelled is None else labelled)
    while 0 < first < sheet.width - 1 and body[1:] and all(is_text(r.cells[first]) for r in body):
        note(f"Read {sheet.column_name(first)} as part of the row labels.")
        first += 1
    if sheet.width == first:
        raise InputError("the table has labels but no numbers")

    top = sheet.rows[0].cells
    if header and first == 1 and top[0] and not top[-1] and all(top[:-1]):
        top = ["", *top[:-1]]  # R leaves the corner out
    columns = list(range(first, sheet.width))
    side = [" / ".join(filter(None, row.cells[:first])) for row in body]
    rows_axis = Axis("row", side if first else None, [row.line for row in body])
    columns_axis = Axis(
        "column", top[first:] if header else None, [sheet.columns[at] + 1 for at in columns]
    )
    margins = False if hints.margins is None and (sheet.is_literal or sized_rows) else hints.margins
    table = _without_margins(sheet, body, columns, (rows_axis, columns_axis), margins)
    if not sheet.given_mark and sheet.mark == "," and sheet.grid.delimiter != ";":
        note("Read each comma inside a number as a decimal mark.")
    return _row_players_part(sheet, table, body, sized_rows)


def _take_size_line(sheet: Sheet) -> int | None:
    """Drop a first line such as "3 4" that gives the size of what follows; return its rows."""
    top, *below = sheet.rows
    if not re.fullmatch(r"[0-9]{1,9}( [0-9]{1,9})?", " ".join(top.cells).rstrip()):
        return None
    rows, columns = int(top.filled[0]), int(top.filled[-1])
    if len(below) not in (rows, 2 * rows) or {len(row.filled) for row in below} != {columns}:
        return None
    if len(top.filled) == columns and not (below[0].after_gap and not below[-1].after_gap):
        if 1 in (rows, columns) or sheet.grid.delimiter == ",":
            return None
        first_cell = cell_name(below[0].line, sheet.columns[0])
        last_cell = cell_name(below[rows - 1].line, sheet.columns[-1])
        raise InputError(
            f"row {top.line} could be the size of the matrix below it, or payoffs: skip it with "
            f"{argument('cells', f'{first_cell}:{last_cell}')}, or keep it with "
            f"{argument('header', False)}"
        )
    note(f"Read row {top.line} as the size of the matrix, {rows} x {columns}.")
    sheet.keep_rows(below)
    return rows


def _without_margins(
    sheet: Sheet, body: list[Row], columns: list[int], axes: tuple[Axis, Axis], margins: bool | None
) -> Labelled:
    values = paired_cells(sheet, body, columns)
    values = sheet.numbers(body, columns) if values is None else values
    dropped = find_margins(values, *axes, margins, stray_line(values, *axes))
    kept = [
        np.setdiff1d(np.arange(size), out) for size, out in zip(values.shape, dropped, strict=True)
    ]
    values = values[np.ix_(*kept)]
    labels = [
        axis.labels and [unguarded(axis.labels[at]) for at in lines]
        for axis, lines in zip(axes, kept, strict=True)
    ]
    if all(is_dash(body[row].cells[columns[at]]) for row, at in zip(*kept, strict=False)):
        fill_diagonal(values, *labels)
    for row, column in np.argwhere(np.frompyfunc(lambda value: value is None, 1, 1)(values)):
        sheet.number(body[kept[0][row]], columns[kept[1][column]])  # raises, and says why
    return Labelled(values, *labels)


def _row_players_part(
    sheet: Sheet, table: Labelled, body: list[Row], sized_rows: int | None
) -> Labelled:
    values, rows, columns = table
    height, width = values.shape
    if sheet.is_cut:
        return table
    if columns and paired_columns(values, columns):
        return Labelled(values[:, ::2], rows, columns[::2])
    gaps = [at for at, row in enumerate(body) if at and row.after_gap]
    if is_two_matrices(values, gaps, sized=2 * (sized_rows or 0) == height):
        return Labelled(values[: height // 2], rows and rows[: height // 2], columns)
    gaps = (np.flatnonzero(np.diff(sheet.columns[-width:]) > 1) + 1).tolist()
    if is_two_matrices(values.T, gaps):
        return Labelled(values[:, : width // 2], rows, columns and columns[: width // 2])
    return table
