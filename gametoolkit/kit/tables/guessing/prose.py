"""Text around a table: titles above, footnotes below, remarks and players' names beside."""

import re
from collections.abc import Collection

from ...inputs import InputFile
from ...ledger import note
from ..cells import is_figure, is_number, is_text
from ..dialect import Dialect
from ..sheet import Sheet
from ..splitting.forms import split
from ..splitting.grid import Row

_FOOTNOTE = re.compile(r"\s*([*†‡(]|[^\W\d]+\s?:|(source|note|notes|nb)\b)|\S+ \S+ \S+ ", re.I)
_WORD = re.compile(r"[^\W\d_]{2}|[^\W\d_]$")
_REMARKS = re.compile(r"(remark|note|comment|description)s?", re.IGNORECASE)


def read_sheet(file: InputFile, dialect: Dialect | None = None, *, whole: bool = False) -> Sheet:
    """The table in a CSV, Markdown or literal file or a workbook.

    Its titles and footnotes are skipped with a note, unless it is wanted `whole`.
    """
    dialect = dialect or Dialect()
    sheet = Sheet(split(file, dialect), dialect)
    if not whole and dialect.cells is None:
        _drop_titles_and_footnotes(sheet)
    for column in sorted(set(range(sheet.columns[0], sheet.columns[-1])) - set(sheet.columns))[:20]:
        note(f"Skipped column {column + 1}, which is empty.")
    return sheet


def _drop_titles_and_footnotes(sheet: Sheet) -> None:
    rows = sheet.rows
    figures = [row for row in rows if any(map(is_figure, row.cells))] or rows
    width = max(len(row.filled) for row in figures)
    start, stop = 0, len(rows)
    while start + 1 < stop and _is_title(rows[start], rows[start + 1], width):
        start += 1
    for end in range(len(rows) - 1, start, -1):
        row = rows[end]
        if _is_data(row, rows[max(start, (start + end) // 2)]):
            break
        # Straight under the table, a lone name may be a row that lost its numbers.
        if row.after_gap or _FOOTNOTE.match(" ".join(row.filled)):
            stop = end
    for row in rows[:start] + rows[stop:]:
        sheet.titles.append(" ".join(row.filled))
        note(f"Skipped row {row.line} as text: {sheet.titles[-1][:60]!r}.")
    sheet.title = sheet.titles[0] if start else ""
    sheet.keep_rows(rows[start:stop])


def _is_data(row: Row, typical: Row) -> bool:
    """Whether a last row could belong to a table whose rows are like `typical`."""
    if not is_text(row.filled[0]):
        return True
    figures, wanted = (sum(map(is_figure, each.cells)) for each in (row, typical))
    is_marked = bool(_FOOTNOTE.match(row.filled[0]))
    if not wanted:  # a table of names, such as a network's edges
        return len(row.filled) > 1 and not is_marked
    words = sum(map(is_text, row.cells))
    return bool(figures) and not (is_marked and (figures < wanted or words > 1))


def _is_lone_text(row: Row) -> bool:
    return len(row.filled) == 1 and is_text(row.filled[0])


def _is_title(row: Row, below: Row, width: int) -> bool:
    if _is_lone_text(row):
        return (
            width > 2
            or (width == 2 and bool(row.cells[0]))
            or _is_lone_text(below)
            or below.after_gap
        )
    has_figures = any(map(is_figure, row.filled))
    if not has_figures and len(row.filled) < width - 1 and not _heads_figures(row, below):
        return True
    above_text = not any(map(is_figure, below.filled))
    if above_text and not has_figures and len(set(row.filled)) == 1:  # a name over its columns
        return True
    is_no_header = len(row.filled) != width or has_figures
    return below.after_gap and above_text and is_no_header and not is_number(row.filled[0])


def _heads_figures(row: Row, below: Row) -> bool:
    """Whether the names stand over at least half of the columns of figures, and over no label."""
    named = {at for at, cell in enumerate(row.cells) if cell}
    figures = {at for at, cell in enumerate(below.cells) if is_figure(cell)}
    return 0 not in named and named <= figures and 2 * len(named) >= len(figures)


def drop_remarks(sheet: Sheet, keep: Collection[int] = ()) -> None:
    """Drop the columns of words that stand to the right of the first numbers."""
    top, *below = sheet.rows
    has_header = not any(map(is_figure, top.cells[1:]))
    seen_figures, remarks = False, []
    for column in range(sheet.width):
        if column in keep:
            seen_figures |= any(is_figure(row.cells[column]) for row in below)
        elif seen_figures and _REMARKS.fullmatch(top.cells[column]):
            remarks.append(column)
        elif any(is_figure(row.cells[column]) for row in (below or sheet.rows)):
            seen_figures = True
        elif seen_figures and below and (has_header or not is_figure(top.cells[column])):
            cells = [row.cells[column] for row in below if row.cells[column]]
            if cells and all(is_text(cell) and _is_wording(cell) for cell in cells):
                remarks.append(column)
    sheet.drop_columns(remarks, "as remarks")


def _is_wording(cell: str) -> bool:
    """Not "3k" or "12 kg", which are payoffs that we cannot read."""
    return bool(_WORD.search(cell)) and not re.fullmatch(r"\W*\d[\d.,]*\s?\S*", cell)


def drop_player_name(sheet: Sheet) -> None:
    """Drop a first column that holds one name, beside the real labels."""
    names = {row.cells[0] for row in sheet.rows} - {""}
    if len(names) == 1 and is_text(*names) and sheet.width > 2 and len(sheet.rows) > 2:
        top, *below = sheet.rows
        if not top.cells[1] or all(is_text(row.cells[1]) for row in below):
            sheet.drop_columns([0], "as a player's name")
