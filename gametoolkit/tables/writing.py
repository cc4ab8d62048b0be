"""Tables that we write."""

import csv
import io
from collections.abc import Callable
from dataclasses import replace
from functools import partial
from pathlib import Path

from ..output.reports import Table
from ..storage.inputs import PathLike
from ..storage.outputs import note_format, write_atomically
from .guards import guarded
from .latex import as_latex
from .markup import as_markdown


def _as_delimited(table: Table, delimiter: str) -> str:
    """Return a table as CSV. A string that could be taken for more gets a leading apostrophe."""
    text = io.StringIO()
    csv.writer(text, delimiter=delimiter).writerows(
        [guarded(cell) if isinstance(cell, str) else cell for cell in row]
        for row in [table.headers, *table.rows]
    )
    content = text.getvalue()
    # Without a byte-order mark, Excel takes UTF-8 for the local code page.
    return content if content.isascii() else "\ufeff" + content


FORMATS: dict[str, Callable[[Table], str]] = {
    ".csv": partial(_as_delimited, delimiter=","),
    ".tsv": partial(_as_delimited, delimiter="\t"),
    ".md": as_markdown,
    ".tex": as_latex,
}


def write_table(path: PathLike, table: Table, for_print: Table | None = None) -> None:
    """Write .csv, .tsv, .md or .tex by the file's ending, or else CSV.

    Parameters
    ----------
    path : str or path
        The file to write.
    table : Table
        All of its rows are written. In .md and .tex they are rounded like a report.
    for_print : Table, optional
        The table to write instead to .md and .tex.
    """
    ending = Path(path).suffix.lower()
    if for_print is not None and ending in (".md", ".tex"):
        table = for_print
    as_text = FORMATS.get(ending, FORMATS[".csv"])
    write_atomically(path, as_text(replace(table, max_rows=None)))
    note_format(path, "CSV", *FORMATS)
