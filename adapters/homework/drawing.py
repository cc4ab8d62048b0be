"""Which problems a student gets."""

import random
from collections.abc import Sequence

from gametoolkit import kit

from .key import Entry, Key
from .names import file_stem, plain
from .problems import KINDS
from .rosters import Student


def new_entries(students: Sequence[Student], seed: int, earlier: Sequence[Entry]) -> list[Entry]:
    """Entries for students who join the `earlier` ones."""
    entries = list[Entry]()
    for number, student in enumerate(students, len(earlier) + 1):
        source = _source(seed, student.name)
        problems = [kind.drawn(source) for kind in KINDS]
        sheet = f"{number:03}-{file_stem(student.name)}.html"
        entries.append(Entry(student.name, sheet, student.details, problems))
        kit.report_progress(len(entries) / len(students))
    return entries


def was_made_with(key: Key, seed: int) -> bool:
    """A key without its seed shows it in each student's first problem, which is the first draw."""
    if key.seed is not None:
        return key.seed == seed
    return all(
        KINDS[0].drawn(_source(seed, entry.name)) == entry.problems[0] for entry in key.entries[:3]
    )


def _source(seed: int, name: str) -> random.Random:
    return random.Random(f"{seed} {plain(name)}")
