"""Long tables, which have a row for each pair of actions."""

from itertools import product

import numpy as np

from ...errors import InputError
from ...support.arguments import argument
from ...support.checks import Array
from ...support.ledger import note
from ..cells import is_figure, is_text
from ..columns.binding import by_main_name
from ..columns.matching import Candidates
from ..columns.roles import ColumnChoices, Role
from ..sheet import Sheet
from ..splitting.grid import Row
from .charts import fill_diagonal
from .labels import has_index
from .pairs import is_constant_sum

_PAYOFF = Role(
    "payoff", ["payoffs", "value", "utility", "score", "reward", "gain", "result"], needed=False
)
_ROLES = [Role("row"), Role("column"), _PAYOFF]


def pivoted(
    sheet: Sheet, long: bool | None, choices: ColumnChoices
) -> tuple[Array, list[str], list[str]] | None:
    """The payoffs and both players' actions, if the table is long, or the user says so."""
    long = bool(choices) or sheet.grid.is_long or long
    header = not any(map(is_figure, sheet.rows[0].cells))
    first = header and sheet.width > 3 and has_index(sheet) and is_figure(sheet.rows[-1].cells[0])
    columns, body = list(range(first, sheet.width)), sheet.rows[header:]
    if long is False or len(columns) < 3 or not body:
        if long:
            raise InputError("a long table has the columns row action, column action and payoff")
        return None
    named = _named_columns(Candidates(sheet, sheet.rows[0] if header else None, body), choices)
    if "payoff" not in by_main_name(choices, _ROLES) and len(columns) > 3:
        named.pop("payoff", None)  # it may be either player's
    columns = _in_order_of_roles(columns, named)
    keys = [(sheet.text(row, columns[0]), sheet.text(row, columns[1])) for row in body]
    down, across = (list(dict.fromkeys(side)) for side in zip(*keys, strict=True))
    if not (long or _looks_long(sheet, keys, down, across, named="payoff" in named)):
        return None
    paid = sheet.numbers(body, columns[2:4])
    if len(columns) > 3 and (len(columns) > 4 or None in paid or not is_constant_sum(*paid.T)):
        if long and len(columns) == 4:
            raise InputError(
                f"the payoffs are not constant-sum: use {argument('payoff')}, nashpy or pygambit"
            )
        raise InputError(
            "this could be a long table with columns to spare, or a matrix: name the payoff "
            f"column with {argument('payoff')}, or say {argument('long', False)}"
        )

    across, places = down if set(down) == set(across) else across, dict[tuple[str, str], Row]()
    for key, row in zip(keys, body, strict=True):
        if (earlier := places.setdefault(key, row)) is not row:
            raise InputError(f"rows {earlier.line} and {row.line} of the long table are both {key}")
    values = np.array([[None]])
    if len(places) >= (len(down) - 1) * len(across):  # a chart may lack its diagonal
        rows = [[places.get((one, other)) for other in across] for one in down]
        values = np.array([[r and sheet.number(r, columns[2]) for r in line] for line in rows])
        fill_diagonal(values, down, across)
    if None in values:
        lacking = next(key for key in product(down, across) if key not in places)
        raise InputError(f"a long table needs a row for each pair of actions, and lacks {lacking}")
    note(
        "Read a long table: {} has the row player's action, {} the column player's, and {} the "
        "payoff.".format(*map(sheet.column_name, columns))
        + " Ignored its index or other columns." * (sheet.width > 3)
    )
    return values, down, across


def _named_columns(candidates: Candidates, choices: ColumnChoices) -> dict[str, int]:
    """Those that the user names, and one that is headed as the payoff."""
    choices = by_main_name(choices, _ROLES)
    roles = [role for role in _ROLES if role.name in choices or role is _PAYOFF]
    return candidates.match(roles, choices).places


def _in_order_of_roles(columns: list[int], named: dict[str, int]) -> list[int]:
    """A role without a named column takes the next one. Spare ones follow an unnamed payoff."""
    rest = [column for column in columns if column not in named.values()]
    actions = [named[role] if role in named else rest.pop(0) for role in ("row", "column")]
    return [*actions, named["payoff"]] if "payoff" in named else actions + rest


def _looks_long(
    sheet: Sheet, keys: list[tuple[str, str]], down: list[str], across: list[str], *, named: bool
) -> bool:
    size = len(down) * len(across)
    if not all(1 < len(side) < len(keys) for side in (down, across)):
        return False
    if all(map(is_text, down + across)):
        return True
    if sheet.is_literal or len(set(keys)) < len(keys):
        return False
    if named and len(keys) > 0.8 * size:
        return True
    # Numbers for actions come in order, one side's running through for each of the other's.
    down, across = (sorted(side, key=lambda each: (len(each), each)) for side in (down, across))
    orders = product(down, across), (key[::-1] for key in product(across, down))
    is_like_its_keys = {cell for row in sheet.rows[-size:] for cell in row.cells} <= {
        *down,
        *across,
    }
    if len(keys) == size and keys in map(list, orders) and not is_like_its_keys:
        raise InputError(
            "this could be a long table, with one row for each pair of actions, or a matrix: "
            f"say which with {argument('long', True)} or {argument('long', False)}"
        )
    return False
