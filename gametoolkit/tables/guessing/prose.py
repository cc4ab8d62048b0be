"""The block of data, and the text around it: titles, footnotes, remarks, a player's name."""

import re
from collections import Counter
from collections.abc import Collection

from ...errors import InputError
from ...storage.inputs import InputFile
from ...support.arguments import argument
from ...support.ledger import note
from ..cells import is_figure, is_text
from ..dialect import Dialect
from ..indexes import is_numbering
from ..sheet import Sheet
from ..splitting.forms import split
from ..splitting.grid import Row

_SAMPLE = 100
_MARKED = re.compile(r"[*†‡(]|[^:]*[^\W\d]\s?:")  # as in "* rounded" and "Source: ..."
_NEARLY_A_NUMBER = re.compile(r"\W*\d[\d.,]*\s?\S*|[^\w\s]*|\w\d+")  # 3k, 12 kg, --, x4


def read_sheet(
    file: InputFile, dialect: Dialect | None = None, *, whole: bool = False, names: bool = False
) -> Sheet:
    """The table in a CSV, Markdown or literal file or a workbook.

    Its titles and footnotes are skipped with a note, unless it is wanted `whole`. In a table of
    `names`, such as a network's edges, a number is a name like any other.
    """
    dialect = dialect or Dialect()
    sheet = Sheet(split(file, dialect), dialect)
    return sheet if whole else trimmed(sheet, names=names)


def trimmed(sheet: Sheet, *, names: bool = False, is_matrix: bool = False) -> Sheet:
    if not sheet.is_cut:
        _drop_prose(sheet, set() if names else _columns_of_numbers(sheet.rows), is_matrix=is_matrix)
    for column in sorted(set(range(sheet.columns[0], sheet.columns[-1])) - set(sheet.columns))[:20]:
        note(f"Skipped column {column + 1}, which is empty.")
    return sheet


def _drop_prose(sheet: Sheet, numeric: set[int], *, is_matrix: bool) -> None:
    """Keep the rows that have the shape of the data, and the header above them."""
    rows, start, stop = sheet.rows, 0, len(sheet.rows)
    while start + 1 < stop:
        row, below = rows[start], rows[start + 1 : start + 1 + _SAMPLE]
        # Any whole numbers may be payoffs, so a matrix needs more of a sign.
        has_index = len(numeric) > 1 and _heads_an_index(row, below, in_order=is_matrix)
        if not _is_title(row, below[0], numeric - {0} if has_index else numeric):
            break
        start += 1
    for end in range(stop - 1, start, -1):
        if _is_data(row := rows[end], numeric, rows[start]):
            break
        # Straight under the table, a lone name may be a row that lost its numbers.
        is_long = len(row.filled[0].split()) > max(2, len(rows[end - 1].filled[0].split()) + 1)
        if row.after_gap or _MARKED.match(row.filled[0]) or is_long:
            stop = end
    for row in rows[:start] + rows[stop:]:
        sheet.titles.append(" ".join(row.filled))
        note(f"Skipped row {row.line} as text: {sheet.titles[-1][:60]!r}.")
    sheet.title = sheet.titles[0] if start else ""
    sheet.keep_rows(rows[start:stop])


def _heads_an_index(row: Row, below: list[Row], *, in_order: bool) -> bool:
    """Whether the row's first cell is empty above the numbers of the rows, as pandas writes it."""
    cells = [other.cells[0] for other in below if is_figure(other.cells[0])]
    return not row.cells[0] and is_numbering(cells, in_order=in_order)


def _columns_of_numbers(rows: list[Row]) -> set[int]:
    """Those that hold a figure in at least half of the rows that have any."""
    sample = rows[:: 1 + len(rows) * len(rows[0].cells) // 5000]
    found = [[at for at, cell in enumerate(row.cells) if is_figure(cell)] for row in sample]
    counts = Counter(at for places in found for at in places)
    return {at for at, count in counts.items() if 2 * count >= sum(map(bool, found))}


def _is_wording(cell: str) -> bool:
    """Text that is no payoff which we fail to read."""
    return is_text(cell) and not _NEARLY_A_NUMBER.fullmatch(cell)


def _is_data(row: Row, numeric: set[int], header: Row) -> bool:
    if not is_text(row.filled[0]):
        return True
    if not numeric:
        return len(row.filled) >= len(header.filled[: None if row.after_gap else 2])
    return len(row.filled) > 1 and not any(_is_wording(row.cells[at]) for at in numeric)


def _is_title(row: Row, below: Row, numeric: set[int]) -> bool:
    named, under = ({at for at, cell in enumerate(each.cells) if cell} for each in (row, below))
    figures, follow = (sum(is_figure(each.cells[at]) for at in numeric) for each in (row, below))
    if not is_text(row.filled[0]):
        return False
    if not numeric:
        is_short = len(named) < len(under) and all(map(is_text, below.filled))
        return is_short or len(named) == 1 < len(row.cells)
    if figures:
        return figures < len(numeric) and not follow and below.after_gap
    if follow:  # a header names most of the columns
        is_lone = len(named) == 1 and (named != numeric or below.after_gap)
        return is_lone or 2 * len(named & numeric) < len(numeric)
    return below.after_gap or not named >= under or len(set(row.filled)) < max(2, len(named))


def drop_remarks(sheet: Sheet, keep: Collection[int] = ()) -> None:
    """Drop the columns of words that stand to the right of the first numbers."""
    top, *below = sheet.rows
    numeric = [at for at in range(sheet.width) if any(is_figure(r.cells[at]) for r in below)]
    if sheet.is_cut or not numeric:
        return
    has_header, remarks = not any(map(is_figure, top.cells[1:])), []
    for at in sorted(set(range(numeric[0], sheet.width)) - {*numeric, *keep}):
        cells = [row.cells[at] for row in sheet.rows[has_header:] if row.cells[at]]
        if all(map(_is_wording, cells)) and (cells or (at > numeric[-1] and top.cells[at])):
            if at < numeric[-1] and sheet.columns[at] > sheet.columns[at - 1] + 1:
                raise InputError(
                    f"{sheet.column_name(at)} starts a second table: give one of them with "
                    f"{argument('cells')}"
                )
            remarks.append(at)
    sheet.drop_columns(remarks, "as remarks")


def drop_player_name(sheet: Sheet) -> None:
    """Drop a first column that holds one name, beside the real labels."""
    names = {row.cells[0] for row in sheet.rows} - {""}
    if len(names) == 1 and is_text(*names) and sheet.width > 2 and len(sheet.rows) > 2:
        top, *below = sheet.rows
        if not top.cells[1] or all(is_text(row.cells[1]) for row in below):
            sheet.drop_columns([0], "as a player's name")
