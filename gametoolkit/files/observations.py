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
from ..tables.listings import listing
from ..tables.sheet import Sheet
from ..tables.splitting.grid import Row

_HEADING = re.compile(r"(observations?|obs|values?|scores?|reads?)[ _]?\d*", re.IGNORECASE)
_MOST_HEADINGS = 20  # rows of titles and headings above the first observation


def read_observations(
    path: PathLike,
    known: Observations,
    dialect: Dialect,
    header: bool | None = None,
    choices: ColumnChoices | None = None,
) -> list[list[object]]:
    """Return the reads of each row, for a rule whose observations are `known`.

    Only headings are skipped, since any other odd row may be what the rule should alarm on.
    """
    with reading(path, dialect.encoding) as file:
        sheet = read_sheet(file, dialect, whole=True)
        if known.reads == 1 and not dialect.delimiter:
            sheet = _uncut(sheet, file, dialect, known)
        if header is None and any(isinstance(choice, str) for choice in (choices or {}).values()):
            header = True  # the user has named a heading
        has_header = header is not False and _drop_titles(sheet, known, insist=bool(header))
        columns = _columns(sheet, known, choices, has_header=has_header)
        rows = sheet.rows[1:] if has_header else sheet.rows
        _note_blanks(sheet, rows, columns)
        return [[_observation(sheet, row, column, known) for column in columns] for row in rows]


def _observation(sheet: Sheet, row: Row, column: int, known: Observations) -> object:
    if sheet.is_number(row, column) and row.cells[column] not in known.names:
        return sheet.number(row, column)
    return sheet.text(row, column)


def _note_blanks(sheet: Sheet, rows: list[Row], columns: list[int]) -> None:
    gaps = [above.line + 1 for above, below in pairwise(sheet.rows) if below.after_gap]
    if gaps:
        note(f"No verdict for the blank row {listing(gaps, more='')}.")
    incomplete = [row.line for row in rows if not all(row.cells[column] for column in columns)]
    if incomplete:
        note(f"A blank observation alarms, in row {listing(incomplete, more='')}.")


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
    """Return the column of each read."""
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


def _drop_titles(sheet: Sheet, known: Observations, *, insist: bool) -> bool:
    """Drop the rows above the header, and say whether there is one. With `insist`, there is."""
    count = _count_headings(sheet, known, insist=insist)
    if count == 0:
        return False
    for row in sheet.rows[:count]:
        note(f"Read row {row.line} as a title or header: {' '.join(row.filled)[:60]!r}.")
    sheet.keep_rows(sheet.rows[count - 1 :])
    return True


def _count_headings(sheet: Sheet, known: Observations, *, insist: bool) -> int:
    """Count the rows that stand above the first observation."""
    names = {name.strip() for name in known.names}

    def has_only_unknown_words(row: Row) -> bool:
        return all(is_text(cell) and cell not in names for cell in row.filled)

    rows_of_words = list(takewhile(has_only_unknown_words, sheet.rows[:_MOST_HEADINGS]))
    for count, row in enumerate(rows_of_words, 1):
        if any(map(_HEADING.fullmatch, row.filled)):
            return count
    if insist:
        return 1
    if sheet.is_cut or len(rows_of_words) in (0, len(sheet.rows)):
        return 0
    known_words = sum(as_number(name) is None for name in names)
    expects_numbers = known.edges is not None or 2 * known_words < len(names)
    if not expects_numbers:
        raise InputError(
            f"row {rows_of_words[0].line} could be a heading, or an observation that the rule "
            f"does not know: say which with {argument('header', True)} or "
            f"{argument('header', False)}"
        )
    return len(rows_of_words)
