"""Targets in a table: a column of values, and perhaps one of names."""

from fractions import Fraction

from gametoolkit import InputError
from gametoolkit.kit import (
    Dialect,
    PathLike,
    Sheet,
    note,
    read_sheet,
    reading,
    without_totals,
)


def read_targets(path: PathLike, dialect: Dialect) -> dict[str, Fraction] | list[Fraction]:
    with reading(path, dialect.encoding) as file:
        sheet = read_sheet(file, dialect)
        top = sheet.rows[0]
        if len(sheet.rows) == 1 and sheet.is_number(top, 0):
            return [sheet.number(top, at) for at in range(sheet.width)]
        has_header = not any(sheet.is_number(top, at) for at in range(sheet.width))
        if has_header:
            note(f"Read row {top.line} as the header.", warn=False)
        name, value = _columns(sheet, has_header)
        rows = sheet.rows[has_header:]
        if ignored := [sheet.column_name(a) for a in range(sheet.width) if a not in (name, value)]:
            note(f"Ignored {', '.join(ignored)}.")
        if name is None:
            return [sheet.number(row, value) for row in rows]
        targets: dict[str, Fraction] = {}
        for row in without_totals(sheet, rows, name, value):
            if (text := sheet.text(row, name)) in targets:
                raise InputError(f"{sheet.place(row, name)}: the target {text[:40]!r} stands twice")
            targets[text] = sheet.number(row, value)
        return targets


def _columns(sheet: Sheet, has_header: bool) -> tuple[int | None, int]:
    """Those of the names and of the values. Numbers are names only under a heading that says so."""
    body, places = sheet.rows[has_header:], range(sheet.width)
    numeric = [at for at in places if all(sheet.is_number(row, at) for row in body)]
    name = sheet.find("target", "name", "id") if has_header and sheet.width > 1 else None
    name = next((at for at in places[:-1] if at not in numeric), None) if name is None else name
    value = sheet.find("value", "worth") if has_header else None
    headed = [
        at for at in numeric if sheet.rows[0].cells[at]
    ]  # pandas heads its index with nothing
    unnamed = [at for at in headed if at != name] or [places[-1]]
    if value is None and len(unnamed) > 1:
        raise InputError(
            f"{' or '.join(map(sheet.column_name, unnamed[:3]))} could hold the values: head one "
            "of them 'value', or give the --range"
        )
    value = unnamed[0] if value is None else value
    words = (at for at in places if at not in numeric and at != value)
    return next(words, None) if name in (None, value) else name, value
