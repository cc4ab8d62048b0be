"""GraphML: the nodes' labels, and the edges with their attributes as text.

networkx's reader will not do. It refuses a graph with edges of both kinds, a key without a name,
and a value that does not fit its key's type, even one that we never use. It drops nested graphs
and the default of a key for all elements, and merges an edge without an id with one whose id is
0. To mend that beforehand takes this same walk through the file.
"""

from collections import defaultdict
from dataclasses import dataclass, field
from typing import NamedTuple
from xml.etree import ElementTree
from xml.etree.ElementTree import Element

from gametoolkit import InputError
from gametoolkit.kit import note


class Link(NamedTuple):
    start: str
    end: str
    is_one_way: bool
    data: dict[str, str]


@dataclass
class GraphML:
    """A graph: each node's label by its id, the edges, and their attributes' defaults."""

    labels: dict[str, str] = field(default_factory=dict)
    edges: list[Link] = field(default_factory=list)
    defaults: dict[str, str] = field(default_factory=dict)

    def values(self, attribute: str) -> list[str]:
        """Return each edge's value of an attribute, which is empty where it has none."""
        default = self.defaults.get(attribute, "")
        return [edge.data.get(attribute, default) for edge in self.edges]

    def samples(self, most: int) -> dict[str, list[str]]:
        """Return some different values of each attribute of the edges, in the order of names."""
        seen: dict[str, dict[str, None]] = defaultdict(dict)
        for data in (self.defaults, *(edge.data for edge in self.edges)):
            for name, value in data.items():
                if len(seen[name]) < most:
                    seen[name][value] = None
        return {name: list(seen[name]) for name in sorted(seen)}


def parse_graphml(text: str) -> GraphML:
    """Return the file's first graph, with the graphs nested in it flattened."""
    try:
        root = ElementTree.fromstring(text.lstrip())
    except ElementTree.ParseError as error:
        raise InputError(f"this GraphML is damaged: {error}") from None
    graphs = root.findall("{*}graph")
    if not graphs:
        raise InputError("this GraphML has no graph")
    if len(graphs) > 1:
        note(f"Read only the first of the file's {len(graphs)} graphs.")
    found = GraphML()
    names = {}
    for key in root.iterfind("{*}key"):
        identifier = _attribute(key, "id")
        name = key.get("attr.name") or identifier
        names[identifier] = name
        default = key.findtext("{*}default", "").strip()
        if default and key.get("for", "all") in ("all", "edge"):
            found.defaults[name] = default
    for graph in (graphs[0], *graphs[0].iterfind(".//{*}graph")):
        _add_graph(found, graph, names)
    return found


def _add_graph(found: GraphML, graph: Element, names: dict[str, str]) -> None:
    if graph.find("{*}hyperedge") is not None:
        raise InputError("the GraphML has a hyperedge: an edge must join two nodes")
    for node in graph.iterfind("{*}node"):
        found.labels[_attribute(node, "id")] = _label(node, names)
    by_default = "true" if graph.get("edgedefault") == "directed" else "false"
    for edge in graph.iterfind("{*}edge"):
        is_one_way = edge.get("directed", by_default).lower() in ("true", "1")
        start, end = _attribute(edge, "source"), _attribute(edge, "target")
        found.edges.append(Link(start, end, is_one_way, _data(edge, names)))


def _data(element: Element, names: dict[str, str]) -> dict[str, str]:
    """Return an element's attributes that have a text. A drawing has none."""
    data = {}
    for entry in element.iterfind("{*}data"):
        key = _attribute(entry, "key")
        if text := (entry.text or "").strip():
            data[names.get(key, key)] = text
    return data


def _label(node: Element, names: dict[str, str]) -> str:
    """Return a node's attribute "label" or "name", or else the text that yEd draws on it."""
    texts = [text for name, text in _data(node, names).items() if name.lower() in ("label", "name")]
    texts += [(label.text or "").strip() for label in node.iterfind("{*}data//{*}NodeLabel")]
    return next(filter(None, texts), "")


def _attribute(element: Element, name: str) -> str:
    if name not in element.attrib:
        kind = element.tag.rpartition("}")[2]
        raise InputError(f"this GraphML is damaged: an element <{kind}> lacks its {name}")
    return element.attrib[name]
