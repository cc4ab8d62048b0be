"""Matchup charts: squares in which a's payoff against b and b's against a add up to a constant."""

import re
from collections.abc import Sequence
from dataclasses import replace
from math import gcd

import numpy as np

from ...checks import Array, to_fraction
from ...ledger import note
from ..cells import is_number
from ..sheet import Sheet
from .margins import Axis, Line, Stray

_SCORE = re.compile(r"(\d{1,4}(?:\.\d{1,4})?)%? ?[-–:/] ?(\d{1,4}(?:\.\d{1,4})?)%?")


def spell_out_scores(sheet: Sheet) -> None:
    """Turn cells such as 6-4 or 60/40 into pairs."""
    last = [row.cells[-1] for row in sheet.rows[1:]]
    if not any(map(_SCORE.fullmatch, last)) or any(is_number(c) and "/" not in c for c in last):
        return
    found = {cell: _SCORE.fullmatch(cell) for row in sheet.rows for cell in row.cells}
    scores = {cell: match.groups() for cell, match in found.items() if match}
    if any(map(is_number, last)):  # fractions, unless they are not even in lowest terms
        scores = {cell: parts for cell, parts in scores.items() if is_number(cell)}
        pairs = {(int(won), int(lost)) for won, lost in scores.values()}
        if len(pairs) < 2 or len({*map(sum, pairs)}) > 1 or all(gcd(*each) == 1 for each in pairs):
            return
    spelled = {cell: f"({won}, {lost})" for cell, (won, lost) in scores.items()}
    sheet.keep_rows([replace(r, cells=[spelled.get(c, c) for c in r.cells]) for r in sheet.rows])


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
