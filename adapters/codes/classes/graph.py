"""The class graph: which classes a single symbol edit connects."""

from typing import TypeAlias

import networkx as nx
import numpy as np

from gametoolkit import InputError, LimitError

from ..base import BlockCode
from ..compute import Compute
from ..linear import LinearCode
from .recurrence import flats_along, label_syndromes
from .search import remember_table

MAX_GRAPH_COSETS = 2**21

ClassGraph: TypeAlias = "nx.Graph[int]"


def class_graph(code: BlockCode) -> ClassGraph:
    """A node per class, numbered as in `class_table`, and an edge where one edit joins two.

    Nodes carry `distances`, `cosets`, `representative` and `nearest` (the distance to the code).

    >>> list(class_graph(load_code("golay:23")).edges)
    [(0, 1), (1, 2), (2, 3)]
    """
    if not isinstance(code, LinearCode):
        raise InputError("the class graph needs a linear code")
    if code.cosets > MAX_GRAPH_COSETS:
        raise LimitError(
            f"{code.name} has {code.alphabet_size}^{code.redundancy} cosets, past the limit of "
            "2^21 for the class graph: list its classes without the graph"
        )
    table, groups, places = label_syndromes(code, Compute())
    remember_table(code, table)
    labels = places[groups]
    graph: ClassGraph = nx.Graph(name=code.name)
    for index, (each, nearest) in enumerate(zip(table, table.nearest.tolist(), strict=True)):
        graph.add_node(index, nearest=nearest, **vars(each))
    for column in code.parity_check.T:
        if column.any():
            high, low = flats_along(code, column[None])
            lines = labels[high[:, None] + low]
            # Scaling keeps classes, so the step 1 stands for every step along the column.
            stepped = lines[..., code.systematic.field.add(np.arange(code.alphabet_size), 1)]
            pairs = np.unique((lines * len(table) + stepped)[lines != stepped])
            graph.add_edges_from(divmod(pair, len(table)) for pair in pairs.tolist())
    return graph
