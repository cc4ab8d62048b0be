"""What the reports of `gap` and `solve` say in words is true of the games in fractions."""

import re
from fractions import Fraction

import pytest

from gametoolkit_adapters.codes import Compute
from gametoolkit_adapters.roadsign import InFractions, RoadSignGame, gap

CODES = ["rs:7,3,8", "rs:6,2,5", "rs:5,3,5", "rs:4,2,3", "hamming:7,4", "hamming:8,4"]
NUMBER = r"(-?\d(?:[\d,]*\d)?(?:\.\d+)?(?:e[-+]\d+)?)"


def random_game(generator, codes=CODES):
    def pick(*options):
        return options[generator.integers(len(options))]

    unit = pick(1, 1, 1, Fraction(1, 10**5), 10**4)
    weights = pick(100, 30), pick(0, 10, 100), pick(20, 100, 200, 10**5), pick(0, 2, 10, 100)
    return RoadSignGame(
        pick(*codes),
        pick(0, 1e-4, 0.002, 0.01, 0.05, 0.2, 0.4, "beta:1,9", "errors:0.7,0.2,0.1"),
        [unit * weight for weight in weights],
        radius=pick(None, None, 0),
        max_false_alarm=pick(None, None, None, None, 0, 0.03, 1),
        attack_prior=pick(None, None, None, 0.9),
        rising=pick(False, False, True),
        fewest_alarms=pick(False, False, True),
    )


def figures(pattern, said):
    """The numbers that stand for each # of the pattern, if the report has it."""
    match = re.search(pattern.replace("#", NUMBER), said)
    return [Fraction(text.replace(",", "")) for text in match.groups()] if match else []


def check_notes(said, solution, truth):
    game, rule = solution.game, solution.rule
    rounding = 1e-8 * sum(game.weights[:2])

    def is_near(figure, value):
        return figure == pytest.approx(value, rel=6e-4, abs=rounding)

    assert "never alarm" not in said
    if "rule accepts every decodable read" in said:
        assert not rule.any()
    if "no allowed rule would save more" in said:
        assert is_near(truth.no_detector_cost, truth.value)
    if "rule always alarms" in said:
        assert rule.all()
    if "counts every sign as attacked" in said:
        assert game.attack_prior is None
    for cost in figures("best attack is to change nothing.*? That still costs #", said):
        assert is_near(cost, truth.value - game.weights.false_alarm * solution.false_alarm)
    for rate in figures("same cost can be had at a false-alarm rate of #", said):
        assert rate < solution.false_alarm
    for rate in figures("alarm rate is #", said):
        assert rate == pytest.approx(solution.false_alarm + truth.undecodable, rel=1e-5)
    for total in figures("and the total cost #", said):
        assert is_near(total, truth.total_cost)
    for cost in figures(r"worst-case cost # \(", said):
        assert is_near(cost, truth.value)
    for cost in figures("without a detector #", said):
        assert is_near(cost, truth.no_detector_cost)


def check_gap(found, truth):
    said = " ".join(str(found).split())
    if "value is above" in said:
        assert truth.gap > 0
    if "value is below" in said:
        assert truth.gap < 0
    for apart in figures("agree to within #", said):
        assert abs(truth.gap) <= apart
    for figure in figures("Gap #", said):
        assert figure == pytest.approx(truth.gap, rel=1e-5, abs=0)
    if bounds := figures("Gap between # and #", said):
        assert bounds[0] <= truth.gap <= bounds[1]
    for ratio in figures(", ratio #", said):
        assert ratio != 1
        assert ratio == pytest.approx(truth.relaxed.value / truth.exact.value, rel=1e-4)
    for excess in figures("makes that rule cost .*? which is # more", said):
        exactly = InFractions(found.exact.game).detection_game()
        cost = exactly.cost(found.relaxed.rule, exact=True)
        assert 0 < excess <= 1.01 * (cost - truth.relaxed.value)
    if "both rules accept" in said:
        assert found.relaxed.false_alarm == found.exact.false_alarm == 0
    if "both rules alarm on" in said:
        assert [found.relaxed.alarm_rate, found.exact.alarm_rate] == pytest.approx([1, 1])
    for note in found.as_dict()["notes"]:
        assert not note.startswith(("The rule", "The best", "The same"))  # of which game?
    check_notes(said, found.exact, truth.exact)


def check_reports(game):
    truth = InFractions(game).gap()
    for model in ("exact", "certified"):
        found = gap(game, model, compute=Compute(max_seconds=0))
        check_gap(found, truth)
        check_notes(" ".join(str(found.exact).split()), found.exact, truth.exact)
    check_notes(" ".join(str(found.relaxed).split()), found.relaxed, truth.relaxed)


def test_generated_settings(generator):
    for _ in range(25):
        check_reports(random_game(generator))


def test_a_small_gap_is_not_called_equal():
    game = RoadSignGame("rs:6,2,5", "beta:1,9", (30, 100, 10**5, 0), radius=0)
    assert str(gap(game)).startswith("The relaxed value is above the exact one. Gap 1.70728e-05")
    check_reports(game)


def test_a_note_on_the_exact_rule_names_its_game():
    found = gap(RoadSignGame("rs:7,3,8", 0.05, (100, 100, 2000, 10)))
    assert found.relaxed.false_alarm > found.exact.false_alarm == 0
    assert found.as_dict()["notes"][0].startswith("In the exact game, the rule accepts every")


def test_a_gap_too_small_for_floats_is_not_given_as_zero():
    found = InFractions(RoadSignGame("rs:7,3,8", 1e-200, max_false_alarm=0)).gap()
    [figure] = figures("by about #", str(found))
    assert abs(figure / found.gap - 1) < 1e-5
