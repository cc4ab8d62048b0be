"""What the pictures with several panels share."""

from matplotlib.axes import Axes
from matplotlib.figure import Figure


def figure_of(ax: Axes) -> Figure:
    """Return the whole figure that the axes are in, even if they lie in a subfigure."""
    figure = ax.get_figure(root=True)
    assert figure is not None
    return figure
