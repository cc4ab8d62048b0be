"""Lists in notes and errors, cut short so that a huge table gets no huge message."""

from collections.abc import Sequence

MOST_LISTED = 20


def listing(items: Sequence[object], *, most: int = MOST_LISTED, more: str = " and more") -> str:
    """Join the first items with commas, and end with `more` if any are left out."""
    text = ", ".join(map(str, items[:most]))
    return text + more if len(items) > most else text
