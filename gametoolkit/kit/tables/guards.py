"""The names of margins, and the apostrophe that keeps any label as plain text."""

import re

from .cells import is_text
from .splitting.forms import SETTING

_EXTREME = "worst case|best case|worst|best|security level|guarantee"
_MARGIN_NAMES = {
    "sum": "totals?|subtotal|sums?|all|overall|[σ∑]|summe|gesamt|somme|somma|som|suma|soma|totale"
    "|totaal|итого?|сумма|всего|合[計计]|总[计和]",
    "mean": "means?|averages?|avg|all|overall|mittel|mittelwert|(durch)?schnitt|moyenne|m[eé]di[ao]"
    "|promedio|среднее|平均值?",
    "minimum": "min|m[ií]nim(um|a|o)|maximin|maxmin|lowest|floor"
    f"|мин|минимум|最小[值値]?|{_EXTREME}",
    "maximum": "max|m[aá]xim(um|a|o)|minimax|minmax|highest|ceiling"
    f"|макс|максимум|最大[值値]?|{_EXTREME}",
    "mix": "probabilit(y|ies|é)|prob|optimal (mix|strategy)|wahrscheinlichkeit|вероятность",
}
_MARGINS = {
    kind: re.compile(rf"(row|col|column|grand|zeilen|spalten|gesamt)? ?({names})")
    for kind, names in _MARGIN_NAMES.items()
}
_FORMULA_STARTS = ("=", "+", "-", "@", "'", "#", "\t", "\r")


def margin_kinds(label: str) -> list[str]:
    """What a line with just this label would be of the others, if it were a margin."""
    words = re.sub(r"[\s_-]+", " ", label.lower()).strip(" .:")
    return [kind for kind, names in _MARGINS.items() if names.fullmatch(words)]


def guarded(label: str) -> str:
    return "'" + label if _needs_guard(label) else label


def unguarded(cell: str) -> str:
    return cell[1:] if cell.startswith("'") and _needs_guard(cell[1:]) else cell


def _needs_guard(text: str) -> bool:
    bare = text.strip(" \n")
    misread = bool(bare) and (not is_text(bare) or bool(SETTING.fullmatch(bare)))
    return bare.startswith(_FORMULA_STARTS) or misread or bool(margin_kinds(bare))
