"""Which row of a table is its header, if any is."""

from collections.abc import Sequence

from ..cells import is_figure, is_number, is_text
from ..headings import bare
from ..sheet import Sheet
from ..splitting.grid import Row
from .roles import ColumnChoices, Role

_MOST_TITLES = 20
_SAMPLE = 200


def find_header(
    sheet: Sheet, layouts: Sequence[Sequence[Role]], choices: ColumnChoices, *, under_titles: bool
) -> int | None:
    """The place of the first row that names the needed roles, or else that looks like a header."""
    rows = sheet.rows[: _MOST_TITLES if under_titles else 1]
    for place, row in enumerate(rows):
        if any(_names_all_needed(row, roles, choices) for roles in layouts):
            return place
    # A title is a single cell.
    place = next((place for place, row in enumerate(rows) if len(row.filled) > 1), 0)
    row, below = sheet.rows[place], sheet.rows[place + 1 : place + 1 + _SAMPLE]
    headings = {bare(role.name) for roles in layouts for role in roles}
    headings |= {bare(choice) for choice in choices.values() if isinstance(choice, str)}
    return place if _has_one_of(headings, row, below) or _stands_out(row, below) else None


def _names_all_needed(row: Row, roles: Sequence[Role], choices: ColumnChoices) -> bool:
    needed = [role for role in roles if role.needed]
    cells = set(map(bare, row.filled))
    for role in needed:
        choice = choices.get(role.name)
        is_whole = not cells.isdisjoint([bare(choice)] if isinstance(choice, str) else role.usual)
        # One word alone proves little: "Student One" is a name.
        if not is_whole and not (len(needed) > 1 and any(map(role.words_in, row.filled))):
            return False
    return len(row.filled) >= len(needed) > 0


def _has_one_of(headings: set[str], row: Row, below: Sequence[Row]) -> bool:
    """A cell that comes again under itself, like the label "attack", is no heading."""
    return any(
        bare(cell) in headings and all(other.cells[column] != cell for other in below)
        for column, cell in enumerate(row.cells)
    )


def _stands_out(row: Row, below: Sequence[Row]) -> bool:
    """Whether the row has only words, and one of them stands over numbers, dates or addresses."""
    if any(map(is_figure, row.cells)):  # only pandas' own headings are sure
        return row.cells == ["", *map(str, range(len(row.cells) - 1))]
    for column, cell in enumerate(row.cells):
        under = [other.cells[column] for other in below if other.cells[column]]
        is_over_numbers = 2 * sum(map(is_number, under)) >= len(under)
        is_over_codes = len(row.cells) > 1 and not _is_code(cell) and all(map(_is_code, under))
        if is_text(cell) and under and (is_over_numbers or is_over_codes):
            return True
    return False


def _is_code(cell: str) -> bool:
    return "@" in cell or cell[:1].isdigit()
