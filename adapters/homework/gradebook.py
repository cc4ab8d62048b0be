"""A class's marks."""

from difflib import get_close_matches
from pathlib import Path

from gametoolkit import kit
from gametoolkit.kit import ColumnChoices, Dialect, Role, Table

from .key import read_key
from .marking import mark
from .names import plain
from .problems import KINDS
from .rosters import NAME_LAYOUTS, columns_of_the_name, name_in, read_phrases

_PROBLEM_ROLES = [
    Role(kind.name, [f"problem {number}", f"question {number}", f"q{number}"], words=[kind.name])
    for number, kind in enumerate(KINDS, 1)
]


def marks(key: Path, answers: Path, dialect: Dialect, choices: ColumnChoices) -> Table:
    """A row for each row of answers, and one for each student who has none."""
    stored = {entry.name: entry.problems for entry in read_key(key).entries}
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
        problems = stored[name]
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
