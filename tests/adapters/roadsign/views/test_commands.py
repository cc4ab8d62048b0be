import csv
from fractions import Fraction

import pytest

from gametoolkit import read_game
from gametoolkit_adapters import load_code
from gametoolkit_adapters.codes.classes import recurrence
from gametoolkit_adapters.roadsign import Relaxation, RoadSignGame, sweep

from figures import CLASSES
from harness import error_of, figures_of, json_of, text_of

CHEAP = "rs:7,3,8 --noise 0.05 --weights 100,100,200,10"


def is_png(path):
    return path.read_bytes().startswith(b"\x89PNG")


def test_the_main_job(solver):
    found = json_of("roadsign gap [7,3,5]_8 --noise 0.05 --solver", solver)
    assert (round(found["relaxed"], 2), round(found["exact"], 2)) == (112.25, 100.05)
    assert found["gap"] == found["relaxed"] - found["exact"]
    assert found["ratio"] == found["relaxed"] / found["exact"]
    assert found["exact"] < found["relaxed_rule_cost"] < found["relaxed"]
    assert "best attack is to change nothing" in text_of("roadsign gap [7,3,5]_8 --noise 0.05")


@pytest.mark.parametrize(
    ("model", "value"), [("certified", 151.256994), ("exact", 151.256994), ("relaxed", 153.48826)]
)
def test_solve(model, value, solver, tmp_path):
    found = json_of(
        "roadsign solve", CHEAP, "--model", model, "--solver", solver, "--plot", tmp_path / "p.png"
    )
    assert [found[key] for key in ("value", "lower", "upper")] == pytest.approx([value] * 3)
    assert found["no_detector_cost"] > found["value"]
    assert 0 < found["undecodable"] < found["decoding_failure"] < found["false_alarm"]
    assert len(found["rule"]) == 3
    assert is_png(tmp_path / "p.png")


def test_numbers_too_large_for_json_are_null():
    found = json_of("roadsign solve rs:255,251,256 --noise 0.01 --weights 1,1,1,1 --model relaxed")
    assert found["no_detector_cost"] is None


def test_classes_assumptions_and_graph(tmp_path):
    found = json_of("roadsign classes rs:6,2,7")["classes"]
    assert [(tuple(each["distances"]), each["cosets"]) for each in found] == CLASSES["rs:6,2,7"]
    assert json_of("roadsign assumptions rs:6,2,7")["missing"] == [{"class": 3, "distances": [3]}]
    graph = json_of("roadsign graph", CHEAP, "--plot", tmp_path / "g.png")
    assert sum(node["attacked"] for node in graph["classes"][:2]) == pytest.approx(1)
    assert is_png(tmp_path / "g.png")


def test_tables(tmp_path):
    assert len(json_of("roadsign tables --figures", tmp_path / "new")["rows"]) == 24
    assert sum(map(is_png, (tmp_path / "new").iterdir())) == 3


@pytest.mark.parametrize("ending", ["csv", "nfg"])
def test_export(ending, tmp_path):
    path = tmp_path / f"xi.{ending}"
    text_of("roadsign export", CHEAP, "--output", path)
    expected = Relaxation(RoadSignGame("rs:7,3,8", 0.05, (100, 100, 200, 10))).matrix_game()
    assert (read_game(path).payoffs == expected.payoffs).all()
    text_of("roadsign export", CHEAP, "--model exact --output", path)
    assert json_of("solve", path)["value"] == pytest.approx(151.256994)


def test_sweep_and_tradeoff(tmp_path):
    table, picture = tmp_path / "out.csv", tmp_path / "out.png"
    text_of(
        "roadsign sweep rs:7,3,8 rs:15,5,16 --noise 0.01,0.05",
        "--weights paper --weights 100,100,200,10 --output",
        table,
        "--plot",
        picture,
    )
    rows = list(csv.DictReader(table.read_text().splitlines()))
    assert [row["method"] for row in rows] == ["enumeration"] * 4 + ["bounds"] * 4
    assert float(rows[3]["exact"]) == pytest.approx(151.256994)
    assert is_png(picture)
    points = json_of(
        "roadsign tradeoff", CHEAP, "--budgets 0,0.1 --output", table, "--plot", picture
    )["points"]
    assert points[0]["upper"] > points[1]["upper"]
    assert len(table.read_text().splitlines()) == 3


