"""Proof scripts prove what they print, and fail when it no longer follows."""

import contextlib
import io
import re
import runpy
from fractions import Fraction

import pytest

from gametoolkit import InputError, LimitError
from gametoolkit_adapters.roadsign import InFractions, RoadSignGame, gap, solve
from gametoolkit_adapters.roadsign.studies.proof import plans

from figures import PAPER_SETTINGS
from harness import error_of, python, text_of

BELOW = "rs:6,2,5 --noise 2/5 --weights 100,10,200,100"
MIXED = "rs:7,3,8 --noise 0.05 --weights 100,100,200,10"
LABEL = "qr:1-M --noise 0.01 --weights 100,100,200,2"


@pytest.fixture
def path(tmp_path):
    return tmp_path / "proof.py"


def checked(path):
    """What the script prints. It runs in this process, which is quicker."""
    with contextlib.redirect_stdout(io.StringIO()) as printed:
        runpy.run_path(str(path))
    return printed.getvalue()


def proved(path, setting):
    text_of("roadsign gap", setting, "--proof", path)
    return checked(path)


def interval(printed, name):
    least, most = re.search(rf"{name} is (?:from )?(\S+)(?: to (\S+))?\.\n", printed).groups()
    return Fraction(least), Fraction(most or least)


def assert_holds(printed, truth):
    for name, value in [
        ("the relaxed value", truth.relaxed.value),
        ("the exact value", truth.exact.value),
        ("relaxed less exact", truth.gap),
    ]:
        least, most = interval(printed, name)
        assert least <= value <= most


@pytest.mark.parametrize("setting", [f"{MIXED} --fractions", MIXED, LABEL])
def test_the_script_needs_only_python(path, setting):
    text_of("roadsign gap", setting, "--proof", path)
    assert str(path.parent) not in path.read_text("ascii")
    done = python("-I", "-S", path)
    assert (done.returncode, done.stderr) == (0, "")
    assert done.stdout.endswith("Proved: the relaxed value is above the exact one.\n")


@pytest.mark.parametrize("setting", PAPER_SETTINGS, ids=lambda row: f"{row[0]}-{row[1]}")
def test_the_papers_settings(path, setting):
    code, noise, _, _, relaxed, _, exact = setting
    gap(RoadSignGame(code, noise), "certified").write_proof(path)
    printed = checked(path)
    assert interval(printed, "the relaxed value") == pytest.approx([relaxed] * 2, rel=1e-8)
    assert interval(printed, "the exact value") == pytest.approx([exact] * 2, rel=1e-8)
    assert "is above the exact one" in printed


def test_a_code_of_real_size(path):
    printed = proved(path, "rs:255,223,256 --noise 0.01 --weights 100,100,200,2")
    assert interval(printed, "the exact value") == pytest.approx([135.008767] * 2, abs=1e-6)
    assert "is above the exact one" in printed


@pytest.mark.parametrize(
    ("setting", "side"),
    [
        (BELOW, "below"),
        (f"{MIXED} --max-false-alarm 0.01 --rising --radius 1", "above"),
        ("rs:5,3,9 --noise beta:1,9 --weights 100,100,0,10 --max-false-alarm 0.1", "above"),
        ("hamming:7,4 --noise 0.1 --weights 100,0,50,10", "equal to"),
        # These have too many words to list, so the conditions bound the exact value.
        ("rs:10,2,9 --noise 0.6 --weights 100,0,200,12", "below"),
        ("rs:10,3,9 --noise 0.1 --weights 100,100,200,10", "above"),
        ("rs:15,13,16 --noise 0.1", "above"),
    ],
)
def test_with_fractions_the_script_proves_the_comparison(path, setting, side):
    assert proved(path, f"{setting} --fractions").endswith(f"is {side} the exact one.\n")


def test_a_codebook_takes_fractions(path, saved):
    words = [f"{n:04b}{n.bit_count() % 2},{1 + n % 3}" for n in range(16)]
    code = saved("\n".join(["word,prior", *words])).as_posix()
    setting = f"{code} --noise 0.1 --weights 100,100,200,10"
    assert "the exact one" in proved(path, f"{setting} --fractions")
    assert "takes --fractions" in error_of("roadsign gap", setting, "--proof", path)


@pytest.mark.filterwarnings("ignore:The script does not prove")
@pytest.mark.parametrize(
    "code",
    ["rs:7,3,8", "rs:6,2,5", "rs:10,6,9", "rs:6,3,7,first=2", "rs:4,4,5", "rs:5,1,5", "bch:15,7"],
)
def test_the_intervals_hold_the_enumerated_fractions(path, code, generator):
    for noise in [0.05, "2/5", "beta:1,9", "errors:0.7,0.2,0.1", 0]:
        game = RoadSignGame(
            code,
            noise,
            generator.integers([50, 0, 100, 0], [150, 150, 3000, 12]).tolist(),
            max_false_alarm=generator.choice([None, None, 0, 0.03]),
            rising=generator.random() < 0.3,
            edit_costs=[4, 6] if generator.random() < 0.3 else None,
        )
        gap(game).write_proof(path)
        assert_holds(checked(path), InFractions(game).gap())


