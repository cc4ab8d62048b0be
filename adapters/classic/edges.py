"""A network from a table of edges, a TNTP file or GraphML."""

import re
import unicodedata
from collections.abc import Sequence
from dataclasses import dataclass
from typing import Any
from xml.etree.ElementTree import ParseError

import networkx as nx

from gametoolkit import InputError
from gametoolkit.kit import Dialect, PathLike, Sheet, note, read_sheet, reading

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


@dataclass(frozen=True)
class Reading:
    """`detection` names the column of chances, or is "none"."""

    directed: bool
    detection: str | None
    source: str  # the one zone of a TNTP network that a route may leave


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
    is_reused = any(cell in row.cells[:2] for row in body for cell in top.cells[:2])
    if sheet.width == 2 and (is_reused or (ends is None and sheet.is_number(top, 0))):
        note(f"The table has no header, so row {top.line} is an edge.")
        ends, body = [0, 1], sheet.rows
    columns = [at for at in ends or () if at is not None] or [*map(sheet.column, ("from", "to"))]
    others = [at for at in range(sheet.width) if at not in columns]
    chosen = _chance_column([top.cells[at] for at in others], how)
    edges, spellings = [], dict[str, str]()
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
        chance = 1 if chosen is None else sheet.number(row, others[chosen])
        edges.append((sheet.text(row, columns[0]), sheet.text(row, columns[1]), float(chance)))
    return _graph(edges, how.directed)


def _graph(edges: Sequence[tuple[str, str, Any]], directed: bool) -> Any:
    graph: Any = nx.MultiDiGraph() if directed else nx.MultiGraph()
    graph.add_weighted_edges_from(edges, weight="detection")
    simple = nx.DiGraph(graph) if directed else nx.Graph(graph)
    return simple if simple.size() == graph.size() else graph


def _tntp(text: str, how: Reading) -> Any:
    """The Transportation Networks format: one-way links under a block of metadata."""
    facts = {
        name.upper(): int(value) for name, value in re.findall(r"<(.*?)>[ \t]*(\d{1,9})\b", text)
    }
    names, links = list[str](), list[list[str]]()
    for number, line in enumerate(map(str.strip, text.split("\n")), 1):
        cells = line.strip("~; \t").split()
        if line.startswith("~") and not links:
            names = re.split(r"\s*\t\s*", line.strip("~; \t")) if "\t" in line else cells
        elif cells and line[0] not in "<~":
            if len(cells) < 2 or not all(re.fullmatch("[0-9]{1,9}", cell) for cell in cells[:2]):
                raise InputError(f"line {number}: a link starts with two node numbers")
            links.append(cells)
    if (promised := facts.get("NUMBER OF LINKS", len(links))) != len(links):
        raise InputError(f"the file promises {promised} links, and has {len(links)}")
    chosen = _chance_column(names[2:], how)
    if not how.directed:
        note("TNTP links are one-way.")
    first_through = facts.get("FIRST THRU NODE", 1)
    kept = [
        (start, end, 1 if chosen is None else (rest[chosen:] or ["missing"])[0])
        for start, end, *rest in links
        if int(start) >= first_through or start == how.source
    ]
    if closed := len(links) - len(kept):
        note(f"Left out {closed} links from zones below node {first_through}: no route passes one.")
    return _graph(kept, directed=True)


def _graphml(text: str, how: Reading) -> Any:
    try:
        parsed = nx.parse_graphml(re.sub(r"^\s*<\?xml.*?\?>", "", text))
    except (ParseError, nx.NetworkXError, ValueError, KeyError) as error:
        raise InputError(f"this GraphML is damaged: {error}") from None
    if how.directed and not parsed.is_directed():
        raise InputError("the file's edges are two-way: leave out --directed")
    if parsed.is_directed() and not how.directed:
        note("The file's edges are one-way.")
    defaults = parsed.graph.get("edge_default", {})
    edges = [(start, end, defaults | data) for start, end, data in parsed.edges(data=True)]
    names = sorted({name for *_, data in edges for name in data} - {"id"})
    key = None if (chosen := _chance_column(names, how)) is None else names[chosen]
    if key and (lacking := sum(key not in data for *_, data in edges)):
        note(f"{lacking} edges have no {key}, so an inspector there always detects.")
    return _graph(
        [(start, end, data.get(key, 1)) for start, end, data in edges], parsed.is_directed()
    )
