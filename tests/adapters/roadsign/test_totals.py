"""Honest signs that cannot be decoded alarm, and every report counts them."""

from fractions import Fraction

import numpy as np
import pytest
from scipy.stats import binom

from gametoolkit_adapters import load_code
from gametoolkit_adapters.roadsign import InFractions, RoadSignGame, solve, solve_symbol, sweep

from brute_force import all_words, codewords_of, distances
from harness import EXAMPLES, json_of, text_of

WEIGHTS = (100, 100, 200, 2)
NO_CORRECTING = "rs:7,3,8 --radius 0 --noise 0.2 --weights 100,100,200,2"


@pytest.mark.parametrize("model", ["exact", "certified", "relaxed"])
@pytest.mark.parametrize("radius", [0, 1])
def test_the_alarm_rate_and_the_total_agree_with_a_sum_over_all_reads(model, radius):
    code = load_code("rs:5,2,5")
    reads = all_words(5, 5)
    wrong = (reads != 0).sum(axis=1)
    probabilities = 0.9 ** (5 - wrong) * (0.1 / 4) ** wrong
    counts = np.minimum(distances(reads, codewords_of(code)).min(axis=1), radius + 1)

    best = solve(RoadSignGame(code, 0.1, WEIGHTS, radius=radius), model)
    assert best.alarm_rate == pytest.approx(probabilities @ np.append(best.rule, 1)[counts])
    undecodable = probabilities[counts > radius].sum()
    assert best.total_cost == pytest.approx(best.value + 200 * undecodable)


def test_in_fractions():
    game = RoadSignGame("[3,1,3]_2", "1/10", WEIGHTS, radius=0)
    best = InFractions(game).solve()
    undecodable = 1 - Fraction(9, 10) ** 3 - Fraction(1, 10) ** 3
    assert best.as_dict()["alarm_rate"] == best.false_alarm + undecodable
    assert best.as_dict()["total_cost"] == best.value + 200 * undecodable


@pytest.mark.parametrize(
    "command", ["solve", "solve --fractions", "gap", "gap --fractions", "sweep"]
)
def test_every_report_opens_with_them(command):
    said = text_of("roadsign", command, NO_CORRECTING)
    assert "0.790283" in said[:300]
    assert "269.03" in said
    assert "never alarm" not in said
    found = json_of("roadsign", command, NO_CORRECTING, "--max-false-alarm 0")
    found = found["records"][0] if command == "sweep" else found
    assert float(Fraction(found["alarm_rate"])) == pytest.approx(0.790283, abs=1e-6)
    assert (found["radius"], found["total_cost"]) == (0, None)


def test_the_trade_off_names_the_undecodable_reads():
    assert "Undecodable reads, 0.790283" in text_of("roadsign tradeoff", NO_CORRECTING)


@pytest.mark.parametrize("command", ["solve", "gap", "tradeoff"])
def test_a_code_that_decodes_every_read_has_nothing_to_add(command):
    said = text_of("roadsign", command, "hamming:7,4 --noise 0.1 --weights 100,100,200,2")
    assert "undecodable" not in said.lower()


def test_more_noise_lowers_the_value_but_raises_the_total():
    calm, noisy = sweep("rs:7,3,8", [0.05, 0.5], [WEIGHTS]).records()
    assert noisy["exact"] < calm["exact"] < calm["total_cost"] < noisy["total_cost"]


def test_a_label_pays_once_for_an_alarm_in_any_block():
    label = solve_symbol("qr:5-Q", 0.05, WEIGHTS, radius=2)
    quiet, attacks = 1, []
    for block, count in zip(label.blocks, label.counts, strict=True):
        by_count = binom.pmf(range(3), block.game.code.length, 0.05)
        quiet *= (by_count @ (1 - block.rule)) ** count
        attacks.append(block.value - 200 * by_count @ block.rule)
    assert label.as_dict()["symbol_total_cost"] == pytest.approx(max(attacks) + 200 * (1 - quiet))

    single = solve_symbol("qr:1-M", 0.1, WEIGHTS)
    assert single.total_cost == pytest.approx(single.blocks[0].total_cost)
    assert solve_symbol("qr:1-M", 0.1, WEIGHTS, max_false_alarm=0.1).total_cost is None


def test_a_calibrated_rules_alarm_rate_is_that_of_its_log():
    command = "roadsign solve qr:3-H --max-false-alarm 0.02 --log"
    found = json_of(command, EXAMPLES / "reads.csv")
    assert found["alarm_rate"] == found["false_alarm"] + found["undecodable_reads"]


def test_what_assigned_benign_shares_lack_is_undecodable():
    game = RoadSignGame("rs:7,3,8", 0.05, WEIGHTS)
    game.benign = [0.5, 0.2, 0.1]
    best = solve(game)
    assert best.total_cost == pytest.approx(best.value + 200 * 0.2)
