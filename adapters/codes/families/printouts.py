"""Matrices over a finite field, as GAP, Magma, Sage and galois print them.

All four build their fields on Conway's polynomials, as we do, so their generator is our α.
"""

import re
from functools import cache
from typing import NamedTuple

from gametoolkit import InputError

from ..field import finite_field

_SIZE = r"(\d{1,6})(?:(?:\^|\*\*|, ?)(\d{1,2}))?"
_FIELD = re.compile(
    rf"(?:\bGF\(|\bZ\(|\border ?= ?|\bof size |^#? ?q ?[=:] ?){_SIZE}", re.MULTILINE
)
_ROW = re.compile(r"\[([^\[\]]*+)\]")
_SUM = re.compile(r"[^\s,|+]++(?: \+ [^\s,|+]++)*+")
_TERM = re.compile(rf"(\d{{1,6}})?\*?(?:Z\({_SIZE}\)|([\w$]++\.1|[^\W\d]\w*+))?(?:\^(\d{{1,6}}))?")
_SIGNATURE = re.compile(
    r"\bZ\(\d|^ *+(?:\w++ ?= ?)?GF\(\[|(?:^| )\.(?: |$)|^\[\d++, ?\d++(?:, ?\d++)?\] .*[Cc]ode"
    r"|^\[(?=[^\],\n]*+\]$).*?(?:[^\W\d]|\$|\d\|)",
    re.MULTILINE,
)


class Printout(NamedTuple):
    rows: list[list[int]]
    order: int
    prose: str


def parse_printout(text: str) -> Printout | None:
    """None unless the text has the signature of one."""
    lines = [line for line in text.split("\n") if not re.match(r"\s*(#|gap>|sage:|>)", line)]
    comments = "\n".join(re.findall(r"(?m)^#.*kind.*", text))
    body = "\n".join(lines).replace("\\\n", "")
    has_field = bool(_FIELD.search(text) and re.search(r"(?m)^\[[^\],\n]*+\]$", body))
    if not (has_field or _SIGNATURE.search(body)):
        return None
    body = re.sub(
        r"(?m)^\[\d++, ?\d++(?:, ?\d++)?\](?= .*[Cc]ode)", "", body
    )  # as in [7, 4, 3] Code
    if "[" in body:
        rows, prose = _ROW.findall(body), _ROW.sub("", body)
        rows = [row for row in rows if row.strip("-+ ")]  # Sage rules off its blocks
    else:
        is_row = re.compile(r"\s*+(?:(?:\.|\d++|z\^\d++)(?:\s++|$))++").fullmatch
        rows = [*filter(is_row, lines)]
        prose = "\n".join(line for line in lines if not is_row(line))
    if not rows or re.search(r"(?m)^ *+(\.|\d|z\^)", prose):
        return None  # a table, whose reader skips no row of symbols
    if len(re.findall(r"\[\s*+\[", body)) > 1:
        raise InputError("the printout has more than one matrix: keep only one")
    sizes = {int(base) ** int(power or 1) for base, power in _FIELD.findall(text)}
    order = max(sizes, default=2)

    @cache
    def symbol(entry: str) -> int:
        return _element(entry, order, is_known=bool(sizes))

    return Printout([[*map(symbol, _SUM.findall(row))] for row in rows], order, comments + prose)


def _element(entry: str, order: int, *, is_known: bool) -> int:
    """A whole number, or a sum of terms such as 2*a^3, $.1^5 or Z(4)^2."""
    field, total = finite_field(order), 0
    for term in ("0" if entry == "." else entry).split(" + "):
        match = _TERM.fullmatch(term)
        factor, base, degree, name, power = match.groups() if match else [None] * 5
        size = int(base) ** int(degree or 1) if base else order
        is_power = bool(base or name)
        is_wrong = not match or (power and not is_power) or int(factor or 0) >= order
        if is_wrong or size < 2 or (order - 1) % (size - 1) or (name and not is_known):
            raise InputError(
                f"{entry[:40]!r} is no element of GF({order}): "
                "name the field in a line such as 'q = 8'"
            )
        exponent = int(power or 1) * (order - 1) // (size - 1) if is_power else 0
        total = int(field.add(total, field.multiply(int(factor or 1), field.power(exponent))))
    return total
