"""Targets in a table: a column of values, and perhaps one of names."""

from fractions import Fraction

from gametoolkit import InputError
from gametoolkit.kit import PathLike, note, read_sheet, reading, without_totals


def read_targets(path: PathLike) -> dict[str, Fraction] | list[Fraction]:
    with reading(path) as file:
        sheet = read_sheet(file)
        rows, value, name = sheet.rows, sheet.find("value", "worth"), sheet.find("target", "name")
        if len(rows) == 1:
            return [sheet.number(rows[0], at) for at in range(sheet.width)]
        if value is None and sheet.width > 2:
            value = sheet.column("value")
        value = sheet.width - 1 if value is None else value
        if not sheet.is_number(rows[0], value):
            note(f"Read row {rows[0].line} as the header.", warn=False)
            rows = rows[1:]
        others = [at for at in range(sheet.width) if at != value]
        name = next(iter(others), None) if name is None else name
        if ignored := [sheet.column_name(at) for at in others if at != name]:
            note(f"Ignored {', '.join(ignored)}.")
        if name is None:
            return [sheet.number(row, value) for row in rows]
        targets: dict[str, Fraction] = {}
        for row in without_totals(sheet, rows, name, value):
            if (text := sheet.text(row, name)) in targets:
                raise InputError(f"{sheet.place(row, name)}: the target {text[:40]!r} stands twice")
            targets[text] = sheet.number(row, value)
        return targets