@pytest.mark.parametrize(("limit", "part"), [(10**6, "Span("), (0, "'among'")])
def test_words_that_erasing_cannot_count_are_counted_another_way(path, monkeypatch, limit, part):
    monkeypatch.setattr(plans, "_MOST_ERASURES", 0)
    monkeypatch.setattr(plans, "_MOST_CODEWORD_SYMBOLS", limit)
    game = RoadSignGame("rs:7,3,8", 0.05, (100, 100, 200, 10))
    gap(game).write_proof(path)
    assert part in path.read_text()
    assert_holds(checked(path), InFractions(game).gap())


def test_bounds_that_overlap_give_no_verdict_and_the_command_says_so(path):
    setting = "rs:7,3,8 --noise 0 --weights 90,100,30,3"
    said = text_of("roadsign gap", setting, "--proof", path)
    assert "does not prove which value is the larger" in said
    assert checked(path).endswith("These bounds leave open which value is the larger.\n")


def test_a_setting_that_takes_the_finer_conditions(path):
    game = RoadSignGame("bch:15,7", 0.05, (100, 100, 200, 10))
    gap(game).write_proof(path)
    assert "dual_below" in path.read_text()
    _, upper = interval(checked(path), "the exact value")
    assert upper == pytest.approx(solve(game, may_enumerate=False).upper, rel=1e-7)


def test_a_label_with_two_block_shapes_names_the_other(path):
    said = text_of("roadsign gap qr:5-Q --noise 0.01 --weights 100,100,200,2 --proof", path)
    assert "For the others, give qr:5-Q:2" in said


@pytest.mark.parametrize(
    ("setting", "pattern", "replacement"),
    [
        (MIXED, r"'153\.4\d+'", "'153.5'"),
        (MIXED, r"'151\.2\d+'\]", "'151.25']"),
        (MIXED, r"'2\.23\d+', '2\.23\d+'", "'-3', '-2'"),
        (MIXED, r"CLAIMS = \{", "CLAIMS = {'another value': ['0', '1'],"),
        (MIXED, r'EXACT_RULE = \[F\("0"\)', 'EXACT_RULE = [F("1/100")'),
        (MIXED, r'EXACT_RULE = \[F\("0"\)', 'EXACT_RULE = [F("-1/100")'),
        (MIXED, r'RELAXED_RULE = \[F\("0"\)', 'RELAXED_RULE = [F("1/100")'),
        (MIXED, r"\(2, 3\): F", "(2, 2): F"),
        (MIXED, r"\[0, 0, 0, 0, 0, 0, 1\]", "[0, 0, 0, 0, 0, 1, 1]"),
        (MIXED, r"\('moment', 3\): F", "('moment', 3): 2 * F"),
        (MIXED, r"\('moment', 0\): F", "('moment', 0): -F"),
        (MIXED, r"MULTIPLIERS = \{\n    1:", "MULTIPLIERS = {\n    99:"),
        (MIXED, "moment: 4", "moment: 5"),
        (MIXED, r'EXACT_PRICE = F\("0"\)', 'EXACT_PRICE = F("-1")'),
        (MIXED, r"points=\[1, 2", "points=[1, 1"),
        (MIXED, r"factors=\[1", "factors=[0"),
        (MIXED, "overflow=3", "overflow=1"),
        (MIXED, r'budget=F\("1"\)', 'budget=F("0.001")'),
        (LABEL, r"('among': \[\s+\[\s+)0", r"\g<1>1"),
        (f"{MIXED} --fractions", r"'the exact value': \[\s*'", "'the exact value': ['1"),
        (f"{MIXED} --fractions", r'EXACT_RULE = \[\s*F\("0"\)', 'EXACT_RULE = [F("1/100")'),
        (f"{MIXED} --fractions", r"\[1, 0, 0, \d", "[1, 0, 0, 0"),
    ],
)
def test_a_changed_claim_rule_multiplier_or_word_fails(path, capsys, setting, pattern, replacement):
    text_of("roadsign gap", setting, "--proof", path)
    changed, count = re.subn(pattern, replacement, path.read_text(), count=1)
    assert count == 1
    path.write_text(changed)
    with pytest.raises(SystemExit, match="NOT proved"):
        runpy.run_path(str(path))
    assert capsys.readouterr().out == ""


def test_refusals(path):
    assert "no Reed-Solomon code" in error_of("roadsign gap bch:63,45 --noise 0.1 --proof", path)
    assert "leave out --fractions; --proof works without it" in error_of(
        "roadsign gap rs:15,5,16 --noise 0.1 --fractions --proof", path
    )
    with pytest.raises(InputError, match="sampled"):
        gap(RoadSignGame("rs:7,3,8", 0.1, trials=100), "exact").write_proof(path)
    with pytest.raises(LimitError, match="too rare"):
        gap(RoadSignGame("rs:7,3,8", 1e-200, max_false_alarm=0)).write_proof(path)
    assert not path.exists()
