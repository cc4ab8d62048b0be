"""Excel and OpenDocument workbooks: which sheet to take."""

import os

from ...errors import InputError, LimitError, SolverError
from ...support.arguments import argument
from ...support.interrupts import interruptibly
from ...support.ledger import note
from ..cells import is_figure
from .grid import Grid, Row, Typed, numbered_rows
from .unpacking import TOO_LARGE, unpack


def split_workbook(data: bytes, wanted: str | None) -> Grid:
    """Return the cells of the `wanted` sheet, or else of the only visible one with a table."""
    try:
        unpacked = interruptibly(unpack, data, wanted, os.getpid())
    except (SolverError, MemoryError):  # calamine aborts its process when memory runs out
        raise LimitError(TOO_LARGE) from None
    sheets = {name: _rows(values) for name, values in unpacked.items()}
    filled = [name for name, rows in sheets.items() if rows]
    with_figures = [name for name in filled if _has_figures(sheets[name])]
    tables = with_figures or filled
    if len(tables) > 1:
        raise InputError(
            f"the workbook has the sheets {', '.join(tables)}: choose one with {argument('sheet')}"
        )
    if not tables:
        raise InputError(f"the workbook's sheet is empty; {argument('sheet')} reads a hidden one")
    if skipped := [name for name in filled if name != tables[0]]:
        note(f"Read the sheet {tables[0]}, and skipped {', '.join(skipped)}, without numbers.")
    return Grid(sheets[tables[0]])


def _has_figures(rows: list[Row]) -> bool:
    return any(is_figure(cell) for row in rows for cell in row.cells)


def _rows(values: list[list[object]]) -> list[Row]:
    return numbered_rows((line, [*map(_cell, row)]) for line, row in enumerate(values, 1))


def _cell(value: object) -> str:
    # A spreadsheet shows 15 digits, so that is what its user means by 0.1 + 0.2.
    return Typed(f"{value:.15g}") if isinstance(value, float) else str(value).strip()
