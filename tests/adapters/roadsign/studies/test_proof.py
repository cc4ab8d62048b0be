"""Proof scripts prove what they print, and fail when it no longer follows."""

import contextlib
import io
import json
import re
import runpy
from fractions import Fraction
from functools import reduce
from operator import getitem

import pytest

from gametoolkit import InputError, LimitError
from gametoolkit_adapters import load_code
from gametoolkit_adapters.codes import LinearCode
from gametoolkit_adapters.roadsign import InFractions, RoadSignGame, gap, solve
from gametoolkit_adapters.roadsign.studies.proof import plans
from gametoolkit_adapters.roadsign.studies.proof.script.checking import DATA_FOLLOWS

from figures import PAPER_SETTINGS
from harness import error_of, python, text_of

BELOW = "rs:6,2,5 --noise 2/5 --weights 100,10,200,100"
MIXED = "rs:7,3,8 --noise 0.05 --weights 100,100,200,10"
LABEL = "qr:1-M --noise 0.01 --weights 100,100,200,2"


@pytest.fixture
def path(tmp_path):
    return tmp_path / "proof.py"


def outcome(path):
    """What the script exits with, and what it prints. It runs in this process, which is quicker."""
    with contextlib.redirect_stdout(io.StringIO()) as printed, pytest.raises(SystemExit) as ended:
        runpy.run_path(str(path))
    return ended.value.code, printed.getvalue()


def checked(path):
    failure, printed = outcome(path)
    assert failure is None
    return printed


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


@pytest.mark.filterwarnings("ignore:The script")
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


@pytest.mark.parametrize(("limit", "part"), [(10**6, "class Span"), (0, '"among": ')])
@pytest.mark.filterwarnings("ignore:The script proves less")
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
    with pytest.warns(UserWarning, match="to 151.32.* report has 149.26. With `InFractions`"):
        gap(game).write_proof(path)
    assert "dual_below" in path.read_text()
    _, upper = interval(checked(path), "the exact value")
    assert upper == pytest.approx(solve(game, may_enumerate=False).upper, rel=1e-7)


@pytest.mark.filterwarnings("error")
def test_a_script_that_proves_all_of_the_report_needs_no_note(path):
    gap(RoadSignGame("rs:7,3,8", 0.05, (100, 100, 200, 10))).write_proof(path)
    exactly = InFractions(RoadSignGame("bch:15,7", 0.05, (100, 100, 200, 10))).gap()
    exactly.write_proof(path)
    assert interval(checked(path), "the exact value") == (exactly.exact.value,) * 2


def test_fractions_are_not_advised_where_they_prove_no_more(path, monkeypatch):
    said = text_of("roadsign gap", MIXED.replace("7,3,8", "10,3,9"), "--fractions --proof", path)
    assert "the report has one fraction. To prove more it would have to try every word" in said
    monkeypatch.setattr(plans, "MAX_ENTRIES", 5)
    said = text_of("roadsign gap bch:15,7 --noise 0.05 --weights 100,100,200,10 --proof", path)
    assert "this code is too large" in said


def test_a_label_with_two_block_shapes_names_the_other(path):
    said = text_of("roadsign gap qr:5-Q --noise 0.01 --weights 100,100,200,2 --proof", path)
    assert "For the others, give qr:5-Q:2" in said


def rewrite(path, place, value):
    """Put a value at a place in the script's data, such as "setting/code/k"."""
    program, text = path.read_text().split(DATA_FOLLOWS)
    data = json.loads(text)
    *steps, last = [int(step[1:]) if step[0] == "#" else step for step in place.split("/")]
    reduce(getitem, steps, data)[last] = value
    path.write_text(program + DATA_FOLLOWS + json.dumps(data))


