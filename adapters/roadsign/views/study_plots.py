"""Pictures that compare games, settings and codes."""

import math
from collections.abc import Iterable, Sequence
from typing import Any

import numpy as np
from matplotlib.axes import Axes
from matplotlib.figure import Figure

from gametoolkit import InputError
from gametoolkit.kit import (
    COLOURS,
    alike,
    axes_or_new,
    label_ticks,
    line_style,
    note,
    panels,
    plain,
    set_title,
    show,
)

from ..game import RoadSignGame
from ..studies.atlas import Atlas
from ..studies.gap import Gap
from ..studies.sweep import NoRelaxation
from ..studies.tradeoff import TradeoffPoint
from .plots import setting_line

_QUANTITIES = ("noise", "γ1 (miss)", "γ2 (failure)", "γ3 (false alarm)", "γ4 (edit)")
_MOST_LINES = 24
_STATUS_STYLES = {"safe": 0, "unsafe": 1, "open": 2, "undefined": 3}


def both_rules(result: Gap, ax: Axes | None = None) -> Axes:
    """The relaxed rule beside the one for real attacks, with what each costs."""
    ax, game = axes_or_new(ax), result.exact.game
    counts = np.arange(game.radius + 1)
    costs = result.relaxed.value, result.relaxed_rule_cost, result.exact.value
    promised, real, least = map(show, alike(costs))
    bound = "" if result.exact.tight else "at most "
    relaxed = f"relaxed rule: promises {promised}, costs {bound}{real}"
    ax.bar(counts - 0.2, result.relaxed.rule, 0.4, color=COLOURS[4], hatch="//", label=relaxed)
    exact = f"exact rule: costs {bound}{least}" + ", never alarms" * (not result.exact.rule.any())
    ax.bar(counts + 0.2, result.exact.rule, 0.4, color=COLOURS[0], label=exact)
    label_ticks(ax.xaxis, counts.tolist())
    ax.set(xlabel="corrected symbols", ylabel="alarm probability")
    ax.set(ylim=(0, 1.25), yticks=np.linspace(0, 1, 6))
    ax.legend(fontsize=8, loc="upper left", frameon=False)
    set_title(
        ax,
        setting_line(game),
        f"Ratio {result.ratio:,.5g}" + f": {result.finding}" * bool(result.flag),
    )
    return ax


def tradeoff_curve(
    points: Sequence[TradeoffPoint], ax: Axes | None = None, *, game: RoadSignGame | None = None
) -> Axes:
    """Worst-case cost against the false-alarm budget, shaded where the bounds differ."""
    ax = axes_or_new(ax)
    budgets, lower, upper = np.array(sorted((p.budget, p.lower, p.upper) for p in points)).T
    style = line_style(len(ax.lines))
    ax.plot(budgets, upper, **style)
    ax.fill_between(budgets, lower, upper, color=style["color"], alpha=0.25, linewidth=0)
    ax.set(xlabel="false-alarm budget", ylabel="worst-case cost of attacks", xlim=(0, None))
    if len(budgets) > 2 and upper[-1] > upper[-2] * (1 - 1e-6):  # a flat end would hide the rest
        ax.set_xlim(0, min(1.25 * budgets[-2], budgets[-1]))
    ax.ticklabel_format(axis="y", useOffset=False)
    ax.grid(alpha=0.3)
    set_title(ax, setting_line(game) if game else "")
    return ax


