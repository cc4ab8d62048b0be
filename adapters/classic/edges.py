"""A network from a table of edges, a TNTP file or GraphML."""

import re
import unicodedata
from collections import Counter
from collections.abc import Sequence
from dataclasses import dataclass, replace
from itertools import zip_longest
from typing import Any

import networkx as nx

from gametoolkit import InputError
from gametoolkit.kit import (
    Binding,
    ColumnChoices,
    Dialect,
    PathLike,
    Role,
    Sheet,
    argument,
    bind_columns,
    note,
    read_sheet,
    reading,
)

from .directions import KINDS, Directions, Edge, turned
from .graphml import GraphML, parse_graphml

_ENDS = [
    ("from", "to"),
    ("source", "target"),
    ("source", "destination"),
    ("src", "dst"),
    ("src", "dest"),
    ("origin", "destination"),
    ("start", "end"),
    ("tail", "head"),
    ("init", "term"),
]
# The ends are found as a pair, since "source" beside "u" and "v" is where the data came from.
_END_HEADINGS = [
    *(
        (f"{start} {suffix}", f"{end} {suffix}")
        for start, end in _ENDS
        for suffix in ("", "node", "id", "node id")
    ),
    *(("node1", "node2"), ("nodea", "nodeb"), ("u", "v"), ("i", "j"), ("a", "b")),
]
_DETECTION = Role(
    "detection",
    [
        f"{before}{word}{after}"
        for before in ("", "p", "pr", "prob")
        for word in ("detection", "detect", "detector")
        for after in ("", "p", "prob", "probability", "rate", "chance")
    ],
    words=["detection", "detect", "detects", "detected", "detecting", "detectability"],
    holds="numbers",
    needed=False,
)
_ANY_CHANCE = replace(_DETECTION, headings=["p", "prob", "probability", "chance"])
_SAMPLE = 50  # values of a GraphML attribute that show what it holds


@dataclass(frozen=True)
class Reading:
    """What the user has said about the network."""

    directed: bool
    columns: ColumnChoices
    source: str  # the one zone of a TNTP network that a route may leave
    target: str


def read_network(path: PathLike, dialect: Dialect, how: Reading) -> Any:
    with reading(path, dialect.encoding) as file:
        if re.search(r"<graphml[\s>]", file.text[:5000]):
            return _graphml(parse_graphml(file.text), how)
        if "<END OF METADATA>" in file.text[:5000].upper():
            return _tntp(file.text, how)
        return _edge_table(read_sheet(file, dialect, names=True), how)


def _attribute_roles(sheet: Sheet, *, has_directions: bool) -> list[Role]:
    """The roles beside the two ends. A plain "prob" counts only if nothing says "detect"."""
    says_detect = "detect" in " ".join(sheet.rows[0].cells).lower()
    directions = [kind.role for kind in KINDS] if has_directions else []
    return [_DETECTION if says_detect else _ANY_CHANCE, *directions]


def _note_unused(table: Binding) -> None:
    table.note_ignored()
    if table.others and "detection" not in table.places:
        note("No column has the role 'detection', so an inspector always detects.")


def _direction_column(table: Binding) -> tuple[Directions, int] | None:
    """The first column that says which edges are one-way."""
    found = [(kind, table.places[kind.name]) for kind in KINDS if kind.name in table.places]
    return min(found, key=lambda pair: pair[1], default=None)


def _edge_table(sheet: Sheet, how: Reading) -> Any:
    top, *body = sheet.rows
    nodes = [row.cells[0] for row in body]
    is_square = len(set(nodes)) == len(nodes) == sheet.width - 1 > 1
    if is_square and nodes in (top.cells[1:], top.filled):
        return _adjacency(sheet, nodes, how)
    is_bare = all(sheet.is_number(top, at) for at in range(sheet.width))
    if is_bare and len(sheet.rows) == sheet.width > 2 and "from" not in how.columns:
        raise InputError(
            "this could be an adjacency matrix: name its nodes in a header and a column, or say "
            f"{argument('columns', {'from': 1, 'to': 2})} if it lists edges"
        )
    table = _bound_edges(sheet, how)
    _note_unused(table)
    _require_clear_names(table)
    start, end, detection = table.places["from"], table.places["to"], table.places.get("detection")
    edges = [
        Edge(
            sheet.text(row, start),
            sheet.text(row, end),
            1 if detection is None else float(sheet.number(row, detection)),
            how.directed,
        )
        for row in table.rows
    ]
    if found := _direction_column(table):
        kind, column = found
        edges = turned(edges, kind, top.cells[column], [row.cells[column] for row in table.rows])
    return _graph(edges)


