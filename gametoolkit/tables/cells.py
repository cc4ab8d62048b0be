"""Numbers as people and spreadsheets write them."""

import re
import unicodedata
from decimal import Decimal
from fractions import Fraction
from functools import lru_cache

from ..errors import InputError
from ..support.arguments import argument
from ..support.checks import in_range, parse_fraction

_SIGNS = str.maketrans(dict.fromkeys("−–—‒‐‑", "-") | {"⁄": "/", "’": "'"})
_NOT_FINITE = re.compile(
    r"[+-]?(nan|inf|infinity|∞)|n/?a|null|#\S*[!?]|#formula.*!|#n/a", re.IGNORECASE
)
_PAIR = re.compile(
    r"[(\[]\s*[+−-]?[\d./]+\s*[,;]\s*[+−-]?[\d./]+\s*[)\]]"
    r"|[+−-]?[\d./]+(,\s+[+−-]?|,[+−-]|\s*;\s*[+−-]?)[\d./]+"
)
_CURRENCY = re.compile(r"(?:(?<![A-Za-z])(?:US|AU?|CA?|HK|NZ|R|S))?\$|[¢-¥฿\u20a0-\u20c0]")
_LONG_EXPONENT = re.compile(r"[eE][+-]?\d{3}")


def _pattern(decimal: str, grouping: str) -> re.Pattern[str]:
    whole = rf"(?:\d+|[1-9]\d{{0,2}}(?:[{grouping} ']\d{{3}})+|[1-9]\d?(?:,\d\d)+,\d{{3}})"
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
    bare, currencies = _CURRENCY.subn("", text)
    if currencies == 1 and not re.search(
        r"\d[^\d.,]+\d", _CURRENCY.sub("$", text).replace(" ", "")
    ):
        text = "0" if bare.strip() == "-" else bare.strip()  # an accountant's zero
    if negative := re.fullmatch(r"\(\s*([^()]+?)\s*\)(%?)|([\d.,' ]+)-()", text):  # and negatives
        text = "-" + "".join(filter(None, negative.groups()))
    text = re.sub(r"(?<=^[+-]) | (?=[/%])|(?<=/) ", "", text)
    return {
        mark: re.sub(rf"(?![{mark}])[., ']", "", text).replace(",", ".")
        for mark, pattern in _PATTERNS.items()
        if pattern.fullmatch(text)
    }


def is_number(cell: str) -> bool:
    return bool(readings(cell))


def is_figure(cell: str) -> bool:
    """A number, or a pair of them."""
    return is_number(cell) or bool(_PAIR.fullmatch(cell))


def is_dash(cell: str) -> bool:
    """Whether a cell was left open, as on the diagonal of a chart."""
    return cell.lower().strip("-–—−") in ("", "x", "×", "n/a", "na", "nan")


def is_text(cell: str) -> bool:
    """Whether a cell reads as a name, and not as a number or a failed attempt at one."""
    return bool(cell) and not is_figure(cell) and not _NOT_FINITE.fullmatch(cell)


def read_number(cell: str, mark: str | None, *, insist: bool) -> Fraction:
    """`mark` settles cells such as 1,234; with `insist`, no other mark is tried."""
    spellings = readings(cell)
    if _PAIR.fullmatch(cell) and not (mark in spellings and (insist or mark == ".")):
        raise InputError(
            f"{cell!r} looks like a pair of payoffs: give one payoff or a pair in every cell"
            + (
                f", or {argument('decimal', 'comma')} if it is one negative number"
                if spellings
                else ""
            )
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
            f"say which with {argument('decimal', 'point')} or {argument('decimal', 'comma')}"
        )
    else:
        spelling = next(iter(spellings.values()))
    if spelling.endswith("%"):
        return in_range(parse_fraction(spelling[:-1]) / 100)
    return in_range(parse_fraction(spelling))


def plain_numbers(cells: list[str], mark: str | None) -> list[Decimal] | None:
    """All of the cells at once, if they need no cleaning and pass no limit."""
    line = " ".join(cells)
    if line.encode().translate(None, b"0123456789eE+- " + (mark or "").encode()):
        return None
    if max(map(len, cells), default=0) > 40 or (
        ("e" in line or "E" in line) and _LONG_EXPONENT.search(line)
    ):
        return None
    try:
        return [*map(Decimal, [each.replace(",", ".") for each in cells] if mark == "," else cells)]
    except ArithmeticError:  # such as "3-", or an empty cell
        return None
