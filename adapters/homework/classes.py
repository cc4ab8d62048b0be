"""A whole class: its names, its sheets and key, and its marks."""

import random
import re
import unicodedata
from dataclasses import asdict, replace
from difflib import get_close_matches
from pathlib import Path
from typing import Any

from gametoolkit import InputError, LimitError, kit
from gametoolkit.kit import Dialect, Report, Summary, Table

from .marking import mark
from .problems import KINDS, Problem

FORMAT, VERSION, MAX_STUDENTS = "gametoolkit-homework", 1, 5000
_HEADINGS = ("student", "students", "name", "names", "full name")
_HEADER_WORDS = {*" ".join(_HEADINGS).split(), "first", "last", "given", "family", "surname"}
_HOW = "Answer with chances in the order asked, as fractions or to two decimals: 1/3 2/3."


def read_students(path: Path, dialect: Dialect) -> list[str]:
    with kit.reading(path, dialect.encoding) as file:
        sheet = kit.read_sheet(file, dialect, whole=True)
        column, top = sheet.find(*_HEADINGS), sheet.rows[0]
        if sheet.grid.delimiter == " ":  # "Student One" is a name, and no header
            column = None
        has_header = column is not None or {*_plain(" ".join(top.filled)).split()} <= _HEADER_WORDS
        if has_header:
            kit.note(f"Read row {top.line} as the header.")
        # Spaces and commas cut a name into cells, which only a header can tell apart.
        is_own = column is not None and len(top.filled) > 1
        names, lines = [], dict[str, int]()
        for row in sheet.rows[has_header:]:
            names.append((is_own and sheet.text(row, column or 0)) or " ".join(row.filled))
            if (earlier := lines.setdefault(_plain(names[-1]), row.line)) != row.line:
                raise InputError(
                    f"rows {earlier} and {row.line} name one student: add a number to one"
                )
    if not 0 < len(names) <= MAX_STUDENTS:
        raise LimitError(f"a class has 1 to {MAX_STUDENTS:,} students, not {len(names):,}")
    return names


def _plain(name: str) -> str:
    return " ".join(unicodedata.normalize("NFKC", name).casefold().replace(",", " ").split())


def write_homework(names: list[str], seed: int, folder: Path) -> list[Path]:
    """A sheet depends on the seed and the name alone, so a late student changes no other."""
    try:
        (folder / "sheets").mkdir(parents=True, exist_ok=True)
    except OSError as error:
        raise InputError(f"cannot make the folder {folder}: {error.strerror}") from None
    sheets, stored, key = list[Path](), {}, list[Any]()
    for number, name in enumerate(names, 1):
        source = random.Random(f"{seed} {_plain(name)}")
        problems = [kind.drawn(source) for kind in KINDS]
        stored[name] = [asdict(each) for each in problems]  # type: ignore[call-overload]
        letters = unicodedata.normalize("NFKD", name).encode("ascii", "ignore").decode()
        stem = re.sub(r"\W+", "-", letters)[:40]  # for any file system
        sheets.append(folder / "sheets" / f"{number:03}-{stem}.html")
        _write(sheets[-1], f"Homework for {name}", [("", [_HOW]), *map(_section, problems)])
        key += [(f"{name}: {each.name}", [*each.statement(), *_worked(each)]) for each in problems]
        kit.report_progress(number / len(names))
    _write(folder / "key.html", "Key", key)
    kit.write_document(folder / "key.json", FORMAT, VERSION, {"students": stored})
    if (answers := folder / "answers.csv").exists():
        kit.note(f"Left {answers} as it is, since it may hold answers.")
    else:
        headers = ["student", *(kind.name for kind in KINDS)]
        kit.write_table(answers, Table(headers, [[name, "", "", ""] for name in names]))
    return sheets


def _section(problem: Problem) -> tuple[str, Report]:
    return problem.name.capitalize(), problem.statement()


def _worked(problem: Problem) -> list[str]:
    best = problem.best()
    return [
        *problem.steps(),
        f"Answer: {' '.join(map(str, best))}, at a cost of {max(problem.costs(best).values())}.",
    ]


def _write(path: Path, title: str, sections: list[tuple[str, Report]]) -> None:
    kit.write_page(
        path, title, "".join(kit.html_section(name, Summary(parts, {})) for name, parts in sections)
    )


def marks(key: Path, answers: Path, dialect: Dialect) -> Table:
    """A row for each row of answers, and one for each student who has none."""
    with kit.blaming(key):
        stored = kit.read_document(key, FORMAT, VERSION)["students"]
    known = {_plain(name): name for name in stored}
    rows, seen = list[list[object]](), set()
    with kit.reading(answers, dialect.encoding) as file:
        sheet = kit.read_sheet(file, dialect, whole=True)
        if sheet.grid.delimiter == " ":  # answers are full of spaces
            sheet = kit.read_sheet(file, replace(dialect, delimiter="comma"), whole=True)
        student, columns = sheet.column(*_HEADINGS), [sheet.column(each.name) for each in KINDS]
    for row in sheet.rows[1:]:
        given = sheet.text(row, student)
        if (name := known.get(_plain(given))) is None:
            near = [known[each] for each in get_close_matches(_plain(given), known, 1)]
            rows.append(
                [
                    given,
                    None,
                    f"row {row.line}: not in the key" + "".join(f"; is it {n}?" for n in near),
                ]
            )
            continue
        problems = [kind(**terms) for kind, terms in zip(KINDS, stored[name], strict=True)]
        found = [
            (p.name, *mark(p, sheet.text(row, at))) for p, at in zip(problems, columns, strict=True)
        ]
        remarks = [f"{kind}: {why}" for kind, is_right, why in found if not is_right]
        if any(
            cell and not heading
            for cell, heading in zip(row.cells, sheet.rows[0].cells, strict=True)
        ):
            remarks.insert(0, "the row has cells to spare, so its commas may lack quotes")
        remarks += [f"a further row ({row.line}) of this student"] * (name in seen)
        seen.add(name)
        rows.append([name, sum(is_right for _, is_right, _ in found), "; ".join(remarks)])
    rows += [[name, 0, "no answers"] for name in stored if name not in seen]
    return Table(["student", "marks", "remarks"], rows, None)
