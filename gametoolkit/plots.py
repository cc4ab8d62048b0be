"""Pictures of games and solutions. Each takes matplotlib axes, or makes them, and returns them."""

from collections.abc import Iterable, Sequence
from typing import Any

import numpy as np
from matplotlib.axes import Axes

from .analysis.optimal import OptimalStrategies
from .detection.solution import DetectionSolution
from .errors import InputError
from .game import as_game
from .output.figures import (
    COLOURS,
    axes_or_new,
    divide,
    label_ticks,
    line_style,
    plain,
    rule_panels,
    set_title,
)
from .solution import Solution
from .solvers import solve
from .solvers.replies import tails
from .support.checks import Array

__all__ = ["convergence", "detection_rule", "envelope", "heat_map", "strategy_ranges"]

_MAX_ANNOTATED = 12
_MAX_NAMED_LINES = 8
_MAX_DRAWN_ATTACKS = 5
_OUTLIERS = 0.01  # of a signal, at each end


def _most_played(strategy: Array) -> list[int]:
    return [at for at in np.argsort(-strategy, kind="stable")[:200].tolist() if strategy[at]]


def heat_map(solution: Solution, ax: Axes | None = None) -> Axes:
    """The payoffs, coloured around the value, with each player's strategy along an edge."""
    game, value = solution.game, float(solution.value)
    height, width = np.clip(3 + 0.28 * np.array(game.shape), (4.8, 6.6), 10)
    ax = axes_or_new(ax, (width, height))
    grid = divide(ax, 2, 2, width_ratios=[6, 1], height_ratios=[1, 6], wspace=0.02, hspace=0.02)
    ax.set_subplotspec(grid[1, 0])
    above = ax.figure.add_subplot(grid[0, 0], sharex=ax)
    beside = ax.figure.add_subplot(grid[1, 1], sharey=ax)
    rows, columns = solution.row_strategy.astype(float), solution.column_strategy.astype(float)
    for margin, draw, mix in ((above, above.bar, columns), (beside, beside.barh, rows)):
        used = np.flatnonzero(mix)
        bars = draw(used, mix[used], color="0.45", edgecolor="0.45", linewidth=0.5)
        margin.set_axis_off()
        if len(mix) <= _MAX_ANNOTATED:
            margin.bar_label(bars, fmt="%.2f", fontsize=8)
    above.set_ylim(0, 1.4 * columns.max())
    beside.set_xlim(0, 1.9 * rows.max())

    # A few huge entries would wash out all the others.
    distances = np.abs(game.payoffs - value)
    reach = float(min(distances.max(), 10 * np.quantile(distances, 0.7) or np.inf)) or 1.0
    ax.imshow(game.payoffs, cmap="RdBu", vmin=value - reach, vmax=value + reach, aspect="auto")
    if max(game.shape) <= _MAX_ANNOTATED:
        for (row, column), payoff in np.ndenumerate(game.payoffs):
            colour = "white" if abs(payoff - value) > 0.6 * reach else "black"
            size = 10 if game.shape[1] < 7 else 7
            ax.text(column, row, f"{payoff:.3g}", ha="center", va="center", color=colour, size=size)
    label_ticks(ax.xaxis, game.column_labels, _most_played(columns))
    label_ticks(ax.yaxis, game.row_labels, _most_played(rows))
    ax.set(xlabel="minimiser", ylabel="maximiser")
    set_title(above, game.title, f"Value {value:.6g} (blue is above it); bars are the strategies")
    return ax


def strategy_ranges(optimal: OptimalStrategies, ax: Axes | None = None) -> Axes:
    """For each action, from its least to its greatest probability in an optimal strategy."""
    game = optimal.game
    ax = axes_or_new(ax, (6.4, min(2 + 0.22 * sum(game.shape), 18)))
    ranges = np.array([*optimal.row_ranges, *optimal.column_ranges], float)
    players = np.split(np.arange(len(ranges)), [game.shape[0]])
    for number, (name, places) in enumerate(zip(("maximiser", "minimiser"), players, strict=True)):
        style = line_style(number, linestyle="none", clip_on=False)
        ax.hlines(places, *ranges[places].T, color=COLOURS[number], linewidth=3, alpha=0.5)
        ax.plot(ranges[places].ravel(), places.repeat(2), label=name, **style)
    label_ticks(ax.yaxis, [*game.row_labels, *game.column_labels], _most_played(ranges[:, 1]))
    ax.set(xlabel="probability", xlim=(0, None), ylim=(len(ranges) - 0.5, -0.5))
    ax.grid(axis="y", alpha=0.3)
    ax.legend(fontsize=8, loc="upper left", bbox_to_anchor=(1, 1), frameon=False)
    kind = "the one equilibrium" if optimal.is_unique else "all optimal strategies"
    set_title(ax, game.title, f"Value {float(optimal.value):.6g}: {kind}")
    return ax


