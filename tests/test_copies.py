"""A copy is as safe from edits as its original, and gives the same answer."""

import copy
import pickle
from functools import cache

import numpy as np
import pytest

import gametoolkit
from gametoolkit import DetectionGame, DetectionRule, MatrixGame
from gametoolkit_adapters import classic, codes, roadsign

from harness import EXAMPLES

COPIES = {
    "shallow": copy.copy,
    "deep": copy.deepcopy,
    "pickle 2": lambda thing: pickle.loads(pickle.dumps(thing, 2)),
    "pickle": lambda thing: pickle.loads(pickle.dumps(thing)),
}


@cache
def originals():
    matrix = MatrixGame([[1, 2], [3, 0]])
    signal = DetectionGame([5], [[0.2, 0.8]], [0.9, 0.1], miss_cost=10, false_alarm_cost=20)
    scores = gametoolkit.read_detection_game(
        EXAMPLES / "scores.csv", miss_cost=100, max_false_alarm=0.1
    )
    sign = roadsign.RoadSignGame("hamming:7,4", 0.05)
    sampled = roadsign.RoadSignGame("hamming:7,4", 0.05, trials=100)
    codebook = codes.Codebook([[0, 0, 0], [1, 1, 1]], 2)
    return [
        gametoolkit.solve(matrix),
        gametoolkit.solve(matrix, exact=True),
        gametoolkit.solve_many(np.ones((2, 2, 2))),
        matrix,
        signal.solve(),
        signal.solve(exact=True),
        signal.repeated(2),
        scores.solve(),
        roadsign.solve(sign, "exact"),
        roadsign.solve(roadsign.RoadSignGame(codebook, 0.1)),
        sign,
        sampled,
        codebook,
        codes.class_table(sign.code),
        classic.solve_coverage([1, 2, 3], 1),
    ]


def public_arrays(thing, path=""):
    """Yield each array that public attributes lead to, but for a code's inner algebra."""
    if isinstance(thing, np.ndarray):
        yield path, thing
    elif type(thing).__module__.startswith("gametoolkit"):
        for name, value in getattr(thing, "__dict__", {}).items():
            if not name.startswith("_") and name != "systematic":
                yield from public_arrays(value, f"{path}.{name}")


@pytest.mark.parametrize("how", COPIES)
def test_every_array_of_a_copy_is_equal_and_read_only(how):
    for original in originals():
        name = type(original).__name__
        expected = dict(public_arrays(original, name))
        found = dict(public_arrays(COPIES[how](original), name))
        assert found
        assert found.keys() == expected.keys()
        for path, array in found.items():
            assert np.array_equal(array, expected[path]), path
            assert not array.flags.writeable, path


@pytest.mark.parametrize("how", COPIES)
def test_a_copied_game_changes_by_assignment_alone(how):
    original = MatrixGame([[1, 2], [3, 0]])
    original.tally = np.zeros(2)
    game = COPIES[how](original)
    with pytest.raises(ValueError, match="read-only"):
        game.payoffs[0, 0] = 9
    game.tally += 1  # a user's own array is left as it was
    game.payoffs = [[9, 2], [3, 0]]
    assert gametoolkit.solve(game).value == gametoolkit.solve(game, exact=True).value == 2
    assert gametoolkit.solve(original).value == 1.5


@pytest.mark.parametrize("how", ["deep", "pickle"])
def test_a_copied_rule_keeps_its_kind_of_coin(how):
    game = DetectionGame([0], [[0.2, 0.8]], [0.9, 0.1], miss_cost=10, max_false_alarm=0.05)

    def tosses(rule):
        return [verdict.alarm for verdict in rule.inspect_many(["1"] * 100)]

    seeded = DetectionRule(game.solve(), seed=1)
    assert tosses(COPIES[how](seeded)) == tosses(seeded)
    unseeded = DetectionRule(game.solve())
    assert tosses(COPIES[how](unseeded)) != tosses(unseeded)  # equal once in 2^100 runs


@pytest.mark.parametrize("how", COPIES)
def test_a_copied_detector_judges_alike(how):
    detector = roadsign.Detector(roadsign.solve(roadsign.RoadSignGame("hamming:7,4", 0.05)))
    found, expected = (each.inspect_counts([0, 1]) for each in (COPIES[how](detector), detector))
    assert [each.alarm_probability for each in found] == [
        each.alarm_probability for each in expected
    ]
