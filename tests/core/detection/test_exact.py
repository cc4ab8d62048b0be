from fractions import Fraction

import numpy as np
import pytest

from gametoolkit import DetectionGame, SolverError, solve

from brute_force import detection_value
from harness import EXAMPLES, json_of, text_of


@pytest.mark.parametrize("rising", [False, True])
@pytest.mark.parametrize("budget", [None, 0, Fraction(1, 7)])
def test_random_games_against_another_lp(budget, rising, generator):
    for _ in range(15):
        count, width = generator.integers(1, 7), generator.integers(1, 5)
        benign, *rows = generator.integers(0, 4, (count + 1, width)).astype(object) * Fraction(
            1, 13
        )
        rewards, price = generator.integers(-3, 4, count), 0 if budget is not None else 9
        costs = {"false_alarm_cost": price} if budget is None else {"max_false_alarm": budget}
        game = DetectionGame(rewards, rows, benign, miss_cost=10, rising=rising, **costs)
        found, rounded = game.solve(exact=True), game.solve()
        expected = detection_value(rewards, game.attacks, game.benign, 10, price, budget, rising)
        assert type(found.value) is Fraction
        assert float(found.value) == pytest.approx(expected, abs=1e-7)
        assert float(found.rule.sum()) == pytest.approx(rounded.rule.sum(), abs=1e-6)
        if budget is None:
            assert found.value == solve(game.matrix_game(exact=True), exact=True).value
            assert found.value == game.solve("native", exact=True).value


def test_a_wrong_answer_is_no_proof():
    game = DetectionGame([5], [[0.2, 0.8]], [0.9, 0.1], miss_cost=10, false_alarm_cost=20)._exact
    with pytest.raises(SolverError):
        game.proven_value(
            np.array([0, 1 - Fraction(1, 10**40)]), np.ones(1, object), 0, rising=False
        )


def test_the_command():
    command = "detect", EXAMPLES / "intrusion.csv", "--miss-cost 100 --max-false-alarm 0.01 --exact"
    assert json_of(*command)["false_alarm"] == "1/100"
    assert "False-alarm rate 1/100." in text_of(*command)
