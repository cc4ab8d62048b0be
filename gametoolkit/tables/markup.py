"""Tables as Markdown, rounded as a report shows them. Text stays text."""

import re

from ..output.reports import Table, is_text_column, one_line, shown_cells

_MARKDOWN_SIGNS = re.compile(r"[\\`*_\[\]<>|&$~]")


def as_markdown(table: Table) -> str:
    head, *body = (
        [_MARKDOWN_SIGNS.sub(r"\\\g<0>", one_line(cell)) for cell in row]
        for row in [table.headers, *shown_cells(table)]
    )
    rule = ["---" if is_text_column(table, at) else "---:" for at in range(len(head))]
    caption = _MARKDOWN_SIGNS.sub(r"\\\g<0>", one_line("".join(table.caption)))
    lines = [f"| {' | '.join(row)} |" for row in [head, rule, *body]]
    return "\n".join([*lines, *["", caption] * bool(caption), ""])
