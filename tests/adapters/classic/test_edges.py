import networkx as nx
import pytest

from harness import error_of, json_of

TNTP = """<NUMBER OF LINKS> 5
<FIRST THRU NODE> 3
<END OF METADATA>
~\tInit node\tTerm node\tCapacity\t;
1 2 9 ;
2 4 9 ;
1 3 9 ;
3 4 9 ;
4 1 9 ;
"""


def solved(path, *flags):
    found = json_of("classic interdiction", path, "--source 1 --target 4", *flags)
    return found["value"], " ".join(found["notes"])


@pytest.mark.parametrize(
    ("header", "value", "said"),
    [
        ("Source,Target,km", 0.5, "Ignored the column km"),
        ("from_node,to_node,P(detection)", 0.25, "as the chance to detect"),
        ("u,v,detection", 0.25, ""),
    ],
)
def test_usual_names_of_columns(header, value, said, saved):
    found, notes = solved(saved(header + "\n1,2,0.5\n2,4,0.5\n1,4,0.5"))
    assert found == pytest.approx(value)
    assert said in notes


def test_a_column_of_some_chance_is_asked_about(saved):
    path = saved("from,to,prob\n1,4,0.3")
    assert "--detection prob" in error_of("classic interdiction", path, "--source 1 --target 4")
    assert [solved(path, "--detection", name)[0] for name in ("prob", "none")] == [0.3, 1]


def test_a_bare_list_of_edges_keeps_its_first_row(saved):
    assert solved(saved("1 4\n1 2\n2 4")) == (0.5, "The table has no header, so row 1 is an edge.")


def test_tntp_routes_pass_through_no_zone(saved):
    value, notes = solved(saved(TNTP))
    assert (value, "Left out 1 links" in notes, "Capacity" in notes) == (1, True, True)
    assert solved(saved(TNTP.replace("NODE> 3", "NODE> 1")))[0] == 0.5
    short = saved(TNTP.removesuffix("4 1 9 ;\n"))
    assert "promises 5 links" in error_of("classic interdiction", short, "--source 1 --target 4")


def test_graphml(tmp_path, saved):
    graph = nx.DiGraph([(1, 4, {"detection": 0.5, "km": 3}), (1, 2), (2, 4), (4, 1)])
    nx.write_graphml(graph, path := tmp_path / "roads.graphml")
    value, notes = solved(path)
    assert value == pytest.approx(1 / 3)
    assert all(said in notes for said in ("one-way", "column km", "3 edges have no detection"))
    cut = saved(path.read_text()[:-30])
    assert "damaged" in error_of("classic interdiction", cut, "--source 1 --target 4")


@pytest.mark.parametrize("name", ["source", "Note: ford", "Old Mill Road Bridge", "Gate 1", "*"])
@pytest.mark.parametrize("chance", ["", ",1"])
def test_a_row_that_names_two_nodes_is_an_edge(name, chance, saved):
    edges = "".join(f"{edge}{chance}\n" for edge in ["1,4", f"1,{name}", f"{name},4"])
    header = "from,to" + ",detection" * bool(chance)
    assert solved(saved(f"Roads\n{header}\n{edges}\nSurveyed in May"))[0] == 0.5


@pytest.mark.parametrize(
    ("column", "one_way", "two_way"),
    [("Type", "Directed", "Undirected"), ("oneway", "True", "False"), ("two_way", "no", "yes")],
)
def test_a_column_says_which_edges_are_one_way(column, one_way, two_way, saved):
    # Open to the evader: the first edge, and the two-way ones, which are listed backwards.
    rows = [f"1,4,{one_way}", f"4,1,{one_way}", f"2,1,{two_way}", f"4,2,{two_way}"]
    path = saved("\n".join([f"source,target,{column}", *rows]))
    assert solved(path) == (0.5, f"By the column {column!r}, 2 of 4 edges are one-way.")
    assert solved(path, "--directed")[0] == 1
    path = saved(path.read_text() + "\n3,4,reversible")
    assert "'reversible'" in error_of("classic interdiction", path, "--source 1 --target 4")


def test_a_street_listed_in_both_directions_is_one_edge(saved):
    value, notes = solved(saved("u,v,oneway\n1,4,False\n4,1,False\n4,2,-1\n1,2,yes"))
    assert (value, "count once" in notes) == (0.5, True)
    assert "Ignored the column type" in solved(saved("u,v,type\n1,4,rail"))[1]


def test_an_adjacency_matrix(saved):
    assert solved(saved(",1,2,4\n1,0,1,1\n2,1,0,1\n4,1,1,0"))[0] == 0.5
    assert solved(saved("node,1,2,4\n1,0,0,1\n2,1,0,1\n4,1,1,0"))[0] == 1
    for content in (",1,4\n1,0,0.5\n4,0.5,0", "0,1,1\n1,0,1\n1,1,0"):
        assert "adjacency" in error_of(
            "classic interdiction", saved(content), "--source 1 --target 4"
        )


def test_an_unknown_node_gets_near_names(saved):
    path = saved("from,to\nDepot,Gate 1\nGate 1,port")
    assert "near names 'Depot'" in error_of(
        "classic interdiction", path, "--source depot --target port"
    )


def test_long_node_numbers_in_tntp(saved):
    assert solved(saved(TNTP.replace("1 3 9 ;\n3 4", "1 12146237837 9 ;\n12146237837 4")))[0] == 1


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
