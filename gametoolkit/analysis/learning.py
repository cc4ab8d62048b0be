"""Learning dynamics, each a seeded generator of steps that close in on the value."""

import copy
from collections.abc import Callable, Iterator, Mapping
from dataclasses import dataclass, field
from typing import Any, TypeAlias

import numpy as np

from ..game import MatrixGame, as_game
from ..oracle import Response, double_oracle
from ..output.reports import Report, Result, show
from ..solution import strategy_tables
from ..support.checks import Floats, real, whole

_HIGHEST_RATE = 1e6  # far past the rate at which the best action takes all the weight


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


class _Learner:
    """What a player remembers. `gains` has its actions as rows, and payoffs scaled to [0, 1]."""

    def __init__(self, gains: Floats) -> None:
        self.gains = gains
        self.rounds = 0
        self.totals = np.zeros(len(gains))  # what each action would have earned so far
        self.earned = 0.0
        self._sum_of_mixes = np.zeros(len(gains))

    def record(self, mix: Floats, opposing_mix: Floats) -> None:
        payoffs = self.gains @ opposing_mix
        self.rounds += 1
        self.totals += payoffs
        self.earned += float(mix @ payoffs)
        self._sum_of_mixes += mix

    def average_mix(self) -> Floats:
        return self._sum_of_mixes / self.rounds


# From what a player remembers to the weights of its actions in the next round.
_Choice: TypeAlias = Callable[[_Learner], Floats]


def fictitious_play(game: Any, steps: int = 1000, *, seed: int = 0) -> Iterator[Step]:
    """Each player plays a best reply to the other's past play; ties are broken at random.

    >>> *_, last = fictitious_play([[3, -1], [-2, 4]], 1000)
    >>> 0.8 < last.lower <= 1 <= last.upper < 1.2
    True
    """
    random = np.random.default_rng(whole("seed", seed, 0))

    def choose(learner: _Learner) -> Floats:
        best_replies = np.flatnonzero(learner.totals == learner.totals.max())
        mix = np.zeros(len(learner.totals))
        mix[random.choice(best_replies)] = 1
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
    fixed_rate = None if rate is None else real("rate", rate, 0, _HIGHEST_RATE)

    def choose(learner: _Learner) -> Floats:
        totals = learner.totals
        if learner.rounds == 0:
            return random.dirichlet(np.ones(len(totals)))
        step_rate = fixed_rate
        if step_rate is None:
            step_rate = np.sqrt(8 * np.log(len(totals)) / learner.rounds)
        return np.asarray(np.exp(step_rate * (totals - totals.max())))

    return _self_play(as_game(game), steps, choose)


def regret_matching(game: Any, steps: int = 1000, *, seed: int = 0) -> Iterator[Step]:
    """Play each action in proportion to the regret for not having played it all along.

    >>> *_, last = regret_matching([[3, -1], [-2, 4]], 2000)
    >>> last.row_strategy.round(1).tolist()
    [0.6, 0.4]
    """
    random = np.random.default_rng(whole("seed", seed, 0))

    def choose(learner: _Learner) -> Floats:
        regrets = np.maximum(learner.totals - learner.earned, 0)
        return regrets if regrets.any() else random.dirichlet(np.ones(len(regrets)))

    return _self_play(as_game(game), steps, choose)


def matrix_double_oracle(game: Any, steps: int = 1000, *, seed: int = 0) -> Iterator[Step]:
    """Grow a subgame from one random row and column by best replies; ends at an equilibrium.

    >>> *_, last = matrix_double_oracle([[3, -1], [-2, 4]])
    >>> round(last.lower, 9), round(last.upper, 9)
    (1.0, 1.0)
    """
    matrix = copy.copy(as_game(game))
    payoffs = matrix.payoffs
    rows, columns = matrix.shape
    random = np.random.default_rng(whole("seed", seed, 0))

    def dense(mix: Mapping[int, float], length: int) -> Floats:
        return np.asarray(
            np.bincount(list(mix), weights=list(mix.values()), minlength=length), float
        )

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
            found.iteration,
            dense(found.row_strategy, rows),
            dense(found.column_strategy, columns),
        )
        for found in rounds
    )


def _self_play(game: MatrixGame, steps: int, choose: _Choice) -> Iterator[Step]:
    """Return the steps of two players who both `choose` so. The arguments are checked at once.

    It is the average strategies that converge, so those are what the steps hold.
    """
    game = copy.copy(game)
    steps = whole("steps", steps, 1)
    spread = np.ptp(game.payoffs)
    scaled = game.payoffs - game.payoffs.min()
    if spread > 0:
        scaled = scaled / spread
    maximiser = _Learner(scaled)
    minimiser = _Learner(1 - scaled.T)

    def next_mix(learner: _Learner) -> Floats:
        weights = choose(learner)
        return np.asarray(weights / weights.sum())

    def rounds() -> Iterator[Step]:
        for iteration in range(1, steps + 1):
            row_mix = next_mix(maximiser)
            column_mix = next_mix(minimiser)
            maximiser.record(row_mix, column_mix)
            minimiser.record(column_mix, row_mix)
            yield _step(game, iteration, maximiser.average_mix(), minimiser.average_mix())

    return rounds()


def _step(game: MatrixGame, iteration: int, rows: Floats, columns: Floats) -> Step:
    return Step(
        iteration=iteration,
        row_strategy=rows,
        column_strategy=columns,
        lower=float((rows @ game.payoffs).min()),
        upper=float((game.payoffs @ columns).max()),
        game=game,
    )
