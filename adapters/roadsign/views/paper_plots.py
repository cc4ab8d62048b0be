"""The figures of the paper, redrawn."""

import matplotlib.pyplot as plt
import numpy as np
from matplotlib.axes import Axes
from matplotlib.figure import Figure
from matplotlib.ticker import MaxNLocator

from gametoolkit.kit import COLOURS, axes_or_new, line_style

from ...codes.channel import distance_transitions
from ..attacks import RelaxedAttack
from ..solution import RoadSignSolution
from ..studies.paper import CODES, NOISES, PaperTables

_HATCHES = ("", "////", "....", "xxxx")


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
            _draw_setting(name, axes_or_new(panels.flat[code]), solution, level)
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
        style = line_style(level, linestyle="none", fillstyle="none")
        ax.plot(*zip(*played, strict=True), label=label, **style)
        return
    heights = solution.rule
    if figure == "symbol_errors":
        heights = distance_transitions(game.code.length, game.code.alphabet_size, game.noise)[0, :9]
    places = np.arange(len(heights)) + 0.2 * (level - 1.5)
    ax.bar(places, heights, 0.2, label=label, color=COLOURS[level], hatch=_HATCHES[level])
