"""GraphML, read as a stream, so that graphs may be nested to any depth."""

import re
from dataclasses import dataclass, field
from xml.parsers import expat

from gametoolkit import InputError


@dataclass
class GraphML:
    """The label of each node's id, and each edge's ends, whether it is one-way, and its data."""

    labels: dict[str, str] = field(default_factory=dict)
    edges: list[tuple[str, str, bool, dict[str, str]]] = field(default_factory=list)


def parse_graphml(text: str) -> GraphML:
    reader, parser = _Reader(), expat.ParserCreate(namespace_separator=" ")
    parser.StartElementHandler, parser.EndElementHandler = reader.start, reader.end
    parser.CharacterDataHandler = reader.text.append
    try:
        parser.Parse(re.sub(r"^\s*<\?xml.*?\?>", "", text), True)
    except expat.ExpatError as error:
        raise InputError(f"this GraphML is damaged: {error}") from None
    except (KeyError, IndexError):
        line = parser.CurrentLineNumber
        raise InputError(f"this GraphML is damaged: line {line} lacks an id or a key") from None
    return reader.found


class _Reader:
    def __init__(self) -> None:
        self.found, self.text = GraphML(), list[str]()
        self._open: dict[str, list[dict[str, str]]] = {"graph": [], "node": [], "edge": []}
        self._names, self._defaults, self._key = (
            dict[str, str](),
            dict[str, str](),
            dict[str, str](),
        )

    def start(self, tag: str, attributes: dict[str, str]) -> None:
        tag = tag.rpartition(" ")[2]
        self.text.clear()
        if tag == "hyperedge":
            raise InputError("the GraphML has a hyperedge: an edge must join two nodes")
        if tag in ("key", "data"):
            self._key = attributes
        if tag == "key":
            self._names[attributes["id"]] = attributes.get("attr.name", "")
        elif tag == "node":
            self.found.labels[attributes["id"]] = ""
        elif tag == "edge":
            usual = self._open["graph"][-1].get("edgedefault") == "directed"
            is_one_way = attributes.get("directed", str(usual)).lower() in ("true", "1")
            ends = attributes["source"], attributes["target"]
            self.found.edges.append((*ends, is_one_way, attributes := self._defaults.copy()))
        self._open.get(tag, []).append(attributes)

    def end(self, tag: str) -> None:
        tag, text = tag.rpartition(" ")[2], "".join(self.text).strip()
        name = self._names[self._key["key"]] if tag == "data" else ""
        if tag in self._open:
            self._open[tag].pop()
        elif tag == "default" and self._key.get("for", "all") in ("all", "edge"):
            self._defaults[self._key.get("attr.name", self._key["id"])] = text
        elif self._open["edge"]:
            self._open["edge"][-1] |= {name: text} if name and text else {}
        elif self._open["node"] and (tag == "NodeLabel" or name.lower() in ("label", "name")):
            node = self._open["node"][-1]["id"]
            self.found.labels[node] = self.found.labels[node] or text
