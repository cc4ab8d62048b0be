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
_MOST_BARS = 60
_LONGEST_LABEL = 28  # letters
_LONGEST_LEGEND_ENTRY = 60
_TITLE_LETTERS_AN_INCH = 14

# The room that a tick's label takes, in inches.
_LETTER_WIDTH = 0.075
_SPACE_BETWEEN_LABELS = 0.1
_LINE_HEIGHT = 0.15
_SHORT_LABEL = 0.45  # labels this short are thinned out rather than turned upright

# Where each format records the program and the command that made the file.
_RECORD_KEYS = {
    "png": ("Software", "Comment"),
    "svg": ("Creator", "Description"),
    "pdf": ("Creator", "Subject"),
}
_FOR_PRINT: Any = {"pdf.fonttype": 42, "svg.fonttype": "path", "savefig.dpi": 300}


def axes_or_new(ax: Axes | None, size: tuple[float, float] = (6.4, 4.0)) -> Axes:
    """Return `ax` in our style, or else the axes of a new figure of this `size` in inches."""
    if ax is None:
        _, ax = plt.subplots(figsize=size, layout="constrained")
    ax.spines[["top", "right"]].set_visible(False)
    return ax


def line_style(number: int, points: int = 1, **changes: Any) -> dict[str, Any]:
    """Return keywords for the line of this number, which differs from the others in grey too."""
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
        half = longest // 2
        line = f"{line[:half]}…{line[1 - half :]}"
    return line.replace("$", r"\$")


def set_title(ax: Axes, *lines: str) -> None:
    """Set a title, with each of the `lines` wrapped to about the width of the axes."""
    width, _ = _size_in_inches(ax)
    letters = int(_TITLE_LETTERS_AN_INCH * width)
    wrapped = [plain(part) for line in lines for part in textwrap.wrap(line, letters, max_lines=3)]
    ax.set_title("\n".join(wrapped), fontsize=10, loc="center")


def _size_in_inches(ax: Axes) -> tuple[float, float]:
    box = ax.get_window_extent()
    return box.width / ax.figure.dpi, box.height / ax.figure.dpi


def label_ticks(axis: Axis, labels: Sequence[object], wanted: Sequence[int] = ()) -> None:
    """Set as many labels as fit without touching: first those `wanted`, then evenly spread ones."""
    width, height = _size_in_inches(axis.axes)
    is_horizontal = axis is axis.axes.xaxis
    room_a_label = (width if is_horizontal else height) / len(labels)
    letters = min(max(len(str(label)) for label in labels), _LONGEST_LABEL)
    widest = _LETTER_WIDTH * letters + _SPACE_BETWEEN_LABELS
    is_turned = is_horizontal and widest > max(room_a_label, _SHORT_LABEL)
    room_needed = widest if is_horizontal and not is_turned else _LINE_HEIGHT

    places = _spread_out(len(labels), math.ceil(room_needed / room_a_label), wanted)
    texts = [plain(labels[place], _LONGEST_LABEL) for place in places]
    axis.set_ticks(places, texts, fontsize=8, rotation=90 if is_turned else 0)


def _spread_out(count: int, spacing: int, wanted: Sequence[int]) -> list[int]:
    """Choose places below `count` that are at least `spacing` apart, the `wanted` ones first."""
    is_blocked = np.zeros(count, bool)
    places = []
    for place in [*wanted, *range(0, count, spacing)]:
        if not is_blocked[place]:
            places.append(place)
            is_blocked[max(place + 1 - spacing, 0) : place + spacing] = True
    return sorted(places)


def divide(ax: Axes, rows: int, columns: int, **ratios: Any) -> Any:
    """Return a grid in the place of `ax`, for a plot with several panels."""
    box = ax.get_position()
    alone = GridSpec(1, 1, left=box.x0, right=box.x1, bottom=box.y0, top=box.y1)[0]
    return (ax.get_subplotspec() or alone).subgridspec(rows, columns, **ratios)


def panels(ax: Axes | None, rows: int, columns: int, size: tuple[float, float]) -> list[Axes]:
    """Return a grid of axes, row by row: in the place of `ax`, or in a new figure of this size."""
    if ax is None:
        _, made = plt.subplots(rows, columns, figsize=size, layout="constrained", squeeze=False)
        return [*made.flat]
    grid = divide(ax, rows, columns)
    ax.set_subplotspec(grid[0])
    return [ax, *(ax.figure.add_subplot(grid[cell]) for cell in range(1, rows * columns))]


def rule_panels(
    ax: Axes, rule: Array, shares: Mapping[str, Array], labels: Sequence[object], quantity: str
) -> None:
    """Draw the rule on `ax`, and in a panel below it the `shares` of each kind of traffic."""
    places = np.arange(len(rule))
    grid = divide(ax, 2, 1, height_ratios=[2, 3])
    ax.set_subplotspec(grid[0])
    below = axes_or_new(ax.figure.add_subplot(grid[1], sharex=ax))
    if len(rule) <= _MOST_BARS:
        ax.bar(places, rule.astype(float), color="0.55")
    else:
        ax.stairs(rule.astype(float), np.arange(len(rule) + 1) - 0.5, color="0.55", fill=True)
    ax.set(ylabel="alarm probability", ylim=(0, 1.05))
    ax.tick_params(labelbottom=False)
    for number, (name, heights) in enumerate(shares.items()):
        style = line_style(number, len(rule), fillstyle="none" if number else "full")
        below.plot(places, heights.astype(float), label=plain(name, _LONGEST_LEGEND_ENTRY), **style)
    below.set(xlabel=quantity, ylabel="share of reads", ylim=(0, None))
    label_ticks(below.xaxis, labels)
    below.legend(fontsize=8, frameon=False, loc="lower left", bbox_to_anchor=(0, 1), ncols=2)


def save_figure(drawn: Axes | Figure, path: PathLike, *, width: str | float | None = None) -> None:
    """Save and close a figure: as .png at 300 dpi, .pdf with TrueType fonts embedded, or .svg.

    A `width` is "column", "page" or inches. The figure then has just that width, and 8 pt text.
    """
    figure = drawn if isinstance(drawn, Figure) else drawn.get_figure(root=True)
    assert figure is not None
    ending = Path(path).suffix.lower().lstrip(".")
    content = io.BytesIO()
    try:
        if ending not in _RECORD_KEYS:
            raise InputError(
                f"cannot write {path}: a picture's name must end in .png, .svg or .pdf"
            )
        width = current().figure_width if width is None else inches(width)
        with warnings.catch_warnings(), plt.rc_context(_FOR_PRINT):
            warnings.filterwarnings("ignore", "Glyph|Matplotlib currently does not support")
            if width:
                fit_for_print(figure, width)
            lend_fonts(figure)
            cropping = None if width else "tight"
            figure.savefig(content, format=ending, bbox_inches=cropping, metadata=_metadata(ending))
    finally:
        plt.close(figure)
    write_atomically(path, content.getvalue())


def _metadata(ending: str) -> dict[str, str]:
    program_key, command_key = _RECORD_KEYS[ending]
    record = provenance()
    metadata = {program_key: f"gametoolkit {record['version']}"}
    if "command" in record:
        metadata[command_key] = record["command"]
    return metadata
