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
    cells = (re.sub(r"\\([^\w\s])", r"\1", part.strip()) for part in parts)
    return [match[2].strip() if (match := _EMPHASIS.fullmatch(cell)) else cell for cell in cells]
