"""Noise and edit costs of one's own, in every model and command."""

from fractions import Fraction
from math import inf

import numpy as np
import pytest
from scipy.stats import poisson

from gametoolkit import InputError
from gametoolkit_adapters import load_code
from gametoolkit_adapters.codes import Codebook
from gametoolkit_adapters.roadsign import Detector, InFractions, RoadSignGame, gap, rule_cost, solve

from brute_force import random_code, road_sign_value
from harness import json_of, python, text_of

LAW = "errors:0.8,0.08,0.07,0.05"
OWN = f"rs:7,3,8 --noise {LAW} --weights 100,100,300,0 --edit-costs 5,10,15,20"


@pytest.mark.parametrize(
    ("setting", "costs", "exact", "relaxed"),
    [
        (
            ("rs:4,2,5", [0.7, 0.1, 0.2], (100, 100, 200, 0)),
            [4, 15],
            128.12121212121212,
            129.63017751479288,
        ),
        (
            ("rs:7,3,8", LAW, (100, 100, 200, 0)),
            lambda h: 2 * h**2,
            149.34379539888843,
            154.33753695661335,
        ),
        (
            ("rs:7,3,8", LAW, (100, 100, 300, 0)),
            "5,10,15,20",
            130.51679139646706,
            130.77452974210252,
        ),
    ],
)
def test_reference_values(setting, costs, exact, relaxed):
    game = RoadSignGame(*setting, edit_costs=costs)
    for found in (gap(game), gap(game, "certified"), InFractions(game).gap()):
        values = float(found.exact.value), float(found.relaxed.value)
        assert values == pytest.approx((exact, relaxed), rel=1e-9)


def random_terms(generator, length):
    law = generator.dirichlet(np.ones(generator.integers(1, length + 2)) * 0.5)
    return np.sort(law)[::-1] if generator.random() < 0.7 else law, generator.integers(
        0, 60, generator.integers(0, length + 1)
    )


def test_small_games_agree_with_the_definition(generator):
    for trial in range(30):
        order, length = [(2, 7), (3, 5), (4, 4)][trial % 3]
        code = random_code(generator, order, length, 2)
        code = Codebook(code.listed()[0][1:], order) if trial % 2 else code
        (law, costs), weights = random_terms(generator, length), (100, 80, 150, 0)
        game = RoadSignGame(code, law, weights, edit_costs=costs)
        value = road_sign_value(code, law, weights, game.radius, edit_costs=costs)
        assert solve(game, "exact").value == pytest.approx(value, rel=1e-8)
        assert float(InFractions(game).solve().value) == pytest.approx(value, rel=1e-8)
        bounds = solve(game, "certified", may_enumerate=False)
        assert bounds.lower - 1e-7 <= value <= bounds.upper + 1e-7
        assert max(attack.edits for attack in bounds.attacks) <= len(costs)


@pytest.mark.parametrize("spec", ["rs:7,3,8", "rs:9,3,11", "golay:23", "bch:15,5"])
def test_certified_intervals_contain_the_value_in_fractions(spec, generator):
    code = load_code(spec)
    for _ in range(4):
        law, costs = random_terms(generator, code.length)
        budget = generator.choice([None, 0.05])
        game = RoadSignGame(code, law, (100, 100, 200, 0), edit_costs=costs, max_false_alarm=budget)
        bounds, exactly = solve(game, may_enumerate=False), InFractions(game).detection_game()
        assert Fraction(bounds.lower) <= exactly.solve(exact=True).value <= Fraction(bounds.upper)
        assert exactly.cost(bounds.rule, exact=True) <= Fraction(bounds.upper)


def test_a_long_code():
    game = RoadSignGame(
        "rs:255,223,256", poisson(3), (100, 100, 200, 0), edit_costs=[*range(1, 25)]
    )
    found = solve(game)
    assert found.tight
    assert rule_cost(game, np.zeros(17))[0] > found.upper


def test_the_commands(tmp_path):
    value = json_of("roadsign solve", OWN, "--save", rule := tmp_path / "rule.json")["value"]
    assert Detector.load(rule).blocks[0].setting["edit_costs"] == [5, 10, 15, 20]
    assert json_of("roadsign sweep", OWN, "--noise 0.1")["records"][0]["exact"] == pytest.approx(
        value
    )
    points = json_of("roadsign tradeoff", OWN)["points"]
    assert min(p["upper"] + 300 * p["false_alarm"] for p in points) == pytest.approx(value)
    assert json_of("roadsign simulate", OWN, "--seed 1")["agrees"]
    text_of("roadsign export", OWN, "--model exact --output", xi := tmp_path / "xi.csv")
    assert json_of("solve", xi)["value"] == pytest.approx(value)
    said = text_of("roadsign gap", OWN, "--fractions --proof", proof := tmp_path / "proof.py")
    assert ("edit costs (5, 10, 15, 20)" in said, "theorem" in said) == (True, False)
    assert python("-I", "-S", proof).returncode == 0
    label = json_of("roadsign solve qr:5-Q --noise errors:0.9,0.1 --max-false-alarm 0.01")
    quiet = np.prod([(1 - block["false_alarm"]) ** block["count"] for block in label["blocks"]])
    assert label["symbol_false_alarm"] == pytest.approx(1 - quiet)


@pytest.mark.parametrize(
    ("costs", "cause"),
    [
        ("1,-2", "cost of 2 edit"),
        ([1] * 8, "only 7 symbols"),
        (lambda edits: inf if edits == 2 else 1, "2 edits are impossible"),
        (3, "a list or a function"),
    ],
)
def test_bad_costs(costs, cause):
    with pytest.raises(InputError, match=cause):
        RoadSignGame("rs:7,3,8", 0.1, edit_costs=costs)
