"""A figure at the width at which it will be printed, with text that can be read there."""

import textwrap

from matplotlib.axes import Axes
from matplotlib.axis import Axis
from matplotlib.figure import Figure
from matplotlib.layout_engine import ConstrainedLayoutEngine
from matplotlib.legend import Legend
from matplotlib.text import Text
from matplotlib.ticker import FuncFormatter, NullFormatter
from matplotlib.transforms import BboxTransform

_POINTS = 8
_NARROW_INCHES = 4.5  # a column: its caption says what a title would
_SHORT_TITLE = 16  # letters; such a title names a panel
_HEIGHT_EXPONENT = 0.6  # a figure shrinks less in height than in width, since its text stays
_TIGHT_PADDING = 0.4  # in heights of the text
_MARGIN_INCHES = 0.04
_FITTING_ROUNDS = 4  # labels do not scale with their axes, so each round only comes closer

# The room that a legend takes at this size of text.
_LETTER_INCHES = 0.065
_HANDLE_INCHES = 0.55
_LINE_INCHES = 0.16
_LETTERS_AN_INCH = 15
_HANDLE_LETTERS = 6


def fit_for_print(figure: Figure, width: float) -> None:
    """Give a figure this width in inches, and set all its text in one size."""
    _resize(figure, width)
    is_narrow = width < _NARROW_INCHES
    if is_narrow:
        _drop_titles(figure)
    _set_text_size(figure)
    if _allows_constrained_layout(figure):
        figure.set_layout_engine("constrained")
        if is_narrow:
            _move_legends_below(figure)
    elif all(ax.get_subplotspec() for ax in figure.axes):
        figure.set_layout_engine("tight", pad=_TIGHT_PADDING)
    else:
        _pull_inside(figure)
    figure.draw_without_rendering()  # only now do the labels have their places
    for ax in figure.axes:
        _hide_touching_labels(ax.xaxis)
        _hide_touching_labels(ax.yaxis)


def _resize(figure: Figure, width: float) -> None:
    old_width, old_height = figure.get_size_inches()
    scale = width / old_width
    if scale < 1:
        scale **= _HEIGHT_EXPONENT
    figure.set_size_inches(width, old_height * scale)


def _allows_constrained_layout(figure: Figure) -> bool:
    """Say whether Matplotlib's best layout can arrange the figure.

    It cannot take over a colour bar that was made without it, nor axes that were placed by hand.
    """
    if isinstance(figure.get_layout_engine(), ConstrainedLayoutEngine):
        return True
    return all(ax.get_subplotspec() and ax.get_label() != "<colorbar>" for ax in figure.axes)


def _pull_inside(figure: Figure) -> None:
    """Scale all axes together, so that they and their labels just fill the figure."""
    room = figure.bbox_inches.padded(-_MARGIN_INCHES)
    to_shares = figure.dpi_scale_trans + figure.transFigure.inverted()
    for _ in range(_FITTING_ROUNDS):
        used = figure.get_tightbbox()
        fitting = BboxTransform(used.transformed(to_shares), room.transformed(to_shares))
        for ax in figure.axes:
            ax.set_position(ax.get_position(original=True).transformed(fitting))
            ax.set_in_layout(True)  # placing it took it out, and the next round must measure it


def _drop_titles(figure: Figure) -> None:
    """Drop all titles but the short ones that tell three or more panels apart."""
    if figure.get_suptitle():
        figure.suptitle("")
    for ax in figure.axes:
        if len(figure.axes) < 3 or len(ax.get_title()) > _SHORT_TITLE:
            ax.set_title("")


def _set_text_size(figure: Figure) -> None:
    for ax in figure.axes:
        ax.tick_params(which="both", labelsize=_POINTS)
        for axis in (ax.xaxis, ax.yaxis):
            if axis.get_scale() == "log":  # an exponent would be set far smaller
                axis.set_major_formatter(FuncFormatter(lambda value, _: f"{value:g}"))
                axis.set_minor_formatter(NullFormatter())
    for text in figure.findobj(Text):
        text.set_fontsize(_POINTS)


def _move_legends_below(figure: Figure) -> None:
    """Join all legends into one under the figure, which grows to hold it."""
    legends: list[Legend] = [*figure.legends, *filter(None, map(Axes.get_legend, figure.axes))]
    texts = [text.get_text() for legend in legends for text in legend.get_texts()]
    handles = [handle for legend in legends for handle in legend.legend_handles if handle]
    if not texts or figure.get_supxlabel():
        return
    for legend in legends:
        legend.remove()

    width, height = figure.get_size_inches()
    widest_entry = _LETTER_INCHES * max(map(len, texts)) + _HANDLE_INCHES
    columns = max(1, int(width / widest_entry))
    letters_a_line = int(_LETTERS_AN_INCH * width) - _HANDLE_LETTERS
    wrapped = [textwrap.fill(text, letters_a_line) for text in texts]
    lines = sum(text.count("\n") + 1 for text in wrapped) / columns
    figure.set_size_inches(width, height + _LINE_INCHES * lines)
    figure.legend(
        handles, wrapped, loc="outside lower center", ncols=columns, fontsize=_POINTS, frameon=False
    )


def _hide_touching_labels(axis: Axis) -> None:
    last_shown = None
    for label in axis.get_ticklabels():
        box = label.get_window_extent()
        if last_shown and box.overlaps(last_shown):
            label.set_visible(False)
        elif label.get_text():
            last_shown = box
