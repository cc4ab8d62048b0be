from fractions import Fraction

import numpy as np
import pytest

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
