"""A table of answers, with a row for each time that a student handed in."""

from dataclasses import dataclass
from pathlib import Path

from gametoolkit import kit
from gametoolkit.kit import ColumnChoices, Dialect, Role

from .problems import KINDS
from .rosters import NAME_LAYOUTS, columns_of_the_name, details_in, name_in, read_phrases

# Blackboard has the question's text under "Question 1", so "Answer 1" comes first.
_NUMBERED = ("answer", "response", "problem", "question", "q")
_PROBLEM_ROLES = [
    Role(kind.name, [f"{word} {number}" for word in _NUMBERED], words=[kind.name])
    for number, kind in enumerate(KINDS, 1)
]
_LAYOUTS = [[*naming, *_PROBLEM_ROLES] for naming in NAME_LAYOUTS]


@dataclass(frozen=True)
class Submission:
    """One row. `details` are its other cells, and spare cells are those under no heading."""

    line: int
    name: str
    answers: list[str]
    details: dict[str, str]
    has_spare_cells: bool


def read_submissions(
    path: Path, dialect: Dialect, columns: ColumnChoices | None = None
) -> list[Submission]:
    with kit.reading(path, dialect.encoding) as file:
        sheet = read_phrases(file, dialect)
        table = kit.bind_columns(sheet, *_LAYOUTS, columns=columns, header=True, under_titles=True)
    name_columns = columns_of_the_name(table)
    headings = sheet.rows[0].cells
    carried = [column for column in table.others if headings[column]]
    spare = [column for column in table.others if column > 0 and not headings[column]]
    return [
        Submission(
            line=row.line,
            name=name_in(sheet, row, name_columns),
            answers=[sheet.text(row, table.places[kind.name]) for kind in KINDS],
            details=details_in(table, row, carried),
            has_spare_cells=any(row.cells[column] for column in spare),
        )
        for row in table.rows
    ]
