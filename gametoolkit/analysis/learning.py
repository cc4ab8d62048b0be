"""Learning dynamics, each a seeded generator of steps that close in on the value."""

import itertools
from collections.abc import Callable, Iterator, Mapping
from dataclasses import dataclass, field
from typing import Any

import numpy as np

from ..game import MatrixGame, as_game
from ..oracle import Response, double_oracle
from ..output.reports import Report, Result, show
from ..solution import strategy_tables
from ..support.checks import Floats, real, whole


@dataclass(frozen=True, eq=False)
class Step(Result):
    """`row_strategy` wins at least `lower`, and `column_strategy` loses at most `upper`."""

    iteration: int
    row_strategy: Floats
    column_strategy: Floats
    lower: float
    upper: float
    game: MatrixGame = field(repr=False)

    def report(self) -> Report:
        return [
            f"After step {self.iteration} the value lies between {show(self.lower)} and "
            f"{show(self.upper)}.",
            *strategy_tables(self.game, self.row_strategy, self.column_strategy),
        ]


def fictitious_play(game: Any, steps: int = 1000, *, seed: int = 0) -> Iterator[Step]:
    """Each player plays a best reply to the other's past play; ties are broken at random.

    >>> *_, last = fictitious_play([[3, -1], [-2, 4]], 1000)
    >>> 0.8 < last.lower <= 1 <= last.upper < 1.2
    True
    """
    random = np.random.default_rng(whole("seed", seed, 0))

    def choose(totals: Floats, earned: float, played: int) -> Floats:
        mix = np.zeros(len(totals))
        mix[random.choice(np.flatnonzero(totals == totals.max()))] = 1
        return mix

    return _self_play(as_game(game), steps, choose)


def multiplicative_weights(
    game: Any, steps: int = 1000, *, rate: float | None = None, seed: int = 0
) -> Iterator[Step]:
    """Each action's weight is exp(rate × its past payoffs), with payoffs scaled to [0, 1].

    The default rate, √(8·ln(actions)/step), shrinks the gap like 1/√steps. The first mix is random.

    >>> *_, last = multiplicative_weights([[3, -1], [-2, 4]], 2000)
    >>> last.row_strategy.round(1).tolist()
    [0.6, 0.4]
    """
    random = np.random.default_rng(whole("seed", seed, 0))
    fixed = None if rate is None else real("rate", rate, 0, 1e6)

    def choose(totals: Floats, earned: float, played: int) -> Floats:
        if not played:
            return random.dirichlet(np.ones(len(totals)))
        used = np.sqrt(8 * np.log(len(totals)) / played) if fixed is None else fixed
        return np.asarray(np.exp(used * (totals - totals.max())))

    return _self_play(as_game(game), steps, choose)


def regret_matching(game: Any, steps: int = 1000, *, seed: int = 0) -> Iterator[Step]:
    """Play each action in proportion to the regret for not having played it all along.

    >>> *_, last = regret_matching([[3, -1], [-2, 4]], 2000)
    >>> last.row_strategy.round(1).tolist()
    [0.6, 0.4]
    """
    random = np.random.default_rng(whole("seed", seed, 0))

    def choose(totals: Floats, earned: float, played: int) -> Floats:
        regrets = np.maximum(totals - earned, 0)
        return regrets if regrets.any() else random.dirichlet(np.ones(len(totals)))

    return _self_play(as_game(game), steps, choose)


def matrix_double_oracle(game: Any, steps: int = 1000, *, seed: int = 0) -> Iterator[Step]:
    """Grow a subgame from one random row and column by best replies; ends at an equilibrium.

    >>> *_, last = matrix_double_oracle([[3, -1], [-2, 4]])
    >>> round(last.lower, 9), round(last.upper, 9)
    (1.0, 1.0)
    """
    matrix = as_game(game)
    payoffs, (rows, columns) = matrix.payoffs, matrix.shape
    random = np.random.default_rng(whole("seed", seed, 0))

    def dense(mix: Mapping[int, float], length: int) -> Floats:
        return np.asarray(np.bincount(list(mix), list(mix.values()), length), float)

    def best_row(mix: Mapping[int, float]) -> Response[int]:
        earned = payoffs @ dense(mix, columns)
        return Response(earned.max(), [int(earned.argmax())])

    def best_column(mix: Mapping[int, float]) -> Response[int]:
        paid = dense(mix, rows) @ payoffs
        return Response(paid.min(), [int(paid.argmin())])

    rounds = double_oracle(
        best_row,
        best_column,
        [int(random.integers(rows))],
        [int(random.integers(columns))],
        payoff=lambda row, column: payoffs[row, column],
        max_steps=whole("steps", steps, 1),
    )
    return (
        _step(
            matrix,
            each.iteration,
            dense(each.row_strategy, rows),
            dense(each.column_strategy, columns),
        )
        for each in rounds
    )


def _self_play(
    game: MatrixGame, steps: int, choose: Callable[[Floats, float, int], Floats]
) -> Iterator[Step]:
    """`choose` sees each action's total payoff, the player's own, and the rounds played.

    It is the average strategies that converge, so those are what the steps hold.
    """
    scaled = (game.payoffs - game.payoffs.min()) / (np.ptp(game.payoffs) or 1)
    gains = (scaled, 1 - scaled.T)

    def rounds() -> Iterator[Step]:
        totals, sums = ([np.zeros(size) for size in game.shape] for _ in range(2))
        earned = [0.0, 0.0]
        for played in itertools.count():
            weights = [choose(totals[player], earned[player], played) for player in (0, 1)]
            mixes = [each / each.sum() for each in weights]
            for player in (0, 1):
                payoffs = gains[player] @ mixes[1 - player]
                totals[player] += payoffs
                earned[player] += mixes[player] @ payoffs
                sums[player] += mixes[player]
            yield _step(game, played + 1, sums[0] / (played + 1), sums[1] / (played + 1))

    return itertools.islice(rounds(), whole("steps", steps, 1))


def _step(game: MatrixGame, iteration: int, rows: Floats, columns: Floats) -> Step:
    lower, upper = (rows @ game.payoffs).min(), (game.payoffs @ columns).max()
    return Step(iteration, rows, columns, float(lower), float(upper), game)
