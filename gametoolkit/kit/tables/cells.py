"""Numbers as people and spreadsheets write them."""

import re
import unicodedata
from fractions import Fraction
from functools import lru_cache

from ...errors import InputError
from ..checks import in_range, parse_fraction

_SIGNS = str.maketrans(dict.fromkeys("−–—‒‐‑", "-") | {"⁄": "/", "’": "'"})
_NOT_FINITE = re.compile(r"[+-]?(nan|inf|infinity|∞)|n/?a|null|#.*[!?]|#n/a", re.IGNORECASE)
_PAIR = re.compile(
    r"\(\s*[+−-]?[\d./]+\s*[,;]\s*[+−-]?[\d./]+\s*\)|[+−-]?[\d./]+(,\s+[+−-]?|,[+−-])[\d./]+"
)
_CURRENCY = re.compile(r"^([+-]?)[$€£¥] ?|[ ]?[$€£¥]$")


def _pattern(decimal: str, grouping: str) -> re.Pattern[str]:
    whole = rf"(?:\d+|[1-9]\d{{0,2}}(?:[{grouping} ']\d{{3}})+)"
    return re.compile(
        rf"[+-]?(?:\d+/\d+|(?:{whole}(?:[{decimal}]\d*)?|[{decimal}]\d+)(?:[eE][+-]?\d+)?)%?"
    )


_PATTERNS = {".": _pattern(".", ","), ",": _pattern(",", ".")}


@lru_cache(maxsize=1 << 16)
def readings(cell: str) -> dict[str, str]:
    """For each decimal mark under which `cell` is a number, its plain spelling."""
    if cell.isascii() and cell.isdigit():
        return dict.fromkeys(_PATTERNS, cell)
    # NFKC would glue a superscript or a "½" to the digits before it.
    if re.search(r"\d[²³¹⁰-⁹¼-¾⅐-⅞]", cell):
        return {}
    text = unicodedata.normalize("NFKC", cell).translate(_SIGNS)
    if text.startswith("(") and text.endswith(")"):  # an accountant's negative
        text = "-" + text[1:-1]
    text = _CURRENCY.sub(lambda match: match[1] or "", text)
    text = re.sub(r"(?<=^[+-]) | (?=[/%])|(?<=/) ", "", text)
    return {
        mark: re.sub(rf"(?![{mark}])[., ']", "", text).replace(",", ".")
        for mark, pattern in _PATTERNS.items()
        if pattern.fullmatch(text)
    }


def is_number(cell: str) -> bool:
    return bool(readings(cell))


def is_text(cell: str) -> bool:
    """Whether a cell reads as a name, and not as a number or a failed attempt at one."""
    return (
        bool(cell)
        and not is_number(cell)
        and not (_NOT_FINITE.fullmatch(cell) or _PAIR.fullmatch(cell))
    )


def read_number(cell: str, mark: str | None, *, insist: bool) -> Fraction:
    """`mark` settles cells such as 1,234; with `insist`, no other mark is tried."""
    spellings = readings(cell)
    if _PAIR.fullmatch(cell) and not (mark in spellings and (insist or mark == ".")):
        raise InputError(
            f"{cell!r} looks like a pair of payoffs: give only the row player's"
            + (", or --decimal comma if it is one negative number" if spellings else "")
        )
    if mark in spellings:
        spelling = spellings[mark]
    elif not spellings or insist:
        hint = f" with the decimal mark {mark!r}" if spellings else ""
        raise InputError(
            f"{cell[:40]!r} is not a finite number{hint}" if cell else "the cell is empty"
        )
    elif len(set(spellings.values())) > 1:
        raise InputError(
            f"{cell!r} could be {' or '.join(spellings.values())}: "
            "say which with --decimal point or --decimal comma"
        )
    else:
        spelling = next(iter(spellings.values()))
    if spelling.endswith("%"):
        return in_range(parse_fraction(spelling[:-1]) / 100)
    return in_range(parse_fraction(spelling))
