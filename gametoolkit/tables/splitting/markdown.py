"""Tables in Markdown."""

import re

from .grid import Grid, numbered_rows

_RULE = re.compile(r"[ \t]*\|?(?:[ \t]*:?-+:?[ \t]*\|)+(?:[ \t]*:?-+:?)?[ \t]*")
_EMPHASIS = re.compile(r"(\*\*|__|\*|`|\$)(?P<text>.+)\1")
_UNESCAPED_PIPE = re.compile(r"(?<!\\)\|")
_ESCAPED_SIGN = re.compile(r"\\([^\w\s]|_)")


def split_markdown(text: str) -> Grid | None:
    """Return the cells of a Markdown table, or None unless a rule of dashes stands under a row."""
    if "-" not in text or "|" not in text:
        return None
    lines = text.split("\n")
    rules = {index for index in range(1, len(lines)) if _RULE.fullmatch(lines[index])}
    if not rules:
        return None
    rows = numbered_rows(
        (index + 1, _cells(line)) for index, line in enumerate(lines) if index not in rules
    )
    headings = _cells(lines[min(rules) - 1])
    # Markdown requires a header, so a table without one leaves it empty.
    return Grid(rows, has_header=True if any(headings) else None)


def _cells(line: str) -> list[str]:
    return [_plain_text(cell) for cell in _UNESCAPED_PIPE.split(line.strip().removeprefix("|"))]


def _plain_text(cell: str) -> str:
    if emphasis := _EMPHASIS.fullmatch(cell.strip()):
        cell = emphasis["text"]
    return _ESCAPED_SIGN.sub(r"\1", cell.strip())
