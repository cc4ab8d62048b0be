"""Where a symbol's bytes lie among its modules, the little squares."""

from dataclasses import dataclass

import numpy as np

from gametoolkit.kit import Array


@dataclass(frozen=True)
class Layout:
    """One way to read a grid of modules.

    Each of `blocks` is an array [byte, bit] of indices into the flattened grid, highest bit first.
    `mask` is laid over the grid before it is read.
    """

    symbol: str
    blocks: tuple[Array, ...]
    mask: Array | bool = False

    def mirrored(self, order: Array) -> "Layout":
        """Return the layout for a grid that has at `order[i]` the module that belongs at i."""
        mask = np.empty(order.size, bool)
        mask[order] = self.mask
        return Layout(self.symbol, tuple(order[block] for block in self.blocks), mask)
