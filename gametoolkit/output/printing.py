"""A figure at the width at which it will be printed, with text that can be read there."""

import textwrap

from matplotlib.axes import Axes
from matplotlib.axis import Axis
from matplotlib.figure import Figure
from matplotlib.legend import Legend
from matplotlib.text import Text
from matplotlib.ticker import FuncFormatter, NullFormatter

_POINTS = 8
_NARROW_INCHES = 4.5  # a column: its caption says what a title would
_SHORT_TITLE = 16  # letters; such a title names a panel


def fit_for_print(figure: Figure, width: float) -> None:
    old_width, old_height = figure.get_size_inches()
    is_narrow = width < _NARROW_INCHES
    height = old_height * (width / old_width) ** (0.6 if width < old_width else 1)
    figure.set_size_inches(width, height)
    figure.set_layout_engine("constrained")
    if is_narrow and figure.get_suptitle():
        figure.suptitle("")
    for ax in figure.axes:
        if is_narrow and (len(figure.axes) < 3 or len(ax.get_title()) > _SHORT_TITLE):
            ax.set_title("")
        ax.tick_params(which="both", labelsize=_POINTS)
        for axis in (ax.xaxis, ax.yaxis):
            if axis.get_scale() == "log":  # an exponent would be set far smaller
                axis.set_major_formatter(FuncFormatter(lambda value, _: f"{value:g}"))
                axis.set_minor_formatter(NullFormatter())
    for text in figure.findobj(Text):
        text.set_fontsize(_POINTS)
    if is_narrow:
        _move_legends_below(figure)
    figure.draw_without_rendering()
    for ax in figure.axes:
        for axis in (ax.xaxis, ax.yaxis):
            _hide_touching_labels(axis)


def _move_legends_below(figure: Figure) -> None:
    legends: list[Legend] = [*figure.legends, *filter(None, map(Axes.get_legend, figure.axes))]
    texts = [text.get_text() for legend in legends for text in legend.get_texts()]
    handles = [handle for legend in legends for handle in legend.legend_handles if handle]
    if not texts or figure.get_supxlabel():
        return
    for legend in legends:
        legend.remove()
    width, height = figure.get_size_inches()
    across = max(1, int(width / (0.065 * max(map(len, texts)) + 0.55)))
    wrapped = [textwrap.fill(text, int(15 * width) - 6) for text in texts]
    lines = sum(text.count("\n") + 1 for text in wrapped) / across
    figure.set_size_inches(width, height + 0.16 * lines)
    figure.legend(
        handles, wrapped, loc="outside lower center", ncols=across, fontsize=_POINTS, frameon=False
    )


def _hide_touching_labels(axis: Axis) -> None:
    last = None
    for label in axis.get_ticklabels():
        box = label.get_window_extent()
        if last and box.overlaps(last):
            label.set_visible(False)
        elif label.get_text():
            last = box