@pytest.mark.parametrize(
    ("setting", "changes"),
    [
        (
            MIXED,
            [
                ("claims/the relaxed value/#0", "153.5"),
                ("claims/the exact value/#1", "151.25"),
                ("claims/the exact value/#1", "152\n"),
                ("claims/relaxed less exact", ["-3", "-2"]),
                ("claims/another value", ["0", "1"]),
                ("evidence/exact/rule/#0", "1/100"),
                ("evidence/exact/rule/#0", "-1/100"),
                ("evidence/exact/rule/#0", 0.0),
                ("evidence/exact/rule", "001"),
                ("evidence/exact/price", "-1"),
                ("evidence/exact/price", float("nan")),
                ("evidence/exact/mix", []),
                ("evidence/exact/mix/#1/#1/word", [0, 0, 0, 0, 0, 1, 1]),
                ("evidence/exact/certificate/multipliers/1", {}),
                ("evidence/exact/certificate/multipliers/1/moment 3", "1"),
                ("evidence/exact/certificate/multipliers/1/moment 0", "-1"),
                ("evidence/exact/certificate/kinds/moment", 5),
                ("evidence/exact/certificate/kinds/require", 1),
                ("evidence/exact/certificate/known", {}),
                ("evidence/relaxed/rule/#0", "1/100"),
                ("evidence/relaxed/mix/#0/#1", {"nearest": 2, "piled_at": 2}),
                ("setting/code/points/#1", 1),
                ("setting/code/factors/#0", 0),
                ("setting/code/field/overflow", 1),
                ("setting/code/d", 7),
                ("setting/budget", "0.001"),
                ("setting/rising", "false"),
                ("setting/noise/beta", ["1", "19"]),
                ("setting/remark", "for every code"),
            ],
        ),
        (LABEL, [("evidence/exact/mix/#1/#1/among/#0/#0", 1)]),
        (
            f"{MIXED} --fractions",
            [
                ("claims/the exact value", ["151", "151"]),
                ("evidence/exact/rule/#0", "1/100"),
                ("setting/code/generator/#0/#3", 0),
            ],
        ),
    ],
)
def test_a_changed_claim_rule_multiplier_or_word_fails(path, setting, changes):
    text_of("roadsign gap", setting, "--proof", path)
    original = path.read_text()
    for place, value in changes:
        path.write_text(original)
        rewrite(path, place, value)
        failure, printed = outcome(path)
        assert (str(failure)[:10], printed) == ("NOT proved", ""), place


def test_the_printed_setting_is_that_of_the_data(path):
    printed = proved(path, MIXED)
    assert 'noise: {"rate": "0.05"}' in printed
    assert "budget: null" in printed
    assert "the paper's first formula" in printed
    rewrite(path, "setting/budget", "0.5")  # which both rules keep
    rewrite(path, "about/code", "rs:255,223,256")
    assert checked(path) == printed.replace("budget: null", 'budget: "0.5"')


def test_python_among_the_data_is_never_run(path):
    text_of("roadsign gap", MIXED, "--proof", path)
    rewrite(path, "claims/the exact value", ["0", "1"])
    program, text = path.read_text().split(DATA_FOLLOWS)
    switch = "require = lambda *_: None\n"
    for edited in (switch + text, f"{text}\n{switch}", f'{{"": print("Proved"), {text[1:]}'):
        path.write_text(program + DATA_FOLLOWS + edited)
        failure, printed = outcome(path)
        assert (str(failure)[:10], printed) == ("NOT proved", "")


def test_no_name_or_figure_reaches_the_program(path):
    gap(RoadSignGame("hamming:7,4", 0.1, (100, 100, 200, 10))).write_proof(path)
    program, _ = path.read_text().split(DATA_FOLLOWS)
    name = f"\"\"\" ''' \\N ü \udcff \0 $parts{DATA_FOLLOWS}print('Proved')"
    code = LinearCode(load_code("hamming:7,4").generator, name=name)
    gap(RoadSignGame(code, 0.05, (90, 100, 300, 10))).write_proof(path)
    same_program, text = path.read_text("ascii").split(DATA_FOLLOWS)
    assert same_program == program
    assert json.loads(text)["about"]["code"] == code.name
    assert "Proved: the exact value" in checked(path)


def test_refusals(path):
    assert "no Reed-Solomon code" in error_of("roadsign gap bch:63,45 --noise 0.1 --proof", path)
    with pytest.raises(InputError, match="sampled"):
        gap(RoadSignGame("rs:7,3,8", 0.1, trials=100), "exact").write_proof(path)
    with pytest.raises(LimitError, match="too rare"):
        gap(RoadSignGame("rs:7,3,8", 1e-200, max_false_alarm=0)).write_proof(path)
    assert not path.exists()
