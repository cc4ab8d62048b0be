"""The equilibrium of the largest entropy, and uniqueness in floats."""

import numpy as np
import pytest
from scipy.optimize import linprog

from gametoolkit import LimitError, SolverError, analysis
from gametoolkit.analysis.supports import supports

from harness import error_of, json_of, text_of
from textbook import FAMILIES, blotto, morra, poker


def tied_games(generator, count):
    for _ in range(count):
        yield generator.integers(-1, generator.integers(1, 4), generator.integers(1, 8, 2))


def as_csv(payoffs):
    return "\n".join(",".join(map(str, row)) for row in payoffs)


@pytest.mark.parametrize(
    ("payoffs", "rows"),
    [
        ([[0, 0, -1, 1], [0, 0, -1, 1], [1, 1, 0, -1], [-1, -1, 1, 0]], [1, 1, 2, 2]),
        (morra(3), [0, 0, 25, 0, 20, 0, 16, 0, 0]),
        (poker(3), [0, 2, 0, 0, 0, 1, 0, 0]),
        (np.full((3, 70), 7.3), [1, 1, 1]),
        ([[5]], [1]),
    ],
)
def test_known_answers(payoffs, rows):
    found = analysis.max_entropy(payoffs).row_strategy
    assert found == pytest.approx(np.array(rows) / sum(rows), abs=1e-6)


def test_no_optimal_strategy_lies_uphill(generator):
    # The entropy is concave, so it is largest where its slope gains nothing on the optimal set.
    for payoffs in tied_games(generator, 80):
        found = analysis.max_entropy(payoffs)
        for mix, gains, value in [
            (found.row_strategy, payoffs, found.value),
            (found.column_strategy, -payoffs.T, -found.value),
        ]:
            slope = -np.log(np.maximum(mix, 1e-300))
            limits = np.full(gains.shape[1], -value)
            best = -linprog(-slope, -gains.T, limits, [np.ones(len(mix))], [1]).fun
            assert best == pytest.approx(slope @ mix, abs=1e-6)


def test_uniqueness_and_the_actions_played_agree_with_fractions(generator):
    seen = set()
    for payoffs in tied_games(generator, 150):
        exactly = analysis.optimal_strategies(payoffs)
        for found in (supports(payoffs), supports(0.1 * payoffs + 7.3)):
            assert found.is_unique == exactly.is_unique
            played = [column for column, (_, most) in enumerate(exactly.column_ranges) if most]
            assert found.columns.support.tolist() == played
        seen.add(exactly.is_unique)
    assert seen == {True, False}


@pytest.mark.parametrize("name", FAMILIES)
def test_order_and_unit_change_nothing(name, generator):
    build, sizes, _ = FAMILIES[name]
    payoffs = build(*sizes)
    found = analysis.max_entropy(payoffs)
    rows, columns = map(generator.permutation, payoffs.shape)
    for scale, shift in [(0.37, 7.3), (1e-100, 0), (1e100, 0), (1, 1e9)]:
        other = analysis.max_entropy(scale * payoffs[np.ix_(rows, columns)] + shift)
        assert other.row_strategy == pytest.approx(found.row_strategy[rows], abs=1e-7)
        assert other.column_strategy == pytest.approx(found.column_strategy[columns], abs=1e-7)


def test_a_large_symmetric_game_gets_a_symmetric_answer():
    found = analysis.max_entropy(blotto(20, 20, 3))
    assert found.row_strategy == pytest.approx(found.column_strategy, abs=1e-7)


def test_a_near_tie_is_settled_in_fractions_or_refused():
    nearly = np.array([[1, 0], [0, 1], [0, 1 - 1e-10]])
    assert analysis.max_entropy(nearly).row_strategy == pytest.approx([0.5, 0.5, 0])
    with pytest.raises(SolverError, match="floats cannot tell"):
        analysis.max_entropy(np.repeat(nearly, 500, axis=1))
    with pytest.raises(LimitError, match="4,000,000"):
        analysis.max_entropy(np.zeros((2001, 2000), np.int8))


def test_the_flag(saved):
    path = saved("1,0\n0,1\n0,1")
    assert json_of("solve", path, "--max-entropy")["row_strategy"] == pytest.approx(
        [0.5, 0.25, 0.25]
    )
    as_losses = json_of("solve", path, "--max-entropy --rows-minimize")
    assert as_losses["row_strategy"] == pytest.approx([0.5, 0.25, 0.25])
    postings = json_of("classic coverage 1,1,1,1 --guards 2 --max-entropy")["column_strategy"]
    assert postings == pytest.approx([1 / 6] * 6)
    assert "draw one" not in text_of("classic coverage 6,6,3 --max-entropy")
    assert "drop --exact" in error_of("solve", path, "--max-entropy --exact")


def test_analyze_past_the_limit_of_fractions(saved, generator):
    tied = saved(as_csv(np.repeat(poker(5), 2, axis=0).repeat(2, axis=1)))
    found = json_of("analyze", tied, "--no-header --no-row-labels")
    assert "drop --plot" in error_of("analyze", tied, "--plot", tied.with_suffix(".png"))
    exactly = json_of("analyze", saved(as_csv(poker(5))), "--no-header --no-row-labels")
    assert found["unique"] is False
    assert found["played_rows"] == [
        2 * row + twin for row in exactly["played_rows"] for twin in (0, 1)
    ]
    assert "The equilibrium is unique" in text_of(
        "analyze", saved(as_csv(generator.random((60, 60))))
    )
