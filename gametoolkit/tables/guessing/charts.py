"""Matchup charts: squares in which a's payoff against b and b's against a add up to a constant."""

import re
from collections.abc import Collection, Iterable, Sequence
from dataclasses import replace
from math import gcd

import numpy as np

from ...support.checks import Array, to_fraction
from ...support.ledger import note
from ..cells import is_number
from ..indexes import is_label_corner
from ..sheet import Sheet
from .margins import COLUMN, ROW, Axis, Line, Stray

_SCORE = re.compile(r"(\d{1,4}(?:\.\d{1,4})?)%? ?[-–:/] ?(\d{1,4}(?:\.\d{1,4})?)%?")

# Two actions have a single pair of mirrored entries, and any one pair has a constant sum.
_SMALLEST_CHART = 3
# So many different entries show that a square does not mirror by chance. Fewer will do if the
# labels point to it too.
_FEWEST_VALUES = 5
_FEWEST_VALUES_WITH_LABELS = 2
_FIRST_LOOK = 6  # nearly all tables fail to mirror in a corner of this size
_SUM_TOLERANCE = 1e-12  # relative to the largest entry; the sums are taken in floats


def spell_out_scores(sheet: Sheet) -> None:
    """Turn cells such as 6-4 or 60/40 into pairs."""
    last = [row.cells[-1] for row in sheet.rows[1:]]
    if not any(map(_SCORE.fullmatch, last)) or any(map(_is_one_number, last)):
        return
    found = {cell: _SCORE.fullmatch(cell) for row in sheet.rows for cell in row.cells}
    scores = {cell: match.groups() for cell, match in found.items() if match}
    if any(map(is_number, last)):
        scores = {cell: parts for cell, parts in scores.items() if is_number(cell)}
        if _could_be_fractions(scores.values()) or _has_other_payoffs(sheet, scores):
            return
    spelled = {cell: f"({won}, {lost})" for cell, (won, lost) in scores.items()}
    sheet.keep_rows(
        [replace(row, cells=[spelled.get(cell, cell) for cell in row.cells]) for row in sheet.rows]
    )


def _is_one_number(cell: str) -> bool:
    return is_number(cell) and "/" not in cell


def _could_be_fractions(scores: Iterable[Sequence[str]]) -> bool:
    """Say whether cells such as 3/7 may be fractions: scores have one sum, and some can cancel."""
    pairs = {(int(won), int(lost)) for won, lost in scores}
    has_one_sum = len({won + lost for won, lost in pairs}) == 1
    return len(pairs) < 2 or not has_one_sum or all(gcd(*pair) == 1 for pair in pairs)


def _has_other_payoffs(sheet: Sheet, scores: Collection[str]) -> bool:
    """Say whether a number that is no score stands among the scores, and not as a label."""
    cells = np.array([row.cells for row in sheet.rows], object)
    is_score = np.isin(cells, list(scores))
    rows_with_scores = is_score.any(axis=1)
    among = np.logical_or.outer(rows_with_scores, is_score.any(axis=0))
    header = max(int(rows_with_scores.argmax()) - 1, 0)
    if is_label_corner(cells[header, 0]):
        among[header] = False
        among[:, 0] = False
    return any(map(is_number, cells[among & ~is_score]))


def fill_diagonal(values: Array, rows: Sequence[str] | None, columns: Sequence[str] | None) -> None:
    """Fill a chart's open diagonal in place: against oneself each side gets half the constant."""
    size = len(values)
    is_open = values.shape == (size, size) and all(entry is None for entry in values.diagonal())
    has_same_actions = bool(rows) and rows == columns
    could_be_a_chart = size >= _SMALLEST_CHART or (size == 2 and has_same_actions)
    if is_open and could_be_a_chart and _mirrors(values):
        half = (to_fraction(values[0, 1]) + to_fraction(values[1, 0])) / 2
        np.fill_diagonal(values, half)
        note(f"Filled the diagonal with {half}, since mirrored entries add up to {2 * half}.")


def stray_line(values: Array, rows: Axis, columns: Axis) -> Stray | None:
    """Find a line without which the table is a chart, such as each deck's share or rating."""
    if values.shape[1] > values.shape[0]:
        return _stray_among(values.T, COLUMN, axis=columns, crossing=rows)
    return _stray_among(values, ROW, axis=rows, crossing=columns)


def _stray_among(lines: Array, side: int, *, axis: Axis, crossing: Axis) -> Stray | None:
    count, length = lines.shape
    if count != length + 1 or length < _SMALLEST_CHART:
        return None
    known = set(crossing.labels or ())
    unmatched = [place for place, label in enumerate(axis.labels or ()) if label not in known]
    if len(unmatched) == 1:
        suspects = unmatched
        fewest_values = _FEWEST_VALUES_WITH_LABELS
    else:
        suspects = [0, count - 1]
        fewest_values = _FEWEST_VALUES
    for place in suspects:
        square = np.delete(lines, place, axis=0)
        if _mirrors(square) and len(set(square.flat)) >= fewest_values:
            return Stray(Line(side, place), constant=float(square[0, 1]) + float(square[1, 0]))
    return None


def _mirrors(square: Array) -> bool:
    """Say whether mirrored entries add up to a constant. Only the diagonal may be open."""
    for size in (_FIRST_LOOK, len(square)):
        floats = square[:size, :size].astype(float)  # None becomes NaN
        is_open_diagonal = np.diag(np.isnan(floats.diagonal()))
        sums = (floats + floats.T)[~is_open_diagonal]
        if np.isnan(sums).any() or np.ptp(sums) > _SUM_TOLERANCE * np.nanmax(np.abs(floats)):
            return False
    return True
