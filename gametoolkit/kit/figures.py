"""What all plots share."""

import io
import warnings
from pathlib import Path

import matplotlib.pyplot as plt
from matplotlib.axes import Axes
from matplotlib.figure import Figure

from ..errors import InputError
from .fonts import lend_fonts
from .inputs import PathLike
from .outputs import write_atomically
from .reports import one_line


def axes_or_new(ax: Axes | None, size: tuple[float, float] = (6.4, 4.0)) -> Axes:
    return ax if ax is not None else plt.subplots(figsize=size, layout="constrained")[1]


def plain(text: object) -> str:
    """Keep matplotlib from reading a label as a formula."""
    return one_line(str(text)).replace("$", r"\$")


def save_figure(drawn: Axes | Figure, path: PathLike) -> None:
    figure = drawn if isinstance(drawn, Figure) else drawn.get_figure(root=True)
    assert figure is not None
    ending, content = Path(path).suffix.lower().lstrip("."), io.BytesIO()
    try:
        if ending not in ("png", "svg", "pdf"):
            raise InputError(
                f"cannot write {path}: a picture's name must end in .png, .svg or .pdf"
            )
        lend_fonts(figure)
        with warnings.catch_warnings():
            warnings.filterwarnings("ignore", "Glyph|Matplotlib currently does not support")
            figure.savefig(content, format=ending, dpi=120)
    finally:
        plt.close(figure)
    write_atomically(path, content.getvalue())
