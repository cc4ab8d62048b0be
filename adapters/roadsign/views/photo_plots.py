"""Pictures of reads from photos."""

import math
import textwrap
from collections.abc import Sequence
from pathlib import Path
from typing import Any

import numpy as np
from matplotlib.axes import Axes
from matplotlib.colors import ListedColormap
from matplotlib.figure import Figure
from matplotlib.patches import Patch

from gametoolkit import InputError
from gametoolkit.kit import axes_or_new, line_style, note, panels, plain, set_title

from ..deploy.calibration import Calibration
from ..deploy.forgeries import Audit
from ..deploy.reads import SymbolRead

_MOST_PANELS = 12
# By a module's state: light and dark, as seen; the same where corrected; and in a lost block.
_MODULE_COLOURS = ("white", "black", "#E69F00", "#D55E00", "#cfe3f3", "#33698f")


def corrected_modules(reads: Sequence[SymbolRead], ax: Axes | None = None) -> Figure:
    """Each symbol as it was seen, with the corrected modules marked. The worst 12 are drawn."""
    seen = [read for read in reads if read.modules is not None and read.modules.size]
    if not seen:
        raise InputError("there is no symbol to draw")
    if len(seen) > _MOST_PANELS:
        note(
            f"The picture shows the {_MOST_PANELS} most damaged of {len(seen)} symbols.", warn=False
        )
        seen = sorted(seen, key=lambda read: -math.inf if read.worst is None else -read.worst)[
            :_MOST_PANELS
        ]
    across = min(len(seen), 4)
    down = math.ceil(len(seen) / across)
    size = (max(2.6 * across, 4.6), 2.9 * down + 0.6)
    grid = panels(ax, down, across, size)
    for panel in grid:
        panel.set_axis_off()
    for panel, read in zip(grid, seen, strict=False):
        panel.imshow(
            np.pad(np.asarray(read.modules), 2),
            cmap=ListedColormap(_MODULE_COLOURS),
            vmin=-0.5,
            vmax=5.5,
            interpolation="nearest",
        )
        counts = textwrap.shorten(f"{read.symbol}: {read.counts_text}", 34, placeholder=" ...")
        panel.set_title(f"{plain(Path(read.file or '').name[-30:])}\n{counts}", fontsize=9)
    names = {2: "seen light, corrected", 3: "seen dark, corrected", 5: "undecodable block"}
    keys = [Patch(color=_MODULE_COLOURS[state], label=name) for state, name in names.items()]
    figure = grid[0].get_figure(root=True)
    assert figure is not None
    style: Any = {"handles": keys, "ncols": 3, "fontsize": 8, "frameon": False}
    if ax is None:
        figure.legend(loc="outside lower center", **style)
    else:
        grid[-across].legend(loc="upper left", bbox_to_anchor=(0, 0), **style)
    return figure


def cheapest_forgery(found: Audit, ax: Axes | None = None) -> Figure:
    """The forged label, which a phone can read from the screen, and beside it what was flipped."""
    forgery = found.pairs[0]
    side = max(3.2, len(forgery.dark) / 25)
    grid = panels(ax, 1, 2, (2 * side, side + 0.5))
    marked = forgery.dark + 2 * (forgery.dark != forgery.original.dark)
    titles = (
        f"Reads as\n{plain(forgery.target.text[:30])}",
        f"{forgery.modules} modules flipped in\n{plain(forgery.original.text[:30])}",
    )
    colours = ListedColormap(("white", "black", "#FFD27F", "#B22200"))  # then: made light, and dark
    for panel, modules, title in zip(grid, (1 * forgery.dark, marked), titles, strict=True):
        panel.imshow(np.pad(modules, 4), cmap=colours, vmin=-0.5, vmax=3.5, interpolation="nearest")
        panel.set_title(title, fontsize=10)
        panel.set_axis_off()
    figure = grid[0].get_figure(root=True)
    assert figure is not None
    return figure


def fitted_counts(calibration: Calibration, ax: Axes | None = None) -> Axes:
    """The log's counts beside both fitted laws, on a scale that shows their tails."""
    ax, evidence = axes_or_new(ax), calibration.evidence
    (_, observed), *fits = calibration.fit.shares().items()
    places = np.arange(len(observed))
    ax.bar(places, observed, color="0.8", label="observed")
    for number, (name, shares) in enumerate(fits):
        ax.plot(places[:-1], shares[:-1], label=name, **line_style(number))
        ax.plot(places[-1], shares[-1], **line_style(number))
    step = math.ceil(len(places) / 16)
    ticks = [*places[: -1 - (step > 1) * step : step], places[-1]]
    ax.set_xticks(ticks, [*map(str, ticks[:-1]), "lost"])
    ax.set(yscale="log", ylim=(0.03 / evidence.counts.size, 1.5))
    ax.set(xlabel="corrected symbols in a block (lost: undecodable)", ylabel="share of blocks")
    set_title(ax, f"{evidence.symbol}: {evidence.reads:,} reads and two fitted laws of noise")
    ax.legend()
    return ax