def _bound_edges(sheet: Sheet, how: Reading) -> Binding:
    others = _attribute_roles(sheet, has_directions=not how.directed)
    layouts = [[Role("from", [start]), Role("to", [end]), *others] for start, end in _END_HEADINGS]
    starts, ends = zip(*_ENDS, strict=True)
    layouts.append([Role("from", words=starts), Role("to", words=ends), *others])
    if isinstance(how.columns.get("from"), str) or not _starts_with_an_edge(sheet):
        return bind_columns(sheet, *layouts, columns=how.columns)
    usual = {"from": 1, "to": 2} if sheet.width == 2 else {}
    return bind_columns(sheet, *layouts, columns={**usual, **how.columns}, header=False)


def _starts_with_an_edge(sheet: Sheet) -> bool:
    """Nodes may be called a and b, like the ends. But a heading does not come again as a node."""
    top, *body = sheet.rows
    is_reused = any(cell in row.cells[:2] for row in body for cell in top.cells[:2])
    if sheet.width == 2:
        return is_reused or sheet.is_number(top, 0)
    return is_reused and all(sheet.is_number(top, at) for at in range(2, sheet.width))


def _require_clear_names(table: Binding) -> None:
    """A slip in one name would silently cut the network there."""
    sheet, spellings = table.sheet, dict[str, str]()
    for row in table.rows:
        for column in (table.places["from"], table.places["to"]):
            name = row.cells[column]
            if not name:
                raise InputError(f"{sheet.place(row, column)}: the node has no name")
            plain = re.sub(r"\.0*$", "", unicodedata.normalize("NFKC", name).casefold())
            earlier = spellings.setdefault(plain, name)
            if earlier != name:
                raise InputError(
                    f"{sheet.place(row, column)}: {name!r} is nearly {earlier!r}; "
                    "spell them alike, or give them clearly different names"
                )


def _adjacency(sheet: Sheet, nodes: list[str], how: Reading) -> Any:
    linked = sheet.numbers(sheet.rows[1:], range(1, sheet.width))
    if not set(linked.flat) <= {0, 1}:
        raise InputError(
            "this is an adjacency matrix with other entries than 0 and 1: list the edges instead, "
            "under the columns from, to and detection"
        )
    is_one_way = how.directed or bool((linked != linked.T).any())
    direction = ": an edge leads from its row to its column" if is_one_way else ""
    note(f"Read an adjacency matrix{direction}.")
    pairs = zip(*linked.nonzero(), strict=True)
    return _graph(
        [Edge(nodes[a], nodes[b], 1, is_one_way) for a, b in pairs if is_one_way or a < b]
    )


def _graph(edges: Sequence[Edge]) -> Any:
    directed = any(each.is_one_way for each in edges)
    graph: Any = nx.MultiDiGraph() if directed else nx.MultiGraph()
    for start, end, chance, is_one_way in edges:
        graph.add_edge(start, end, detection=chance, two_way=not is_one_way)
    simple = nx.DiGraph(graph) if directed else nx.Graph(graph)
    return simple if simple.size() == graph.size() else graph


