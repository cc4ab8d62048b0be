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
from ..listings import MOST_LISTED
from ..sheet import Sheet
from ..splitting.forms import split
from ..splitting.grid import Row

_INDEX_SAMPLE = 100  # rows that are enough to tell whether a column numbers them
_SAMPLE_CELLS = 5000  # enough to tell which columns hold numbers
_LONGEST_NAME = 2  # words; a longer lone cell is a sentence, unless the labels are long too
_MARKED = re.compile(r"[*†‡(]|[^:]*[^\W\d]\s?:")  # as in "* rounded" and "Source: ..."
_NEARLY_A_NUMBER = re.compile(r"\W*\d[\d.,]*\s?\S*|[^\w\s]*|\w\d+")  # 3k, 12 kg, --, x4


def read_sheet(
    file: InputFile, dialect: Dialect | None = None, *, whole: bool = False, names: bool = False
) -> Sheet:
    """Read the table in a CSV or Markdown file, a workbook, a matrix literal or a printout.

    The form is recognised from the content. The manual's page "File formats" lists the forms.

    Parameters
    ----------
    file : InputFile
        The file, as from `reading`.
    dialect : Dialect, optional
        What the user has said about how it was saved. Without it, all is worked out from the file.
        Its `encoding` is not used here: pass that to `reading`.
    whole : bool, default False
        Whether to keep the titles above the table and the footnotes under it as rows. Otherwise
        they are skipped, each with a `note`.
    names : bool, default False
        Whether to take a number for a name like any other when titles and footnotes are told from
        data, as in a table of a network's edges.

    Returns
    -------
    Sheet
        The cells as text, with the header if there is one.

    Raises
    ------
    InputError
        If the file holds no table, the dialect does not fit it, or a workbook has several tables
        and the dialect names no sheet.
    LimitError
        If the table or the workbook is past its size limit.

    Examples
    --------
    >>> write_table("risks.csv", Table(["gate", "risk"], [["north", 0.25]]))
    >>> with reading("risks.csv") as file:
    ...     sheet = read_sheet(file)
    >>> [row.cells for row in sheet.rows]
    [['gate', 'risk'], ['north', '0.25']]
    """
    dialect = dialect or Dialect()
    sheet = Sheet(split(file, dialect), dialect)
    return sheet if whole else trimmed(sheet, names=names)


def trimmed(sheet: Sheet, *, names: bool = False, is_matrix: bool = False) -> Sheet:
    """Drop a sheet's titles and footnotes, note its empty columns, and return it."""
    if not sheet.is_cut:
        numeric = set() if names else _columns_of_numbers(sheet.rows)
        _drop_prose(sheet, numeric, is_matrix=is_matrix)
    empty = set(range(sheet.columns[0], sheet.columns[-1])) - set(sheet.columns)
    for column in sorted(empty)[:MOST_LISTED]:
        note(f"Skipped column {column + 1}, which is empty.")
    return sheet


def _drop_prose(sheet: Sheet, numeric: set[int], *, is_matrix: bool) -> None:
    """Keep the rows that have the shape of the data, and the header above them."""
    rows = sheet.rows
    start = _count_titles(rows, numeric, is_matrix=is_matrix)
    stop = _start_of_footnotes(rows, start, numeric)
    for row in rows[:start] + rows[stop:]:
        text = " ".join(row.filled)
        sheet.titles.append(text)
        note(f"Skipped row {row.line} as text: {text[:60]!r}.")
    sheet.title = sheet.titles[0] if start > 0 else ""
    sheet.keep_rows(rows[start:stop])


def _count_titles(rows: list[Row], numeric: set[int], *, is_matrix: bool) -> int:
    """Count the rows of text above the table. The last row is never one."""
    for place in range(len(rows) - 1):
        row = rows[place]
        below = rows[place + 1 : place + 1 + _INDEX_SAMPLE]
        # Any whole numbers may be payoffs, so a matrix needs more of a sign.
        has_index = len(numeric) > 1 and _heads_an_index(row, below, in_order=is_matrix)
        if not _is_title(row, below[0], numeric - {0} if has_index else numeric):
            return place
    return len(rows) - 1


def _start_of_footnotes(rows: list[Row], start: int, numeric: set[int]) -> int:
    """Return where the text under the table begins, for a table that begins at `start`."""
    stop = len(rows)
    for place in reversed(range(start + 1, len(rows))):
        if _is_data(rows[place], numeric, header=rows[start]):
            break
        if _starts_a_footnote(rows[place], above=rows[place - 1]):
            stop = place
    return stop


