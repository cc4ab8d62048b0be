"""A whole class: its names, its sheets and key, and its marks."""

import random
from dataclasses import asdict
from difflib import get_close_matches
from pathlib import Path
from typing import Any

from gametoolkit import InputError, kit
from gametoolkit.kit import ColumnChoices, Dialect, Report, Role, Summary, Table

from .marking import mark
from .names import file_stem, plain
from .problems import KINDS, Problem
from .rosters import NAME_LAYOUTS, columns_of_the_name, name_in, read_phrases

FORMAT, VERSION = "gametoolkit-homework", 1
_PROBLEM_ROLES = [
    Role(kind.name, [f"problem {number}", f"question {number}", f"q{number}"], words=[kind.name])
    for number, kind in enumerate(KINDS, 1)
]
_HOW = "Answer with chances in the order asked, as fractions or to two decimals: 1/3 2/3."


def write_homework(names: list[str], seed: int, folder: Path) -> list[Path]:
    """A sheet depends on the seed and the name alone, so a late student changes no other."""
    try:
        (folder / "sheets").mkdir(parents=True, exist_ok=True)
    except OSError as error:
        raise InputError(f"cannot make the folder {folder}: {error.strerror}") from None
    sheets, stored, key = list[Path](), {}, list[Any]()
    for number, name in enumerate(names, 1):
        source = random.Random(f"{seed} {plain(name)}")
        problems = [kind.drawn(source) for kind in KINDS]
        stored[name] = [asdict(each) for each in problems]  # type: ignore[call-overload]
        sheets.append(folder / "sheets" / f"{number:03}-{file_stem(name)}.html")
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


def marks(key: Path, answers: Path, dialect: Dialect, choices: ColumnChoices) -> Table:
    """A row for each row of answers, and one for each student who has none."""
    with kit.blaming(key):
        stored = kit.read_document(key, FORMAT, VERSION)["students"]
    known = {plain(name): name for name in stored}
    rows, seen = list[list[object]](), set()
    with kit.reading(answers, dialect.encoding) as file:
        sheet = read_phrases(file, dialect)
        layouts = [[*naming, *_PROBLEM_ROLES] for naming in NAME_LAYOUTS]
        table = kit.bind_columns(sheet, *layouts, columns=choices, header=True, under_titles=True)
    columns = [table.places[kind.name] for kind in KINDS]
    for row in table.rows:
        given = name_in(sheet, row, columns_of_the_name(table))
        if (name := known.get(plain(given))) is None:
            near = [known[each] for each in get_close_matches(plain(given), known, 1)]
            rows.append(
                [
                    given,
                    None,
                    f"row {row.line}: not in the key" + "".join(f"; is it {n}?" for n in near),
                ]
            )
            continue
        problems = [kind(**terms) for kind, terms in zip(KINDS, stored[name], strict=True)]
        found = {
            problem.name: mark(problem, sheet.text(row, at))
            for problem, at in zip(problems, columns, strict=True)
        }
        remarks = [f"{kind}: {given.why}" for kind, given in found.items() if given.why]
        if any(
            cell and not heading
            for cell, heading in zip(row.cells, sheet.rows[0].cells, strict=True)
        ):
            remarks.insert(0, "the row has cells to spare, so its commas may lack quotes")
        remarks += [f"a further row ({row.line}) of this student"] * (name in seen)
        seen.add(name)
        rows.append([name, sum(given.points or 0 for given in found.values()), "; ".join(remarks)])
    rows += [[name, 0, "no answers"] for name in stored if name not in seen]
    return Table(["student", "marks", "remarks"], rows, None)
