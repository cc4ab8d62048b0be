"""An assignment to a sheet gives what a fresh sheet gives."""

import copy
import pickle
from fractions import Fraction

import pytest

from gametoolkit import InputError
from gametoolkit.kit import Dialect, Row, Sheet

POINTS = [["1.234", "2.5"], ["7", "8"]]
COMMAS = [["1.234", "", "2,5"], [""], ["7", "", "8", "9"]]


def state(sheet):
    numbers = sheet.numbers(sheet.rows, range(sheet.width)).tolist()
    return numbers, sheet.rows, sheet.columns, sheet.mark, sheet.is_cut, sheet.is_literal


@pytest.fixture
def sheet():
    """One that has already guessed its decimal mark."""
    sheet = Sheet.of_rows(POINTS)
    assert sheet.mark == "."
    return sheet


@pytest.mark.parametrize("mark", [",", "comma", ".", None])
def test_a_given_mark(sheet, mark):
    sheet.given_mark = mark
    assert state(sheet) == state(Sheet(sheet.grid, Dialect(decimal=mark)))


@pytest.mark.parametrize("name", ["grid", "rows"])
def test_other_cells(sheet, name):
    fresh = Sheet.of_rows(COMMAS)
    sheet.source = "ours"
    setattr(sheet, name, fresh.grid if name == "grid" else fresh.grid.rows)
    for twin in (sheet, copy.copy(sheet), pickle.loads(pickle.dumps(sheet))):
        assert (state(twin), twin.source) == (state(fresh), "ours")
    assert sheet.number(sheet.rows[0], 0) == 1234


def test_a_cut_sheet_is_literal(sheet):
    sheet.is_cut = True
    assert state(sheet) == state(Sheet(sheet.grid, Dialect(cells="A1:B2")))


def test_an_assigned_mark_outlasts_a_change_of_rows(sheet):
    sheet.mark = ","
    sheet.rows = sheet.rows[:1]
    assert sheet.numbers(sheet.rows, [0, 1]).tolist() == [[1234, Fraction(5, 2)]]


@pytest.mark.parametrize("name", ["grid", "rows", "columns", "given_mark", "mark", "is_cut"])
def test_its_own_value_changes_nothing(sheet, name):
    sheet.keep_rows(sheet.rows[1:])
    before = state(sheet)
    setattr(sheet, name, getattr(sheet, name))
    assert state(sheet) == before


@pytest.mark.parametrize(
    ("name", "value"), [("given_mark", "dot"), ("mark", ";"), ("rows", [Row(1, [""])])]
)
def test_a_bad_value_leaves_the_sheet_whole(sheet, name, value):
    with pytest.raises(InputError):
        setattr(sheet, name, value)
    assert state(sheet) == state(Sheet.of_rows(POINTS))
