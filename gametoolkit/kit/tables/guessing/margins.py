"""Margins: rows and columns that only sum up the others, and are named so."""

import itertools
from collections.abc import Sequence
from dataclasses import dataclass
from typing import Any

import numpy as np

from ....errors import InputError
from ...checks import Array, Floats
from ...ledger import note
from ..guards import margin_kinds
from ..sheet import Sheet
from ..splitting.grid import Row

_STATISTICS: dict[str, Any] = {"sum": np.sum, "mean": np.mean, "minimum": np.min, "maximum": np.max}
_FINDINGS = {"mix": "adds up to 1", "stray": "is no part of the chart"}
_MOST_SUSPECTS = 8


@dataclass(frozen=True)
class Axis:
    """The rows, or the columns. `labels` are as they stand in the file."""

    kind: str
    labels: Sequence[str] | None
    places: Sequence[int]

    def describe(self, index: int) -> str:
        label = self.labels[index] if self.labels else ""
        return f"{self.kind} {self.places[index]}" + (f" ({label[:30]!r})" if label else "")

    def suspects(self, *, insist: bool) -> dict[int, list[str]]:
        """The lines that are named as margins, with what each name can mean."""
        labels = self.labels or ()
        found = {at: kinds for at, label in enumerate(labels) if (kinds := margin_kinds(label))}
        last = len(self.places) - 1
        if last and (insist or (labels and not labels[-1] and all(labels[:-1]))):
            found |= {at: [*_STATISTICS, "mix"] for at in range(max(1, last - insist), last + 1)}
        return found


def find_margins(
    values: Array,
    rows: Axis,
    columns: Axis,
    margins: bool | None,
    stray: tuple[int, int] | None = None,
) -> tuple[list[int], list[int]]:
    """The rows and the columns to leave out. `margins` is the user's word on it, if any.

    A `stray` line stands beside a matchup chart, which is one witness that it is no action.
    """
    if margins is False:
        return [], []
    axes = rows, columns
    suspects = {
        (side, at): kinds
        for side, axis in enumerate(axes)
        for at, kinds in axis.suspects(insist=bool(margins)).items()
    }
    found = _largest_fit(values.astype(float), suspects) if suspects else {}
    if stray and not found:
        if not margins:
            raise InputError(
                f"without {axes[stray[0]].describe(stray[1])} the table is a matchup chart: skip "
                "that line with --margins, or keep it as an action with --no-margins"
            )
        found = {stray: "stray"}
    for (side, at), kind in found.items():
        what = _FINDINGS.get(kind, f"is the {kind} of the others")
        note(f"Skipped {axes[side].describe(at)}, which {what}, as a margin.")
    if margins and not found:
        raise InputError("no last row or column is the sum, mean, minimum or maximum of the others")
    for side, axis in enumerate(axes):
        last = len(axis.places) - 1
        if margins or (side, last) in found:
            continue
        if "sum" in suspects.get((side, last), ()):
            note(f"Kept {axis.describe(last)}: it is no sum of the others. --range leaves it out.")
        elif min(values.shape) > 1 < last and not found:
            sample = np.moveaxis(values, side, 0)[:, :20].astype(float)
            if fit := _fitting_kind([*_STATISTICS], sample[-1], sample[:-1]):
                note(f"Kept {axis.describe(last)}, the {fit} of the others: --margins skips it.")
    down, across = ([at for side, at in found if side == each] for each in (0, 1))
    return down, across


def without_totals(sheet: Sheet, rows: Sequence[Row], names: int, column: int) -> list[Row]:
    """Leave out, with a note, rows that sum up a column of numbers and are named so."""
    down = Axis("row", [row.cells[names] for row in rows], [row.line for row in rows])
    across = Axis("column", None, [sheet.columns[column] + 1])
    margins = False if sheet.is_cut else None
    totals, _ = find_margins(sheet.numbers(rows, [column]), down, across, margins)
    return [row for at, row in enumerate(rows) if at not in totals]


def _largest_fit(values: Floats, suspects: dict[tuple[int, int], list[str]]) -> dict[Any, str]:
    """As many of the suspects as sum up the lines that are left."""
    tried = [*suspects][-_MOST_SUSPECTS:]
    for count in range(len(tried), 0, -1):
        for chosen in itertools.combinations(tried, count):
            out = [[at for side, at in chosen if side == each] for each in (0, 1)]
            found = {}
            for side, at in chosen:
                lines = np.delete(np.moveaxis(values, side, 0), out[1 - side], axis=1)
                body = np.delete(lines, out[side], axis=0)
                if not (kind := body.size and _fitting_kind(suspects[side, at], lines[at], body)):
                    break
                found[side, at] = kind
            else:
                return found
    return {}


def _fitting_kind(kinds: list[str], line: Floats, body: Floats) -> str | None:
    for kind in kinds:
        slack = 1e-9 * np.abs(body).sum(axis=0)
        if kind == "mix":
            error = min(abs(line.sum() - whole) for whole in (1, 100))
            if line.min() >= 0 and error <= min(0.05, 1e-9 + len(line) * _last_digit(line) / 2):
                return kind
            continue
        if kind == "mean":
            slack += _last_digit(line) / 2
        elif kind == "sum" and (unit := _last_digit(body)) < 0.01 * np.abs(body).max():
            slack += unit * len(body) / 2  # it may have been taken before they were rounded
        if (np.abs(_STATISTICS[kind](body, axis=0) - line) <= slack).all():
            return kind
    return None


def _last_digit(numbers: Floats) -> float:
    """The unit to which the numbers may have been rounded. Whole numbers count as exact."""
    places = (each for each in range(9) if np.allclose(numbers.round(each), numbers, 0, 1e-12))
    return 10.0**-digits if (digits := next(places, 0)) else 0.0
