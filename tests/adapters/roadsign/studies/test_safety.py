"""Each step of docs/safety.md, against class tables and against settings in fractions."""

from fractions import Fraction
from math import comb
from types import SimpleNamespace

import numpy as np
import pytest

from gametoolkit_adapters import load_code
from gametoolkit_adapters.codes import class_table
from gametoolkit_adapters.roadsign import InFractions, RoadSignGame, atlas, check_assumptions
from gametoolkit_adapters.roadsign.studies import safety

from harness import json_of, text_of


@pytest.fixture(scope="module")
def rows():
    return atlas(7).rows


def reads(code, noise):
    return InFractions(RoadSignGame(code, noise)).transitions(code.capacity)


@pytest.mark.parametrize("spec", ["rs:8,1,7", "rs:6,2,5", "golay:23", "bch:15,1", "golay:11"])
def test_reads_fall_with_the_distance_and_mix_the_redrawn_tables(spec):
    code = load_code(spec)
    n, q = code.length, code.alphabet_size
    for share in (Fraction(1, 50), Fraction(3, 5), Fraction(1)):
        table = reads(code, share * (q - 1) / q)
        assert (np.diff(table[code.capacity + 1 :], axis=0) <= 0).all()
        patterns = np.array([(share / q) ** e * (1 - share) ** (n - e) for e in range(n + 1)])
        assert (patterns @ safety.redrawn_reads(code) == table).all()
    assert (np.diff(reads(code, Fraction(99, 100))[code.capacity + 1 :], axis=0) > 0).any()


def test_the_theorem_agrees_with_the_class_tables(rows):
    for row in rows:
        if row.dimension > 1:
            code = load_code(row.code)
            assert class_table(code).distances[:, -1].min() >= safety.least_farthest(code)
            assert safety.by_theorem(code) == row.status
    unsafe = [row.code for row in rows if row.status != "safe"]
    assert unsafe == ["rs:4,1,3", "rs:4,2,3", "rs:5,2,4", "rs:6,2,5", "rs:8,2,7"]


def test_the_bounds_suffice_for_every_size():
    for q in range(3, 130):
        for n, k in ((n, k) for n in range(4, q + 2) for k in (2, 3, 4) if (k, n) != (2, q + 1)):
            code = SimpleNamespace(length=n, dimension=k, alphabet_size=q)
            assert safety.least_farthest(code) >= n - 2
    assert safety.least_farthest(load_code("rs:8,3,7")) == 7**3 - 8 * 7**2 + comb(8, 2) * 7 - 56


def test_on_a_safe_code_no_rule_costs_more_than_the_relaxation_says(rows, generator):
    specs = [row.code for row in rows if row.reason in ("tails", "domination")]
    for spec in [*specs, "hamming:7,4", "golay:23", "bch:15,7"]:
        found, code = check_assumptions(spec), load_code(spec)
        assert found.status == "safe"
        for share in [*generator.integers(1, 20, 3).tolist(), 20]:
            noise = Fraction(share, 20) * (code.alphabet_size - 1) / code.alphabet_size
            weights = [100, *(10 ** generator.uniform(-1, 3.3, 3)).round().astype(int).tolist()]
            game = InFractions(RoadSignGame(code, noise, weights))
            for rule in generator.integers(0, 3, (3, code.capacity + 1)) / 2:
                relaxed, exact = (
                    game.detection_game(m).cost(rule, exact=True) for m in ("relaxed", "exact")
                )
                assert relaxed >= exact


@pytest.mark.parametrize("spec", ["rs:4,1,3", "rs:6,2,5", "simplex:7,3", "hamming:8,4"])
def test_a_counterexample_is_one(spec):
    shown = check_assumptions(spec).counterexample
    again = json_of("roadsign gap", spec, shown.options(), "--fractions")
    assert Fraction(again["relaxed"]) == shown.relaxed < shown.exact == Fraction(again["exact"])


@pytest.mark.parametrize(
    ("spec", "status", "reason"),
    [
        ("qr:5-Q", "safe", "theorem"),
        ("rs:257,2,256", "unsafe", "theorem"),
        ("rs:7,3,8", "safe", "contiguity"),
        ("[5,1,5]_2", "undefined", "too few codewords"),
    ],
)
def test_statuses(spec, status, reason):
    found = json_of("roadsign assumptions", spec)
    assert (found["status"], found["reason"]) == (status, reason)


def test_gap_names_the_missing_distance_and_the_cost_of_idling():
    said = text_of("roadsign gap rs:6,2,5 --noise 2/5 --weights 100,10,200,100 --fractions")
    assert said.startswith("Proved: the relaxed value is below")
    assert "no codeword at distance 6" in said
    assert "still costs 71.76" in said