def envelope(game: Any, ax: Axes | None = None) -> Axes:
    """The graphical solution of a 2 × n game, or of an n × 2 game."""
    game = as_game(game)
    if 2 not in game.shape:
        raise InputError(f"the envelope needs two rows or two columns, not the shape {game.shape}")
    ax, solution = axes_or_new(ax), solve(game)
    rows_mix = game.shape[0] == 2
    ends = game.payoffs if rows_mix else game.payoffs.T
    own, other = (game.row_labels, game.column_labels)[:: 1 if rows_mix else -1]
    best = float((solution.row_strategy if rows_mix else solution.column_strategy)[0])
    shares = np.union1d(np.linspace(0, 1, 501), [best])
    lines = np.outer(shares, ends[0]) + np.outer(1 - shares, ends[1])
    for number, (name, line) in enumerate(zip(other, lines.T, strict=True)):
        named = line_style(number, markevery=100, label=f"against {plain(name, 24)}")
        faint = {"color": "0.7", "linewidth": 0.6}
        ax.plot(shares, line, **(named if len(other) <= _MAX_NAMED_LINES else faint))
    worst = lines.min(axis=1) if rows_mix else lines.max(axis=1)
    ax.plot(shares, worst, color="black", linewidth=5, alpha=0.3, label="worst case")
    ax.plot(best, float(solution.value), "o", color="black", label="optimum")
    ax.set(xlabel=f"probability of {plain(own[0], 40)}", ylabel="expected payoff", xlim=(0, 1))
    ax.legend(fontsize=8, loc="upper left", bbox_to_anchor=(1, 1), frameon=False)
    set_title(ax, game.title, f"Value {solution.value:.4g} at probability {best:.4g}")
    return ax


def convergence(steps: Iterable[Any], ax: Axes | None = None, *, label: str = "") -> Axes:
    """The lower and upper bounds of any run of steps. Call it again to compare runs."""
    points = [(step.iteration, step.lower, step.upper) for step in steps]
    if not points:
        raise InputError("there are no steps to draw: was the generator used up?")
    ax = axes_or_new(ax)
    iterations, lower, upper = zip(*points, strict=True)
    style = line_style(len(ax.lines) // 2, markevery=0.15 if len(points) > 20 else 1)
    ax.plot(iterations, upper, label=plain(label), **style)
    ax.plot(iterations, lower, **style)
    ax.fill_between(iterations, lower, upper, color=style["color"], alpha=0.1, linewidth=0)
    ax.set(xscale="log", xlabel="step", ylabel="bounds on the value")
    if label:
        ax.legend(fontsize=8)
    return ax


def detection_rule(solution: DetectionSolution, ax: Axes | None = None) -> Axes:
    """Draw a rule above what benign traffic and the attacks look like.

    Parameters
    ----------
    solution : DetectionSolution
        If its game judges one number, the rule is drawn over that number.
    ax : Axes, optional
        Where to draw. By default in a new figure.

    Returns
    -------
    Axes
        The upper panel, which has the rule.
    """
    ax, game = axes_or_new(ax, (6.4, 5.2)), solution.game
    attacked = solution.attack_strategy.astype(float) @ game.attacks
    shares = {"benign traffic": game.benign_shares, "equilibrium attack": attacked}
    edges = game.observations.edges
    if edges is None or game.observations.reads > 1:
        rule_panels(ax, solution.rule, shares, game.observation_labels, "observation")
    else:
        curves = list(shares.items())
        if len(game.attacks) <= _MAX_DRAWN_ATTACKS:
            curves[1:] = zip(game.attack_labels, game.attacks, strict=True)
        _rule_over_scores(ax, solution.rule, curves, edges, descending=game.descending)
    set_title(ax, *_rule_title(solution))
    return ax


def _rule_title(solution: DetectionSolution) -> list[str]:
    game = solution.game
    if game.max_false_alarm is None:
        setting = f"Miss cost {game.miss_cost:g}, false-alarm cost {game.false_alarm_cost:g}"
    else:
        setting = f"Miss cost {game.miss_cost:g}, budget {game.max_false_alarm:g}"
    cost, rate = f"{float(solution.value):.6g}", f"{float(solution.false_alarm):.3g}"
    if game.sampling is None:
        return [setting, f"Cost {cost}, false-alarm rate {rate}"]
    found = f"Cost on the samples {cost}"
    if solution.cost_bound is not None:
        found += f", on new data at most {solution.cost_bound:.6g}"
    return [f"{setting}, false-alarm rate {rate}", found]


def _rule_over_scores(
    ax: Axes,
    rule: Array,
    curves: Sequence[tuple[str, Array]],
    edges: Sequence[float],
    *,
    descending: bool,
) -> None:
    """Below the rule, the share of each signal that a threshold at each score would alarm on."""
    step = -1 if descending else 1
    grid = divide(ax, 2, 1, height_ratios=[2, 3])
    ax.set_subplotspec(grid[0])
    below = axes_or_new(ax.figure.add_subplot(grid[1], sharex=ax))
    beyond = np.array([tails(shares)[1:-1][::step] for _, shares in curves])
    heights = rule.astype(float)[::step]

    # Far outliers of a heavy tail would squeeze all the rest.
    is_busy = ((beyond > _OUTLIERS) & (beyond < 1 - _OUTLIERS)).any(axis=0)
    shown = np.array(edges)[is_busy | (np.diff(heights) != 0)]
    first, last = shown[[0, -1]] if len(shown) > 1 else (edges[0], edges[-1])
    margin = 0.08 * (last - first) or abs(first) or 1
    ax.stairs(heights, [edges[0] - margin, *edges, edges[-1] + margin], color="0.55", fill=True)
    ax.set(ylabel="alarm probability", ylim=(0, 1.05), xlim=(first - margin, last + margin))
    ax.tick_params(labelbottom=False)

    for number, ((name, _), curve) in enumerate(zip(curves, beyond, strict=True)):
        style = line_style(number, len(edges), markersize=3)
        below.plot(edges, curve, label=plain(name, 30), **style)
    side = "up to" if descending else "above"
    below.set(xlabel="score", ylabel=f"share {side} this score", ylim=(0, 1.05))
    below.legend(fontsize=8, frameon=False, loc="lower left", bbox_to_anchor=(0, 1), ncols=3)
