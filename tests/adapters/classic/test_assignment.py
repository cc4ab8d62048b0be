"""An assignment to an interdiction game gives what a fresh game gives."""

import copy
import pickle

import networkx as nx
import pytest

from gametoolkit import InputError
from gametoolkit_adapters.classic import Interdiction


def wheel():
    graph = nx.wheel_graph(6)
    graph.add_edges_from([(5, 6), (7, 8)], detection=0.8)
    return graph


TERMS = {"graph": wheel(), "source": 1, "target": 3, "inspectors": 1}


@pytest.mark.parametrize(
    ("name", "value"),
    [("graph", nx.cycle_graph(4)), ("source", 6), ("target", 6), ("inspectors", 2)],
)
def test_an_assignment_takes_full_effect(name, value):
    game = Interdiction(**TERMS)
    earlier, rounds = game.solve(), game.steps()
    game.owner = "customs"
    setattr(game, name, value)
    fresh = Interdiction(**TERMS | {name: value}).solve()
    assert fresh.value != pytest.approx(earlier.value)
    for twin in (game, copy.copy(game), pickle.loads(pickle.dumps(game))):
        assert (twin.solve(), twin.owner) == (fresh, "customs")
    assert list(rounds)[-1].upper == earlier.upper


@pytest.mark.parametrize(
    ("name", "value"),
    [("graph", []), ("source", 3), ("source", 9), ("target", 7), ("inspectors", 0)],
)
def test_a_bad_value_leaves_the_game_whole(name, value):
    with pytest.raises(InputError) as fresh:
        Interdiction(**TERMS | {name: value})
    game = Interdiction(**TERMS)
    with pytest.raises(InputError) as assigned:
        setattr(game, name, value)
    assert str(assigned.value) == str(fresh.value)
    assert game.solve() == Interdiction(**TERMS).solve()
