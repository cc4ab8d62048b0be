"""Which lines only sum up the others, and which are actions that look so."""

import pytest

from harness import json_of

PLAIN = ",L,R\nU,3,-1\nD,-2,4\n"
SYMMETRIC = ",Rock,Paper,Scissors\nRock,0,-1,1\nPaper,1,0,-1\nScissors,-1,1,0\n"


@pytest.mark.parametrize(
    "margin",
    [
        "Total payoff,1,3",
        "colSums,1,3",
        "Sum of both,1,3",
        "Minimum payoff,-2,-1",
        "max_loss,3,4",
        "Avg. win rate,0.5,1.5",
        "Worst-case payoff,3,4",
        "Total payoff,1,3\nMean payoff,0.5,1.5",
    ],
)
def test_a_plain_word_names_a_margin(margin, saved):
    found = json_of("solve", saved(PLAIN + margin))
    assert (found["shape"], found["value"]) == ([2, 2], pytest.approx(1))
    assert "as a margin" in found["notes"][0]


@pytest.mark.parametrize(
    "action", ["watch all,1,3", "summit,1,3", "admin,-2,-1", "total war,1,4", "'Total,1,3"]
)
def test_other_words_and_other_numbers_make_an_action(action, saved):
    assert json_of("solve", saved(PLAIN + action))["shape"] == [3, 2]


def test_only_a_sum_may_stand_before_the_end(saved):
    floor = saved(",day,night\nfloor,1,0\nwall,3,0\nroof,1,4")
    found = json_of("solve", floor)
    assert (found["shape"], "it is not last" in found["notes"][0]) == ([3, 2], True)
    assert json_of("solve", floor, "--margins")["shape"] == [2, 2]
    assert json_of("solve", saved(",L,R\nTotal loss,1,3\nU,3,-1\nD,-2,4"))["shape"] == [2, 2]


def test_a_margin_sums_up_two_lines_or_more(saved):
    assert json_of("solve", saved(",L,R\nmin,3,1\nmax,3,1"))["shape"] == [2, 2]
    assert json_of("classic coverage", saved("a,5\nTotal,5"))["targets"] == ["a", "Total"]


def test_targets_and_counts_lose_their_totals(saved):
    targets = saved("target,value\na,10\nb,6\nc,3\nTotal value,19")
    assert json_of("classic coverage", targets)["value"] == pytest.approx(3.75)
    counts = saved("attack,reward,low,high,Total count\nbenign,,70,30,100\nx,5,20,80,100")
    found = json_of("detect", counts, "--miss-cost 10 --false-alarm-cost 20")
    assert found["value"] == pytest.approx(13)


def test_a_line_beside_a_symmetric_game_is_an_action(saved):
    well = saved(SYMMETRIC + "Well,1,-1,1")
    assert json_of("solve", well, "--exact")["value"] == "1/9"
    assert json_of("solve", well, "--margins")["shape"] == [3, 3]
    assert json_of("solve", saved(SYMMETRIC + "Max,1,1,1"))["shape"] == [3, 3]
