"""Labels made of several blocks, such as QR symbols.

Each block shape is solved as a game of its own, and the symbol alarms if any block does. What is
left to do here is the false-alarm rate of a whole symbol, and a budget for it.
"""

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

# The search for the block budget that spends a whole symbol's. Each step solves every shape.
_BUDGET_STEPS = 12
_WELL_SPENT = 0.999  # this share of the budget ends it
_AIM = 0.9995  # midway from there to all of it, so that a small miss on either side ends it too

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
        """Return the chance of an alarm on a benign symbol, with or without `undecodable` blocks.

        The blocks of a symbol share their read's rate of noise, and given it they are independent.
        """
        shapes = list(zip(self.blocks, self.counts, strict=True))
        symbols = sum(block.game.code.length * count for block, count in shapes)
        shared = self.blocks[0].game.channel.noise.weighted_rates(symbols)
        if not shared:
            shared = [(np.nan, 1.0)]  # the blocks are independent: one case, whose rate is unused
        rates, weights = np.array(shared).T
        log_quiet = np.zeros(len(rates))
        for block, count in shapes:
            alarms = np.minimum(_alarm_rates(block, rates, undecodable=undecodable), 1)
            with np.errstate(divide="ignore"):
                log_quiet += count * np.log1p(-alarms)
        return float(weights @ -np.expm1(log_quiet)) + 0.0  # the sum turns −0.0 into 0.0

    @cached_property
    def false_alarm(self) -> float:
        """The chance that the rule alarms on some block of a benign symbol."""
        return self._in_any_block(undecodable=False)

    @cached_property
    def alarm_rate(self) -> float:
        """The chance of any alarm on a benign symbol, with undecodable blocks, which always do."""
        return self._in_any_block(undecodable=True)

    def as_dict(self) -> dict[str, Any]:
        """Return the costliest block's figures, beside those of every block and of the symbol."""
        if not self._is_label:
            return self.blocks[0].as_dict()
        blocks: list[dict[str, Any]] = [
            block.as_dict() | {"count": count, "length": block.game.code.length}
            for block, count in zip(self.blocks, self.counts, strict=True)
        ]
        costliest = max(blocks, key=lambda block: block["value"])
        return costliest | {
            "symbol_false_alarm": self.false_alarm,
            "symbol_alarm_rate": self.alarm_rate,
            "blocks": blocks,
            "notes": [*costliest["notes"], self._assumption, REPLACEMENT_NOTE],
        }

    @property
    def _costliest(self) -> RoadSignSolution:
        return max(self.blocks, key=lambda block: block.value)

    @property
    def _is_label(self) -> bool:
        return self.blocks[0].game.code.symbol is not None

    def _useless(self) -> list[str]:
        """Return a warning if the rule hardly depends on the count, or else nothing."""
        rule = self._costliest.rule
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
        warnings = self._useless() if self._is_label else []
        return [*warnings, *self._block_report()]

    def _block_report(self) -> Report:
        if not self._is_label:
            return [*self.blocks]
        shapes = [
            [block.game.code.name, count, block.game.code.length, block.value, block.false_alarm]
            for block, count in zip(self.blocks, self.counts, strict=True)
        ]
        headers = ["block shape", "blocks", "length", "cost at most", "false-alarm rate"]
        costliest = self._costliest
        others = [block for block in self.blocks if block is not costliest]
        target = "one block, of this shape" if others else "one block"
        verdict, *rest = costliest.report()
        return [
            verdict,
            f"The attacker is assumed to go for {target}. Whole symbol: false-alarm rate "
            f"{show(self.false_alarm)}, or {show(self.alarm_rate)} with undecodable blocks.",
            *rest,
            Details([*others, Table(headers, shapes), self._assumption]),
            REPLACEMENT_NOTE,
        ]


def _alarm_rates(block: RoadSignSolution, rates: Floats, *, undecodable: bool) -> Floats:
    """Return the chance that a benign block alarms, at each of these rates of misread symbols."""
    game = block.game
    if len(rates) == 1:  # the rate never varies, so the block's own figures hold
        regardless = game.undecodable if undecodable else 0
        return np.array([block.false_alarm + regardless])
    counts = counts_after_errors(game.code, game.radius)
    alarms = counts @ block.rule  # for each number of errors
    if undecodable:
        alarms += np.maximum(1 - counts.sum(axis=1), 0)
    errors = np.arange(game.code.length + 1)
    error_chances = np.exp(log_binomial_law(game.code.length, errors, rates[:, None]))
    return np.asarray(error_chances @ alarms)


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
    """Solve each block shape of a label.

    Parameters
    ----------
    symbol
        A spec such as "qr:5-Q", or anything else that `load_blocks` takes.
    noise, weights, radius, **terms
        As for `RoadSignGame`. They hold for every block.
    max_false_alarm : float, optional
        A false-alarm budget for each block.
    whole_symbol : bool
        Take that budget to be for all the blocks together.
    compute : Compute, optional
        Where long work runs, and how long it may take.

    Returns
    -------
    SymbolSolution
        A solution for each block shape, and the rates of the whole symbol.

    Examples
    --------
    >>> round(solve_symbol("qr:5-Q", 0.01, (100, 100, 200, 2)).false_alarm, 4)
    0.0095
    """
    weights = None if weights is None else tuple(weights)

    def games(max_false_alarm: float | None = max_false_alarm) -> list[tuple[RoadSignGame, int]]:
        keywords: dict[str, Any] = terms | {"radius": radius, "max_false_alarm": max_false_alarm}
        return [
            (RoadSignGame(code, noise, weights, **keywords), count)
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
    """Solve each block shape with `solve_one`, and with `whole_symbol` share out the budget.

    `games` returns each shape's game and count. It takes another `max_false_alarm` as a keyword.
    """

    def solved(**changes: float) -> SymbolSolution:
        blocks, counts = zip(*games(**changes), strict=True)
        return SymbolSolution(tuple(map(solve_one, blocks)), counts)

    each_with_all = solved()
    if not whole_symbol:
        return each_with_all
    budget = each_with_all.blocks[0].game.max_false_alarm
    if budget is None:
        raise InputError(f"a budget for the whole symbol needs {argument('max_false_alarm')}")
    if each_with_all.false_alarm <= budget:
        return each_with_all
    return _within_budget(solved, budget, too_much=each_with_all)


def _within_budget(
    solved: Callable[..., SymbolSolution], budget: float, too_much: SymbolSolution
) -> SymbolSolution:
    """Find by false position the block budget with which a symbol just keeps to its `budget`.

    An equal share of it is safe, and all of it for each block has been `too_much`.
    """
    low = budget / sum(too_much.counts)
    high = budget
    best = solved(max_false_alarm=low)
    for done in range(_BUDGET_STEPS):
        if best.false_alarm >= _WELL_SPENT * budget:
            break
        unspent = _AIM * budget - best.false_alarm
        middle = low + (high - low) * unspent / (too_much.false_alarm - best.false_alarm)
        found = solved(max_false_alarm=middle)
        if found.false_alarm <= budget:
            low, best = middle, found
        else:
            high, too_much = middle, found
        report_progress(done / _BUDGET_STEPS)
    return best
