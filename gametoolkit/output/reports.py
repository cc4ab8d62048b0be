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
from decimal import Decimal
from typing import Any, TypeAlias, TypeGuard

MAX_ROWS = 40
_WIDTH = 96
_CONTROL = re.compile(r"[\x00-\x1f\x7f-\x9f\u061c\u200e\u200f\u2028-\u202e\u2066-\u2069]")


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
        return f'<div class="tex2jax_ignore mathjax_ignore">{as_html(self)}</div>'


@dataclass(frozen=True)
class Table(Result):
    """Rows under headers. A report shows `max_rows` of them, or with None all.

    The columns whose headers are in `compared` are shown to the same decimals. The pieces of
    the `caption` are written with a table in Markdown or LaTeX.

    >>> print(Table(["gate", "risk"], [["north", 0.25], ["south", 1 / 3]]))
      gate       risk
      north      0.25
      south  0.333333
    """

    headers: Sequence[str]
    rows: Sequence[Sequence[object]]
    max_rows: int | None = MAX_ROWS
    compared: Sequence[str] = ()
    caption: Sequence[str] = ()

    def report(self) -> Report:
        return [self]

    def as_dict(self) -> dict[str, Any]:
        return {"rows": [dict(zip(self.headers, row, strict=False)) for row in self.rows]}


@dataclass(frozen=True)
class Summary(Result):
    """A result put together on the spot: `parts` are its report, and `data` its JSON.

    A command that returns it exits with the `status`.
    """

    parts: Report
    data: Mapping[str, Any]
    status: int = 0

    def report(self) -> Report:
        return self.parts

    def as_dict(self) -> dict[str, Any]:
        return dict(self.data)


@dataclass(frozen=True)
class Details(Result):
    """Parts of a report that a command with --verbose prints only when asked."""

    parts: Report

    def report(self) -> Report:
        return self.parts


class Formula(str):
    """Text that has another spelling in `latex`."""

    latex: str

    def __new__(cls, text: str, latex: str) -> "Formula":
        formula = super().__new__(cls, text)
        formula.latex = latex
        return formula


def without_details(result: Result) -> Report:
    """Return the paragraphs and tables of a result, less those inside `Details`."""
    return list(_flattened(result, details=False))


def has_details(result: Result) -> bool:
    return len(without_details(result)) < len(list(_flattened(result)))


def show(value: object) -> str:
    """A value as reports print it: a float to six digits, None as nothing."""
    if isinstance(value, float):
        return f"{value:,.0f}" if 1e6 <= abs(value) < 1e12 else f"{value + 0.0:,.6g}"
    if isinstance(value, Decimal):
        return f"{value:,f}"
    return "" if value is None else value if isinstance(value, str) else str(value)


def alike(values: Sequence[Any]) -> list[Any]:
    """Round the floats among `values` to the same decimals: enough to tell close ones apart.

    >>> [*map(show, alike([154.681, 154.684, 9000.0]))]
    ['154.681', '154.684', '9,000.000']
    """
    return _rounded(values, _decimals(values))


def _is_plain(value: object) -> TypeGuard[float]:
    return isinstance(value, float) and (value == 0 or 1e-6 <= abs(value) < 1e12)


def _decimals(values: Sequence[Any]) -> int:
    numbers = sorted(filter(_is_plain, values))
    least = min((abs(each) for each in numbers if each), default=10)
    usual = 2 if least >= 10 else 4 - math.floor(math.log10(least))
    distinct = [
        pair for pair in itertools.pairwise(numbers) if not math.isclose(*pair, rel_tol=1e-6)
    ]
    enough = (
        decimals
        for decimals in itertools.count(usual)
        if all(round(low, decimals) != round(high, decimals) for low, high in distinct)
    )
    return next(enough)


def _rounded(values: Sequence[Any], decimals: int) -> list[Any]:
    return [Decimal(f"{each + 0.0:.{decimals}f}") if _is_plain(each) else each for each in values]


def one_line(text: str) -> str:
    """Blank out control characters and direction marks, which could drive the terminal."""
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


def _flattened(part: str | Result, *, details: bool = True) -> Iterator[str | Table]:
    if isinstance(part, str | Table):
        yield part
    elif details or not isinstance(part, Details):
        for each in part.report():
            yield from _flattened(each, details=details)


def shown_cells(table: Table) -> list[list[str]]:
    rows = [list(row) for row in table.rows[: table.max_rows]]
    if places := [table.headers.index(name) for name in table.compared]:
        decimals = max((_decimals([row[at] for at in places]) for row in rows), default=0)
        for row, at in itertools.product(rows, places):
            (row[at],) = _rounded([row[at]], decimals)
    shown = [[*map(show, row)] for row in rows]
    if hidden := len(table.rows) - len(shown):
        shown.append([f"... {hidden:,} more"] + [""] * (len(table.headers) - 1))
    return shown


def is_text_column(table: Table, index: int) -> bool:
    rows = table.rows[: table.max_rows]
    return all(isinstance(row[index], str) for row in rows if len(row) > index)


def _as_text(part: str | Table) -> str:
    if isinstance(part, Table):
        return _table_text(part)
    return textwrap.fill(one_line(part), _WIDTH, break_long_words=False, break_on_hyphens=False)


def _table_text(table: Table) -> str:
    shown = [list(table.headers)] * any(table.headers) + shown_cells(table)
    columns = []
    for index, cells in enumerate(itertools.zip_longest(*shown, fillvalue="")):
        texts = [*map(one_line, cells)]
        widths = [*map(_width, texts)]
        widest = max(widths)
        is_text = is_text_column(table, index)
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


def as_html(result: Result) -> str:
    return "\n".join(map(_as_html, _flattened(result)))


def _as_html(part: str | Table) -> str:
    def row(tag: str, cells: Iterable[str]) -> str:
        return "<tr>" + "".join(f"<{tag}>{html.escape(cell)}</{tag}>" for cell in cells) + "</tr>"

    if isinstance(part, str):
        return f"<p>{html.escape(part)}</p>"
    head = row("th", part.headers) if any(part.headers) else ""
    body = "".join(row("td", cells) for cells in shown_cells(part))
    return f"<table><thead>{head}</thead><tbody>{body}</tbody></table>"
