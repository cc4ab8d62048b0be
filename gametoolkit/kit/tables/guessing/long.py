"""Long tables, which have a row for each pair of actions."""

import itertools

import numpy as np

from ....errors import InputError
from ...checks import Array
from ...ledger import note
from ..cells import is_figure, is_text
from ..sheet import Sheet
from ..splitting.grid import Row
from .labels import has_index
from .pairs import is_constant_sum, not_constant_sum

_PAYOFF_NAMES = ("payoff", "payoffs", "value", "utility", "score", "reward", "gain", "result")


def pivoted(sheet: Sheet, long: bool | None) -> tuple[Array, list[str], list[str]] | None:
    """The payoffs and both players' actions, if the table is long. `long` is the user's word."""
    header = not any(map(is_figure, sheet.rows[0].cells))
    first = int(header and sheet.width > 3 and has_index(sheet))
    columns, body = list(range(first, sheet.width)), sheet.rows[header:]
    if long and len(columns) not in (3, 4):
        raise InputError("a long table has the columns row action, column action and payoff")
    if long is False or len(columns) < 3 or (long is None and sheet.is_literal and not header):
        return None
    named = sheet.find(*_PAYOFF_NAMES) if header else None
    if named is not None and len(columns) == 3:
        columns.sort(key=lambda column: column == named)
    keys = [(sheet.text(row, columns[0]), sheet.text(row, columns[1])) for row in body]
    actions = [list(dict.fromkeys(side)) for side in zip(*keys, strict=True)]
    if not keys or not (long or _looks_long(sheet, body, columns, actions, named is not None)):
        return None

    places: dict[tuple[str, str], Row] = {}
    for key, row in zip(keys, body, strict=True):
        if (earlier := places.setdefault(key, row)) is not row:
            raise InputError(f"rows {earlier.line} and {row.line} of the long table are both {key}")
    for key in itertools.product(*actions):
        if key not in places:
            raise InputError(
                f"a long table needs one row for each pair of actions, and lacks {key}"
            )
    ordered = [places[key] for key in itertools.product(*actions)]
    payoffs = np.array([[sheet.number(row, at) for at in columns[2:]] for row in ordered], object)
    if len(columns) == 4 and not is_constant_sum(payoffs[:, 0], payoffs[:, 1]):
        raise not_constant_sum("two payoffs in each row of the long table")
    rows, across, paid = (sheet.column_name(column) for column in columns[:3])
    note(
        f"Read a long table: {rows} has the row player's action, {across} the column player's, "
        f"and {paid} the payoff." + f" Skipped {sheet.column_name(0)} as an index." * first
    )
    return payoffs[:, 0].reshape(len(actions[0]), -1), actions[0], actions[1]


def _looks_long(
    sheet: Sheet, body: list[Row], columns: list[int], actions: list[list[str]], named: bool
) -> bool:
    if not all(1 < len(side) < len(body) for side in actions):
        return False
    if len(columns) < 5 and all(is_text(action) for side in actions for action in side):
        return True
    pairs = {(row.cells[columns[0]], row.cells[columns[1]]) for row in body}
    is_complete = len(pairs) == len(body) == len(actions[0]) * len(actions[1])
    payoffs = sheet.numbers(body, columns[2:4])
    if len(columns) > 4 or (
        len(columns) == 4 and (None in payoffs or not is_constant_sum(*payoffs.T))
    ):
        if named and is_complete:
            raise InputError(
                "this could be a long table with columns to spare, or a matrix: "
                "give its three columns with --range, or say --no-long"
            )
        return False
    if named and len(pairs) == len(body):
        return True
    is_like_its_keys = {row.cells[columns[2]] for row in body} <= {*actions[0], *actions[1]}
    if is_complete and not is_like_its_keys:
        raise InputError(
            "this could be a long table, with one row for each pair of actions, or a matrix: "
            "say which with --long or --no-long"
        )
    return False
