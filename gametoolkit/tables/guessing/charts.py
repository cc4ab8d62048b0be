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
from .margins import Axis, Line, Stray

_SCORE = re.compile(r"(\d{1,4}(?:\.\d{1,4})?)%? ?[-–:/] ?(\d{1,4}(?:\.\d{1,4})?)%?")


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
    """Scores have one sum, and unlike fractions they are not all in lowest terms."""
    pairs = {(int(won), int(lost)) for won, lost in scores}
    has_one_sum = len({won + lost for won, lost in pairs}) == 1
    return len(pairs) < 2 or not has_one_sum or all(gcd(*pair) == 1 for pair in pairs)


def _has_other_payoffs(sheet: Sheet, scores: Collection[str]) -> bool:
    """Whether a number that is no score stands among the scores, and not as a label."""
    cells = np.array([row.cells for row in sheet.rows], object)
    is_score = np.isin(cells, list(scores))
    rows, columns = is_score.any(axis=1), is_score.any(axis=0)
    among = np.logical_or.outer(rows, columns)
    header = max(int(rows.argmax()) - 1, 0)
    if is_label_corner(cells[header, 0]):
        among[header], among[:, 0] = False, False
    return any(map(is_number, cells[among & ~is_score]))


def fill_diagonal(values: Array, rows: Sequence[str] | None, columns: Sequence[str] | None) -> None:
    """Where it was left open, against oneself each side gets half of the constant."""
    size = len(values)
    is_open = values.shape == (size, size) and all(each is None for each in values.diagonal())
    if is_open and size > (1 if rows and rows == columns else 2) and _mirrors(values):
        half = (to_fraction(values[0, 1]) + to_fraction(values[1, 0])) / 2
        np.fill_diagonal(values, half)
        note(f"Filled the diagonal with {half}, since mirrored entries add up to {2 * half}.")


def stray_line(values: Array, rows: Axis, columns: Axis) -> Stray | None:
    """One line beside a chart, such as each deck's share or rating."""
    side = int(values.shape[1] > len(values))
    lines, axis, other = (values.T, columns, rows) if side else (values, rows, columns)
    if len(lines) == lines.shape[1] + 1 > 3:
        known = set(other.labels or ())
        unmatched = [at for at, each in enumerate(axis.labels or ()) if each not in known]
        for at in unmatched if len(unmatched) == 1 else [0, len(lines) - 1]:
            square = np.delete(lines, at, axis=0)
            if _mirrors(square) and len(set(square.flat)) > (1 if len(unmatched) == 1 else 4):
                return Stray(Line(side, at), float(square[0, 1]) + float(square[1, 0]))
    return None


def _mirrors(square: Array) -> bool:
    for size in (6, len(square)):  # nearly all tables fail in the first few rows
        floats = square[:size, :size].astype(float)  # None becomes NaN
        sums = (floats + floats.T)[~np.diag(np.isnan(floats.diagonal()))]
        if np.isnan(sums).any() or np.ptp(sums) > 1e-12 * np.nanmax(np.abs(floats)):
            return False
    return True
