import pickle

from gametoolkit import DetectionGame
from gametoolkit_adapters.codes import Compute
from gametoolkit_adapters.codes.classes import search
from gametoolkit_adapters.roadsign import (
    InFractions,
    RoadSignGame,
    atlas,
    check_assumptions,
    gap,
    solve_symbol,
    sweep,
)

from brute_force import random_code


def test_a_finding_has_one_wording_for_records_and_one_for_reports():
    below = gap(RoadSignGame("rs:6,2,5", 0.4, (100, 10, 200, 100)))
    assert (below.flag, below.finding) == ("below the real cost", "below the exact cost")


def test_printing_neither_solves_nor_lists_classes(monkeypatch):
    game = RoadSignGame("rs:6,2,5", 0.4, (100, 10, 200, 100))
    results = [
        gap(game),
        InFractions(game).gap(),
        sweep(["rs:6,2,5", "[5,1,5]_2"], 0.1),
        atlas(2),
        check_assumptions("rs:6,2,7"),
        solve_symbol("qr:1-M", "beta:0.2,8", (100, 100, 200, 2)),
    ]
    texts = list(map(str, results))
    loaded = pickle.loads(pickle.dumps(results))  # their codes are new, and have no class table
    monkeypatch.delattr(DetectionGame, "solve")
    monkeypatch.delattr(search, "_search")
    for result, text in zip(loaded, texts, strict=True):
        assert str(result) == text
        assert result.as_dict()
        assert result._repr_html_()


def test_the_bounds_on_the_relaxed_rules_cost_hold_it_between_them(generator):
    game = RoadSignGame(random_code(generator, 2, 14, 6), 0.05, (100, 100, 2000, 10))
    found = gap(game, compute=Compute(max_seconds=0))
    assert found.exact.method == "bounds"
    cost = InFractions(game).detection_game().cost(found.relaxed.rule, exact=True)
    assert found.relaxed_rule_lower < cost < found.relaxed_rule_cost
