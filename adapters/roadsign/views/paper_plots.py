"""The figures of the paper, redrawn."""

from collections.abc import Sequence

import numpy as np
from matplotlib.axes import Axes
from matplotlib.figure import Figure
from matplotlib.ticker import MaxNLocator

from gametoolkit.kit import COLOURS, axes_or_new, line_style, panels

from ...codes.channel import distance_transitions
from ..attacks import RelaxedAttack
from ..solution import RoadSignSolution
from ..studies.paper import CODES, NOISES, PaperTables

_HATCHES = ("", "////", "....", "xxxx")


def paper_figures(tables: PaperTables, ax: Sequence[Axes] | None = None) -> dict[str, Figure]:
    """The paper's three result figures, each with a panel per code. `ax` has one for each."""
    captions = {
        "symbol_errors": ("Symbol errors from noise", "symbol errors", "probability"),
        "detection_rules": ("Relaxed detection rules π*", "corrected symbols", "alarm probability"),
        "relaxed_attacks": ("Relaxed attacks β*", "column of Λ", "probability"),
    }
    figures = {}
    for number, (name, (title, across, up)) in enumerate(captions.items()):
        grid = panels(None if ax is None else ax[number], 2, 3, (10, 5.6))
        for index, solution in enumerate(tables.solutions):
            code, level = divmod(index, len(NOISES))
            _draw_setting(name, axes_or_new(grid[code]), solution, level)
        for at, (panel, size) in enumerate(zip(grid, tables.sizes, strict=True)):
            panel.set_title(CODES[at], fontsize=10)
            panel.set(xlabel=across * (at == 4), ylabel=up * (at % 3 == 0))
            if name == "relaxed_attacks":
                panel.set(yscale="log", xlim=(-1, size["nu"]))
            panel.sharey(grid[0])
            panel.tick_params(labelleft=at % 3 == 0)
        grid[0].autoscale(axis="y")
        grid[2].legend(loc="upper left", bbox_to_anchor=(1, 1), frameon=False)
        figure = grid[0].get_figure(root=True)
        assert figure is not None
        if ax is None:
            figure.suptitle(title)
        figures[name] = figure
    return figures


def _draw_setting(figure: str, ax: Axes, solution: RoadSignSolution, level: int) -> None:
    game, label = solution.game, f"noise {solution.game.channel.noise}"
    ax.xaxis.set_major_locator(MaxNLocator(integer=True))
    if figure == "relaxed_attacks":
        played = [
            (each.column, each.probability)
            for each in solution.attacks
            if isinstance(each, RelaxedAttack)
        ]
        style = line_style(level, linestyle="none", fillstyle="none")
        ax.plot(*zip(*played, strict=True), label=label, **style)
        return
    heights = solution.rule
    if figure == "symbol_errors":
        heights = distance_transitions(game.code.length, game.code.alphabet_size, game.noise)[0, :9]
    places = np.arange(len(heights)) + 0.2 * (level - 1.5)
    ax.bar(places, heights, 0.2, label=label, color=COLOURS[level], hatch=_HATCHES[level])
