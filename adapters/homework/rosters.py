"""Tables with a row for each student, as people type them and learning platforms export them."""

import re
from collections.abc import Sequence
from dataclasses import dataclass, field, replace
from pathlib import Path

from gametoolkit import InputError, LimitError, kit
from gametoolkit.kit import Binding, ColumnChoices, Dialect, InputFile, Role, Row, Sheet, argument

from .names import plain

MAX_STUDENTS = 5000
_NO_STUDENT = "points possible"  # Canvas puts this row under its header
_HEADER_WORDS = {"student", "students", "name", "names", "full", "of", "your"}
_HEADER_WORDS |= {"first", "last", "given", "family", "surname"}
_DELIMITERS = "\t;,"
_MOST_MARKS_IN_A_PHRASE = 2  # a line with more commas, semicolons or tabs is a row of cells


def _are_names(cells: Sequence[str]) -> bool:
    """Say whether at most half of the cells are addresses, numbers or dates."""
    codes = ["@" in cell or cell[:1].isdigit() for cell in cells if cell]
    return 2 * sum(codes) <= len(codes)


_FULL_NAME = ["students", "full name", "student name", "your name"]
_FIRST_NAME = ["given names", "first names", "first", "given", "vorname", "prénom", "nombre"]
_LAST_NAME = ["last", "family", "nachname", "nom", "nom de famille", "apellido", "apellidos"]
# The ways to name a student, the best first. Beside one half of a name, "Name" is the other half.
NAME_LAYOUTS = [
    [Role("student", _FULL_NAME, fits=_are_names)],
    [
        Role(
            "first_name",
            ["given name", "forename", *_FIRST_NAME, "name"],
            words=["first name", "given name"],
        ),
        Role(
            "last_name",
            ["surname", "family name", *_LAST_NAME, "name"],
            words=["last name", "surname", "family name"],
        ),
    ],
    [Role("student", ["name", "names"], words=["name"], holds="names", fits=_are_names)],
]


@dataclass(frozen=True)
class Student:
    """`details` are the row's other cells, such as an id, under their headings."""

    name: str
    details: dict[str, str] = field(default_factory=dict)


def read_students(
    path: Path, dialect: Dialect, columns: ColumnChoices | None = None
) -> list[Student]:
    with kit.reading(path, dialect.encoding) as file:
        sheet = read_phrases(file, dialect)
        table, name_columns = _bound(sheet, columns)
        carried = _carried(table, name_columns)
        students = []
        lines: dict[str, int] = {}
        for row in table.rows:
            name = name_in(sheet, row, name_columns)
            if plain(name) in ("", _NO_STUDENT):
                kit.note(f"Skipped row {row.line}, which names no student.")
                continue
            earlier = lines.setdefault(plain(name), row.line)
            if earlier != row.line:
                raise InputError(
                    f"rows {earlier} and {row.line} name one student, {name[:40]!r}: delete one, "
                    "or add a number to one"
                )
            students.append(Student(name, details_in(table, row, carried)))
    if not 0 < len(students) <= MAX_STUDENTS:
        raise LimitError(f"a class has 1 to {MAX_STUDENTS:,} students, not {len(students):,}")
    return students


def read_phrases(file: InputFile, dialect: Dialect) -> Sheet:
    """Read a table whose cells are full of spaces and commas, which mislead the usual guess.

    The header has few of those, so its commonest delimiter overrules a space, or one that it lacks.
    """
    sheet = kit.read_sheet(file, dialect, whole=True)
    guess = sheet.grid.delimiter
    if dialect.delimiter or not guess:
        return sheet
    header = next((line for line in file.text.split("\n") if re.search("[\t;,]", line)), ",")
    commonest = max(_DELIMITERS, key=header.count)
    header_disagrees = guess not in header and header.count(commonest) > _MOST_MARKS_IN_A_PHRASE
    if guess == " " or header_disagrees:
        return kit.read_sheet(file, replace(dialect, delimiter=commonest), whole=True)
    return sheet


def columns_of_the_name(table: Binding) -> list[int]:
    roles = ["student"] if "student" in table.places else ["first_name", "last_name"]
    return [table.places[role] for role in roles]


def name_in(sheet: Sheet, row: Row, columns: Sequence[int]) -> str:
    parts = [sheet.text(row, column).split() for column in columns]
    if len(parts) == 2:  # beside "First name", "Name" may be the whole one after all
        shorter, longer = sorted(parts, key=len)
        if set(shorter) < set(longer):
            parts = [longer]
    return " ".join(word for part in parts for word in part)


def details_in(table: Binding, row: Row, columns: Sequence[int]) -> dict[str, str]:
    """Return a row's cells by heading. A column without one of its own is called by its number."""
    sheet = table.sheet
    details: dict[str, str] = {}
    for column in columns:
        heading = sheet.text(table.header, column) if table.header else ""
        if not heading or heading in details:
            heading = f"{heading} column {sheet.columns[column] + 1}".strip()
        details[heading] = sheet.text(row, column)
    return details


def _carried(table: Binding, name_columns: Sequence[int]) -> list[int]:
    """Return the columns to pass on. A grade book with a name's halves apart wants them back."""
    if "first_name" in table.places:
        return list(range(table.sheet.width))
    return [column for column in range(table.sheet.width) if column not in name_columns]


def _bound(sheet: Sheet, columns: ColumnChoices | None) -> tuple[Binding, list[int]]:
    """Return the table, and the columns that make up a name."""
    _skip_title(sheet)
    top, *body = sheet.rows
    is_about_names = _HEADER_WORDS.issuperset(plain(" ".join(top.cells)).split())
    if not columns and is_about_names and len(_columns_with_names(sheet, body)) == sheet.width:
        # Such a table holds only names, and a comma may have cut one in two.
        kit.note(f"Read row {top.line} as the header.", warn=False)
        return Binding(sheet, places={}, header=top, rows=body), list(range(sheet.width))
    if columns or kit.has_header(sheet, *NAME_LAYOUTS, under_titles=True):
        table = kit.bind_columns(sheet, *NAME_LAYOUTS, columns=columns, under_titles=True)
        return table, columns_of_the_name(table)
    name_columns = _columns_with_names(sheet, sheet.rows)
    kit.note(
        f"The list has no header, so the first student is {name_in(sheet, top, name_columns)!r}. "
        f"If that is wrong, say {argument('columns', {'student': 'HEADING'})}, or its number."
    )
    return Binding(sheet, places={}, header=None, rows=sheet.rows), name_columns


def _skip_title(sheet: Sheet) -> None:
    """Drop a title, which is a single cell above the list's only blank row."""
    top, *body = sheet.rows
    gaps = [row.after_gap for row in body]
    if len(top.filled) == 1 and len(body) > 1 and gaps[0] and not any(gaps[1:]):
        kit.note(f"Skipped row {top.line} as a title: {top.filled[0][:60]!r}.")
        sheet.keep_rows(body)


def _columns_with_names(sheet: Sheet, rows: Sequence[Row]) -> list[int]:
    """Return all columns but those that have an address, a number or a date in every row."""
    found = []
    for column in range(sheet.width):
        if any(_are_names([row.cells[column]]) for row in rows):
            found.append(column)
    return found if found else list(range(sheet.width))