def gaps(results: Iterable[Gap | NoRelaxation], ax: Axes | None = None) -> Axes:
    """The ratio of relaxed to exact cost, against the quantity that takes the most values."""
    defined = [each for each in results if isinstance(each, Gap)]
    if not defined:
        raise InputError("there is no gap to draw: the relaxation is undefined in every setting")
    ax = axes_or_new(ax, (7.8, 4.4))
    lines, across, fixed = _lines(defined)
    if len(lines) > _MOST_LINES:
        note(f"The picture shows the first {_MOST_LINES} of {len(lines)} lines.")
    values = list(dict.fromkeys(value for points in lines.values() for value, _ in points))
    is_numeric = not any(isinstance(value, str) for value in values)
    for number, (name, points) in enumerate([*lines.items()][:_MOST_LINES]):
        placed = [(value if is_numeric else values.index(value), each) for value, each in points]
        places, ratios, highs = zip(
            *sorted((at, g.ratio, _highest(g)) for at, g in placed), strict=True
        )
        style = line_style(number, len(places))
        ax.plot(places, ratios, label=plain(name, 50), **style)
        ax.fill_between(places, ratios, highs, color=style["color"], alpha=0.25, linewidth=0)
    if not is_numeric:
        label_ticks(ax.xaxis, values)
    elif min(values) > 0 and max(values) > 30 * min(values):
        ax.set_xscale("log")
    ax.axhline(1, color="black", linewidth=0.8)
    ax.set(xlabel=across, ylabel="relaxed cost / exact cost")
    ax.set_yscale("log" if ax.get_ylim()[1] > 10 else "linear")
    ax.autoscale(axis="y")
    ax.legend(fontsize=8, loc="upper left", bbox_to_anchor=(1, 1), frameon=False)
    set_title(ax, "The relaxation gap", fixed)
    return ax


def _highest(result: Gap) -> float:
    return result.relaxed.value / result.exact.lower if result.exact.lower else result.ratio


def _lines(results: list[Gap]) -> tuple[dict[str, list[tuple[Any, Gap]]], str, str]:
    """The lines by name, the quantity along the axis, and what all lines share."""
    games = [each.exact.game for each in results]
    settings = [dict(zip(_QUANTITIES, (game.noise, *game.weights), strict=True)) for game in games]
    for game, setting in zip(games, settings, strict=True):
        if game.exact_weights[2] == game.code.size:
            setting[_QUANTITIES[3]] = "q^k"
    counts = {name: len({each[name] for each in settings}) for name in _QUANTITIES}
    across = max(_QUANTITIES, key=counts.__getitem__)

    def terms(setting: dict[str, Any], *, varying: bool) -> list[str]:
        shown = (name for name in _QUANTITIES if name != across and (counts[name] > 1) == varying)
        return [f"{name.split()[0]} {show(setting[name])}" for name in shown]

    lines: dict[str, list[tuple[Any, Gap]]] = {}
    for game, setting, result in zip(games, settings, results, strict=True):
        name = ", ".join([game.code.name, *terms(setting, varying=True)])
        lines.setdefault(name, []).append((setting[across], result))
    return lines, across, ", ".join(terms(settings[0], varying=False))


def atlas_map(atlas: Atlas, ax: Axes | None = None) -> Figure:
    """A panel for each field, with each code at its length and dimension."""
    fields = sorted({row.field for row in atlas.rows})
    down = math.ceil((len(fields) + 1) / 4)  # the legend takes a panel
    across = math.ceil((len(fields) + 1) / down)
    grid = panels(ax, down, across, (2.1 * across, 2.1 * down + 0.4))
    for at, (panel, field) in enumerate(zip(grid, fields, strict=False)):
        for status in dict.fromkeys(row.status for row in atlas.rows):
            rows = [row for row in atlas.rows if (row.field, row.status) == (field, status)]
            style = line_style(_STATUS_STYLES[status], linestyle="none", markersize=4)
            count = sum(row.status == status for row in atlas.rows)
            places = [row.length for row in rows], [row.dimension for row in rows]
            axes_or_new(panel).plot(*places, label=f"{status} ({count})", **style)
        ticks = range(1, field + 2, 1 + (field > 5) + (field > 9))
        panel.set(xticks=ticks, yticks=ticks, xlim=(2.4, field + 1.6), ylim=(0.4, field - 0.4))
        panel.set(xlabel="length n", ylabel="" if at % across else "dimension k")
        panel.tick_params(labelsize=8)
        panel.set_title(f"q = {field}", fontsize=10)
    for spare in grid[len(fields) :]:
        spare.set_axis_off()
    grid[len(fields)].legend(*grid[0].get_legend_handles_labels(), loc="center", frameon=False)
    figure = grid[0].get_figure(root=True)
    assert figure is not None
    if ax is None:
        figure.suptitle("Reed-Solomon codes: is the relaxed value an upper bound?", fontsize=11)
    return figure
