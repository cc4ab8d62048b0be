import itertools
from fractions import Fraction

import numpy as np
import pytest

from gametoolkit_adapters.codes import Codebook, distance_transitions
from gametoolkit_adapters.roadsign import InFractions, RoadSignGame, gap

from harness import error_of, json_of, text_of

REFERENCE = [
    (
        "rs:7,3,8 --noise 1/20 --weights 100,100,200,10",
        "5487922085471462038242839203/35754670114980392378880000",
        "1731411754271647672032623/11446821139135979520000",
    ),
    (
        "rs:7,3,8 --noise 0.05",
        "100337853627772565992701268343/893866752874509809472000000",
        "30132720360059/301181440000",
    ),
    ("rs:6,2,5 --noise 0.4 --weights 100,10,200,100", "356759/5000", "44848/625"),
]


@pytest.mark.parametrize(("setting", "relaxed", "exact"), REFERENCE)
def test_reference_values(setting, relaxed, exact, tmp_path):
    found = json_of("roadsign gap --fractions", setting)
    assert (found["relaxed"], found["exact"]) == (relaxed, exact)
    assert found.keys() == json_of("roadsign gap", setting).keys()
    assert json_of("roadsign solve --fractions", setting)["value"] == exact
    for name in ("xi.nfg", "xi.csv"):
        text_of("roadsign export --fractions", setting, "--output", tmp_path / name)
        assert json_of("solve --exact", tmp_path / name)["value"] == relaxed


def test_transitions_by_listing_every_read():
    rate, expected = Fraction(1, 7), np.full((5, 5), Fraction(0))
    for before, read in itertools.product(range(5), itertools.product(range(3), repeat=4)):
        misread = sum(symbol != (place < before) for place, symbol in enumerate(read))
        expected[before, np.count_nonzero(read)] += (rate / 2) ** misread * (1 - rate) ** (
            4 - misread
        )
    assert (InFractions(RoadSignGame("rs:4,2,3", "1/7")).transitions() == expected).all()


def test_beta_noise():
    exact = InFractions(RoadSignGame("rs:7,3,8", "beta:1/3,7")).transitions()
    assert (exact.sum(axis=1) == 1).all()
    assert exact.astype(float) == pytest.approx(distance_transitions(7, 8, "beta:1/3,7"))


@pytest.mark.parametrize("terms", [{}, {"max_false_alarm": "1/30"}, {"rising": True}])
@pytest.mark.parametrize("code", ["hamming:7,4", "rs:6,2,7", "codebook"])
def test_floats_agree(code, terms, generator):
    if code == "codebook":
        words = np.unique(generator.integers(2, size=(14, 9)), axis=0)
        code = Codebook(words, priors=range(1, len(words) + 1))
    game = RoadSignGame(code, "1/11", (100, "100/3", 200, 2), attack_prior=0.3, **terms)
    proof, rounded = InFractions(game).gap(), gap(game)
    assert float(proof.exact.value) == pytest.approx(rounded.exact.value)
    assert float(proof.relaxed.value) == pytest.approx(rounded.relaxed.value)


def test_what_the_reports_say(tmp_path):
    said = text_of("roadsign gap --fractions", REFERENCE[2][0])
    assert "Proved: the relaxed value is below the exact one, by 81/200." in said
    assert "rounded floats" in text_of(
        "roadsign export", REFERENCE[2][0], "--output", tmp_path / "x.csv"
    )
    assert "drop --trials" in error_of("roadsign solve --fractions --trials 9", REFERENCE[2][0])
    assert "have fractions" in error_of(
        "roadsign solve --fractions --model certified", REFERENCE[2][0]
    )


@pytest.mark.parametrize(
    ("setting", "key", "said"),
    [
        (
            "rs:6,2,5 --noise 0.1 --weights 100,100,200,10",
            "guarantee_broken",
            "154.68 for its rule",
        ),
        ("rs:7,3,8 --noise 0.1 --weights 100,100,0,10", "trivial", "both rules alarm on every"),
    ],
)
def test_flags(setting, key, said):
    assert json_of("roadsign gap", setting)[key]
    assert said in text_of("roadsign gap", setting)
    assert not json_of("roadsign gap rs:7,3,8 --noise 0.05")[key]
