"""The folder that `make` fills. Students are only ever added to it."""

import re
import sys
from collections.abc import Sequence
from pathlib import Path

from gametoolkit import InputError, LimitError, kit
from gametoolkit.kit import Table, argument

from .drawing import new_entries, was_made_with
from .key import Entry, Key, read_key, write_key
from .names import NameIndex
from .pages import write_all_sheets, write_sheet, write_worked_key
from .problems import KINDS
from .rosters import MAX_STUDENTS, Student

_MOST_LISTED = 5
_ID_HEADING = re.compile(r"\bid\b|mail|username", re.IGNORECASE)


def add_students(students: Sequence[Student], seed: int, folder: Path) -> list[Path]:
    """Give a sheet to each student who has none, and return the sheets of all `students`."""
    earlier = _earlier_entries(folder, seed)
    name_in_key = _known_names(students, earlier)
    late = [student for student in students if student.name not in name_in_key]
    if len(earlier) + len(late) > MAX_STUDENTS:
        raise LimitError(
            f"a key holds up to {MAX_STUDENTS:,} students: choose another {argument('folder')}"
        )
    added = new_entries(late, seed, earlier)
    entries = [*earlier, *added]
    try:
        (folder / "sheets").mkdir(parents=True, exist_ok=True)
    except OSError as error:
        raise InputError(f"cannot make the folder {folder}: {error.strerror}") from None

    # The key comes first, so that no sheet ever exists that it does not know.
    if added:
        write_key(folder / "key.json", Key(seed, entries))
    _write_sheets(folder / "sheets", earlier, added)
    write_all_sheets(folder / "all-sheets.html", entries)
    write_worked_key(folder / "key.html", entries)
    _write_blank_answers(folder / "answers.csv", entries, has_grown=bool(added))
    if earlier:
        kit.note(f"Added {len(added)} to the {len(earlier)} in the key, whose problems stay.")
    sheets = {entry.name: folder / "sheets" / _file_name(entry) for entry in entries}
    return [sheets[name_in_key.get(student.name, student.name)] for student in students]


def _earlier_entries(folder: Path, seed: int) -> list[Entry]:
    path = folder / "key.json"
    if not path.exists():
        if any(folder.glob("sheets/*.html")):
            raise InputError(
                f"{folder} holds sheets, but not their key.json: put the key back, or choose "
                f"another {argument('folder')} for new homework"
            )
        return []
    key = read_key(path, to_update=True)
    if not was_made_with(key, seed):
        raise InputError(
            f"{path} was made with another seed: give that seed to add students, or choose "
            f"another {argument('folder')} for new homework"
        )
    return key.entries


def _known_names(students: Sequence[Student], earlier: Sequence[Entry]) -> dict[str, str]:
    """Return the name that the key has for each student who is in it already."""
    index = NameIndex([entry.name for entry in earlier])
    known = index.matches([student.name for student in students])
    details = {entry.name: entry.details for entry in earlier}
    for student in students:
        name = known.get(student.name)
        if name is None:
            continue
        other_id = _differing_id(student.details, details[name])
        if other_id or not index.has(student.name):
            doubt = f", although the {other_id!r} differs" if other_id else ""
            kit.note(
                f"Took {student.name!r} for {name!r} of the key{doubt}. If they are two students, "
                "add a number to the new one's name."
            )
    return known


def _differing_id(listed: dict[str, str], stored: dict[str, str]) -> str | None:
    """Return the heading of an id or address that differs. Unlike grades, those never change."""
    for heading, cell in listed.items():
        if _ID_HEADING.search(heading) and cell and stored.get(heading, "") not in ("", cell):
            return heading
    return None


def _file_name(entry: Entry) -> str:
    """Return a sheet's name without letters that the locale lacks. Its number keeps it apart."""
    encoding = sys.getfilesystemencoding()
    return entry.sheet.encode(encoding, "ignore").decode(encoding)


def _write_sheets(folder: Path, earlier: Sequence[Entry], added: Sequence[Entry]) -> None:
    lost = [entry for entry in earlier if not (folder / _file_name(entry)).exists()]
    for entry in [*lost, *added]:
        write_sheet(folder / _file_name(entry), entry)
    ours = {_file_name(entry) for entry in [*earlier, *added]}
    strays = sorted(path.name for path in folder.glob("*.html") if path.name not in ours)
    if strays:
        more = " and more" if len(strays) > _MOST_LISTED else ""
        kit.note(f"The key cannot mark {', '.join(strays[:_MOST_LISTED])}{more} in {folder}.")


def _write_blank_answers(path: Path, entries: Sequence[Entry], *, has_grown: bool) -> None:
    if not path.exists():
        headers = ["student", *(kind.name for kind in KINDS)]
        kit.write_table(path, Table(headers, [[entry.name, "", "", ""] for entry in entries]))
    elif has_grown:
        kit.note(f"Left {path} as it is, since it may hold answers. Add the new students' rows.")
