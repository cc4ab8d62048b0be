"""Interdiction by double oracle on about 10,000 edges, beside networkx's minimum cut."""

import math

import networkx as nx
from timing import best_of, describe_machine, heading, row

from gametoolkit_adapters.classic import Interdiction

describe_machine()
heading("graph", "edges", "minimum cut", "rounds", "double oracle (s)", "networkx cut (s)")
for name, graph, source, target in [
    ("72 × 72 grid", nx.grid_2d_graph(72, 72), (10, 10), (60, 60)),
    ("random, 2,000 nodes", nx.gnm_random_graph(2000, 10_000, seed=1), 0, 1),
    ("random, 500 nodes", nx.gnm_random_graph(500, 10_000, seed=1), 0, 1),
    ("random, 150 nodes", nx.gnm_random_graph(150, 10_000, seed=1), 0, 1),
]:
    ours, solution = best_of(2, Interdiction(graph, source, target).solve)
    theirs, cut = best_of(2, nx.edge_connectivity, graph, source, target)
    assert math.isclose(solution.value, 1 / cut, rel_tol=1e-7)
    row(name, f"{graph.size():,}", cut, solution.iterations, ours, theirs)
