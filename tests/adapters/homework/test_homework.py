import csv
import html
import random
import re
from fractions import Fraction
from itertools import product

import pytest

from gametoolkit_adapters.homework.marking import mark
from gametoolkit_adapters.homework.problems import KINDS, CoverageProblem, DetectionProblem

from harness import error_of, json_of


def make(tmp_path, saved, names, seed=1):
    json_of("homework make", saved(names, "class.txt"), f"--seed {seed} --output", tmp_path / "out")
    key = html.unescape((tmp_path / "out" / "key.html").read_text("utf-8"))
    answers = re.findall(r"Answer: ([\d/ ]+),", key)
    return [answers[at : at + 3] for at in range(0, len(answers), 3)]


def marked(tmp_path, rows):
    with (path := tmp_path / "answers.csv").open("w", encoding="utf-8", newline="") as file:
        csv.writer(file).writerows([["student", "matrix", "coverage", "detection"], *rows])
    return json_of("homework mark", tmp_path / "out" / "key.json", path)["marks"]


def test_two_hundred_keys_get_full_marks_even_when_rounded(tmp_path, saved):
    names = [f"Student {number}" for number in range(200)]
    keys = make(tmp_path, saved, "\n".join(names))
    rounded = [
        [" ".join(f"{float(Fraction(p)):.2f}" for p in a.split()) for a in key] for key in keys
    ]
    rows = [[name, *key] for name, key in zip(names * 2, keys + rounded, strict=True)]
    assert [each["marks"] for each in marked(tmp_path, rows)] == [3] * 400
    sheets = [path.read_text("utf-8") for path in (tmp_path / "out" / "sheets").iterdir()]
    assert len({sheet[sheet.index("<h2>") :] for sheet in sheets}) == 200
    assert not any("Answer:" in sheet for sheet in sheets)


@pytest.mark.parametrize("kind", KINDS)
def test_no_pure_answer_is_right_and_the_steps_reach_the_best(kind):
    source = random.Random(0)
    for problem in (kind.drawn(source) for _ in range(40)):
        best = problem.best()
        assert not any(mark(problem, " ".join(pure))[0] for pure in product("01", repeat=kind.size))
        figures = [*best, max(problem.costs(best).values())]
        assert any(
            re.search(rf"[=,] {each}[.,]", " ".join(problem.steps())) for each in figures if each
        )


@pytest.mark.parametrize(
    ("answer", "why"),
    [
        ("(5/8, 3/8, 0, 0)", ""),
        ("62.5% 37.5 % 0 0", ""),
        ("0,63; 0,37; 0; 0", ""),
        ("0.6 0.4 0 0", "the reply 'target A' makes it cost 4; the best costs 3.75"),
        ("1/2 1/2 1/2 0", "add up to 1.5"),
        ("5/8 3/8", "4 chances are needed"),
        ("1/0 x 0 0", "a chance must be a number"),
        (" ", "blank"),
    ],
)
def test_answers_of_many_forms(answer, why):
    is_right, said = mark(CoverageProblem([10, 6, 3, 1]), answer)
    assert (is_right, why in said) == (not why, True)


def test_a_rule_need_not_add_up():
    assert mark(DetectionProblem([1, 2, 8], 30, 300), "0 1/2") == (True, "")


def test_no_student_is_lost(tmp_path, saved):
    keys = make(tmp_path, saved, "name\nStudent One\n<b>Two</b>\n../Three")
    assert (
        make(tmp_path, saved, "Late\nStudent One")[1]
        == keys[0]
        != make(tmp_path, saved, "Student One", 2)[0]
    )
    make(tmp_path, saved, "name\nStudent One\n<b>Two</b>\n../Three")
    assert "<b>" not in (tmp_path / "out" / "key.html").read_text("utf-8")
    found = marked(tmp_path, [["student  ONE", keys[0][0], "", "?"], ["../Thre", *keys[2]]])
    assert [(each["student"], each["marks"]) for each in found] == [
        ("Student One", 1),
        ("../Thre", None),
        ("<b>Two</b>", 0),
        ("../Three", 0),
    ]
    assert "is it ../Three?" in found[1]["remarks"]
    assert "rows 1 and 2 name one student" in error_of(
        "homework make", saved("A b\na B"), "--seed 1"
    )


def test_answers_typed_with_a_space_after_each_comma(tmp_path, saved):
    ((*answers,),) = make(tmp_path, saved, "Zoë")
    typed = saved("student, matrix, coverage, detection\n" + ", ".join(["Zoë", *answers]))
    assert json_of("homework mark", tmp_path / "out" / "key.json", typed)["marks"][0]["marks"] == 3