def test_a_sweep_enumerates_each_code_once(monkeypatch):
    searched, search = [], recurrence.search
    monkeypatch.setattr(
        recurrence, "search", lambda code, compute: searched.append(code) or search(code, compute)
    )
    assert len(sweep(["rs:5,2,11"], [0.01, 0.1], [None, (1, 2, 3, 4)])) == 4
    assert searched == [load_code("rs:5,2,11")]


def test_dask_gives_the_same_results():
    distributed = pytest.importorskip("distributed")
    jobs = [
        "roadsign classes rs:9,3,11 --engine agreement",
        "roadsign classes bch:15,5 --engine recurrence",
        "roadsign sweep rs:7,3,8 rs:15,5,16 --noise 0.01,0.1",
        "roadsign atlas --max-field 3",
    ]
    options = {
        "host": "127.0.0.1",
        "dashboard_address": None,
        "scheduler_kwargs": {"dashboard_address": "127.0.0.1:0"},
    }
    with distributed.LocalCluster(n_workers=2, threads_per_worker=1, **options) as cluster:
        for job in jobs:
            before = cluster.scheduler.n_tasks
            assert figures_of(job, "--scheduler", cluster.scheduler_address) == figures_of(job)
            assert cluster.scheduler.n_tasks > before


def test_save_inspect_and_simulate(tmp_path, saved):
    text_of(
        "roadsign solve golay:11 --noise 0.05 --weights 100,100,200,10 --save",
        rule := tmp_path / "rule.json",
    )
    found = json_of(
        "roadsign inspect", rule, "--word 00000000000 --words", saved("2,0,0,0,0,0,0,0,0,0,1")
    )
    assert [verdict["corrected"] for verdict in found["verdicts"]] == [0, 2]
    assert json_of("roadsign inspect", rule, "--errors 0,3,-1")["alarms"] == 2
    assert "length 3" in error_of("roadsign inspect", rule, "--word 000")
    assert "either words" in error_of("roadsign inspect", rule)
    assert json_of("roadsign simulate golay:11 --noise 0.05 --trials 2000 --seed 1")["agrees"]


@pytest.mark.parametrize(
    ("arguments", "cause"),
    [
        ("solve rs:7,3,8", "--noise"),
        ("solve rs:7,3,8 --noise 1.5", "noise must be a number from 0 to 1"),
        ("solve rs:7,3,8 --noise nan", "noise"),
        ("solve rs:7,3,8 --noise 0.1 --weights 1,2,3", "four numbers"),
        ("solve rs:7,3,8 --noise 0.1 --weights 1,2,-3,4", "γ3"),
        ("solve rs:7,3,8 --noise 0.1 --weights 1,2,3,b", "(G4) must be a number"),
        ("solve rs:7,3,8 --noise 0.1 --radius 3", "from 0 to 2"),
        ("solve rs:7,3,8 --noise 0.1 --model best", "certified, exact or relaxed"),
        ("solve rs:7,3,8 --noise 0.1 --max-false-alarm 2", "budget"),
        ("solve rs:255,223,256 --noise 0.01", "γ3"),
        ("solve rs:148,118,256 --noise 0.01 --model relaxed --solver nashpy", "compact LP"),
        ("solve rs:15,3,16 --noise 0.1 --model exact", "certified"),
        ("gap [5,1,5]_2 --noise 0.1", "negative"),
        ("gap rs:7,3,8 --noise 0.1 --model relaxed", "choose exact or certified"),
        ("classes qr:5-Q", "two block shapes"),
        ("export rs:7,3,8 --noise 0.1 --output x.csv --model certified", "relaxed and exact"),
    ],
)
def test_bad_input(arguments, cause):
    assert cause in error_of("roadsign", arguments)


@pytest.mark.parametrize("method", ["", "--model exact", "--fractions"])
def test_the_fewest_alarms(method):
    # Edits are dear, so the attacker idles, and an alarm then saves just what it costs.
    command = f"roadsign solve rs:7,3,8 --noise 0.05 --weights 100,10,100,100 {method}"
    usual, fewest = json_of(command), json_of(command, "--fewest-alarms")
    assert float(Fraction(usual["value"])) == pytest.approx(float(Fraction(fewest["value"])))
    assert Fraction(usual["false_alarm"]) > 0.99
    assert usual["least_false_alarm"] == Fraction(fewest["false_alarm"]) == 0
    assert "--fewest-alarms" in text_of(command)
    assert "--fewest-alarms" not in text_of(command, "--fewest-alarms")
