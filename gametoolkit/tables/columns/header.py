"""Which row of a table is its header, if any is."""

from collections.abc import Sequence

from ..cells import is_figure, is_number, is_text
from ..headings import bare
from ..sheet import Sheet
from ..splitting.grid import Row
from .roles import ColumnChoices, Role

_MOST_TITLES = 20  # rows in which a header under titles is looked for
_SAMPLE = 200  # rows that are enough to tell what stands under a heading


def find_header(
    sheet: Sheet, layouts: Sequence[Sequence[Role]], choices: ColumnChoices, *, under_titles: bool
) -> int | None:
    """Return the index of the header among the sheet's rows, or None if there is no header.

    It is the first row that names the needed roles, or else one that looks like a header.
    """
    rows = sheet.rows[: _MOST_TITLES if under_titles else 1]
    for place, row in enumerate(rows):
        if any(_names_all_needed(row, roles, choices) for roles in layouts):
            return place
    # A title is a single cell.
    place = next((place for place, row in enumerate(rows) if len(row.filled) > 1), 0)
    row = sheet.rows[place]
    below = sheet.rows[place + 1 : place + 1 + _SAMPLE]
    headings = {bare(role.name) for roles in layouts for role in roles}
    headings |= {bare(choice) for choice in choices.values() if isinstance(choice, str)}
    return place if _has_one_of(headings, row, below) or _stands_out(row, below) else None


def _names_all_needed(row: Row, roles: Sequence[Role], choices: ColumnChoices) -> bool:
    """Say whether the row has a heading for each needed role."""
    needed = [role for role in roles if role.needed]
    cells = set(map(bare, row.filled))
    for role in needed:
        choice = choices.get(role.name)
        headings = [bare(choice)] if isinstance(choice, str) else role.usual
        if not cells.isdisjoint(headings):
            continue
        # One word alone proves little: "Student One" is a name.
        if len(needed) == 1 or not any(map(role.words_in, row.filled)):
            return False
    return len(row.filled) >= len(needed) > 0


def _has_one_of(headings: set[str], row: Row, below: Sequence[Row]) -> bool:
    """Say whether the row has one of the headings, and not as a label that comes again below."""
    return any(
        bare(cell) in headings and all(other.cells[column] != cell for other in below)
        for column, cell in enumerate(row.cells)
    )


def _stands_out(row: Row, below: Sequence[Row]) -> bool:
    """Say whether the row has only words, and one stands over numbers, dates or addresses."""
    if any(map(is_figure, row.cells)):
        pandas_default_header = ["", *map(str, range(len(row.cells) - 1))]
        return row.cells == pandas_default_header
    for column, cell in enumerate(row.cells):
        under = [other.cells[column] for other in below if other.cells[column]]
        is_over_numbers = 2 * sum(map(is_number, under)) >= len(under)
        is_over_codes = len(row.cells) > 1 and not _is_code(cell) and all(map(_is_code, under))
        if is_text(cell) and under and (is_over_numbers or is_over_codes):
            return True
    return False


def _is_code(cell: str) -> bool:
    """Say whether a cell is like an address, a number or a date."""
    return "@" in cell or cell[:1].isdigit()
