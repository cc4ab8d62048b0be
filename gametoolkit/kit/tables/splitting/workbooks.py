"""Excel and OpenDocument workbooks, through calamine."""

import io
from typing import Any

from ....errors import InputError
from ...ledger import note
from ..cells import is_figure
from .grid import Grid, Row, numbered_rows, require_few_cells


def split_workbook(data: bytes, wanted: str | None) -> Grid:
    """The `wanted` sheet, or else the only one that holds a table."""
    from python_calamine import CalamineError, CalamineWorkbook

    try:
        workbook = CalamineWorkbook.from_filelike(io.BytesIO(data))
        names = workbook.sheet_names if wanted is None else [_named(workbook.sheet_names, wanted)]
        sheets = {name: _rows(workbook.get_sheet_by_name(name)) for name in names}
    except (CalamineError, OSError) as error:
        raise InputError(
            f"this is no workbook, or a damaged one ({error}): save it as CSV"
        ) from None
    filled = [name for name, rows in sheets.items() if rows]
    with_figures = [
        name for name in filled if any(any(map(is_figure, r.cells)) for r in sheets[name])
    ]
    if len(tables := with_figures or filled) > 1:
        raise InputError(
            f"the workbook has the sheets {', '.join(tables)}: choose one with --sheet"
        )
    if not tables:
        raise InputError("the workbook's sheet is empty")
    if skipped := [name for name in filled if name != tables[0]]:
        note(f"Read the sheet {tables[0]}, and skipped {', '.join(skipped)}, without numbers.")
    return Grid(sheets[tables[0]])


def _named(names: list[str], wanted: str) -> str:
    numbered = {str(number): name for number, name in enumerate(names, 1)}
    choices = numbered | {name.casefold(): name for name in names}
    if wanted.casefold() not in choices:
        raise InputError(f"the workbook has no sheet {wanted!r}, only {', '.join(names)}")
    return choices[wanted.casefold()]


def _rows(sheet: Any) -> list[Row]:
    last_row, last_column = sheet.end or (0, 0)
    require_few_cells((last_row + 1) * (last_column + 1))
    values = sheet.to_python(skip_empty_area=False)
    return numbered_rows((line, [*map(_cell, row)]) for line, row in enumerate(values, 1))


def _cell(value: object) -> str:
    # A spreadsheet shows 15 digits, so that is what its user means by 0.1 + 0.2.
    return f"{value:.15g}" if isinstance(value, float) else str(value).strip()
