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

COLOURS = ("#0072B2", "#D55E00", "#009E73", "#CC79A7", "#E69F00", "#56B4E9", "#000000")
"""The seven colours of our plots, as a tuple of hex strings such as "#0072B2".

They are Okabe and Ito's, which colour-blind readers can tell apart.
"""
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
    """Return the axes to draw on: those that are given, or else those of a new figure.

    A plotting function calls this first, on its own optional argument `ax`.

    Parameters
    ----------
    ax : matplotlib.axes.Axes or None
        The caller's axes, or None for a new pyplot figure.
    size : (float, float), default (6.4, 4.0)
        The width and height of a new figure, in inches.

    Returns
    -------
    matplotlib.axes.Axes
        The axes in our style, which hides the top and the right side of their frame.
    """
    if ax is None:
        _, ax = plt.subplots(figsize=size, layout="constrained")
    ax.spines[["top", "right"]].set_visible(False)
    return ax


def line_style(number: int, points: int = 1, **changes: object) -> dict[str, Any]:
    """Return keywords for `Axes.plot` that tell one line from the others, in grey print too.

    Parameters
    ----------
    number : int
        Which line of the plot this is, counted from 0. It picks the colour, marker and dashes.
    points : int, default 1
        How many points the line has. Given that, at most 25 of them get a marker.
    **changes : object
        Any keywords of `Axes.plot`, such as `label` or `linestyle`. They are added, or replace
        ours.

    Returns
    -------
    dict
        The keywords "color", "marker", "linestyle", "markevery", "markersize" and "linewidth", and
        the `changes`. Use it as in `ax.plot(x, y, **line_style(0, len(x)))`.
    """
    return {
        "color": COLOURS[number % len(COLOURS)],
        "marker": _MARKERS[number % len(_MARKERS)],
        "linestyle": _DASHES[number % len(_DASHES)],
        "markevery": math.ceil(max(points, 1) / _MOST_MARKERS),
        "markersize": 5,
        "linewidth": 1.3,
    } | changes


def plain(text: object, longest: int | None = None) -> str:
    """Return a label in a form that Matplotlib draws as it stands, and not as a formula.

    Parameters
    ----------
    text : object
        The label. Anything that is no string is converted with `str`.
    longest : int, optional
        The most characters to keep, 4 or more. A longer label has its middle replaced by "…".
        Without it, the label keeps its length.

    Returns
    -------
    str
        The label on one line, with its dollar signs escaped and spaces for its control characters.

    Examples
    --------
    >>> plain("the northern gate", longest=10)
    'the n…gate'
    """
    line = one_line(str(text))
    if longest and len(line) > longest:
        half = longest // 2
        line = f"{line[:half]}…{line[1 - half :]}"
    return line.replace("$", r"\$")


def set_title(ax: Axes, *lines: str) -> None:
    """Give the axes a title that is wrapped to about their width.

    Parameters
    ----------
    ax : matplotlib.axes.Axes
        The axes that get the title.
    *lines : str
        The lines of the title, as plain text. Each is wrapped on its own to at most three lines,
        and cut short if it needs more.
    """
    width, _ = _size_in_inches(ax)
    letters = int(_TITLE_LETTERS_AN_INCH * width)
    wrapped = [plain(part) for line in lines for part in textwrap.wrap(line, letters, max_lines=3)]
    ax.set_title("\n".join(wrapped), fontsize=10, loc="center")


def _size_in_inches(ax: Axes) -> tuple[float, float]:
    box = ax.get_window_extent()
    return box.width / ax.figure.dpi, box.height / ax.figure.dpi


