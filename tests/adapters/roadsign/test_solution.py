"""A road-sign solution stands on its own: it needs neither a solver nor its game's later state."""

import pytest

from gametoolkit import DetectionGame
from gametoolkit.output.reports import as_json
from gametoolkit_adapters.roadsign import RoadSignGame, solve

WEIGHTS = (100, 100, 200, 10)


def test_a_later_assignment_leaves_a_solution_as_it_was():
    game = RoadSignGame("rs:7,3,8", 0.05, WEIGHTS)
    solution = solve(game)
    before = str(solution), as_json(solution)
    game.weights = game.weights._replace(miss=300)
    assert (str(solution), as_json(solution)) == before


@pytest.mark.parametrize("model", ["exact", "certified"])
def test_printing_solves_nothing_and_names_no_flag(model, monkeypatch):
    # Edits are dear, so the attacker idles, and an alarm then saves just what it costs.
    game = RoadSignGame("rs:7,3,8", 0.05, (100, 10, 100, 100))
    solution = solve(game, model)
    monkeypatch.setattr(DetectionGame, "solve", lambda *_, **__: pytest.fail("printing solved"))
    assert "--" not in str(solution) + as_json(solution)
    assert "`fewest_alarms=True`" in str(solution)
