"""One description of a result, shown as text, as HTML in a notebook, or as JSON."""

import html
import itertools
import json
import math
import re
import textwrap
from abc import ABC, abstractmethod
from collections.abc import Iterable, Iterator, Mapping, Sequence
from dataclasses import dataclass, fields, is_dataclass
from typing import Any, TypeAlias

MAX_ROWS = 40
_WIDTH = 96
_CONTROL = re.compile(r"[\x00-\x1f\x7f-\x9f]")


Report: TypeAlias = "list[str | Result]"


class Result(ABC):
    """Something that a user reads. It prints, displays in a notebook, and is a command's output."""

    def __init_subclass__(cls) -> None:
        super().__init_subclass__()
        # IPython prefers a dataclass's own __repr__ to a _repr_pretty_ that it only inherits.
        cls._repr_pretty_ = cls._repr_pretty_  # type: ignore[method-assign]

    @abstractmethod
    def report(self) -> Report:
        """Paragraphs, tables and other results, in reading order."""

    def as_dict(self) -> dict[str, Any]:
        """What `--json` prints: by default a dataclass's fields, less those with repr=False."""
        return _shown_fields(self) if is_dataclass(self) else {"report": str(self)}

    def __str__(self) -> str:
        return "\n\n".join(map(_as_text, _flattened(self)))

    def _repr_pretty_(self, printer: Any, cycle: bool) -> None:
        printer.text(str(self))

    def _repr_html_(self) -> str:
        # These classes keep MathJax from reading a label's dollar signs as formulas.
        parts = "\n".join(map(_as_html, _flattened(self)))
        return f'<div class="tex2jax_ignore mathjax_ignore">{parts}</div>'


@dataclass(frozen=True)
class Table(Result):
    """Rows under headers. A report shows `max_rows` of them, or with None all.

    >>> print(Table(["gate", "risk"], [["north", 0.25], ["south", 1 / 3]]))
      gate       risk
      north      0.25
      south  0.333333
    """

    headers: Sequence[str]
    rows: Sequence[Sequence[object]]
    max_rows: int | None = MAX_ROWS

    def report(self) -> Report:
        return [self]

    def as_dict(self) -> dict[str, Any]:
        return {"rows": [dict(zip(self.headers, row, strict=False)) for row in self.rows]}


@dataclass(frozen=True)
class Summary(Result):
    """A result put together on the spot: `parts` are its report, and `data` its JSON."""

    parts: Report
    data: Mapping[str, Any]

    def report(self) -> Report:
        return self.parts

    def as_dict(self) -> dict[str, Any]:
        return dict(self.data)


def show(value: object) -> str:
    """A value as reports print it: a float to six digits, None as nothing."""
    if isinstance(value, float):
        return f"{value:,.0f}" if 1e6 <= abs(value) < 1e12 else f"{value + 0.0:,.6g}"
    return "" if value is None else str(value)


def one_line(text: str) -> str:
    """Blank out control characters, so that a label cannot drive the terminal."""
    return text if text.isprintable() else _CONTROL.sub(" ", text)


def as_json(result: Result) -> str:
    return json.dumps(_plain(result), allow_nan=False)


def _plain(value: Any) -> Any:
    """In the types that JSON has. A fraction becomes a string, and infinity null."""
    if value is None or type(value) in (int, str, bool):
        return value
    if type(value) in (tuple, list) and set(map(type, value)) <= {int}:
        return value
    if isinstance(value, Result):
        value = value.as_dict()
    elif is_dataclass(value):
        value = _shown_fields(value)
    elif hasattr(value, "tolist"):
        value = value.tolist()
    if isinstance(value, Mapping):
        return {key: _plain(each) for key, each in value.items()}
    if isinstance(value, list | tuple | Iterator):
        return [_plain(each) for each in value]
    if isinstance(value, float):
        return value if math.isfinite(value) else None
    return value if isinstance(value, int) else str(value)


def _shown_fields(record: Any) -> dict[str, Any]:
    return {each.name: getattr(record, each.name) for each in fields(record) if each.repr}


def _flattened(part: str | Result) -> Iterator[str | Table]:
    if isinstance(part, str | Table):
        yield part
    else:
        for each in part.report():
            yield from _flattened(each)


def _cells(table: Table) -> list[list[str]]:
    shown = [[show(cell) for cell in row] for row in table.rows[: table.max_rows]]
    if hidden := len(table.rows) - len(shown):
        shown.append([f"... {hidden:,} more"] + [""] * (len(table.headers) - 1))
    return shown


def _as_text(part: str | Table) -> str:
    if isinstance(part, Table):
        return _table_text(part)
    return textwrap.fill(one_line(part), _WIDTH, break_long_words=False, break_on_hyphens=False)


def _table_text(table: Table) -> str:
    shown = [list(table.headers)] * any(table.headers) + _cells(table)
    columns = []
    for index, cells in enumerate(itertools.zip_longest(*shown, fillvalue="")):
        texts = [*map(one_line, cells)]
        widths = [*map(_width, texts)]
        widest = max(widths)
        is_text = all(
            isinstance(row[index], str) for row in table.rows[: table.max_rows] if len(row) > index
        )
        pads = (" " * (widest - width) for width in widths)
        columns.append(
            [text + pad if is_text else pad + text for text, pad in zip(texts, pads, strict=True)]
        )
    return "\n".join("  " + "  ".join(row).rstrip() for row in zip(*columns, strict=True))


def _width(text: str) -> int:
    """In a terminal's cells, of which a Chinese character takes two."""
    if text.isascii():
        return len(text)
    from rich.cells import cell_len

    return cell_len(text)


def _as_html(part: str | Table) -> str:
    def row(tag: str, cells: Iterable[str]) -> str:
        return "<tr>" + "".join(f"<{tag}>{html.escape(cell)}</{tag}>" for cell in cells) + "</tr>"

    if isinstance(part, str):
        return f"<p>{html.escape(part)}</p>"
    head = row("th", part.headers) if any(part.headers) else ""
    body = "".join(row("td", cells) for cells in _cells(part))
    return f"<table><thead>{head}</thead><tbody>{body}</tbody></table>"
