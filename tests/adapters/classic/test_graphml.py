import tracemalloc

import networkx as nx
import pytest

from gametoolkit.kit import Dialect
from gametoolkit_adapters.classic.edges import Reading, read_network

from harness import error_of, json_of

pytestmark = pytest.mark.filterwarnings("ignore::UserWarning")


def solved(path, ends="--source 1 --target 4"):
    found = json_of("classic interdiction", path, ends)
    return found["value"], " ".join(found["notes"])


def test_graphml(tmp_path, saved):
    graph = nx.DiGraph([(1, 4, {"detection": 0.5, "km": 3}), (1, 2), (2, 4), (4, 1)])
    nx.write_graphml(graph, path := tmp_path / "roads.graphml")
    value, notes = solved(path)
    assert value == pytest.approx(1 / 3)
    assert all(said in notes for said in ("one-way", "'km'", "3 edges have no detection"))
    cut = saved(path.read_text()[:-30])
    assert "damaged" in error_of("classic interdiction", cut, "--source 1 --target 4")


def graphml(body, keys=""):
    return f'<graphml>{keys}<graph edgedefault="undirected">{body}</graph></graphml>'


DIRECT = '<edge source="1" target="4"/>'


@pytest.mark.parametrize(
    ("content", "value"),
    [
        (graphml(DIRECT, '<key id="d" attr.name="detection"><default>0.2</default></key>'), 0.2),
        (graphml(DIRECT + '<edge id="0" source="1" target="4"/>'), 0.5),
        (graphml(DIRECT + '<edge source="4" target="1" directed="true"/>'), 1),
        (graphml(DIRECT + '<node id="g"><graph>' * 5000 + DIRECT + "</graph></node>" * 5000), 0.5),
        (
            graphml(
                '<node id="a"><data key="k">1</data></node><node id="b"><data key="y">'
                '<NodeLabel>4</NodeLabel></data></node><edge source="a" target="b"/>',
                '<key id="k" for="node" attr.name="label"/><key id="y" for="node"/>',
            ),
            1,
        ),
    ],
    ids=["default for all", "an id of 0", "mixed", "nested", "labels"],
)
def test_the_corners_of_graphml(content, value, saved):
    assert solved(saved(content))[0] == pytest.approx(value)


@pytest.mark.parametrize("kind", [nx.Graph, nx.DiGraph, nx.MultiGraph, nx.MultiDiGraph])
def test_we_read_what_networkx_reads(kind, generator, tmp_path):
    def edges(graph):
        order = tuple if graph.is_directed() else sorted
        return sorted((*order([a, b]), float(p)) for a, b, p in graph.edges(data="detection"))

    for _ in range(10):
        graph = kind()
        for start, end in generator.integers(0, 6, (12, 2)).tolist():
            graph.add_edge(f"n {start}", f"n {end}", detection=generator.random(), name="<é>")
        nx.write_graphml(graph, path := tmp_path / "roads.graphml")
        ours = read_network(path, Dialect(), Reading(False, {}, "n 0", "n 1"))
        assert edges(ours) == edges(nx.read_graphml(path))


def test_data_under_a_key_without_a_name(saved):
    edge = '<edge source="1" target="4"><data key="detection">0.1</data></edge>'
    key = '<key id="detection" for="edge"><default>0.9</default></key>'
    assert solved(saved(graphml(edge, key)))[0] == pytest.approx(0.1)


@pytest.mark.parametrize(("encoding", "label"), [("windows-1251", "склад"), ("Shift_JIS", "倉庫")])
def test_a_label_of_yed_in_the_declared_encoding(encoding, label, saved):
    drawn = f"<ShapeNode><NodeLabel>{label}<LabelModel> </LabelModel></NodeLabel></ShapeNode>"
    body = f'<node id="1"><data key="y">{drawn}</data></node>' + DIRECT
    content = f'<?xml version="1.0" encoding="{encoding}"?>' + graphml(body, '<key id="y"/>')
    assert solved(saved(content.encode(encoding)), f"--source {label} --target 4") == (1, "")


def test_two_graphs_are_not_merged(saved):
    value, notes = solved(saved(graphml(f"{DIRECT}</graph><graph>{DIRECT}")))
    assert (value, notes) == (1, "Read only the first of the file's 2 graphs.")


def test_an_undirected_graph_stays_so(saved):
    edge = '<edge source="4" target="1"><data key="k">True</data></edge>'
    assert solved(saved(graphml(edge, '<key id="k" attr.name="oneway"/>')))[0] == 1


def test_defaults_are_not_copied_to_each_edge(saved):
    keys = "".join(f'<key id="k{at}"><default>{at}</default></key>' for at in range(3000))
    path = saved(graphml(DIRECT * 3000, keys))
    tracemalloc.start()
    graph = read_network(path, Dialect(), Reading(False, {}, "1", "4"))
    _, peak = tracemalloc.get_traced_memory()
    tracemalloc.stop()
    assert (graph.size(), peak < 80e6) == (3000, True)  # copies would take 300 MB
