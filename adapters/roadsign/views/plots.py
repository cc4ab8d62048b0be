"""Pictures of one road-sign game."""

from typing import Any

import numpy as np
from matplotlib.axes import Axes
from matplotlib.collections import LineCollection

from gametoolkit import LimitError
from gametoolkit.kit import COLOURS, Floats, axes_or_new, rule_panels, set_title

from ..attacks import class_shares, real_attacks
from ..game import RoadSignGame
from ..solution import RoadSignSolution, value_text

MAX_DRAWN_CLASSES = 2000
_NAMED_ATTACKS = 3


def setting_line(game: RoadSignGame) -> str:
    weights = ", ".join(f"{weight:g}" for weight in game.weights)
    return f"{game.code.name}, noise {game.channel.noise}, weights ({weights}){game.other_terms}"


def equilibrium(solution: RoadSignSolution, ax: Axes | None = None) -> Axes:
    """The rule, above the reads of benign signs and of the likeliest equilibrium attacks.

    A relaxed attack's row holds no probabilities, so it is not drawn.
    """
    ax, game = axes_or_new(ax, (6.8, 5.4)), solution.game
    attacks = sorted(real_attacks(solution.attacks), key=lambda each: -each.probability)
    rows = np.array([game.channel.observations(each.distances) for each in attacks])
    shares = {"benign sign": game.benign}
    for number, attack in enumerate(attacks[:_NAMED_ATTACKS]):
        if attack.probability >= 5e-4:
            name = f"{attack.edits} edits ({attack.kind}), played {attack.probability:.1%}"
            shares[name + " " * number] = rows[number]  # two attacks can have one name
    rest = np.array([each.probability for each in attacks[_NAMED_ATTACKS:]])
    if rest.sum() >= 5e-4:
        shares[f"other attacks, played {rest.sum():.1%}"] = (
            rest @ rows[_NAMED_ATTACKS:] / rest.sum()
        )
    rule_panels(ax, solution.rule, shares, range(game.radius + 1), "corrected symbols")
    set_title(ax, setting_line(game), f"{solution.model} cost {value_text(solution)}")
    return ax


def class_graph(
    graph: Any, solution: RoadSignSolution | None = None, ax: Axes | None = None
) -> Axes:
    """Classes from left to right by distance to the code; the solution's attacks are squares."""
    if len(graph) > MAX_DRAWN_CLASSES:
        raise LimitError(
            f"{len(graph):,} classes are past the limit of {MAX_DRAWN_CLASSES:,} for a picture: "
            "work on the networkx graph itself"
        )
    ax = axes_or_new(ax, (7.6, 4.8))
    layers: dict[int, list[int]] = {}
    for node, nearest in graph.nodes(data="nearest"):
        layers.setdefault(nearest, []).append(node)
    places = {
        node: np.array([nearest, height])
        for nearest, nodes in layers.items()
        for node, height in zip(nodes, np.linspace(1, -1, len(nodes) + 2)[1:-1], strict=True)
    }
    edges = [_edge(places[start], places[end]) for start, end in graph.edges]
    faintness = min(1, 0.1 + 60 / (1 + len(edges)))
    ax.add_collection(LineCollection(edges, colors="0.5", linewidths=0.7, alpha=faintness))

    played = class_shares(solution.attacks if solution else ())
    shares = {node: played.get(counts, 0) for node, counts in graph.nodes(data="distances")}
    few = max(map(len, layers.values())) <= 12
    for marker, colour, attacked in (("o", COLOURS[5], False), ("s", COLOURS[4], True)):
        drawn = np.reshape(
            [places[node] for node in graph if bool(shares[node]) == attacked], (-1, 2)
        )
        size = 220 if few else 60 if attacked else 14
        ax.scatter(
            drawn[:, 0],
            drawn[:, 1],
            marker=marker,
            color=colour,
            s=size,
            edgecolors="0.3",
            zorder=2,
        )
    for node, share in shares.items():
        if few:
            ax.annotate(str(node), tuple(places[node]), ha="center", va="center", fontsize=8)
        if share:
            ground = {"facecolor": "white", "edgecolor": "none", "pad": 1, "alpha": 0.85}
            at: Any = {"xytext": (-12, 6), "textcoords": "offset points", "ha": "right"}
            ax.annotate(f"{100 * share:.3g}%", tuple(places[node]), bbox=ground, size=8, **at)
    ax.set(xticks=list(layers), yticks=[], xlabel="distance from the word to the code")
    ax.set(ylim=(-1, 1), xlim=(-0.5, max(layers) + 0.6))
    ax.spines["left"].set_visible(False)
    set_title(
        ax,
        setting_line(solution.game) if solution else graph.name,
        f"{len(graph)} classes, joined by single edits" + "; squares are attacked" * bool(played),
    )
    return ax


def _edge(start: Floats, end: Floats) -> Floats:
    """Within a layer an edge bows out, so that it passes the nodes in between."""
    along = np.linspace(0, 1, 17 if start[0] == end[0] else 2)[:, None]
    bow = 0.1 + 0.25 * abs(start[1] - end[1])
    return np.asarray(start + along * (end - start) + np.sin(np.pi * along) * [bow, 0])
