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
    """Strings stay text: one that could be taken for more gets a leading apostrophe."""
    text = io.StringIO()
    csv.writer(text, delimiter=delimiter).writerows(
        [guarded(cell) if isinstance(cell, str) else cell for cell in row]
        for row in [table.headers, *table.rows]
    )
    # Without a byte-order mark, Excel takes UTF-8 for the local code page.
    return "\ufeff" * (not text.getvalue().isascii()) + text.getvalue()


FORMATS: dict[str, Callable[[Table], str]] = {
    ".csv": partial(_as_delimited, delimiter=","),
    ".tsv": partial(_as_delimited, delimiter="\t"),
    ".md": as_markdown,
    ".tex": as_latex,
}


def write_table(path: PathLike, table: Table, for_print: Table | None = None) -> None:
    """Write .csv, .tsv, .md or .tex by the file's ending, or else CSV.

    The last two are rounded like a report, and take the table `for_print` if there is one.
    """
    ending = Path(path).suffix.lower()
    chosen = (for_print or table) if ending in (".md", ".tex") else table
    write_atomically(path, FORMATS.get(ending, FORMATS[".csv"])(replace(chosen, max_rows=None)))
    note_format(path, "CSV", *FORMATS)
