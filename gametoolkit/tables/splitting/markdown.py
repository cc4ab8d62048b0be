"""Tables in Markdown."""

import re

from .grid import Grid, numbered_rows

_RULE = re.compile(r"[ \t]*\|?(?:[ \t]*:?-+:?[ \t]*\|)+(?:[ \t]*:?-+:?)?[ \t]*")
_EMPHASIS = re.compile(r"(\*\*|__|\*|`|\$)(.+)\1")


def split_markdown(text: str) -> Grid | None:
    """None unless a rule of dashes stands under a row."""
    lines = text.split("\n") if "-" in text and "|" in text else []
    rules = {at for at, line in enumerate(lines) if at and _RULE.fullmatch(line)}
    if not rules:
        return None
    rows = numbered_rows((at + 1, _cells(line)) for at, line in enumerate(lines) if at not in rules)
    return Grid(rows, has_header=any(_cells(lines[min(rules) - 1])) or None)


def _cells(line: str) -> list[str]:
    parts = re.split(r"(?<!\\)\|", line.strip().removeprefix("|"))
    cells = (match[2] if (match := _EMPHASIS.fullmatch(part.strip())) else part for part in parts)
    return [re.sub(r"\\([^\w\s]|_)", r"\1", cell.strip()) for cell in cells]
