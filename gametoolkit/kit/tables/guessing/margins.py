"""Margins: rows and columns that only sum up the others. Their arithmetic gives them away."""

import itertools
import math
import re
from collections.abc import Sequence
from dataclasses import dataclass
from typing import Any, NamedTuple

import numpy as np

from ....errors import InputError
from ...checks import Array, Floats
from ...ledger import note
from ..sheet import Sheet
from ..splitting.grid import Row
from .labels import in_series

_EITHER = "worst|security|guarantee|margin"
_NAMES = {
    "sum": r"tot(a|\b)|\b(sum|som)|summ|gesamt|[Σ∑]|итог|сумм|всего|合[計计]|总|\b(over)?all\b",
    "mean": r"mean|avg|average|moyen|mittel|schnitt|m[eé]di[ao]|средн|平均|\b(over)?all\b",
    "minimum": rf"min\b|minim|mínim|lowest|floor|мин|最小|{_EITHER}",
    "maximum": rf"max\b|maxim|máxim|highest|ceiling|best|макс|最大|{_EITHER}",
}
_STATISTICS: dict[str, Any] = {"sum": np.sum, "mean": np.mean, "minimum": np.min, "maximum": np.max}
_MOST_UNNAMED = 2  # last lines that are tested whatever their name


class _Margin(NamedTuple):
    line: int
    statistic: str
    chance: float  # that payoffs like the others would match by accident


@dataclass(frozen=True)
class Axis:
    """The rows, or the columns. `labels` are as they stand in the file."""

    kind: str
    labels: Sequence[str] | None
    places: Sequence[int]

    def describe(self, index: int) -> str:
        label = self.labels[index] if self.labels else ""
        return f"{self.kind} {self.places[index]}" + (f" ({label[:30]!r})" if label else "")

    def is_named_as(self, index: int, statistic: str) -> bool:
        label = self.labels[index].replace("_", " ") if self.labels else ""
        return not label.startswith("'") and bool(re.search(_NAMES[statistic], label, re.I))

    def suspects(self) -> list[list[int]]:
        """Sets of lines that may be margins together, the largest first."""
        count = len(self.places)
        named = {at for at in range(count) if any(self.is_named_as(at, name) for name in _NAMES)}
        lasts = [set(range(count)[count - size :]) for size in range(_MOST_UNNAMED + 1)]
        sets = {frozenset(each) for last in lasts for each in (last, last | named)}
        return sorted((sorted(each) for each in sets if len(each) < count), key=len, reverse=True)


def find_margins(
    values: Array, rows: Axis, columns: Axis, margins: bool | None
) -> tuple[list[int], list[int]]:
    """The rows and the columns to leave out. `margins` is the user's word on it, if any."""
    if margins is False:
        return [], []
    pairs = itertools.product(rows.suspects(), columns.suspects())
    for lines in sorted(pairs, key=lambda pair: -len(pair[0]) - len(pair[1]))[:-1]:
        down = _matches(values.T, lines[0], lines[1], rows)
        across = None if down is None else _matches(values, lines[1], lines[0], columns)
        if down is None or across is None:
            continue
        found = [(rows, each) for each in down] + [(columns, each) for each in across]
        chance = math.prod(each.chance for _, each in found) / (10 if down and across else 1)
        verdicts = [
            margins or _is_margin(axis, each, lines[axis is columns], chance)
            for axis, each in found
        ]
        if False in verdicts:
            continue
        for (axis, each), verdict in zip(found, verdicts, strict=True):
            said = f"{axis.describe(each.line)}, which is the {each.statistic} of the others"
            if verdict is None:
                raise InputError(
                    f"{said}, could be a margin or an action: "
                    "say which with --margins or --no-margins"
                )
            note(f"Skipped {said}, as a margin.")
        return lines
    if margins:
        raise InputError("no last row or column is the sum, mean, minimum or maximum of the others")
    return [], []


def without_totals(sheet: Sheet, rows: Sequence[Row], names: int, column: int) -> list[Row]:
    """Leave out, with a note, rows that sum up a column of numbers and are named so."""
    down = Axis("row", [row.cells[names] for row in rows], [row.line for row in rows])
    across = Axis("column", None, [sheet.columns[column] + 1])
    totals, _ = find_margins(sheet.numbers(rows, [column]), down, across, None)
    return [row for at, row in enumerate(rows) if at not in totals]


def _matches(
    values: Array, columns: list[int], other_margins: list[int], axis: Axis
) -> list[_Margin] | None:
    """What each of these columns computes from the rest; None if one computes nothing."""
    if not columns:
        return []
    rows = np.setdiff1d(np.arange(len(values)), other_margins)
    for sample in (rows[:4], rows):  # nearly all tables fail on the first few rows
        floats = values[sample].astype(float)  # None becomes NaN
        body, found = np.delete(floats, columns, axis=1), []
        for column in columns:
            line = floats[:, column]
            fits = [name for name in _STATISTICS if _fits(name, line, body)]
            if not fits:
                return None
            statistic = max(fits, key=lambda name: axis.is_named_as(column, name))
            found.append(_Margin(column, statistic, _chance(line, body)))
    return found


def _fits(statistic: str, line: Floats, body: Floats) -> bool:
    slack = 1e-9 * np.abs(body).sum(axis=1)
    if statistic == "mean":
        slack += _last_digit(line) / 2
    elif statistic == "sum" and (unit := _last_digit(body)) < 0.01 * np.abs(body).max():
        slack += unit * body.shape[1] / 2  # it may have been taken before they were rounded
    return bool((np.abs(_STATISTICS[statistic](body, axis=1) - line) <= slack).all())


def _last_digit(numbers: Floats) -> float:
    """The unit to which the numbers may have been rounded. Whole numbers count as exact."""
    places = (each for each in range(9) if np.allclose(numbers.round(each), numbers, 0, 1e-12))
    return 10.0**-digits if (digits := next(places, 0)) else 0.0


def _chance(line: Floats, body: Floats) -> float:
    if min(body.shape) < 2 or (body == line[:, None]).all(axis=0).any():
        return 1.0  # too little to go on, or an action that is merely repeated
    ordered = np.sort(body, axis=None)
    alike = np.searchsorted(ordered, line, "right") - np.searchsorted(ordered, line, "left")
    return float(np.prod(np.maximum(alike / body.size, 1 / max(len(np.unique(body)), 4))))


def _is_margin(
    axis: Axis, margin: _Margin, suspects: list[int], joint_chance: float
) -> bool | None:
    """None if it could as well be an action."""
    if axis.is_named_as(margin.line, margin.statistic):
        return True
    if margin.chance > 0.1 or margin.line < len(axis.places) - len(suspects):
        return False
    if not axis.labels:
        return None if joint_chance < 1e-3 else False
    label = axis.labels[margin.line]
    actions = [each for at, each in enumerate(axis.labels) if at not in suspects]
    if not label and all(actions):
        return True
    return False if label.startswith("'") or in_series([*actions, label]) else None
