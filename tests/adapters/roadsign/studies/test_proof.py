import re

import pytest

from harness import error_of, python, text_of

BELOW = "rs:6,2,5 --noise 2/5 --weights 100,10,200,100"
MIXED = "rs:7,3,8 --noise 0.05 --weights 100,100,200,10"


@pytest.fixture
def proof(tmp_path):
    def check(setting, change=("", "")):
        text_of("roadsign gap", setting, "--fractions --proof", path := tmp_path / "proof.py")
        script = path.read_text("ascii")
        assert str(tmp_path) not in script
        path.write_text(changed := re.sub(*change, script, count=1))
        assert (changed != script) == any(change)
        return python("-I", "-S", path)

    return check


@pytest.mark.parametrize(
    ("setting", "side"),
    [
        (BELOW, "below"),
        (MIXED, "above"),
        (f"{MIXED} --max-false-alarm 0.01 --rising --radius 1", "above"),
        ("rs:5,3,9 --noise beta:1,9 --weights 100,100,0,10 --max-false-alarm 0.1", "above"),
        ("hamming:7,4 --noise 0.1 --weights 100,0,50,10", "equal to"),
    ],
)
def test_the_script_proves_the_comparison(proof, setting, side):
    done = proof(setting)
    assert (done.returncode, done.stderr) == (0, "")
    assert done.stdout.endswith(f"Proved: the relaxed value is {side} the exact one.\n")


def test_a_codebook(proof, saved):
    words = [f"{n:04b}{n.bit_count() % 2},{1 + n % 3}" for n in range(16)]
    path = saved("\n".join(["word,prior", *words]))
    assert proof(f"{path.as_posix()} --noise 0.1 --weights 100,100,200,10").returncode == 0


@pytest.mark.parametrize(
    "change",
    [
        (r'RELAXED = F\("', 'RELAXED = 1 + F("'),
        (r'EXACT = F\("', 'EXACT = F(1, 10**30) + F("'),
        ("RELAXED > EXACT", "RELAXED < EXACT"),
        (r'EXACT_RULE = \[F\("0"\)', 'EXACT_RULE = [F("1/100")'),
        (r'RELAXED_RULE = \[F\("0"\)', 'RELAXED_RULE = [F("1/100")'),
        (r"EXACT_MIX = \{\(0, 0, 0", "EXACT_MIX = {(1, 0, 0"),
        (r"GENERATOR = \[\[1, 0, 0, \d", "GENERATOR = [[1, 0, 0, 0"),
    ],
)
def test_a_changed_claim_rule_or_word_fails(proof, change):
    done = proof(MIXED, change)
    assert done.returncode == 1
    assert "NOT proved" in done.stderr


def test_without_a_list_of_all_words_it_says_what_is_left_out(proof):
    below = proof("rs:10,2,9 --noise 0.6 --weights 100,0,200,12").stdout
    assert "Not shown" in below
    assert below.endswith("below the exact one.\n")
    above = proof("rs:10,3,9 --noise 0.1 --weights 100,100,200,10").stdout
    assert "Not shown" in above
    assert "above" not in above


def test_refusals(tmp_path):
    assert "add --fractions" in error_of("roadsign gap", BELOW, "--proof", tmp_path / "p.py")
    assert "leave out --proof" in error_of(
        "roadsign gap rs:15,13,16 --noise 0.1 --fractions --proof", tmp_path / "p.py"
    )
