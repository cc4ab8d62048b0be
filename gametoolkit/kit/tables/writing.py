"""Tables that we write."""

import csv
import io
from collections.abc import Iterable, Sequence
from pathlib import Path

from ..inputs import PathLike
from ..outputs import note_format, write_atomically
from ..reports import Table
from .guards import guarded


def write_csv(path: PathLike, rows: Iterable[Sequence[object]], delimiter: str = ",") -> None:
    """Strings stay text: one that could be taken for more gets a leading apostrophe."""
    text = io.StringIO()
    csv.writer(text, delimiter=delimiter).writerows(
        [guarded(cell) if isinstance(cell, str) else cell for cell in row] for row in rows
    )
    # Without a byte-order mark, Excel takes UTF-8 for the local code page.
    write_atomically(path, "\ufeff" * (not text.getvalue().isascii()) + text.getvalue())


def write_table(path: PathLike, table: Table) -> None:
    """Write a table in the format that the file's ending names, or else as CSV."""
    is_tsv = Path(path).suffix.lower() == ".tsv"
    write_csv(path, [table.headers, *table.rows], "\t" if is_tsv else ",")
    note_format(path, "CSV", ".csv", ".tsv")
