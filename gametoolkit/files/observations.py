"""Observations in a table: a row for each verdict, with a column for each of its reads."""

import re
from dataclasses import replace
from itertools import pairwise, takewhile

from ..detection.observations import Observations, as_number
from ..errors import InputError
from ..kit.inputs import PathLike, reading
from ..kit.ledger import note
from ..kit.tables.cells import is_text
from ..kit.tables.dialect import Dialect
from ..kit.tables.guessing.prose import read_sheet
from ..kit.tables.sheet import Sheet

_HEADING = re.compile(r"(observations?|obs|values?|scores?|reads?)[ _]?\d*", re.IGNORECASE)


def read_observations(
    path: PathLike, known: Observations, dialect: Dialect, header: bool | None = None
) -> list[list[object]]:
    """Only headings are skipped, since any other odd row may be what the rule should alarm on."""
    with reading(path, dialect.encoding) as file:
        sheet = read_sheet(file, dialect, whole=True)
        has_phrases = " " in "".join(known.names) or not all(all(r.cells) for r in sheet.rows)
        if sheet.grid.delimiter == " " and known.reads == 1 and has_phrases:
            sheet = read_sheet(
                file, replace(dialect, delimiter=dialect.delimiter or ","), whole=True
            )
        above = 0 if header is False else _headings(sheet, known, insist=bool(header))
        for row in sheet.rows[:above]:
            note(f"Read row {row.line} as a title or header: {' '.join(row.filled)[:60]!r}.")
        sheet.keep_rows(sheet.rows[max(above - 1, 0) :])
        named = sheet.find("observation", "value", "score") if above and known.reads == 1 else None
        columns = range(sheet.width) if named is None else [named]
        if len(columns) != known.reads:
            raise InputError(
                f"the rule judges {known.reads} read(s) a row, and the table has {sheet.width} "
                "columns: choose them with --range, or head one 'observation'"
            )
        if sheet.width > known.reads:
            note("Ignored the other columns.")
        rows = sheet.rows[bool(above) :]
        if gaps := [one.line + 1 for one, other in pairwise(sheet.rows) if other.after_gap]:
            note(f"No verdict for the blank row {', '.join(map(str, gaps[:20]))}.")
        if blank := [row.line for row in rows if not all(row.cells[at] for at in columns)]:
            note(f"A blank observation alarms, in row {', '.join(map(str, blank[:20]))}.")
        return [
            [
                sheet.number(row, at)
                if sheet.is_number(row, at) and row.cells[at] not in known.names
                else sheet.text(row, at)
                for at in columns
            ]
            for row in rows
        ]


def _headings(sheet: Sheet, known: Observations, *, insist: bool) -> int:
    """How many rows stand above the first observation."""
    names = {name.strip() for name in known.names}
    words = [
        *takewhile(
            lambda row: all(is_text(cell) and cell not in names for cell in row.filled),
            sheet.rows[:20],
        )
    ]
    for count, row in enumerate(words, 1):
        if any(map(_HEADING.fullmatch, row.filled)):
            return count
    are_numbers = known.edges is not None or sum(as_number(n) is None for n in names) * 2 < len(
        names
    )
    if insist or sheet.is_cut or len(words) in (0, len(sheet.rows)):
        return int(insist)
    if not are_numbers:
        raise InputError(
            f"row {words[0].line} could be a heading, or an observation that the rule does not "
            "know: say which with --header or --no-header"
        )
    return len(words)
