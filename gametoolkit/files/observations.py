"""Observations in a table: a row for each verdict, with a column for each of its reads."""

import re
from dataclasses import replace
from itertools import pairwise, takewhile

from ..detection.observations import Observations, as_number
from ..errors import InputError
from ..storage.inputs import InputFile, PathLike, reading
from ..support.arguments import argument
from ..support.ledger import note
from ..tables.cells import is_number, is_text
from ..tables.columns.binding import bind_columns
from ..tables.columns.roles import ColumnChoices, Role
from ..tables.dialect import Dialect
from ..tables.guessing.prose import read_sheet
from ..tables.sheet import Sheet

_HEADING = re.compile(r"(observations?|obs|values?|scores?|reads?)[ _]?\d*", re.IGNORECASE)


def read_observations(
    path: PathLike,
    known: Observations,
    dialect: Dialect,
    header: bool | None = None,
    choices: ColumnChoices | None = None,
) -> list[list[object]]:
    """Only headings are skipped, since any other odd row may be what the rule should alarm on."""
    with reading(path, dialect.encoding) as file:
        sheet = read_sheet(file, dialect, whole=True)
        if known.reads == 1 and not dialect.delimiter:
            sheet = _uncut(sheet, file, dialect, known)
        if header is None and any(isinstance(choice, str) for choice in (choices or {}).values()):
            header = True
        above = 0 if header is False else _headings(sheet, known, insist=bool(header))
        for row in sheet.rows[:above]:
            note(f"Read row {row.line} as a title or header: {' '.join(row.filled)[:60]!r}.")
        sheet.keep_rows(sheet.rows[max(above - 1, 0) :])
        columns = _columns(sheet, known, choices, has_header=bool(above))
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


def _uncut(sheet: Sheet, file: InputFile, dialect: Dialect, known: Observations) -> Sheet:
    """Read a single column again if its spaces or decimal commas were taken for delimiters."""
    top, *body = sheet.rows
    if sheet.grid.delimiter == " ":
        is_ragged = not all(top.cells[1:]) or not all(all(row.cells) for row in body)
        has_phrases = known.edges is None and " " in "".join(known.names)
        if is_ragged or has_phrases:
            return read_sheet(file, replace(dialect, delimiter="comma"), whole=True)
    has_one_heading = sheet.width == 2 and is_text(top.cells[0]) and not top.cells[1]
    may_be_cut = sheet.grid.delimiter == "," and has_one_heading
    if may_be_cut and all(is_number(",".join(row.filled)) for row in body):
        return read_sheet(file, replace(dialect, delimiter="semicolon"), whole=True)
    return sheet


def _columns(
    sheet: Sheet, known: Observations, choices: ColumnChoices | None, *, has_header: bool
) -> list[int]:
    """The column of each read."""
    if sheet.width == known.reads and not choices:
        return list(range(sheet.width))
    if known.reads > 1:
        raise InputError(
            f"the rule judges {known.reads} reads a row, and the table has {sheet.width} "
            f"columns: choose them with {argument('cells')}"
        )
    # Beside a detector's score, "value" is what the detector looked at.
    has_score = known.edges is not None and "score" in " ".join(sheet.rows[0].cells).lower()
    headings = ["obs"] if has_score else ["obs", "value"]
    role = Role("observation", headings, words=["observation", "score"])
    table = bind_columns(sheet, [role], columns=choices, header=has_header)
    table.note_ignored()
    return [table.places["observation"]]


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
            f"know: say which with {argument('header', True)} or {argument('header', False)}"
        )
    return len(words)
