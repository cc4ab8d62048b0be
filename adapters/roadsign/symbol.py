"""Labels made of several blocks, such as QR symbols."""

from collections.abc import Iterable
from dataclasses import dataclass
from typing import Any

import numpy as np

from gametoolkit.kit import Report, Result, Table, show

from ..codes.compute import Compute
from ..codes.families.specs import load_blocks
from .game import RoadSignGame
from .solution import RoadSignSolution
from .solving import solve

REPLACEMENT_NOTE = (
    "A perfect replacement label has no errors, so no rule on the count tells it from a clean one."
)
ONE_BLOCK_NOTE = (
    "The attacker is assumed to go for one block. Each block shape is solved as its own game, so "
    "weights and budgets apply to a block, and the symbol alarms when any block does."
)


@dataclass(frozen=True, eq=False)
class SymbolSolution(Result):
    """A solution for each block shape, and how many blocks have that shape."""

    blocks: tuple[RoadSignSolution, ...]
    counts: tuple[int, ...]

    def _in_any_block(self, rates: Iterable[float]) -> float:
        with np.errstate(divide="ignore"):
            return float(-np.expm1(np.log1p(-np.minimum(list(rates), 1)) @ self.counts)) + 0.0

    @property
    def false_alarm(self) -> float:
        """The chance that the rule alarms on some block of a benign symbol."""
        return self._in_any_block(block.false_alarm for block in self.blocks)

    @property
    def alarm_rate(self) -> float:
        """The same, with undecodable blocks, which always alarm."""
        return self._in_any_block(
            block.false_alarm + block.game.undecodable for block in self.blocks
        )

    def as_dict(self) -> dict[str, Any]:
        """The costliest block's figures, with every block and the whole symbol beside them."""
        if not self._is_label:
            return self.blocks[0].as_dict()
        blocks: list[dict[str, Any]] = [
            block.as_dict() | {"count": count, "length": block.game.code.length}
            for block, count in zip(self.blocks, self.counts, strict=True)
        ]
        data = max(blocks, key=lambda block: block["value"])
        whole = {"symbol_false_alarm": self.false_alarm, "symbol_alarm_rate": self.alarm_rate}
        return (
            data
            | whole
            | {"blocks": blocks, "notes": [*data["notes"], ONE_BLOCK_NOTE, REPLACEMENT_NOTE]}
        )

    @property
    def _is_label(self) -> bool:
        return self.blocks[0].game.code.symbol is not None

    def report(self) -> Report:
        report = [part for block in self.blocks for part in block.report()]
        if not self._is_label:
            return report
        shapes = [
            [block.game.code.name, count, block.game.code.length, block.value, block.false_alarm]
            for block, count in zip(self.blocks, self.counts, strict=True)
        ]
        return [
            *report,
            Table(["block shape", "blocks", "length", "cost at most", "false-alarm rate"], shapes),
            f"Whole symbol: false-alarm rate {show(self.false_alarm)}, or {show(self.alarm_rate)} "
            "with undecodable blocks.",
            ONE_BLOCK_NOTE,
            REPLACEMENT_NOTE,
        ]


def solve_symbol(
    symbol: Any,
    noise: float,
    weights: Iterable[float] | None = None,
    *,
    radius: int | None = None,
    max_false_alarm: float | None = None,
    compute: Compute | None = None,
) -> SymbolSolution:
    """Solve each block shape of a spec such as "qr:5-Q"; the arguments are `RoadSignGame`'s.

    >>> round(solve_symbol("qr:5-Q", 0.01, (100, 100, 200, 2)).false_alarm, 4)
    0.0095
    """
    codes, counts = zip(*load_blocks(symbol), strict=True)
    weights = None if weights is None else tuple(weights)
    games = [
        RoadSignGame(code, noise, weights, radius=radius, max_false_alarm=max_false_alarm)
        for code in codes
    ]
    return SymbolSolution(tuple(solve(game, compute=compute) for game in games), counts)
