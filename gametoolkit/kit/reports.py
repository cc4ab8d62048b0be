"""One description of a result, shown as text in a terminal and as HTML in a notebook."""

import html
import io
import re
import textwrap
from abc import ABC, abstractmethod
from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from typing import Any, TypeAlias

MAX_ROWS = 40
_WIDTH = 96
_CONTROL = re.compile(r"[\x00-\x1f\x7f-\x9f]")


@dataclass(frozen=True)
class Table:
    headers: Sequence[str]
    rows: Sequence[Sequence[object]]
    max_rows: int = MAX_ROWS

    def cells(self) -> list[list[str]]:
        shown = [[show(cell) for cell in row] for row in self.rows[: self.max_rows]]
        if hidden := len(self.rows) - len(shown):
            shown.append([f"... {hidden:,} more"] + [""] * (len(self.headers) - 1))
        return shown


Report: TypeAlias = list[str | Table]


class Displayable(ABC):
    """Gives `print` and notebooks a readable form of a result."""

    @abstractmethod
    def _report(self) -> Report: ...

    def __str__(self) -> str:
        return as_text(self._report())

    def _repr_pretty_(self, printer: Any, cycle: bool) -> None:
        printer.text(str(self))

    def _repr_html_(self) -> str:
        return as_html(self._report())


def show(value: object) -> str:
    if isinstance(value, float):
        return f"{value:,.0f}" if 1e6 <= abs(value) < 1e12 else f"{value + 0.0:,.6g}"
    return "" if value is None else str(value)


def one_line(text: str) -> str:
    """Blank out control characters, so that a label cannot drive the terminal."""
    return _CONTROL.sub(" ", text)


def as_text(report: Iterable[str | Table]) -> str:
    return "\n\n".join(
        _table_text(part)
        if isinstance(part, Table)
        else textwrap.fill(one_line(part), _WIDTH, break_long_words=False, break_on_hyphens=False)
        for part in report
    )


def _table_text(table: Table) -> str:
    from rich.console import Console
    from rich.table import Table as RichTable
    from rich.text import Text

    drawn = RichTable(box=None, pad_edge=False, show_header=any(table.headers))
    for index, header in enumerate(table.headers):
        is_text = all(isinstance(row[index], str) for row in table.rows[: table.max_rows])
        drawn.add_column(Text(one_line(header)), justify="left" if is_text else "right")
    for row in table.cells():
        drawn.add_row(*(Text(one_line(cell)) for cell in row))
    text = io.StringIO()
    # Wide enough that no digit is ever cut off.
    Console(file=text, width=100_000, force_jupyter=False, color_system=None).print(drawn)
    return "\n".join("  " + line.rstrip() for line in text.getvalue().splitlines())


def as_html(report: Iterable[str | Table]) -> str:
    def row(tag: str, cells: Iterable[str]) -> str:
        return "<tr>" + "".join(f"<{tag}>{html.escape(cell)}</{tag}>" for cell in cells) + "</tr>"

    parts = []
    for part in report:
        if isinstance(part, Table):
            head = row("th", part.headers) if any(part.headers) else ""
            body = "".join(row("td", cells) for cells in part.cells())
            parts.append(f"<table><thead>{head}</thead><tbody>{body}</tbody></table>")
        else:
            parts.append(f"<p>{html.escape(part)}</p>")
    # These classes keep MathJax from reading a label's dollar signs as formulas.
    return '<div class="tex2jax_ignore mathjax_ignore">' + "\n".join(parts) + "</div>"
