"""Pictures of road-sign games. Each takes matplotlib axes, or makes them, and returns them."""

from collections.abc import Iterable, Sequence
from typing import Any

import matplotlib.pyplot as plt
import numpy as np
from matplotlib.axes import Axes
from matplotlib.collections import LineCollection
from matplotlib.figure import Figure
from matplotlib.ticker import MaxNLocator

from gametoolkit import LimitError
from gametoolkit.kit import axes_or_new, plain

from ...codes.channel import distance_transitions
from ..attacks import Attack, RelaxedAttack, class_shares
from ..solution import RoadSignSolution, value_text
from ..studies.gap import Gap
from ..studies.paper import CODES, NOISES, PaperTables
from ..studies.tradeoff import TradeoffPoint

MAX_DRAWN_CLASSES = 2000


def equilibrium(solution: RoadSignSolution, ax: Axes | None = None) -> Axes:
    """The rule, with the reads of benign signs and of each equilibrium attack."""
    ax, game = axes_or_new(ax, (7.0, 4.2)), solution.game
    counts = np.arange(game.radius + 1)
    ax.bar(counts, solution.rule, color="0.82", label="alarm probability")
    ax.plot(
        counts,
        game.benign,
        "o-",
        color="C0",
        linewidth=5,
        markersize=10,
        alpha=0.6,
        label="reads of a benign sign",
    )
    attacks: Sequence[Attack | RelaxedAttack] = solution.attacks
    for number, attack in enumerate(each for each in attacks if each.probability >= 5e-4):
        colour, share = f"C{1 + number % 9}", f"{attack.probability:.1%}"
        if isinstance(attack, Attack):
            label = f"reads after {attack.edits} edits ({attack.kind}, played {share})"
            ax.plot(
                counts,
                game.channel.observations(attack.distances),
                "s--",
                color=colour,
                label=label,
            )
        else:  # its row is no probability, so only the legend has room for it
            ax.plot([], [], " ", label=f"column {attack.column} of Λ, played {share}")
    ax.xaxis.set_major_locator(MaxNLocator(integer=True, min_n_ticks=1))
    ax.set(xlabel="corrected symbols", ylabel="probability", ylim=(0, 1.05))
    name = plain(game.code.name)
    ax.set_title(
        f"{name}, noise {game.channel.noise}: {solution.model} cost {value_text(solution)}",
        fontsize=11,
    )
    ax.legend(fontsize=8)
    return ax


def tradeoff_curve(points: Sequence[TradeoffPoint], ax: Axes | None = None) -> Axes:
    """Worst-case cost against the false-alarm budget, shaded where the bounds differ."""
    ax = axes_or_new(ax)
    budgets, lower, upper = zip(*sorted((p.budget, p.lower, p.upper) for p in points), strict=True)
    (line,) = ax.plot(budgets, upper, "o-", markersize=4)
    ax.fill_between(budgets, lower, upper, color=line.get_color(), alpha=0.25)
    ax.set_xscale("symlog", linthresh=min((budget for budget in budgets if budget), default=1))
    ax.set(xlabel="false-alarm budget", ylabel="worst-case cost of attacks", xlim=(0, None))
    ax.grid(alpha=0.3)
    return ax


def gaps(results: Iterable[Gap], ax: Axes | None = None) -> Axes:
    """The ratio of relaxed to real cost against noise, a line for each code and set of weights."""
    ax = axes_or_new(ax, (7.6, 4.2))
    lines: dict[str, list[tuple[Any, float, float]]] = {}
    for result in results:
        game, least = result.exact.game, result.exact.lower
        name = f"{plain(game.code.name)} ({', '.join(f'{weight:.7g}' for weight in game.weights)})"
        highest = result.relaxed.value / least if least else result.ratio
        lines.setdefault(name, []).append((game.noise, result.ratio, highest))
    for name, points in lines.items():
        noises, ratios, highs = zip(*sorted(points), strict=True)
        (line,) = ax.plot(noises, ratios, "o-", markersize=4, label=name)
        ax.fill_between(noises, ratios, highs, color=line.get_color(), alpha=0.25)
    ax.axhline(1, color="black", linewidth=0.8)
    ax.set(
        xlabel="noise", ylabel="relaxed cost / real cost", yscale="log", title="The relaxation gap"
    )
    ax.legend(title="code (weights)", fontsize=8, loc="upper left", bbox_to_anchor=(1, 1))
    return ax


