"""Tables as Markdown, rounded as a report shows them. Text stays text."""

import re
from collections.abc import Iterable

from ..output.reports import Table, is_text_column, one_line, shown_cells

_MARKDOWN_SIGNS = re.compile(r"[\\`*_\[\]<>|&$~]")


def as_markdown(table: Table) -> str:
    """Return a table in Markdown, with its numbers to the right and its caption under it."""
    rule = ["---" if is_text_column(table, at) else "---:" for at in range(len(table.headers))]
    lines = [_line(map(_escaped, table.headers)), _line(rule)]
    lines += [_line(map(_escaped, row)) for row in shown_cells(table)]
    if caption := _escaped("".join(table.caption)):
        lines += ["", caption]
    return "\n".join(lines) + "\n"


def _line(cells: Iterable[str]) -> str:
    return f"| {' | '.join(cells)} |"


def _escaped(text: str) -> str:
    return _MARKDOWN_SIGNS.sub(r"\\\g<0>", one_line(text))
