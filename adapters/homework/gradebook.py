"""A class's marks: from a table of answers to a table for the grade book."""

import re
from collections import defaultdict
from collections.abc import Sequence
from dataclasses import dataclass, field
from pathlib import Path
from typing import Any

from gametoolkit import InputError, kit
from gametoolkit.kit import Report, Result, Table, argument

from .key import Entry, Key
from .marking import mark
from .names import NameIndex
from .problems import KINDS
from .submissions import Submission

_PROBLEMS = [kind.name for kind in KINDS]
_OUR_HEADINGS = ["student", "marks", "remarks", *_PROBLEMS]
_MARKS_HEADER = re.compile(r"student\W+marks\W+remarks")
_FIGURE = re.compile(r"-|-?[0-9][0-9.,:/% ]*")  # Moodle writes a dash for no grade


@dataclass(frozen=True)
class Grade:
    """One student's row. `points` lacks the problems whose answer could not be read."""

    student: str
    total: int | None
    points: dict[str, int]
    remarks: list[str]
    details: dict[str, str]
    unreadable: dict[str, str] = field(default_factory=dict)


@dataclass(frozen=True)
class Gradebook(Result):
    grades: list[Grade]

    def table(self) -> Table:
        """Return the marks: our columns, and then those of the class list and of the answers."""
        carried = dict.fromkeys(heading for grade in self.grades for heading in grade.details)
        rows = [
            [
                grade.student,
                grade.total,
                "; ".join(grade.remarks),
                *map(grade.points.get, _PROBLEMS),
                *(grade.details.get(heading, "") for heading in carried),
            ]
            for grade in self.grades
        ]
        return Table([*_OUR_HEADINGS, *carried], rows, max_rows=None)

    def unreadable(self) -> Table:
        rows = [
            [grade.student, problem, answer]
            for grade in self.grades
            for problem, answer in grade.unreadable.items()
        ]
        return Table(["student", "problem", "answer"], rows, max_rows=None)

    def report(self) -> Report:
        rows = [
            [
                grade.student,
                *map(grade.points.get, _PROBLEMS),
                grade.total,
                "; ".join(grade.remarks),
            ]
            for grade in self.grades
        ]
        parts: Report = [Table(["student", *_PROBLEMS, "marks", "remarks"], rows, max_rows=None)]
        unreadable = self.unreadable()
        if unreadable.rows:
            parts.append("These answers could not be read, and have no mark yet. Look at them:")
            parts.append(unreadable)
        return parts

    def as_dict(self) -> dict[str, Any]:
        return {
            "marks": self.table().as_dict()["rows"],
            "unreadable": self.unreadable().as_dict()["rows"],
        }


def mark_class(key: Key, submissions: Sequence[Submission]) -> Gradebook:
    """Grade each student of the key, and add a row for each name that the key lacks."""
    entries = {entry.name: entry for entry in key.entries}
    index = NameIndex(list(entries))
    name_in_key = index.matches([submission.name for submission in submissions])
    handed_in = defaultdict[str, list[Submission]](list)
    for submission in submissions:
        if submission.name in name_in_key:
            handed_in[name_in_key[submission.name]].append(submission)

    grades = []
    for done, submission in enumerate(submissions):
        kit.report_progress(done / len(submissions))
        name = name_in_key.get(submission.name)
        if name is None:
            grades.append(_unknown(submission, index))
        elif submission is handed_in[name][0]:
            grades.append(_graded(entries[name], handed_in[name], index))
    grades += [_absent(entry) for entry in key.entries if entry.name not in handed_in]
    return Gradebook(grades)


def _graded(entry: Entry, handed_in: Sequence[Submission], index: NameIndex) -> Grade:
    last = handed_in[-1]
    remarks = []
    if len(handed_in) > 1:
        remarks.append(f"of {len(handed_in)} rows the last counts, row {last.line}")
    if not index.has(last.name):
        remarks.append(f"answered as {last.name}")
    if last.has_spare_cells:
        remarks.append("the row has cells to spare, so its commas may lack quotes")
    points = {}
    unreadable = {}
    for problem, answer in zip(entry.problems, last.answers, strict=True):
        given = mark(problem, answer)
        if given.points is None:
            unreadable[problem.name] = answer
        else:
            points[problem.name] = given.points
        if given.why:
            remarks.append(f"{problem.name}: {given.why}")
    return Grade(
        student=entry.name,
        total=sum(points.values()),
        points=points,
        remarks=remarks,
        details=_joined(listed=entry.details, answered=last.details),
        unreadable=unreadable,
    )


def _absent(entry: Entry) -> Grade:
    return Grade(
        student=entry.name,
        total=0,
        points=dict.fromkeys(_PROBLEMS, 0),
        remarks=["no answers"],
        details=_joined(listed=entry.details, answered={}),
    )


def _unknown(submission: Submission, index: NameIndex) -> Grade:
    remarks = [f"row {submission.line}: not in the key"]
    if nearest := index.nearest(submission.name):
        remarks.append(f"is it {nearest}?")
    details = _joined(listed={}, answered=submission.details)
    return Grade(student=submission.name, total=None, points={}, remarks=remarks, details=details)


def _joined(*, listed: dict[str, str], answered: dict[str, str]) -> dict[str, str]:
    """Join the cells of the class list and of the answers, and rename any that would hide one."""
    details: dict[str, str] = {}
    for source, cells in (("class list", listed), ("answers", answered)):
        for heading, cell in cells.items():
            is_taken = heading.lower() in _OUR_HEADINGS or details.get(heading, cell) != cell
            if not is_taken:
                details[heading] = cell
            elif cell:
                details[f"{heading} ({source})"] = cell
    return details


@dataclass(frozen=True)
class _Figure:
    """An id or a grade, to be written as it came. A string would get a leading apostrophe."""

    text: str

    def __str__(self) -> str:
        return self.text


def write_marks(path: Path, gradebook: Gradebook) -> None:
    _require_no_answers_in(path)
    table = gradebook.table()
    rows = [
        [
            _Figure(cell) if isinstance(cell, str) and _FIGURE.fullmatch(cell) else cell
            for cell in row
        ]
        for row in table.rows
    ]
    kit.write_table(path, Table(table.headers, rows))


def _require_no_answers_in(path: Path) -> None:
    """Refuse to replace any table but one of marks, since answers may have any headings."""
    if not path.is_file():
        return
    try:
        text = path.read_bytes().decode(errors="ignore").replace("\0", "")
    except OSError as error:
        raise InputError(f"cannot tell whether {path} holds answers: {error.strerror}") from None
    if len(text.strip().splitlines()) > 1 and not _MARKS_HEADER.search(text):
        raise InputError(
            f"{path} is no table of marks, and may hold answers: choose another {argument('path')}"
        )
