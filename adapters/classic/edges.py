"""A network from a table of edges."""

import unicodedata
from typing import Any

import networkx as nx

from gametoolkit import InputError
from gametoolkit.kit import Dialect, PathLike, note, read_sheet, reading


def read_edges(path: PathLike, dialect: Dialect, directed: bool) -> Any:
    """Read the columns `from`, `to` and, if there is one, `detection`."""
    with reading(path, dialect.encoding) as file:
        sheet = read_sheet(file, dialect)
        ends = sheet.column("from"), sheet.column("to")
        header = [cell.lower() for cell in sheet.rows[0].cells]
        has_chances = "detection" in header
        if unused := [name for name in header if name not in ("from", "to", "detection")]:
            if not has_chances:
                raise InputError(
                    f"the column {unused[0]!r} has no use: name it 'detection' if it holds the "
                    "chance to detect, or else delete it"
                )
            note(f"Ignored the columns {', '.join(unused)}.")
        graph: Any = nx.MultiDiGraph() if directed else nx.MultiGraph()
        spellings: dict[str, str] = {}
        for row in sheet.rows[1:]:
            for column in ends:
                if not (name := row.cells[column]):
                    raise InputError(f"{sheet.place(row, column)}: the node has no name")
                # A slip in one name would silently cut the network there.
                plain = unicodedata.normalize("NFKC", name).casefold().rstrip(".")
                if (earlier := spellings.setdefault(plain, name)) != name:
                    raise InputError(
                        f"{sheet.place(row, column)}: {name!r} is nearly {earlier!r}; "
                        "spell them alike, or give them clearly different names"
                    )
            chance = sheet.number(row, sheet.column("detection")) if has_chances else 1
            graph.add_edge(*(sheet.text(row, column) for column in ends), detection=float(chance))
    simple = nx.DiGraph(graph) if directed else nx.Graph(graph)
    return simple if simple.size() == graph.size() else graph
