"""Codes and symbols as a paper sets them, in its tables and its figures alike."""

from collections import Counter
from collections.abc import Iterable
from dataclasses import replace
from decimal import Decimal

from gametoolkit.kit import Formula, Table, show

from ...codes.base import BlockCode
from ...codes.linear import LinearCode

WEIGHT_SYMBOLS = [Formula(f"γ{number}", rf"$\gamma_{number}$") for number in range(1, 5)]
_SUBSCRIPTS = str.maketrans("0123456789", "₀₁₂₃₄₅₆₇₈₉")


def code_formula(code: BlockCode) -> str:
    """Return a code's name for print: the parameters of a plain MDS code, and else its own."""
    if isinstance(code, LinearCode) and code.is_mds and not code.symbol:
        return mds_formula(code.length, code.dimension, code.alphabet_size)
    return code.name


def printed_names(codes: Iterable[BlockCode]) -> dict[str, str]:
    """Map each code's name to its `code_formula`. Codes that would share one keep their names."""
    formulas = {code.name: code_formula(code) for code in codes}
    uses = Counter(formulas.values())
    return {name: formula if uses[formula] == 1 else name for name, formula in formulas.items()}


def mds_formula(length: int, dimension: int, alphabet_size: int) -> Formula:
    """Return the parameters [n,k,d]_q of an MDS code, with q as a subscript."""
    parameters = f"[{length},{dimension},{length - dimension + 1}]"
    text = parameters + str(alphabet_size).translate(_SUBSCRIPTS)
    return Formula(text, f"${parameters}_{{{alphabet_size}}}$")


def with_decimals(number: float, decimals: int) -> Decimal:
    """Return a number in a form that a table prints with its trailing zeros."""
    return Decimal(f"{number:.{decimals}f}")


def condensed(table: Table, settings: int) -> Table:
    """Return the table without its empty columns, and with its constant settings as the caption.

    The first `settings` columns are the settings. The very first reads as a name ("code X"), and
    the others as equations ("noise = 0.1").
    """
    kept = []
    caption: list[str] = []
    for column, header in enumerate(table.headers):
        cells = [row[column] for row in table.rows]
        if column < settings and len(set(cells)) == 1:
            caption += [", ", show(header), " " if column == 0 else " = ", show(cells[0])]
        elif any(cell not in ("", None) for cell in cells):
            kept.append(column)
    headers = [table.headers[column] for column in kept]
    rows = [[row[column] for column in kept] for row in table.rows]
    compared = [header for header in table.compared if header in headers]
    return replace(table, headers=headers, rows=rows, compared=compared, caption=caption)
