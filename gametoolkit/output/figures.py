"""One style for all plots. It is set on the axes, so a user's own settings are left alone."""

import io
import math
import textwrap
import warnings
from collections.abc import Mapping, Sequence
from pathlib import Path
from typing import Any

import matplotlib.pyplot as plt
import numpy as np
from matplotlib.axes import Axes
from matplotlib.axis import Axis
from matplotlib.figure import Figure
from matplotlib.gridspec import GridSpec

from ..errors import InputError
from ..storage.inputs import PathLike
from ..storage.outputs import write_atomically
from ..support.checks import Array
from ..support.ledger import current, provenance
from .fonts import lend_fonts
from .printing import fit_for_print
from .reports import one_line
from .widths import inches

# Okabe and Ito's, which colour-blind readers can tell apart.
COLOURS = ("#0072B2", "#D55E00", "#009E73", "#CC79A7", "#E69F00", "#56B4E9", "#000000")
_MARKERS = "os^DvPX*"  # one more than the colours, so a pair recurs only after 56 lines
_DASHES = ("-", "--", "-.", ":")
_MOST_MARKERS = 25
_LONGEST_LABEL = 28
_RECORD_KEYS = {
    "png": ("Software", "Comment"),
    "svg": ("Creator", "Description"),
    "pdf": ("Creator", "Subject"),
}
_FOR_PRINT: Any = {"pdf.fonttype": 42, "svg.fonttype": "path", "savefig.dpi": 300}


def axes_or_new(ax: Axes | None, size: tuple[float, float] = (6.4, 4.0)) -> Axes:
    if ax is None:
        ax = plt.subplots(figsize=size, layout="constrained")[1]
    ax.spines[["top", "right"]].set_visible(False)
    return ax


def line_style(number: int, points: int = 1, **changes: Any) -> dict[str, Any]:
    """Keywords for the line of this number, which differs from the others in grey too."""
    return {
        "color": COLOURS[number % len(COLOURS)],
        "marker": _MARKERS[number % len(_MARKERS)],
        "linestyle": _DASHES[number % len(_DASHES)],
        "markevery": math.ceil(max(points, 1) / _MOST_MARKERS),
        "markersize": 5,
        "linewidth": 1.3,
    } | changes


def plain(text: object, longest: int | None = None) -> str:
    """Keep matplotlib from reading a label as a formula. One past `longest` loses its middle."""
    line = one_line(str(text))
    if longest and len(line) > longest:
        line = f"{line[: longest // 2]}…{line[1 - longest // 2 :]}"
    return line.replace("$", r"\$")


def set_title(ax: Axes, *lines: str) -> None:
    """Each of the `lines` is wrapped to about the width of the axes."""
    letters = int(14 * _inches(ax)[0])
    wrapped = [plain(part) for line in lines for part in textwrap.wrap(line, letters, max_lines=3)]
    ax.set_title("\n".join(wrapped), fontsize=10, loc="center")


def _inches(ax: Axes) -> tuple[float, float]:
    box, dpi = ax.get_window_extent(), ax.figure.dpi
    return box.width / dpi, box.height / dpi


def label_ticks(axis: Axis, labels: Sequence[object], wanted: Sequence[int] = ()) -> None:
    """As many labels as fit without touching: first those `wanted`, then evenly spread ones."""
    is_across = axis is axis.axes.xaxis
    room = _inches(axis.axes)[0 if is_across else 1] / len(labels)
    widest = 0.075 * min(max(len(str(each)) for each in labels), _LONGEST_LABEL) + 0.1
    is_turned = is_across and widest > max(room, 0.45)
    apart = math.ceil((widest if is_across and not is_turned else 0.15) / room)
    taken, places = np.zeros(len(labels), bool), []
    for place in [*wanted, *range(0, len(labels), apart)]:
        if not taken[place]:
            places.append(place)
            taken[max(place + 1 - apart, 0) : place + apart] = True
    texts = [plain(labels[place], _LONGEST_LABEL) for place in sorted(places)]
    axis.set_ticks(sorted(places), texts, fontsize=8, rotation=90 * is_turned)


def divide(ax: Axes, rows: int, columns: int, **ratios: Any) -> Any:
    """A grid in the place of `ax`, for a plot with several panels."""
    box = ax.get_position()
    alone = GridSpec(1, 1, left=box.x0, right=box.x1, bottom=box.y0, top=box.y1)[0]
    return (ax.get_subplotspec() or alone).subgridspec(rows, columns, **ratios)


def panels(ax: Axes | None, rows: int, columns: int, size: tuple[float, float]) -> list[Axes]:
    """A grid of axes, row by row: in the place of `ax`, or else in a new figure of this `size`."""
    if ax is None:
        _, made = plt.subplots(rows, columns, figsize=size, layout="constrained", squeeze=False)
        return [*made.flat]
    grid = divide(ax, rows, columns)
    ax.set_subplotspec(grid[0])
    return [ax, *(ax.figure.add_subplot(grid[at]) for at in range(1, rows * columns))]


def rule_panels(
    ax: Axes, rule: Array, shares: Mapping[str, Array], labels: Sequence[object], quantity: str
) -> None:
    """The rule on `ax`, and below it, on their own scale, the `shares` of each kind of traffic."""
    grid, places = divide(ax, 2, 1, height_ratios=[2, 3]), np.arange(len(rule))
    ax.set_subplotspec(grid[0])
    below = axes_or_new(ax.figure.add_subplot(grid[1], sharex=ax))
    if len(rule) <= 60:
        ax.bar(places, rule.astype(float), color="0.55")
    else:
        ax.stairs(rule.astype(float), np.arange(len(rule) + 1) - 0.5, color="0.55", fill=True)
    ax.set(ylabel="alarm probability", ylim=(0, 1.05))
    ax.tick_params(labelbottom=False)
    for number, (name, heights) in enumerate(shares.items()):
        style = line_style(number, len(rule), fillstyle="none" if number else "full")
        below.plot(places, heights.astype(float), label=plain(name, 60), **style)
    below.set(xlabel=quantity, ylabel="share of reads", ylim=(0, None))
    label_ticks(below.xaxis, labels)
    below.legend(fontsize=8, frameon=False, loc="lower left", bbox_to_anchor=(0, 1), ncols=2)


def save_figure(drawn: Axes | Figure, path: PathLike, *, width: str | float | None = None) -> None:
    """As .png at 300 dpi, as .pdf with its TrueType fonts embedded, or as .svg.

    A `width` is "column", "page" or inches. The figure then has just that width, and 8 pt text.
    """
    figure = drawn if isinstance(drawn, Figure) else drawn.get_figure(root=True)
    assert figure is not None
    ending, content = Path(path).suffix.lower().lstrip("."), io.BytesIO()
    try:
        if ending not in _RECORD_KEYS:
            raise InputError(
                f"cannot write {path}: a picture's name must end in .png, .svg or .pdf"
            )
        width = current().figure_width if width is None else inches(width)
        maker, *command = provenance().values()
        keys = _RECORD_KEYS[ending]
        record = dict(zip(keys, [f"gametoolkit {maker}", *command], strict=False))
        with warnings.catch_warnings(), plt.rc_context(_FOR_PRINT):
            warnings.filterwarnings("ignore", "Glyph|Matplotlib currently does not support")
            if width:
                fit_for_print(figure, width)
            lend_fonts(figure)
            cropping = None if width else "tight"
            figure.savefig(content, format=ending, bbox_inches=cropping, metadata=record)
    finally:
        plt.close(figure)
    write_atomically(path, content.getvalue())
