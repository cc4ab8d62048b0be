"""Observations in a table: a row for each verdict, with a column for each of its reads."""

import re

from ..detection.observations import Observations
from ..errors import InputError
from ..kit.inputs import PathLike, reading
from ..kit.ledger import note
from ..kit.tables.dialect import Dialect
from ..kit.tables.guessing.prose import read_sheet


def read_observations(path: PathLike, known: Observations, dialect: Dialect) -> list[list[object]]:
    """Only a header is skipped, since any other odd row may be what the rule should alarm on."""
    with reading(path, dialect.encoding) as file:
        sheet = read_sheet(file, dialect, whole=True)
        named = sheet.find("observation", "value") if known.reads == 1 else None
        columns = range(sheet.width) if named is None else [named]
        if len(columns) != known.reads:
            raise InputError(
                f"the rule judges {known.reads} read(s) a row, and the table has {sheet.width} "
                "columns: choose them with --range, or head one 'observation'"
            )
        rows: list[list[object]] = [
            [
                sheet.number(row, at)
                if sheet.is_number(row, at) and row.cells[at] not in known.names
                else sheet.text(row, at)
                for at in columns
            ]
            for row in sheet.rows
        ]
        is_header = named is not None or all(
            isinstance(cell, str) and re.match(r"(?i)read|obs", cell) for cell in rows[0]
        )
        if is_header and known.place_of(rows[0]) is None:
            others = " Ignored the other columns." * (sheet.width > known.reads)
            note(f"Read row {sheet.rows[0].line} as the header.{others}")
            return rows[1:]
        return rows