def class_graph(
    graph: Any, solution: RoadSignSolution | None = None, ax: Axes | None = None
) -> Axes:
    """Classes from left to right by distance to the code; the solution's attacks are red."""
    if len(graph) > MAX_DRAWN_CLASSES:
        raise LimitError(
            f"{len(graph):,} classes are past the limit of {MAX_DRAWN_CLASSES:,} for a picture: "
            "work on the networkx graph itself"
        )
    ax = axes_or_new(ax, (7.6, 4.8))
    layers: dict[int, list[int]] = {}
    for node, nearest in graph.nodes(data="nearest"):
        layers.setdefault(nearest, []).append(node)
    places = {}
    for nearest, nodes in layers.items():
        for node, height in zip(nodes, np.linspace(1, -1, len(nodes) + 2)[1:-1], strict=True):
            # Each layer bows, or the edges within it would lie on one line.
            places[node] = (nearest + (len(nodes) > 2) * 0.35 * (0.5 - 2 * height**2), height)
    played = class_shares(solution.attacks if solution else ())
    shares = [played.get(counts, 0) for _, counts in graph.nodes(data="distances")]

    edges = [(places[start], places[end]) for start, end in graph.edges]
    ax.add_collection(
        LineCollection(
            edges, colors="0.6", linewidths=0.7, alpha=min(1, 0.1 + 60 / (1 + len(edges)))
        )
    )
    few = max(map(len, layers.values())) <= 16
    colours = ["#f4978e" if share else "#bcd9ee" for share in shares]
    ax.scatter(
        [places[node][0] for node in graph],
        [places[node][1] for node in graph],
        s=260 if few else 25,
        c=colours,
        edgecolors="0.3",
        zorder=2,
    )
    for node, share in zip(graph, shares, strict=True):
        if few:
            ax.text(*places[node], str(node), ha="center", va="center", fontsize=8)
        if share:
            ax.annotate(
                f"{share:.0%}",
                places[node],
                (0, 12),
                textcoords="offset points",
                ha="center",
                color="C3",
            )
    ax.set(
        xticks=list(layers), yticks=[], xlabel="distance from the word to the code", ylim=(-1, 1)
    )
    marked = "; red is attacked" if played else ""
    ax.set_title(f"{plain(graph.name)}: {len(graph)} classes, joined by single edits{marked}")
    return ax


def paper_figures(tables: PaperTables) -> dict[str, Figure]:
    """The paper's three result figures, each with a panel per code."""
    captions = {
        "symbol_errors": ("Symbol errors from noise", "symbol errors", "probability"),
        "detection_rules": ("Relaxed detection rules π*", "corrected symbols", "alarm probability"),
        "relaxed_attacks": ("Relaxed attacks β*", "column of Λ", "probability (log scale)"),
    }
    figures = {}
    for name, (title, across, up) in captions.items():
        figure, panels = plt.subplots(2, 3, figsize=(10, 5.6), sharey=True, layout="constrained")
        for index, solution in enumerate(tables.solutions):
            code, level = divmod(index, len(NOISES))
            _draw_setting(name, panels.flat[code], solution, level)
            panels.flat[code].set_title(CODES[code], fontsize=10)
        if name == "relaxed_attacks":
            for panel, size in zip(panels.flat, tables.sizes, strict=True):
                panel.set(yscale="log", xlim=(-1, size["nu"]))
        figure.suptitle(title)
        figure.supxlabel(across)
        figure.supylabel(up)
        figure.legend(
            *panels.flat[0].get_legend_handles_labels(), loc="outside right upper", title="noise"
        )
        figures[name] = figure
    return figures


def _draw_setting(figure: str, ax: Axes, solution: RoadSignSolution, level: int) -> None:
    game, label = solution.game, f"{solution.game.channel.noise}"
    ax.xaxis.set_major_locator(MaxNLocator(integer=True))
    if figure == "relaxed_attacks":
        played = [
            (each.column, each.probability)
            for each in solution.attacks
            if isinstance(each, RelaxedAttack)
        ]
        ax.plot(*zip(*played, strict=True), "os^D"[level], fillstyle="none", label=label)
        return
    heights = solution.rule
    if figure == "symbol_errors":
        heights = distance_transitions(game.code.length, game.code.alphabet_size, game.noise)[0, :9]
    ax.bar(np.arange(len(heights)) + 0.2 * (level - 1.5), heights, 0.2, label=label)
