"""Pictures of games and solutions. Each takes matplotlib axes, or makes them, and returns them."""

from collections.abc import Iterable, Sequence
from typing import Any

import numpy as np
from matplotlib.axes import Axes

from .detection.solution import DetectionSolution
from .errors import InputError
from .game import as_game
from .kit.figures import axes_or_new, plain
from .solution import Solution
from .solvers import solve

__all__ = ["convergence", "detection_rule", "envelope", "heat_map"]

_MAX_TICKS = 24
_MAX_ANNOTATED = 12


def _label_ticks(axis: Any, labels: Sequence[str], **style: Any) -> None:
    step = -(-len(labels) // _MAX_TICKS)
    axis.set_ticks(range(0, len(labels), step), [plain(each) for each in labels[::step]], **style)


def heat_map(solution: Solution, ax: Axes | None = None) -> Axes:
    """The payoffs, coloured around the value, with each player's strategy along an edge."""
    ax = axes_or_new(ax, (6.8, 5.2))
    game, value = solution.game, float(solution.value)
    reach = float(np.abs(game.payoffs - value).max()) or 1.0
    ax.imshow(game.payoffs, cmap="RdBu", vmin=value - reach, vmax=value + reach, aspect="auto")
    if max(game.shape) <= _MAX_ANNOTATED:
        for (row, column), payoff in np.ndenumerate(game.payoffs):
            colour = "white" if abs(payoff - value) > 0.6 * reach else "black"
            ax.text(column, row, f"{payoff:.3g}", ha="center", va="center", color=colour)
    crowded = sum(map(len, game.column_labels[:_MAX_TICKS])) > 40
    _label_ticks(
        ax.xaxis, game.column_labels, **({"rotation": 60, "ha": "right"} if crowded else {})
    )
    _label_ticks(ax.yaxis, game.row_labels)
    ax.set(xlabel="minimiser", ylabel="maximiser")

    rows, columns = solution.row_strategy.astype(float), solution.column_strategy.astype(float)
    above, beside = ax.inset_axes((0, 1.02, 1, 0.2)), ax.inset_axes((1.02, 0, 0.2, 1))
    column_bars = above.bar(range(game.shape[1]), columns, color="C3")
    row_bars = beside.barh(range(game.shape[0]), rows, color="C0")
    above.set(xlim=ax.get_xlim(), ylim=(0, 1.35 * columns.max()))
    beside.set(ylim=ax.get_ylim(), xlim=(0, 1.7 * rows.max()))
    for margin, bars in ((above, column_bars), (beside, row_bars)):
        margin.set_axis_off()
        if len(bars) <= _MAX_TICKS:
            margin.bar_label(bars, fmt=lambda share: f"{share:.2f}" if share else "", fontsize=8)
    above.set_title(f"Value {value:.6g} (blue is above it); bars are the strategies")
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
    for name, line in zip(other, lines.T, strict=True):
        ax.plot(
            shares, line, linewidth=1, label=f"against {plain(name)}" if len(other) <= 8 else None
        )
    worst = lines.min(axis=1) if rows_mix else lines.max(axis=1)
    ax.plot(shares, worst, color="black", linewidth=2.5, label="worst case")
    ax.plot(
        best,
        float(solution.value),
        "o",
        color="black",
        label=f"value {solution.value:.4g} at {best:.4g}",
    )
    ax.set(xlabel=f"probability of {plain(own[0])}", ylabel="expected payoff", xlim=(0, 1))
    ax.legend(fontsize=8)
    return ax


def convergence(steps: Iterable[Any], ax: Axes | None = None, *, label: str = "") -> Axes:
    """The lower and upper bounds of any run of steps. Call it again to compare runs."""
    points = [(step.iteration, step.lower, step.upper) for step in steps]
    if not points:
        raise InputError("there are no steps to draw: was the generator used up?")
    ax = axes_or_new(ax)
    iterations, lower, upper = zip(*points, strict=True)
    (line,) = ax.plot(iterations, upper, linewidth=1.2, label=plain(label))
    ax.plot(iterations, lower, linewidth=1.2, color=line.get_color())
    ax.fill_between(iterations, lower, upper, color=line.get_color(), alpha=0.12)
    ax.set(xscale="log", xlabel="step", ylabel="bounds on the value")
    if label:
        ax.legend()
    return ax


def detection_rule(solution: DetectionSolution, ax: Axes | None = None) -> Axes:
    """The rule, with what benign traffic and the equilibrium attack look like."""
    ax, game = axes_or_new(ax), solution.game
    places = np.arange(len(solution.rule))
    ax.bar(places, solution.rule, color="0.8", label="alarm probability")
    ax.plot(places, game.benign, "o-", color="C0", label="benign traffic")
    ax.plot(
        places,
        solution.attack_strategy @ game.attacks,
        "s-",
        color="C3",
        label="equilibrium attack",
    )
    _label_ticks(ax.xaxis, game.observation_labels)
    ax.set(xlabel="observation", ylabel="probability")
    ax.set_title(f"Cost {solution.value:.6g}, false-alarm rate {solution.false_alarm:.3g}")
    ax.legend()
    return ax
