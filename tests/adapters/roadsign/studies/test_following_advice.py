"""Doing what a refusal of a study or of `solve` advises gives an answer."""

import pytest

from gametoolkit import InputError
from gametoolkit_adapters.roadsign import InFractions, RoadSignGame, gap, sweep
from gametoolkit_adapters.roadsign.studies import rational

from harness import error_of, text_of

SOLVE_INSTEAD = "use `solve`, which needs no relaxed game"
LABEL = "solve qr:5-Q --noise 0.01 --weights 100,100,200,2"
RARE = "--noise 1e-200 --max-false-alarm 0 --proof p.py"


@pytest.fixture(autouse=True)
def _codebooks(tmp_path, monkeypatch, saved):
    monkeypatch.chdir(tmp_path)
    saved("\n".join(["0" * 30, "1" * 15 + "0" * 15, "0" * 10 + "1" * 20]), "long.txt")
    saved("\n".join(f"{n:04b}{n.bit_count() % 2}" for n in range(16)), "short.txt")


def follow(refused, advice, *changes):
    """The error ends with the advice, and the command works after each change, "old > new"."""
    assert error_of("roadsign", refused).endswith(f"{advice}\n")
    for change in changes:
        old, new = change.split(" > ")
        assert text_of("roadsign", refused.replace(old, new))


@pytest.mark.parametrize("flags", ["", "--model certified", "--model exact", "--fractions"])
@pytest.mark.parametrize("code", ["codebook:long.txt", "[5,1,5]_2"])
def test_a_code_without_a_relaxed_game_can_be_solved(code, flags):
    follow(f"gap {flags} {code} --noise 0.05", SOLVE_INSTEAD, f"gap {flags} > solve")


@pytest.mark.parametrize(
    "case",
    [
        (
            "gap rs:255,223,256 --noise 0.01 --max-false-alarm 0.01",
            f"(G3) and no budget, or {SOLVE_INSTEAD}",
            "gap > solve",
            "--max-false-alarm 0.01 > --weights 100,100,200,2",
        ),
        ("gap qr:1-M --noise 0.01 --model exact", "use the certified model", "exact > certified"),
        (
            "gap rs:7,3,8 --noise 0.1 --model relaxed",
            "choose exact or certified",
            "relaxed > exact",
            "relaxed > certified",
        ),
        (
            "gap rs:5,3,5 --noise 0.1 --fractions --model certified",
            "leave out --model, or --fractions",
            "--model certified > ",
            "--fractions > ",
        ),
        (
            "gap qr:1-M --noise 0.01 --fractions --proof p.py",
            "use a smaller code, or leave out --fractions",
            "qr:1-M > rs:5,3,5",
            "--fractions > ",
        ),
        (
            "gap codebook:short.txt --noise 0.1 --proof p.py",
            "takes --fractions",
            "gap > gap --fractions",
        ),
        (
            f"gap rs:7,3,8 {RARE}",
            "raise --max-false-alarm, or prove it with --fractions",
            "alarm 0 > alarm 0.01",
            "gap > gap --fractions",
        ),
        (f"gap qr:1-M {RARE}", "raise --max-false-alarm", "alarm 0 > alarm 0.01"),
        (
            f"{LABEL} --whole-symbol",
            "needs --max-false-alarm",
            "solve > solve --max-false-alarm 0.1",
        ),
        (f"{LABEL} --sure-from 5", "give --max-false-alarm", "solve > solve --max-false-alarm 0.1"),
        (
            f"{LABEL} --max-false-alarm 0.01 --whole-symbol --sure-from 3",
            "raise it, or start from 4 or later, as --sure-from auto does",
            "alarm 0.01 > alarm 0.02",
            "from 3 > from 4",
            "from 3 > from auto",
        ),
        (
            "solve qr:1-M --noise 0.2 --max-false-alarm 0.01 --sure-from auto",
            "past the budget: raise it",
            "0.01 > 0.2",
        ),
        (
            "solve rs:5,3,5 --noise 0.1 --fractions --trials 100 --model exact",
            "drop --trials",
            "--trials 100 > ",
        ),
    ],
    ids=lambda case: case[0],
)
def test_the_advice_of_a_command(case):
    follow(*case)


def test_fractions_and_a_codebooks_proof_do_not_advise_each_other(monkeypatch):
    monkeypatch.setattr(rational, "MAX_ENTRIES", 5)
    flags = "--fractions --proof p.py"
    refused = f"gap codebook:short.txt --noise 0.1 {flags}"
    follow(refused, "leave out --fractions and --proof", f"{flags} > ")


def test_python_is_advised_what_python_has():
    game = RoadSignGame("codebook:short.txt", 0.1, (100, 100, 200, 10))
    with pytest.raises(InputError, match=r"takes `InFractions`$"):
        gap(game).write_proof("p.py")
    InFractions(game).gap().write_proof("p.py")

    with pytest.raises(InputError, match=r"drop `trials`$"):
        sweep("qr:1-M", 0.1, trials=10)
    assert sweep("qr:1-M", 0.1)[0].ratio > 1
