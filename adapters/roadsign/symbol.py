"""Labels made of several blocks, such as QR symbols."""

from collections.abc import Callable, Iterable
from dataclasses import dataclass, field, replace
from functools import cached_property, partial
from typing import Any, ClassVar

import numpy as np

from gametoolkit import InputError
from gametoolkit.kit import Details, Floats, Report, Result, Table, argument, report_progress, show

from ..codes.channel import counts_after_errors
from ..codes.compute import Compute
from ..codes.families.specs import load_blocks
from ..codes.logarithms import log_binomial_law
from .game import RoadSignGame
from .solution import RoadSignSolution
from .solving import solve

_BUDGET_STEPS = 12
_FLAT = 0.01  # a rule that varies less is of no use
REPLACEMENT_NOTE = (
    "A perfect replacement label has no errors, so no rule on the count tells it from a clean one."
)


@dataclass(frozen=True, eq=False)
class SymbolSolution(Result):
    """A solution for each block shape, and how many blocks have that shape."""

    blocks: tuple[RoadSignSolution, ...]
    counts: tuple[int, ...]
    # Whether the function or command that solved it can be told to alarm from some count on.
    _takes_sure_from: bool = field(default=True, repr=False, kw_only=True)

    _assumption: ClassVar[str] = (
        "The attacker is assumed to go for one block. Each block shape is solved as its own game, "
        "so the weights and budget shown apply to a block, and the symbol alarms if any block does."
    )

    def _in_any_block(self, *, undecodable: bool) -> float:
        """The blocks of a symbol share their read's rate, and given it they are independent."""
        shapes = list(zip(self.blocks, self.counts, strict=True))
        symbols = sum(block.game.code.length * count for block, count in shapes)
        shared = self.blocks[0].game.channel.noise.weighted_rates(symbols)
        rates, weights = np.array(shared or [(np.nan, 1.0)]).T
        with np.errstate(divide="ignore"):
            log_quiet = sum(
                count * np.log1p(-np.minimum(_alarm_rates(block, rates, undecodable), 1))
                for block, count in shapes
            )
        return float(weights @ -np.expm1(log_quiet)) + 0.0

    @cached_property
    def false_alarm(self) -> float:
        """The chance that the rule alarms on some block of a benign symbol."""
        return self._in_any_block(undecodable=False)

    @cached_property
    def alarm_rate(self) -> float:
        """The same, with undecodable blocks, which always alarm."""
        return self._in_any_block(undecodable=True)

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
            | {"blocks": blocks, "notes": [*data["notes"], self._assumption, REPLACEMENT_NOTE]}
        )

    @property
    def _is_label(self) -> bool:
        return self.blocks[0].game.code.symbol is not None

    def _useless(self) -> list[str]:
        rule = max(self.blocks, key=lambda block: block.value).rule
        if len(rule) < 2 or np.ptp(rule) > _FLAT:
            return []
        advice = f"give {argument('weights')} under which an edit costs less"
        if self._takes_sure_from:
            sure = f"pass {argument('sure_from', 'auto')} with {argument('max_false_alarm')}"
            advice = f"{sure}, or {advice}"
        return [
            f"This rule tells no forgery from a clean label: it alarms on {100 * rule[-1]:.3g}% of "
            f"reads whatever the count. To catch cheap forgeries, {advice}."
        ]

    def report(self) -> Report:
        return [*self._useless() * self._is_label, *self._block_report()]

    def _block_report(self) -> Report:
        if not self._is_label:
            return [*self.blocks]
        shapes = [
            [block.game.code.name, count, block.game.code.length, block.value, block.false_alarm]
            for block, count in zip(self.blocks, self.counts, strict=True)
        ]
        headers = ["block shape", "blocks", "length", "cost at most", "false-alarm rate"]
        costliest = max(self.blocks, key=lambda block: block.value)
        others = [block for block in self.blocks if block is not costliest]
        verdict, *rest = costliest.report()
        return [
            verdict,
            f"The attacker is assumed to go for one block{', of this shape' * bool(others)}. "
            "Whole symbol: "
            f"false-alarm rate {show(self.false_alarm)}, or {show(self.alarm_rate)} with "
            "undecodable blocks.",
            *rest,
            Details([*others, Table(headers, shapes), self._assumption]),
            REPLACEMENT_NOTE,
        ]


def _alarm_rates(block: RoadSignSolution, rates: Floats, undecodable: bool) -> Floats:
    """Of one benign block, for each rate of misread symbols that its noise can have."""
    game = block.game
    if len(rates) == 1:
        return np.array([block.false_alarm + undecodable * game.undecodable])
    counts, errors = counts_after_errors(game.code, game.radius), np.arange(game.code.length + 1)
    alarms = counts @ block.rule + undecodable * np.maximum(1 - counts.sum(axis=1), 0)
    return np.asarray(np.exp(log_binomial_law(game.code.length, errors, rates[:, None])) @ alarms)


def solve_symbol(
    symbol: Any,
    noise: Any,
    weights: Iterable[float] | None = None,
    *,
    radius: int | None = None,
    max_false_alarm: float | None = None,
    whole_symbol: bool = False,
    compute: Compute | None = None,
    **terms: Any,
) -> SymbolSolution:
    """Solve each block shape of a spec such as "qr:5-Q"; the arguments are `RoadSignGame`'s.

    `max_false_alarm` is a budget for each block, or with `whole_symbol` for them all.

    >>> round(solve_symbol("qr:5-Q", 0.01, (100, 100, 200, 2)).false_alarm, 4)
    0.0095
    """
    weights = None if weights is None else tuple(weights)

    def games(max_false_alarm: float | None = max_false_alarm) -> list[tuple[RoadSignGame, int]]:
        return [
            (
                RoadSignGame(
                    code, noise, weights, radius=radius, max_false_alarm=max_false_alarm, **terms
                ),
                count,
            )
            for code, count in load_blocks(symbol)
        ]

    found = solve_blocks(games, partial(solve, compute=compute), whole_symbol=whole_symbol)
    return replace(found, _takes_sure_from=False)


def solve_blocks(
    games: Callable[..., list[tuple[RoadSignGame, int]]],
    solve_one: Callable[[RoadSignGame], RoadSignSolution],
    *,
    whole_symbol: bool,
) -> SymbolSolution:
    """`games` gives each shape's game and count, and takes another `max_false_alarm`."""

    def solved(shapes: list[tuple[RoadSignGame, int]]) -> SymbolSolution:
        blocks, counts = zip(*shapes, strict=True)
        return SymbolSolution(tuple(map(solve_one, blocks)), counts)

    best = solved(games())
    if not whole_symbol:
        return best
    if (budget := best.blocks[0].game.max_false_alarm) is None:
        raise InputError(f"a budget for the whole symbol needs {argument('max_false_alarm')}")
    # A block's budget lies between an equal share of the symbol's and all of it.
    low, high, high_rate = budget / sum(best.counts), budget, best.false_alarm
    if high_rate <= budget:
        return best
    best = solved(games(max_false_alarm=low))
    for done in range(_BUDGET_STEPS):
        if best.false_alarm >= 0.999 * budget:
            break
        middle = low + (high - low) * (0.9995 * budget - best.false_alarm) / (
            high_rate - best.false_alarm
        )
        if (found := solved(games(max_false_alarm=middle))).false_alarm <= budget:
            low, best = middle, found
        else:
            high, high_rate = middle, found.false_alarm
        report_progress(done / _BUDGET_STEPS)
    return best
