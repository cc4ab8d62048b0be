"""Matrices over a finite field, as GAP, Magma, Sage and galois print them.

All four build their fields on Conway's polynomials, as we do, so their generator is our α.
"""

import re
from functools import cache
from typing import NamedTuple

from gametoolkit import InputError

from ..field import Field, finite_field

# The order of a field, as in 8, 2^3, 2**3 or "2, 3". Its groups are the base and the degree.
_ORDER = r"(\d{1,6})(?:(?:\^|\*\*|, ?)(\d{1,2}))?"
_FIELD = re.compile(
    rf"(?:\bGF\(|\bZ\(|\border ?= ?|\bof size |^#? ?q ?[=:] ?){_ORDER}", re.MULTILINE
)
_PARAMETERS = r"^\[\d++, ?\d++(?:, ?\d++)?\](?= .*[Cc]ode)"  # as in [7, 4, 3] Linear Code
_SIGNATURES = (
    r"\bZ\(\d",  # GAP's elements
    r"^ *+(?:\w++ ?= ?)?GF\(\[",  # galois's arrays
    r"(?:^| )\.(?: |$)",  # GAP's Display, with a dot for zero
    _PARAMETERS,
    r"^\[(?=[^\],\n]*+\]$).*?(?:[^\W\d]|\$|\d\|)",  # a row of Magma or Sage with a name or a bar
)
_SIGNATURE = re.compile("|".join(_SIGNATURES), re.MULTILINE)
_COMMENT_OR_PROMPT = re.compile(r"\s*(#|gap>|sage:|>)")

_BRACKETED_ROW = re.compile(r"\[([^\[\]]*+)\]")
_ROW_WITHOUT_COMMAS = re.compile(r"^\[[^\],\n]*+\]$", re.MULTILINE)
_DISPLAYED_ROW = re.compile(r"\s*+(?:(?:\.|\d++|z\^\d++)(?:\s++|$))++")
_START_OF_SYMBOLS = re.compile(r"^ *+(\.|\d|z\^)", re.MULTILINE)
_START_OF_MATRIX = re.compile(r"\[\s*+\[")

_ENTRY = re.compile(r"[^\s,|+]++(?: \+ [^\s,|+]++)*+")  # one term, or several joined by " + "
_TERM = re.compile(
    r"(\d{1,6})?\*?"  # a factor
    rf"(?:Z\({_ORDER}\)|([\w$]++\.1|[^\W\d]\w*+))?"  # GAP's Z(q), or a name such as $.1 or a
    r"(?:\^(\d{1,6}))?"  # its power
)


class Printout(NamedTuple):
    """A matrix of symbols over GF(`order`), and the text that stood around it."""

    rows: list[list[int]]
    order: int
    prose: str


def parse_printout(text: str) -> Printout | None:
    """Return the matrix that an algebra system printed, or None if the text is no such printout."""
    lines = [line for line in text.split("\n") if not _COMMENT_OR_PROMPT.match(line)]
    body = "\n".join(lines).replace("\\\n", "")  # a backslash continues a long line
    is_matrix_over_a_field = _FIELD.search(text) and _ROW_WITHOUT_COMMAS.search(body)
    if not (is_matrix_over_a_field or _SIGNATURE.search(body)):
        return None
    body = re.sub(_PARAMETERS, "", body, flags=re.MULTILINE)
    rows, prose = _bracketed_rows(body) if "[" in body else _displayed_rows(lines)
    if not rows or _START_OF_SYMBOLS.search(prose):
        return None  # a table, whose reader skips no row of symbols
    if len(_START_OF_MATRIX.findall(body)) > 1:
        raise InputError("the printout has more than one matrix: keep only one")

    # GAP writes each element in the smallest field that has it, so the largest is the matrix's.
    orders = [_order(base, degree) for base, degree in _FIELD.findall(text)]
    order = max(orders, default=2)

    @cache
    def symbol(entry: str) -> int:
        return _element(entry, order, is_field_named=bool(orders))

    symbols = [[symbol(entry) for entry in _ENTRY.findall(row)] for row in rows]
    comments_on_kind = "\n".join(re.findall(r"(?m)^#.*kind.*", text))
    return Printout(rows=symbols, order=order, prose=comments_on_kind + prose)


def _bracketed_rows(body: str) -> tuple[list[str], str]:
    """Return the rows that stand in brackets, and the rest of the text."""
    rows = _BRACKETED_ROW.findall(body)
    rows = [row for row in rows if row.strip("-+ ")]  # Sage rules off its blocks
    return rows, _BRACKETED_ROW.sub("", body)


def _displayed_rows(lines: list[str]) -> tuple[list[str], str]:
    """Return the rows that GAP's Display prints without brackets, and the rest of the text."""
    rows = [line for line in lines if _DISPLAYED_ROW.fullmatch(line)]
    others = [line for line in lines if not _DISPLAYED_ROW.fullmatch(line)]
    return rows, "\n".join(others)


def _order(base: str, degree: str | None) -> int:
    return int(int(base) ** int(degree or 1))


def _element(entry: str, order: int, *, is_field_named: bool) -> int:
    """Return the symbol for a whole number, or for a sum of terms such as 2*a^3 or Z(4)^2."""
    field = finite_field(order)
    if entry == ".":
        return 0
    total = 0
    for term in entry.split(" + "):
        value = _term(term, field, is_field_named=is_field_named)
        if value is None:
            raise InputError(
                f"{entry[:40]!r} is no element of GF({order}): "
                "name the field in a line such as 'q = 8'"
            )
        total = int(field.add(total, value))
    return total


def _term(text: str, field: Field, *, is_field_named: bool) -> int | None:
    """Return the symbol that one term stands for, or None if it is no element of the field."""
    match = _TERM.fullmatch(text)
    if match is None:
        return None
    factor_digits, base, degree, name, power = match.groups()
    factor = int(factor_digits or 1)
    if factor >= field.order:
        return None
    if not base and not name:
        return None if power else factor
    if name and not is_field_named:
        return None
    # Z(s) generates the subfield of order s, so it is α^((q − 1)/(s − 1)).
    subfield_order = _order(base, degree) if base else field.order
    if subfield_order < 2 or (field.order - 1) % (subfield_order - 1) != 0:
        return None
    exponent = int(power or 1) * (field.order - 1) // (subfield_order - 1)
    return int(field.multiply(factor, field.power(exponent)))
