"""A network from a table of edges, a TNTP file or GraphML."""

import re
import unicodedata
from collections import Counter
from collections.abc import Sequence
from dataclasses import dataclass
from typing import Any, NamedTuple

import networkx as nx

from gametoolkit import InputError
from gametoolkit.kit import Dialect, PathLike, Sheet, note, read_sheet, reading

from .graphml import parse_graphml

_END_NAMES = [
    *(
        (f"{start}{suffix}", f"{end}{suffix}")
        for start, end in [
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
        for suffix in ("", "node", "id", "nodeid")
    ),
    *(("node1", "node2"), ("nodea", "nodeb"), ("u", "v"), ("i", "j"), ("a", "b")),
]
_SOME_CHANCE = re.compile(r"p|prob.*|.*probability|chance", re.IGNORECASE)
_ANSWERS = dict.fromkeys(["true", "yes", "y", "1"], 1) | dict.fromkeys(["false", "no", "n", "0"], 0)
# What the values of a column can say: 1 is one-way, 0 two-way, and −1 one-way in reverse.
_WAYS = {
    "oneway": _ANSWERS | {"-1": -1, "": 0},
    "directed": _ANSWERS,
    "twoway": {word: 1 - way for word, way in _ANSWERS.items()},
    "bidirectional": {word: 1 - way for word, way in _ANSWERS.items()},
    "type": {"directed": 1, "undirected": 0, "mutual": 0},
}


class _Edge(NamedTuple):
    start: str
    end: str
    chance: Any
    is_one_way: bool


@dataclass(frozen=True)
class Reading:
    """`detection` names the column of chances, or is "none"."""

    directed: bool
    detection: str | None
    source: str  # the one zone of a TNTP network that a route may leave
    target: str


def read_network(path: PathLike, dialect: Dialect, how: Reading) -> Any:
    with reading(path, dialect.encoding) as file:
        if re.search(r"<graphml[\s>]", file.text[:5000]):
            return _graphml(file.text, how)
        if "<END OF METADATA>" in file.text[:5000].upper():
            return _tntp(file.text, how)
        return _edge_table(read_sheet(file, dialect, names=True), how)


def _chance_column(names: Sequence[str], how: Reading) -> int | None:
    """Which of the edges' other columns holds the chance to detect. The rest get a note."""
    wanted = (how.detection or "detection").lower()
    found = [at for at, name in enumerate(names) if name.lower() == wanted]
    if how.detection is None and not found:
        found = [at for at, name in enumerate(names) if "detect" in name.lower()]
        unclear = found[1:] or (
            [] if found else [at for at, n in enumerate(names) if _SOME_CHANCE.fullmatch(n)]
        )
        if unclear:
            raise InputError(
                f"the column {names[unclear[0]]!r} could be the chance to detect, or another: name "
                f"it 'detection', or say --detection {names[unclear[0]]} or --detection none"
            )
        if found:
            note(f"Read the column {names[found[0]]!r} as the chance to detect.")
    if how.detection is not None and not found and wanted != "none":
        raise InputError(f"--detection: the edges have no column {how.detection!r}")
    if ignored := [name or "(unnamed)" for at, name in enumerate(names) if at not in found[:1]]:
        sure = "" if found else " With no column 'detection', an inspector always detects."
        note(f"Ignored the column{'s' * (len(ignored) > 1)} {', '.join(ignored)}.{sure}")
    return found[0] if found else None


def _edge_table(sheet: Sheet, how: Reading) -> Any:
    top, *body = sheet.rows
    ends = next(
        (found for names in _END_NAMES if None not in (found := [*map(sheet.find, names)])), None
    )
    nodes = [row.cells[0] for row in body]
    if len(set(nodes)) == len(nodes) == sheet.width - 1 > 1 and nodes in (
        top.cells[1:],
        top.filled,
    ):
        return _adjacency(sheet, nodes, how)
    if ends is None and len(sheet.rows) == sheet.width > 2 and sheet.is_number(top, -1):
        raise InputError(
            "this could be an adjacency matrix: name its nodes in a header and a column"
        )
    is_reused = any(cell in row.cells[:2] for row in body for cell in top.cells[:2])
    if sheet.width == 2 and (is_reused or (ends is None and sheet.is_number(top, 0))):
        note(f"The table has no header, so row {top.line} is an edge.")
        ends, body = [0, 1], sheet.rows
    columns = [at for at in ends or () if at is not None] or [*map(sheet.column, ("from", "to"))]
    others = [at for at in range(sheet.width) if at not in columns]
    rows, spellings = [], dict[str, str]()
    for row in body:
        for column in columns:
            if not (name := row.cells[column]):
                raise InputError(f"{sheet.place(row, column)}: the node has no name")
            # A slip in one name would silently cut the network there.
            plain = re.sub(r"\.0*$", "", unicodedata.normalize("NFKC", name).casefold())
            if (earlier := spellings.setdefault(plain, name)) != name:
                raise InputError(
                    f"{sheet.place(row, column)}: {name!r} is nearly {earlier!r}; "
                    "spell them alike, or give them clearly different names"
                )
        rows.append([sheet.text(row, at) for at in columns])
    said, ways = _ways({top.cells[at]: [row.cells[at] for row in body] for at in others}, how)
    others = [at for at in others if top.cells[at] != said]
    chosen = _chance_column([top.cells[at] for at in others], how)
    chances = [1 if chosen is None else float(sheet.number(row, others[chosen])) for row in body]
    edges = [
        _Edge(start, end, c, how.directed) for (start, end), c in zip(rows, chances, strict=True)
    ]
    return _graph(_turned(edges, said, ways))


def _adjacency(sheet: Sheet, nodes: list[str], how: Reading) -> Any:
    linked = sheet.numbers(sheet.rows[1:], range(1, sheet.width))
    if not set(linked.flat) <= {0, 1}:
        raise InputError(
            "this is an adjacency matrix with other entries than 0 and 1: list the edges instead, "
            "under the columns from, to and detection"
        )
    is_one_way = how.directed or bool((linked != linked.T).any())
    note(
        "Read an adjacency matrix" + ": an edge leads from its row to its column" * is_one_way + "."
    )
    pairs = zip(*linked.nonzero(), strict=True)
    return _graph(
        [_Edge(nodes[a], nodes[b], 1, is_one_way) for a, b in pairs if is_one_way or a < b]
    )


def _ways(columns: dict[str, list[str]], how: Reading) -> tuple[str | None, list[int]]:
    """The column that says which edges are one-way, if there is one, and what it says."""
    for name, cells in columns.items():
        meanings = _WAYS.get(re.sub(r"[\W_]", "", name.lower()), {})
        unknown = [cell for cell in cells if cell.lower() not in meanings]
        if not meanings or how.directed or (name.lower() == "type" and len(unknown) == len(cells)):
            continue
        if unknown:
            raise InputError(
                f"the column {name!r} says {unknown[0][:40]!r}, which is neither one-way nor "
                "two-way: mend it, or make every edge one-way with --directed"
            )
        return name, [meanings[cell.lower()] for cell in cells]
    return None, []


def _turned(edges: list[_Edge], column: str | None, ways: list[int]) -> list[_Edge]:
    """OSMnx lists a two-way street in each direction, but one inspector watches it."""
    if column is None:
        return edges
    kept, awaited = [], Counter[tuple[str, str, Any]]()
    for (start, end, chance, _), way in zip(edges, ways, strict=True):
        if not way and awaited[start, end, chance]:
            awaited[start, end, chance] -= 1
        else:
            awaited[end, start, chance] += not way and column.lower() == "oneway"
            kept.append(_Edge(*((end, start) if way < 0 else (start, end)), chance, bool(way)))
    twice = len(edges) - len(kept)
    note(
        f"By the column {column!r}, {sum(map(bool, ways))} of {len(kept)} edges are one-way."
        + f" {twice} two-way ones stood in both directions, and count once." * bool(twice)
    )
    return kept


def _graph(edges: Sequence[_Edge]) -> Any:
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
    chosen = _chance_column(names[2:], how)
    if not how.directed:
        note("TNTP links are one-way.")
    first_through = facts.get("FIRST THRU NODE", 1)
    kept = [
        _Edge(start, end, 1 if chosen is None else (rest[chosen:] or ["missing"])[0], True)
        for start, end, *rest in links
        if int(start) >= first_through or start == how.source
    ]
    if closed := len(links) - len(kept):
        note(f"Left out {closed} links from zones below node {first_through}: no route passes one.")
    return _graph(kept)


def _graphml(text: str, how: Reading) -> Any:
    found = parse_graphml(text)
    one_way = sum(edge[2] for edge in found.edges)
    if how.directed and not one_way:
        raise InputError("the file's edges are two-way: leave out --directed")
    names = sorted({name for *_, data in found.edges for name in data} - {"id"})
    said, ways = _ways({n: [data.get(n, "") for *_, data in found.edges] for n in names}, how)
    if one_way and not how.directed and not said:
        note(f"{one_way} of the file's {len(found.edges)} edges are one-way.")
    names = [name for name in names if name != said]
    key = "" if (chosen := _chance_column(names, how)) is None else names[chosen]
    if key and (lacking := sum(key not in data for *_, data in found.edges)):
        note(f"{lacking} edges have no {key}, so an inspector there always detects.")
    edges = [_Edge(start, end, data.get(key, 1), way) for start, end, way, data in found.edges]
    graph = _graph(_turned(edges, said, ways))
    graph.add_nodes_from(found.labels)
    return nx.relabel_nodes(graph, _new_names(found.labels, how))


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
