import numpy as np
import pytest
from scipy.optimize import linprog

import gametoolkit
from gametoolkit import InputError, LimitError
from gametoolkit_adapters.roadsign import (
    Relaxation,
    RoadSignGame,
    check_assumptions,
    gap,
    paper_tables,
    solve,
)

from figures import OTHER_WEIGHTS, PAPER_SETTINGS


@pytest.mark.parametrize(
    "setting", PAPER_SETTINGS, ids=lambda setting: f"{setting[0]}-{setting[1]}"
)
def test_the_papers_settings_on_every_solver(setting, solver):
    code, noise, failure, no_detector, value, false_alarm, _ = setting
    game = RoadSignGame(code, noise)
    assert game.decoding_failure == pytest.approx(failure, rel=1e-6, abs=2e-15)
    for solution in (solve(game, "relaxed"), solve(game, "relaxed", solver=solver)):
        found = solution.no_detector_cost, solution.value, solution.false_alarm
        assert found == pytest.approx((no_detector, value, false_alarm), rel=1e-6, abs=0)


@pytest.mark.parametrize(("code", "noise", "weights", "exact", "relaxed"), OTHER_WEIGHTS)
def test_other_weights(code, noise, weights, exact, relaxed):
    result = gap(RoadSignGame(code, noise, weights))
    assert result.exact.value == pytest.approx(exact, rel=1e-9)
    assert result.relaxed_rule_cost >= exact * (1 - 1e-9)
    if relaxed:
        assert result.relaxed.value == pytest.approx(relaxed, rel=1e-9)


def test_the_published_tables_reproduce():
    tables = paper_tables()
    for size in tables.sizes:
        assert {key: size[key] for key in size["published"]} == size["published"]
    for row in tables.rows:
        published = row["published"]
        assert round(row["decoding_failure"], 4) == published["decoding_failure"]
        assert row["no_detector_cost"] == pytest.approx(published["no_detector_cost"], rel=0.076)
        assert row["relaxed_value"] == pytest.approx(published["relaxed_value"], rel=0.076)
        assert row["false_alarm"] == pytest.approx(published["false_alarm"], abs=0.006)
    assert "2,574 times" in str(tables)


@pytest.mark.parametrize("code", ["rs:7,3,8", "rs:7,4,8", "golay:24"])
def test_the_matrices_satisfy_the_papers_formula(code):
    game = RoadSignGame(code, 0.1, (90, 80, 700, 6))
    parts, (miss, _, alarm, _) = Relaxation(game), game.weights
    counts = parts.distance_counts
    assert (counts.sum(axis=0) == game.code.size).all()
    observed = counts.T.astype(float) @ game.read_probabilities
    expected = (
        -miss * observed @ parts.rules
        + (parts.blocks.T @ parts.rewards + miss * observed.sum(axis=1))[:, None]
        + alarm * parts.sign_observations.mean(axis=0) @ parts.rules
    )
    assert parts.matrix_game().payoffs == pytest.approx(expected, rel=1e-9)


def test_lambda_and_pi_by_hand_for_an_even_distance():
    parts = Relaxation(RoadSignGame("rs:4,1,5", 0.1))
    assert parts.distance_counts.T.tolist() == [
        [1, 0, 0, 0, 4],
        [0, 1, 0, 3, 1],
        [0, 1, 0, 1, 3],
        [0, 0, 3, 1, 1],
        [0, 0, 1, 3, 1],
        [0, 0, 1, 1, 3],
        [0, 0, 0, 4, 1],
        [0, 0, 0, 1, 4],
    ]
    assert parts.rules.tolist() == [[1, 1, 0, 0], [1, 0, 1, 0]]


@pytest.mark.parametrize("rising", [False, True])
def test_the_positive_lp_and_its_dual(rising):
    parts = Relaxation(RoadSignGame("rs:7,3,8", 0.05, rising=rising))
    found = parts.positive_lp()
    matrix, (rows, columns) = found.positive_matrix, found.positive_matrix.shape
    assert matrix.min() == pytest.approx(1)
    optimum = -linprog(-np.ones(columns), matrix, np.ones(rows)).fun
    assert (found.primal.sum(), found.dual.sum()) == pytest.approx((optimum, optimum))
    assert (matrix @ found.primal).max() <= 1 + 1e-9 <= (matrix.T @ found.dual).min() + 2e-9
    assert parts.detection_game().cost(found.rule) == pytest.approx(found.value)


def test_exact_mode_on_the_largest_matrix():
    matrix = Relaxation(RoadSignGame("rs:15,3,16", 0.2)).matrix_game()
    assert float(gametoolkit.solve(matrix, exact=True).value) == pytest.approx(
        PAPER_SETTINGS[-1][4]
    )


def test_the_simplex_code_falls_below_the_truth():
    result = gap(RoadSignGame("simplex:7,3", 0.3, (100, 0, 200, 0)))
    assert (round(result.relaxed.value, 2), round(result.exact.value, 2)) == (48.63, 55.54)
    assert "relaxed value is below the exact one" in str(result)


def test_a_negative_lambda_is_refused():
    with pytest.raises(InputError, match="negative; use the exact model"):
        solve(RoadSignGame("[5,1,5]_2", 0.1), "relaxed")


@pytest.mark.parametrize(
    ("code", "broken", "classes", "radius", "assumed"),
    [
        ("rs:6,2,7", 1, 9, 4, 4),
        ("rs:11,5,16", 14, 136, 6, 6),
        ("rs:7,3,8", 0, 10, 4, 4),
        ("golay:23", 4, 4, 3, 11),
    ],
)
def test_assumptions(code, broken, classes, radius, assumed):
    found = check_assumptions(code)
    assert (len(found.missing), found.classes) == (broken, classes)
    assert (found.covering_radius, found.assumed_covering_radius) == (radius, assumed)


def test_attack_prior_and_monte_carlo():
    assert RoadSignGame("rs:7,3,8", 0.1, attack_prior=0.25).weights == (25, 25, 384, 25)
    sampled = RoadSignGame("rs:7,3,8", 0.05, trials=200_000, seed=3)
    assert 0 < abs(solve(sampled, "relaxed").value - 112.2513) < 1
    with pytest.raises(InputError, match="closed form"):
        solve(sampled, "certified")


def test_counts_beyond_floats():
    game = RoadSignGame("rs:255,223,256", 0.01, (100, 100, 200, 2))
    solution = solve(game, "relaxed")
    assert solution.rule.tolist() == [1] * 17
    assert solution.value == pytest.approx(game.edit_rewards.max() + 200 * game.benign.sum())
    assert solution.no_detector_cost == np.inf
    with pytest.raises(LimitError, match="overflows"):
        solve(RoadSignGame("rs:255,251,256", 0.01, max_false_alarm=0.01), "relaxed")
