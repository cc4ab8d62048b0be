"""The compact LP of a detection game, with one variable per observation and one for the cost.

Ties are broken here, for every game and solver: each alarm earns a reward too small to move the
cost by the check's tolerance, so of equally good rules the one that alarms most wins. For the
`fewest` alarms, each false one costs as little instead.
"""

import math
from collections.abc import Iterator
from typing import Any, Protocol, TypeAlias

import numpy as np

from ..support.checks import Array, Floats
from .precision import FLOATS, Precision
from .replies import heads, tails, with_free_alarms
from .simplex import Program

Answer: TypeAlias = tuple[Floats, Floats]  # the rule and the mix of attacks

_ALARM_REWARD = 3e-10  # for alarming on every observation, as a share of the cost


class CompactLP(Protocol):
    """What the LP needs of a detection game."""

    rewards: Floats
    attacks: Floats
    benign: Floats
    miss_cost: float
    false_alarm_cost: float
    max_false_alarm: float | None

    def cost(self, rule: Any) -> float: ...


def proposals(game: CompactLP, *, rising: bool, fewest: bool) -> Iterator[Answer]:
    """Ever more laborious answers, for the caller to check. Nearly always the first will do."""
    worst = (game.rewards[:, None] + game.miss_cost * heads(game.attacks)).max(axis=0)
    spent, budget = tails(game.benign), game.max_false_alarm
    costs = worst + game.false_alarm_cost * spent
    start = int(
        np.where(spent <= (math.inf if budget is None else budget), costs, math.inf).argmin()
    )
    ceiling = float(costs[start])
    for attempt in range(4):
        precision = FLOATS if attempt < 2 else _enough_for(game)
        with precision.in_force():
            rule, mix = _Formulation(game, start, ceiling, rising, fewest, precision).solve(
                careful=attempt > 0
            )
        if np.isfinite(rule).all() and np.isfinite(mix).all():
            yield rule, mix
            ceiling = min(ceiling, game.cost(rule))  # the tolerances were relative to it


def _enough_for(game: CompactLP) -> Precision:
    costs = game.miss_cost * game.attacks, game.false_alarm_cost * game.benign
    # Entries far below the cost decide nothing, so they need no digits.
    least = 1e-20 * (game.miss_cost or 1)
    return Precision.enough_for(game.rewards, *(np.maximum(each, least) for each in costs))


class _Formulation:
    """The variables move the rule away from the threshold rule `start`, which must be allowed.

    A move changes one observation. For a rising rule it changes all of those between `start`
    and another threshold, and the moves add up to at most 1. `ceiling` is at least the value.
    """

    def __init__(
        self,
        game: CompactLP,
        start: int,
        ceiling: float,
        rising: bool,
        fewest: bool,
        precision: Precision,
    ) -> None:
        self._game, self._start, self._rising, self._precision = game, start, rising, precision
        self._scale = max(abs(ceiling), 1e-5 * game.miss_cost) or _least_alarm_cost(game)
        self._ceiling, self._fewest = ceiling, fewest

    def _by_move(self, rows: Array) -> Array:
        """How much of each row every move adds to the alarms."""
        more, fewer = rows[..., : self._start], rows[..., self._start :]
        if self._rising:
            more, fewer = tails(more)[..., :-1], heads(fewer)[..., 1:]
        return np.concatenate([more, -fewer], axis=-1)

    def _program(self) -> tuple[Program, Array]:
        """With the moves that it keeps. Its last variable is the fall of the best attack's pay."""
        game, number = self._game, self._precision.convert
        scale, benign, ones = (
            number(self._scale),
            number(game.benign),
            number(np.ones(len(game.benign))),
        )
        misses = number(game.attacks) * (number(game.miss_cost) / scale)
        paid = number(game.rewards) / scale + heads(misses)[:, self._start]
        rows = [-self._by_move(misses)]
        limits = [max(paid.max(), number(self._ceiling) / scale) + 1 - paid]
        kept = np.arange(len(benign))
        if game.max_false_alarm:
            shares = benign / number(game.max_false_alarm)
            rows.append(self._by_move(shares)[None])
            limits.append(np.maximum(1 - tails(shares)[[self._start]], 0 * scale))
        elif game.max_false_alarm == 0:
            kept = np.flatnonzero(self._by_move(benign) <= 0)
        if self._rising:
            rows.append(ones[None])
            limits.append(ones[:1])
        reward = number(_ALARM_REWARD * self._preference())
        gains = self._by_move(reward - benign * (number(game.false_alarm_cost) / scale))
        matrix = np.vstack(rows)[:, kept]
        fall = number(np.arange(len(matrix)) < len(paid))
        program = Program(
            np.append(gains[kept], ones[0]),
            np.column_stack([matrix, fall]),
            np.concatenate(limits),
            capped=0 if self._rising else len(kept),
        )
        return program, kept

    def _preference(self) -> Floats:
        game, width = self._game, len(self._game.benign)
        if self._fewest:
            return -game.benign / (game.max_false_alarm or 1)
        # Later observations earn a little more, which settles what the count leaves tied.
        return np.linspace(0.9, 1, width) / width

    def solve(self, *, careful: bool) -> Answer:
        program, kept = self._program()
        vertex = self._precision.solve(program, careful=careful)
        moves = self._precision.convert(np.zeros(len(self._game.benign)))
        moves[kept] = vertex.primal[:-1]
        raised, lowered = moves[: self._start], moves[self._start :]
        if self._rising:
            raised, lowered = heads(raised)[1:], tails(lowered)[:-1]
        rule = np.concatenate([raised, 1 - lowered]).astype(float)
        accept = np.concatenate([1 - raised, lowered]).astype(float)
        # Rounding up costs a sliver of a false alarm; rounding down could let a huge row through.
        rule = np.where((rule > 0.5) & (1 - rule > accept), np.nextafter(rule, 1), rule)
        rule = np.where(accept < 4e-15, 1, np.clip(rule, 0, 1))
        rule = np.maximum.accumulate(rule) if self._rising else rule
        if self._fewest:
            rule = with_free_alarms(rule, self._game.benign, rising=self._rising)
        mix = vertex.dual[: len(self._game.rewards)].astype(float)
        return _within_budget(self._game, rule), mix / mix.sum()


def _least_alarm_cost(game: CompactLP) -> float:
    costs = game.false_alarm_cost * game.benign
    return float(costs.min(where=costs > 0, initial=1))


def _within_budget(game: CompactLP, rule: Floats) -> Floats:
    """Take what rounding has overspent from the random alarms, or else from all that cost."""
    excess = 0 if game.max_false_alarm is None else game.benign @ rule - game.max_false_alarm
    if excess > 4e-15 * (game.max_false_alarm or 0):
        for shrunk in (rule < 1, rule >= 0):
            if (spent := game.benign[shrunk] @ rule[shrunk]) > excess:
                return np.where(shrunk, rule * (1 - excess / spent), rule)
    return rule
