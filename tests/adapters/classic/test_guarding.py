from fractions import Fraction

import numpy as np
import pytest
from scipy.optimize import linprog

from gametoolkit import solve
from gametoolkit_adapters.classic import coverage, solve_coverage

from harness import error_of, json_of, text_of


def realised(found):
    total = 0 * found.coverage
    for probability, targets in found.schedule:
        assert len(set(targets)) == found.guards
        total[list(targets)] += probability
    return total


def test_small_games_against_their_matrices(generator):
    for _ in range(60):
        values = generator.integers(0, 6, generator.integers(1, 7)).tolist()
        guards = int(generator.integers(len(values) + 1))
        found = solve_coverage(values, guards, exact=True)
        assert found.value == solve(coverage(values, guards), exact=True).value
        assert (realised(found) == found.coverage).all()
        assert sum(each.probability for each in found.schedule) == 1
        assert solve_coverage(values, guards).value == pytest.approx(found.value)


@pytest.mark.parametrize("spread", [0, 1, 12, 100])
def test_floats_of_any_spread(spread, generator):
    for guards in (0, 1, 7, 29, 30):
        values = 10 ** generator.uniform(-spread, spread, 30)
        found = solve_coverage(values, guards)
        exact = solve_coverage(values, guards, exact=True).value
        assert found.value == pytest.approx(float(exact), rel=1e-9, abs=0)
        assert realised(found) == pytest.approx(found.coverage, abs=1e-12)


def test_many_targets_from_a_file(saved, generator):
    values = generator.integers(1, 1000, 10_000)
    table = saved("site;value\n" + "".join(f"s{at};{each}\n" for at, each in enumerate(values)))
    found = json_of("classic coverage --guards 300", table)
    assert sum(found["coverage"]) == pytest.approx(300)
    assert (values * (1 - np.array(found["coverage"]))).max() == pytest.approx(found["lower"])
    assert "stands twice" in error_of("classic coverage", saved("a,1\nb,2\na,3"))


def test_a_total_is_no_target(saved):
    assert json_of("classic coverage", saved("a,1\nb,2\nTotal,3"))["targets"] == ["a", "b"]
    assert json_of("classic coverage", saved("a,1\nb,2\nc,3"))["targets"] == ["a", "b", "c"]


def test_the_command_keeps_the_matrix_keys():
    found = json_of("classic coverage 10,6,3 --exact")
    assert [*map(Fraction, found["coverage"])] == [Fraction(5, 8), Fraction(3, 8), 0]
    assert found["column_strategy"] == found["coverage"]
    assert "Guards: 6." in text_of("classic coverage --guards 6", ",".join(map(str, range(1, 31))))


@pytest.mark.parametrize("edges", ["a,c", "a,b\na,b\nb,c\nc,c\nx,y"])
def test_pictures(edges, saved, tmp_path):
    picture, network = tmp_path / "picture.svg", saved(f"from,to\n{edges}")
    text_of("classic interdiction --source a --target c", network, "--plot", picture)
    assert "From a to c" in picture.read_text()
    text_of("classic coverage 10,6,3 --plot", picture)
    assert "T2 (6)" in picture.read_text()


def stakes(generator, count):
    uncovered = generator.integers(-3, 9, count)
    return uncovered, uncovered - generator.integers(0, 7, count)


def best_commitment(attacker, defender, guards):
    """One LP for each target that the attacker is to prefer."""
    (uncovered, covered), (lost, kept), best = attacker, defender, -np.inf
    slopes = np.diag(covered - uncovered)
    for at, unit in enumerate(np.eye(len(slopes))):
        matrix = np.vstack([slopes - slopes[at], np.ones(len(slopes))])
        limits = np.append(uncovered[at] - uncovered, guards)
        found = linprog((lost - kept) * unit, matrix, limits, bounds=(0, 1))
        best = max(best, lost[at] - found.fun) if found.success else best
    return best


@pytest.mark.parametrize("exact", [True, False])
def test_covered_payoffs_and_commitment_against_plain_lps(generator, exact):
    for _ in range(120):
        count = int(generator.integers(1, 6))
        guards, (uncovered, covered) = int(generator.integers(count + 1)), stakes(generator, count)
        kept, lost = stakes(generator, count)
        terms = {"covered": covered, "exact": exact}
        plain = solve_coverage(uncovered, guards, **terms)
        found = solve_coverage(
            uncovered, guards, defender_covered=kept, defender_uncovered=lost, **terms
        )
        value = solve(coverage(uncovered, guards, covered=covered)).value
        assert [float(plain.value), float(found.value)] == pytest.approx([value] * 2, abs=1e-9)
        best = best_commitment((uncovered, covered), (lost, kept), guards)
        assert float(found.defender_value) == pytest.approx(best, abs=1e-9)
        posted = sum(p * np.isin(range(count), targets) for p, targets in found.schedule)
        assert posted.astype(float) == pytest.approx(found.coverage.astype(float), abs=1e-12)


@pytest.mark.parametrize(
    ("rows", "guards", "value", "defender_value"),
    [
        (
            "51,-15,-59,6 19,-27,-15,19 11,-19,-53,9 21,-9,-8,16 27,-2,-35,7 49,-5,-20,4",
            2,
            13.992364035590803,
            -2.3938912284726426,
        ),
        ("49,-2,-23,4 9,0,-28,20 14,-10,-39,22 18,-29,-31,0 14,-27,-19,3", 4, 0, 20),
    ],
)
def test_reference_games_from_a_file(rows, guards, value, defender_value, saved):
    header = "attacker_uncovered,Covered,defender uncovered,defender_covered"
    command = "classic coverage", saved("\n".join([header, *rows.split()])), f"--guards {guards}"
    found = json_of(*command)
    assert (found["value"], found["defender_value"]) == pytest.approx((value, defender_value))
    assert "Minimax, which expects the worst attack, guarantees" in text_of(*command)
    assert "swapped" in error_of("classic coverage", saved("covered,uncovered\n5,1\n3,0"))
