"""Pictures of classic games. Each takes matplotlib axes, or makes them, and returns them."""

from collections.abc import Hashable
from typing import Any

import networkx as nx
import numpy as np
from matplotlib.axes import Axes
from matplotlib.collections import LineCollection

from gametoolkit import LimitError
from gametoolkit.kit import COLOURS, Floats, axes_or_new, label_ticks, line_style, plain, set_title

from .guarding import CoverageSolution
from .network import Edge, InterdictionSolution

__all__ = ["coverage_by_target", "interdiction_map"]

MAX_DRAWN_EDGES = 20_000
_MOST_BARS, _MOST_NAMES, _MOST_SHARES = 60, 30, 16
_GROUND = {"facecolor": "white", "edgecolor": "none", "pad": 1, "alpha": 0.85}


def coverage_by_target(solution: CoverageSolution, ax: Axes | None = None) -> Axes:
    """How often each target is guarded and attacked, the most valuable first."""
    ax, order = axes_or_new(ax), np.argsort(-solution.values, kind="stable")
    guarded, attacked = (
        e[order].astype(float) for e in (solution.coverage, solution.attack_strategy)
    )
    places = np.arange(len(order))
    if len(order) <= _MOST_BARS:
        ax.bar(places, guarded, color=COLOURS[5], label="guarded")
        names = [f"{solution.targets[at]} ({float(solution.values[at]):.4g})" for at in order]
        label_ticks(ax.xaxis, names)
        ax.plot(
            places, attacked, label="attacked", **line_style(1, linestyle="none", clip_on=False)
        )
        ax.set_xlabel("target (value)")
    else:
        ax.fill_between(places + 1, guarded, step="mid", color=COLOURS[5], label="guarded")

        ax.set_xlabel("target, by rank of value")

    ax.set(ylabel="probability", ylim=(0, None))
    ax.legend(fontsize=8, loc="upper left", bbox_to_anchor=(1, 1), frameon=False)
    sizes = f"Targets: {len(order):,}. Guards: {solution.guards:,}."
    set_title(ax, f"{sizes} The attacker wins {float(solution.value):.6g}.")
    return ax


def interdiction_map(
    graph: Any, solution: InterdictionSolution, ax: Axes | None = None, *, places: Any = None
) -> Axes:
    """The network with the routes and the inspected edges. `places` maps nodes to points."""
    if graph.size() > MAX_DRAWN_EDGES:
        raise LimitError(
            f"a picture takes up to {MAX_DRAWN_EDGES:,} edges: draw a part of the network"
        )
    ax, route = axes_or_new(ax, (7.6, 5.2)), next(iter(solution.routes))
    source, target = route[0][0], route[-1][1]
    places = places or _layout(graph, source, target)
    curves, is_small = _curves(graph, places), len(places) <= _MOST_NAMES
    ax.add_collection(LineCollection([*curves.values()], colors="0.75", linewidths=0.6))
    traffic = dict.fromkeys(curves, 0.0)
    for edges, share in solution.routes.items():
        for edge in edges:
            traffic[edge if edge in curves else (edge[1], edge[0], *edge[2:])] += share
    used = {edge: share for edge, share in traffic.items() if share}
    widths = [1 + 7 * share for share in used.values()]
    ax.add_collection(
        LineCollection([curves[e] for e in used], colors=COLOURS[5], linewidths=widths)
    )
    for edge, share in solution.coverage.items():
        middle = curves[edge][len(curves[edge]) // 2]
        ax.plot(*middle, "X", color=COLOURS[1], markersize=4 + 9 * share**0.5, zorder=4)
        if len(places) <= 4 * _MOST_NAMES and len(solution.coverage) <= _MOST_SHARES:
            _write(ax, f"{share:.2g}", middle, (9, 0), color=COLOURS[1], ha="left")

    across, up = np.array([*places.values()]).T
    ax.scatter(across, up, s=22 if is_small else 2, color="0.3", zorder=3)
    ends = {"source": (source, "s"), "target": (target, "*")}
    for role, (node, marker) in ends.items():
        ax.plot(*places[node], marker, color="black", markersize=11, label=role, zorder=5)
    for node in places if is_small else (source, target):
        _write(ax, plain(node, 16), places[node], (0, 12), ha="center")
    ax.plot([], [], color=COLOURS[5], linewidth=4, label="routes (wide is often)")
    ax.plot([], [], "X", color=COLOURS[1], label="chance of inspection")
    ax.legend(fontsize=8, loc="upper center", bbox_to_anchor=(0.5, 0), ncols=4, frameon=False)
    ax.margins(0.08)
    ax.set_axis_off()
    set_title(ax, f"From {source} to {target}: {solution.value:.4g} expected detections")
    return ax


def _write(ax: Axes, text: str, point: Any, offset: tuple[int, int], **style: Any) -> None:
    at: Any = {"textcoords": "offset points", "va": "center", "size": 8, "zorder": 6}
    ax.annotate(text, tuple(point), offset, bbox=_GROUND, **at, **style)


def _layout(graph: Any, source: Hashable, target: Hashable) -> dict[Hashable, Floats]:
    """Of the source's part of the network, turned so that the target lies to its right."""
    links: Any = nx.Graph(graph.edges())
    links = links.subgraph(nx.node_connected_component(links, source))
    found = _by_landmarks(links, source)
    if len(links) <= 300:  # on more, this polish takes seconds
        nudges = np.random.default_rng(0).normal(0, 0.05, (len(found), 2))
        start = {node: at + nudge for (node, at), nudge in zip(found.items(), nudges, strict=True)}
        found = nx.kamada_kawai_layout(links, pos=start)
    points = {node: complex(*point) for node, point in found.items()}
    turn = points[target] - points[source] or 1
    return {node: np.array([(z / turn).real, (z / turn).imag]) for node, z in points.items()}


def _by_landmarks(links: Any, landmark: Hashable) -> dict[Hashable, Floats]:
    """The two main directions of each node's distances to some far-flung ones."""
    nodes, distances = [*links], []
    for _ in range(12):
        steps = nx.single_source_shortest_path_length(links, landmark)
        distances.append([steps[node] for node in nodes])
        landmark = nodes[np.min(distances, axis=0).argmax()]
    spread = np.transpose(distances) - np.mean(distances, axis=1)
    directions = np.linalg.svd(spread, full_matrices=False)[2][:2]
    return dict(zip(nodes, spread @ directions.T, strict=True))


def _curves(graph: Any, places: Any) -> dict[Edge, Floats]:
    """Edges between the same two nodes bow apart."""
    between: dict[frozenset[Hashable], list[Edge]] = {}
    for edge in graph.edges:
        if edge[0] in places:
            between.setdefault(frozenset(edge[:2]), []).append(tuple(edge))
    along, curves = np.linspace(0, 1, 9)[:, None], {}
    for edges in between.values():
        start, end = (np.asarray(places[node], float) for node in edges[0][:2])
        aside = np.sin(np.pi * along) * (end - start)[::-1] * [0.3, -0.3]
        for number, edge in enumerate(edges):
            bow = (number + 0.5) / len(edges) - 0.5
            curves[edge] = start + along * (end - start) + bow * aside
    return curves