def _starts_a_footnote(row: Row, above: Row) -> bool:
    """Say whether text stands apart. Straight under the table, a name may have lost its numbers."""
    text = row.filled[0]
    longest_name = max(_LONGEST_NAME, len(above.filled[0].split()) + 1)
    return row.after_gap or bool(_MARKED.match(text)) or len(text.split()) > longest_name


def _heads_an_index(row: Row, below: list[Row], *, in_order: bool) -> bool:
    """Say whether the row's first cell is empty above the rows' numbers, as pandas writes it."""
    cells = [other.cells[0] for other in below if is_figure(other.cells[0])]
    return not row.cells[0] and is_numbering(cells, in_order=in_order)


def _columns_of_numbers(rows: list[Row]) -> set[int]:
    """Return the columns that hold a figure in at least half of the rows that have any."""
    stride = 1 + len(rows) * len(rows[0].cells) // _SAMPLE_CELLS
    figures_in = Counter[int]()
    rows_with_figures = 0
    for row in rows[::stride]:
        columns = [column for column, cell in enumerate(row.cells) if is_figure(cell)]
        if columns:
            figures_in.update(columns)
            rows_with_figures += 1
    return {column for column, count in figures_in.items() if 2 * count >= rows_with_figures}


def _is_wording(cell: str) -> bool:
    """Say whether a cell is text, and not a payoff that we fail to read."""
    return is_text(cell) and not _NEARLY_A_NUMBER.fullmatch(cell)


def _is_data(row: Row, numeric: set[int], header: Row) -> bool:
    """Say whether a row at the foot of the table has the shape of its data."""
    if not is_text(row.filled[0]):
        return True
    if numeric:
        return len(row.filled) > 1 and not any(_is_wording(row.cells[at]) for at in numeric)
    # In a table of names, two of them make a row, but after a gap only a full row does.
    full_width = len(header.filled)
    return len(row.filled) >= (full_width if row.after_gap else min(full_width, 2))


def _is_title(row: Row, below: Row, numeric: set[int]) -> bool:
    """Say whether a row at the top is a title, and neither the header nor data."""
    if not is_text(row.filled[0]):
        return False
    filled = _filled_columns(row)
    filled_below = _filled_columns(below)
    if not numeric:
        is_short = len(filled) < len(filled_below) and all(map(is_text, below.filled))
        return is_short or (len(filled) == 1 and len(row.cells) > 1)

    figures = sum(is_figure(row.cells[column]) for column in numeric)
    is_over_figures = any(is_figure(below.cells[column]) for column in numeric)
    if figures > 0:  # as in "Week, 3", set apart above a header
        return figures < len(numeric) and not is_over_figures and below.after_gap
    if is_over_figures:  # a header names most of the columns
        is_lone = len(filled) == 1 and (filled != numeric or below.after_gap)
        return is_lone or 2 * len(filled & numeric) < len(numeric)
    # Of two rows of words, the upper is the header only if it gives each column its own name.
    has_distinct_names = len(filled) > 1 and len(set(row.filled)) == len(filled)
    return below.after_gap or not (filled >= filled_below and has_distinct_names)


def _filled_columns(row: Row) -> set[int]:
    return {column for column, cell in enumerate(row.cells) if cell}


def drop_remarks(sheet: Sheet, keep: Collection[int] = ()) -> None:
    """Drop the columns of words that stand to the right of the first numbers, except `keep`."""
    top, *below = sheet.rows
    numeric = [at for at in range(sheet.width) if any(is_figure(row.cells[at]) for row in below)]
    if sheet.is_cut or not numeric:
        return
    has_header = not any(map(is_figure, top.cells[1:]))
    body = below if has_header else sheet.rows
    remarks = []
    for column in sorted(set(range(numeric[0], sheet.width)) - {*numeric, *keep}):
        cells = [row.cells[column] for row in body if row.cells[column]]
        is_among_numbers = column < numeric[-1]
        # Among the numbers, a heading over nothing is an action that lacks its payoffs.
        if not all(map(_is_wording, cells)) or (is_among_numbers and not cells):
            continue
        follows_a_gap = sheet.columns[column] > sheet.columns[column - 1] + 1
        if is_among_numbers and follows_a_gap:
            raise InputError(
                f"{sheet.column_name(column)} starts a second table: "
                f"give one of them with {argument('cells')}"
            )
        remarks.append(column)
    sheet.drop_columns(remarks, "as remarks")


def drop_player_name(sheet: Sheet) -> None:
    """Drop a first column that holds one name, beside the real labels."""
    top, *below = sheet.rows
    names = {row.cells[0] for row in sheet.rows if row.cells[0]}
    if len(names) != 1 or not is_text(names.pop()) or sheet.width <= 2 or len(below) < 2:
        return
    if not top.cells[1] or all(is_text(row.cells[1]) for row in below):
        sheet.drop_columns([0], "as a player's name")
