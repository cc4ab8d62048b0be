"""The apostrophe that keeps a label as text, in a spreadsheet and in our own reader."""

from .cells import is_text
from .splitting.forms import SETTING

# A line under one of these names is never taken for an action unless the user says so.
TOTALS = frozenset(
    {"total", "totals", "grand total", "sum", "subtotal", "average", "mean"}
    | {"row min", "row minimum", "col max", "column max", "column maximum"}
)
_FORMULA_STARTS = ("=", "+", "-", "@", "'", "#", "\t", "\r")


def guarded(label: str) -> str:
    return "'" + label if _needs_guard(label) else label


def unguarded(cell: str) -> str:
    return cell[1:] if cell.startswith("'") and _needs_guard(cell[1:]) else cell


def _needs_guard(text: str) -> bool:
    bare = text.strip(" \n")
    misread = bool(bare) and (not is_text(bare) or bool(SETTING.fullmatch(bare)))
    return bare.startswith(_FORMULA_STARTS) or misread or bare.lower() in TOTALS