def label_ticks(axis: Axis, labels: Sequence[object], wanted: Sequence[int] = ()) -> None:
    """Label the places 0, 1, 2, ... of an axis with as many labels as fit without touching.

    Long labels on a horizontal axis are turned upright where they lack room. A label of more than
    28 characters loses its middle.

    Parameters
    ----------
    axis : matplotlib.axis.Axis
        The axis to label: `ax.xaxis` or `ax.yaxis`.
    labels : sequence of object
        The label of each place, at least one. They are drawn as plain text.
    wanted : sequence of int, default ()
        The places to label first, with the most important one at the front. The room that is left
        goes to evenly spread places.
    """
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
    """Return a grid of axes for a plot with several panels.

    Parameters
    ----------
    ax : matplotlib.axes.Axes or None
        The axes whose room the grid takes. They shrink to become its first panel. With None, the
        grid fills a new pyplot figure.
    rows, columns : int
        How many panels there are from top to bottom, and from left to right.
    size : (float, float)
        The width and height of a new figure, in inches. It is not used if `ax` is given.

    Returns
    -------
    list of matplotlib.axes.Axes
        The `rows * columns` panels, row by row. Pass each to `axes_or_new` to give it our style.
    """
    if ax is None:
        _, made = plt.subplots(rows, columns, figsize=size, layout="constrained", squeeze=False)
        return [*made.flat]
    grid = divide(ax, rows, columns)
    ax.set_subplotspec(grid[0])
    return [ax, *(ax.figure.add_subplot(grid[cell]) for cell in range(1, rows * columns))]


def panel_below_rule(ax: Axes) -> Axes:
    """Shrink `ax` to an upper panel for alarm probabilities, and return a new panel below it."""
    grid = divide(ax, 2, 1, height_ratios=[2, 3])
    ax.set_subplotspec(grid[0])
    below = axes_or_new(ax.figure.add_subplot(grid[1], sharex=ax))
    ax.set(ylabel="alarm probability", ylim=(0, 1.05))
    ax.tick_params(labelbottom=False)
    return below


def rule_panels(
    ax: Axes, rule: Array, shares: Mapping[str, Array], labels: Sequence[object], quantity: str
) -> None:
    """Draw a rule's alarm probabilities, above a panel of how often each observation is seen.

    Parameters
    ----------
    ax : matplotlib.axes.Axes
        The axes whose room the two panels take. They shrink to become the upper one.
    rule : ndarray of shape (observations,)
        The probability of an alarm on each observation (π). It is drawn as bars.
    shares : mapping of str to ndarray of shape (observations,)
        For each kind of traffic, such as benign reads or one attack, its name in the legend and the
        probability of each observation. Each is drawn as a line in the lower panel.
    labels : sequence of object
        The name of each observation, for the ticks of the horizontal axis.
    quantity : str
        The title of that axis, such as "corrected symbols".
    """
    places = np.arange(len(rule))
    below = panel_below_rule(ax)
    if len(rule) <= _MOST_BARS:
        ax.bar(places, rule.astype(float), color="0.55")
    else:
        ax.stairs(rule.astype(float), np.arange(len(rule) + 1) - 0.5, color="0.55", fill=True)
    for number, (name, heights) in enumerate(shares.items()):
        style = line_style(number, len(rule), fillstyle="none" if number else "full")
        below.plot(places, heights.astype(float), label=plain(name, _LONGEST_LEGEND_ENTRY), **style)
    below.set(xlabel=quantity, ylabel="share of reads", ylim=(0, None))
    label_ticks(below.xaxis, labels)
    below.legend(fontsize=8, frameon=False, loc="lower left", bbox_to_anchor=(0, 1), ncols=2)


def save_figure(drawn: Axes | Figure, path: PathLike, *, width: str | float | None = None) -> None:
    """Save a figure as .png, .pdf or .svg, and close it.

    A .png has 300 dots an inch, and a .pdf has its TrueType fonts embedded. The file's metadata
    holds what `provenance` returns. The figure is closed even if saving fails.

    Parameters
    ----------
    drawn : matplotlib.axes.Axes or matplotlib.figure.Figure
        The figure, or any axes in it, such as those that a plotting function returns.
    path : str or path
        The file to write. Its ending chooses the format.
    width : {"column", "page"} or float, optional
        The width at which the figure will be printed: a journal's column (3.48 inches), its page
        (7.13 inches), or a number of inches from 2 to 30. The figure then has just that width, and
        all its text is 8 pt. Below 4.5 inches it also loses its titles, except short ones that name
        panels, and its legends move below it. Without a width, the running command's `--width`
        holds. If there is none, the figure keeps its size and is cropped to what is drawn.

    Raises
    ------
    InputError
        If the file's name has another ending, the width is none of the above, or the file cannot be
        written.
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
        metadata[command_key] = one_line(record["command"])
    return metadata
