from decimal import Decimal
from fractions import Fraction

import nashpy
import numpy as np
import pytest

from gametoolkit import InputError, MatrixGame, solve


@pytest.mark.parametrize(
    ("payoffs", "cause"),
    [
        ([], "empty"),
        ([[]], "empty"),
        (np.ma.masked_equal([[1, 2], [3, 99]], 99), "masked"),
        (np.zeros((0, 3)), "empty"),
        ([[1, 2], [3]], "ragged"),
        ([1, 2], "list of rows"),
        (np.zeros((2, 2, 2)), "two dimensions"),
        ([[1.0, 2.0], [3.0, np.nan]], "row 2, column 2.*NaN"),
        (np.array([[1, np.inf]]), "row 1, column 2.*infinite"),
        ([[1, "x"]], "not a finite number"),
        ([[1, None]], "not a real number"),
        (np.array([[1j]]), "not a real number"),
        ([[10**400]], "past the limit"),
        ([["1e999999999"]], "past the limit"),
        ([["1/0"]], "divides by zero"),
    ],
)
def test_bad_matrices_are_refused_by_cause(payoffs, cause):
    with pytest.raises(InputError, match=cause):
        MatrixGame(payoffs)


def test_entries_of_every_kind_stay_exact():
    game = MatrixGame([[0.1, Fraction(1, 3), "2/7"], [2**70 + 1, Decimal("0.3"), np.uint8(200)]])
    expected = [Fraction(1, 10), Fraction(1, 3), Fraction(2, 7), 2**70 + 1, Fraction(3, 10), 200]
    assert game.exact_payoffs.ravel().tolist() == expected


def test_the_game_owns_its_payoffs():
    source = np.eye(2)
    game = MatrixGame(source)
    source[0, 0] = 9
    assert game.exact_payoffs[0, 0] == 1
    with pytest.raises(ValueError, match="read-only"):
        game.payoffs[0, 0] = 5


def test_labels_must_fit():
    with pytest.raises(InputError, match="row_labels must have 2"):
        MatrixGame(np.eye(2), ["only"])


def test_unsigned_arrays_do_not_wrap(solver):
    payoffs = np.array([[3, 0], [1, 2]], np.uint8)
    assert solve(payoffs, solver).value == pytest.approx(1.5)
    assert solve(MatrixGame.from_nashpy(nashpy.Game(payoffs)), solver).value == pytest.approx(1.5)


def test_constant_sum_games_are_accepted_and_others_refused():
    rows = np.array([[0.2, 0.7], [0.9, 0.1]])
    assert (MatrixGame.from_nashpy(nashpy.Game(rows, 1 - rows)).payoffs == rows).all()
    with pytest.raises(InputError, match=r"not constant-sum.*row 1, column 2"):
        MatrixGame.from_constant_sum([[3, 0], [5, 1]], [[3, 5], [0, 1]])


def test_nashpy_round_trip():
    converted = MatrixGame([[4, -1, 2], [-2, 3, 1]]).to_nashpy()
    assert converted.zero_sum
    assert MatrixGame.from_nashpy(converted).payoffs.tolist() == [[4, -1, 2], [-2, 3, 1]]


def test_html_and_text_treat_labels_as_text():
    game = MatrixGame([[1]], ["<script>[bold]x\x1b[2J"], ["a&b"], title="<b>")
    for shown in (game, solve(game)):
        assert "<script>" not in shown._repr_html_()
        assert "&lt;script&gt;" in shown._repr_html_()
        assert "[bold]x" in str(shown)
        assert "\x1b" not in str(shown)


@pytest.mark.parametrize("name", ["entries", "payoffs", "exact_payoffs"])
def test_new_payoffs_take_effect_in_floats_and_in_fractions(name):
    game = MatrixGame([[1, 0], [0, 1]], ["a", "b"], title="Gates")
    assert game.exact_payoffs[0, 0] == 1
    setattr(game, name, [[3, 0, 9], [0, 1, 9]])
    assert solve(game).value == pytest.approx(0.75)
    assert solve(game, exact=True).value == game.exact_payoffs[0, 0] / 4 == Fraction(3, 4)
    assert (game.row_labels, game.title) == (("a", "b"), "Gates")
    assert game.column_labels == ("C1", "C2", "C3")


def test_a_refused_assignment_leaves_the_game_as_it_was():
    game = MatrixGame([[1, 0], [0, 1]])
    game.source = "a survey"
    game.row_labels = ["north", "south"]
    with pytest.raises(InputError, match="must have 2 entries"):
        game.row_labels = ["north"]
    with pytest.raises(InputError, match="NaN"):
        game.payoffs = [[float("nan")]]
    assert (game.row_labels, game.shape, game.source) == (("north", "south"), (2, 2), "a survey")