def _tntp(text: str, how: Reading) -> Any:
    """The Transportation Networks format: one-way links under a block of metadata."""
    facts = {
        name.upper(): int(value)
        for name, value in re.findall(r"<([^<>]*)>[ \t]*(\d{1,30})\b", text)
    }
    names, links = list[str](), list[list[str]]()
    for number, line in enumerate(map(str.strip, text.split("\n")), 1):
        cells = line.strip("~; \t").split()
        if line.startswith("~") and not links:
            names = (
                [*filter(None, map(str.strip, line.strip("~; \t").split("\t")))]
                if "\t" in line
                else cells
            )
        elif cells and line[0] not in "<~":
            if len(cells) < 2 or not all(re.fullmatch("[0-9]{1,30}", cell) for cell in cells[:2]):
                raise InputError(f"line {number}: a link starts with two node numbers")
            links.append(cells)
    if (promised := facts.get("NUMBER OF LINKS", len(links))) != len(links):
        raise InputError(f"the file promises {promised} links, and has {len(links)}")
    chances = _tntp_chances(names, links, how)
    if not how.directed:
        note("TNTP links are one-way.")
    first_through = facts.get("FIRST THRU NODE", 1)
    kept = [
        Edge(start, end, chance, True)
        for (start, end, *_), chance in zip(links, chances, strict=True)
        if int(start) >= first_through or start == how.source
    ]
    if closed := len(links) - len(kept):
        note(f"Left out {closed} links from zones below node {first_through}: no route passes one.")
    return _graph(kept)


def _tntp_chances(names: list[str], links: list[list[str]], how: Reading) -> list[Any]:
    sheet = Sheet.of_rows([["from", "to", *names[2:]], *links])
    roles = [Role("from"), Role("to"), *_attribute_roles(sheet, has_directions=False)]
    table = bind_columns(sheet, roles, columns=how.columns, header=True)
    _note_unused(table)
    column = table.places.get("detection")
    return [1 if column is None else row.cells[column] or "missing" for row in table.rows]


def _graphml(found: GraphML, how: Reading) -> Any:
    one_way = sum(edge.is_one_way for edge in found.edges)
    if how.directed and not one_way:
        raise InputError(f"the file's edges are two-way: leave out {argument('directed', True)}")
    # An undirected graph has forgotten which end of an edge came first.
    table = _bound_attributes(found, how, has_directions=one_way > 0 and not how.directed)
    chances: list[Any] = [1] * len(found.edges)
    if table and "detection" in table.places:
        name = table.sheet.rows[0].cells[table.places["detection"]]
        values = found.values(name)
        if lacking := values.count(""):
            note(f"{lacking} edges have no {name}, so an inspector there always detects.")
        chances = [value or 1 for value in values]
    edges = [
        Edge(edge.start, edge.end, chance, edge.is_one_way)
        for edge, chance in zip(found.edges, chances, strict=True)
    ]
    if table and (direction := _direction_column(table)):
        kind, column = direction
        name = table.sheet.rows[0].cells[column]
        edges = turned(edges, kind, name, found.values(name))
    elif one_way and not how.directed:
        note(f"{one_way} of the file's {len(found.edges)} edges are one-way.")
    graph = _graph(edges)
    graph.add_nodes_from(found.labels)
    return nx.relabel_nodes(graph, _new_names(found.labels, how))


def _bound_attributes(found: GraphML, how: Reading, *, has_directions: bool) -> Binding | None:
    """The edges' attributes are the columns of a table, with a few of their different values."""
    samples = found.samples(_SAMPLE)
    samples.pop("id", None)
    if not samples:
        if any(str(choice).lower() != "none" for choice in how.columns.values()):
            raise InputError("the file's edges have no attributes to take a column from")
        return None
    sheet = Sheet.of_rows([[*samples], *map(list, zip_longest(*samples.values(), fillvalue=""))])
    roles = _attribute_roles(sheet, has_directions=has_directions)
    table = bind_columns(sheet, roles, columns=how.columns, header=True)
    _note_unused(table)
    return table


def _new_names(labels: dict[str, str], how: Reading) -> dict[str, str]:
    """If an end is named by its label, so is every other node whose label is its own."""
    ends, bearers = {how.source, how.target}, Counter(labels.values())
    for name in ends - set(labels):
        if bearers[name] > 1:
            raise InputError(f"{bearers[name]} nodes have the label {name!r}: give the node's id")
    return {
        node: label
        for node, label in labels.items()
        if ends - set(labels) and bearers[label] == 1 and label and label not in labels
        if node not in ends
    }
