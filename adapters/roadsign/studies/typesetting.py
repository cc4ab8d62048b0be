"""Codes and symbols as a paper sets them."""

from dataclasses import replace

from gametoolkit.kit import Formula, Table, show

from ...codes.base import BlockCode
from ...codes.linear import LinearCode

WEIGHT_SYMBOLS = [Formula(f"γ{number}", rf"$\gamma_{number}$") for number in range(1, 5)]


def code_formula(code: BlockCode) -> str:
    """Parameters name an MDS code. Any other code keeps its own name."""
    if not (isinstance(code, LinearCode) and code.is_mds) or code.symbol:
        return code.name
    return mds_formula(code.name, code.length, code.dimension, code.alphabet_size)


def mds_formula(name: str, length: int, dimension: int, alphabet_size: int) -> Formula:
    """Return the `name` of an MDS code, to be typeset as its parameters [n,k,d]_q."""
    distance = length - dimension + 1
    return Formula(name, f"$[{length},{dimension},{distance}]_{{{alphabet_size}}}$")


def condensed(table: Table, settings: int) -> Table:
    """Without empty columns. Of the first `settings` columns, constant ones become the caption."""
    kept, caption = [], list[str]()
    for at, (header, *cells) in enumerate(zip(table.headers, *table.rows, strict=True)):
        if at < settings and len(set(cells)) == 1:
            caption += [", ", show(header), " " if at == 0 else " = ", show(cells[0])]
        elif any(each not in ("", None) for each in cells):
            kept.append(at)
    headers = [table.headers[at] for at in kept]
    rows = [[row[at] for at in kept] for row in table.rows]
    compared = [each for each in table.compared if each in headers]
    return replace(table, headers=headers, rows=rows, compared=compared, caption=caption)
