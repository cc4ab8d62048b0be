"""Targets in a table: perhaps a column of names, and one of values or several of payoffs."""

from typing import Any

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

_VALUES = ("uncovered", "attacker_uncovered", "value", "worth")
_PAYOFFS = {
    "covered": ("covered", "attacker_covered"),
    "defender_covered": ("defender_covered",),
    "defender_uncovered": ("defender_uncovered",),
}


def read_targets(path: PathLike, dialect: Dialect) -> dict[str, Any]:
    """The keywords of `solve_coverage` that the table gives."""
    with reading(path, dialect.encoding) as file:
        sheet = read_sheet(file, dialect)
        top = sheet.rows[0]
        if len(sheet.rows) == 1 and sheet.is_number(top, 0):
            return {"values": [sheet.number(top, at) for at in range(sheet.width)]}
        has_header = not any(sheet.is_number(top, at) for at in range(sheet.width))
        if has_header:
            note(f"Read row {top.line} as the header.", warn=False)
        found = {key: sheet.find(*names) for key, names in _PAYOFFS.items() if has_header}
        columns = {key: at for key, at in found.items() if at is not None}
        name, columns["values"] = _columns(sheet, has_header, [*columns.values()])
        rows, used = sheet.rows[has_header:], [name, *columns.values()]
        if ignored := [sheet.column_name(at) for at in range(sheet.width) if at not in used]:
            note(f"Ignored {', '.join(ignored)}.")
        if name is not None:
            rows = without_totals(sheet, rows, name, columns["values"])
        terms: dict[str, Any] = {
            key: [sheet.number(row, at) for row in rows] for key, at in columns.items()
        }
        if name is None:
            return terms
        targets = {}
        for row, value in zip(rows, terms["values"], strict=True):
            if (text := sheet.text(row, name)) in targets:
                raise InputError(f"{sheet.place(row, name)}: the target {text[:40]!r} stands twice")
            targets[text] = value
        return terms | {"values": targets}


def _columns(sheet: Sheet, has_header: bool, taken: list[int]) -> tuple[int | None, int]:
    """Those of the names and of the values. Numbers are names only under a heading that says so."""
    body, places = sheet.rows[has_header:], [a for a in range(sheet.width) if a not in taken]
    numeric = [at for at in places if all(sheet.is_number(row, at) for row in body)]
    name = sheet.find("target", "name", "id") if has_header and sheet.width > 1 else None
    name = next((at for at in places[:-1] if at not in numeric), None) if name is None else name
    value = sheet.find(*_VALUES) if has_header else None
    value = sheet.column(*_VALUES) if taken else value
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
