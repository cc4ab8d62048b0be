"""The native solver: one simplex solve gives both strategies, refined until they pass the check."""

import math
from collections.abc import Callable, Iterator
from contextlib import suppress
from fractions import Fraction
from itertools import chain
from typing import NamedTuple

import numpy as np

from ..errors import LimitError, SolverError
from ..game import MatrixGame, exact_part
from ..solution import TOLERANCE, Solution, check
from ..support.checks import Array, Floats
from ..support.interrupts import interruptibly
from .highs import LONG_FOR_HIGHS, is_nearly_constant, solve_with_highs
from .precision import FLOATS, Precision
from .rational import maximise
from .simplex import Program

MAX_EXACT_ENTRIES = 1_000_000
_MAX_REFINED_ENTRIES = 250_000  # the work allowed would not get far on more
CHEAPLY_REFINED_ENTRIES = 2_500


class _Guess(NamedTuple):
    row_strategy: Floats
    column_strategy: Floats
    rows: list[int]  # the square part of the matrix that fixes both
    columns: list[int]

    def swapped(self) -> "_Guess":
        return _Guess(self.column_strategy, self.row_strategy, self.columns, self.rows)


def find_strategies(game: MatrixGame, *, exact: bool = False) -> tuple[Array, Array]:
    if exact:
        return _exact_strategies(game)
    lower, upper, passed = -math.inf, math.inf, None

    def from_highs(*, long: bool) -> Iterator[tuple[Floats, Floats]]:
        with suppress(SolverError):
            yield interruptibly(solve_with_highs, game.payoffs, long=long)

    def answers() -> Iterator[tuple[Floats, Floats]]:
        if is_sparse := is_nearly_constant(game.payoffs):  # a dense tableau would waste its time
            yield from from_highs(long=max(game.shape) > 1200)
        yield from (guess[:2] for guess in _guesses(game.payoffs))
        if passed is None and not is_sparse:
            yield from from_highs(long=game.payoffs.size > LONG_FOR_HIGHS)
        yield from (guess[:2] for guess in _refined(game.payoffs, lambda: game.entries))

    for rows, columns in answers():
        with suppress(SolverError):
            solution, passed = check(game, rows, columns, "native"), (rows, columns)
            if game.payoffs.size > CHEAPLY_REFINED_ENTRIES or _value_is_accurate(solution):
                break
        lower = max(lower, (rows @ game.payoffs).min())
        upper = min(upper, (game.payoffs @ columns).max())
    if passed is None:
        sizes = np.abs(game.payoffs)
        raise SolverError(
            f"the native solver reached its limit of work with the value between {lower:.12g} "
            f"and {upper:.12g}, and HiGHS found no equilibrium either. The payoffs' sizes run "
            f"from {sizes[sizes > 0].min():.3g} to {sizes.max():.3g}; try exact mode"
        )
    return passed


def _value_is_accurate(solution: Solution) -> bool:
    """Large payoffs that nearly cancel pass the check, yet leave the value few right digits."""
    sizes = np.abs(solution.game.payoffs)
    error = solution.upper - solution.lower
    error += 1e-15 * (solution.row_strategy @ sizes @ solution.column_strategy)
    smallest = sizes.min(where=sizes > 0, initial=math.inf)
    return bool(error <= TOLERANCE * max(abs(float(solution.value)), smallest))


def _guesses(payoffs: Floats) -> Iterator[_Guess]:
    """Ever more laborious tries. Nearly every game needs only the first."""
    yield _guess(payoffs, FLOATS)
    # A shift drowns payoffs far smaller than itself, and one player has a positive value without.
    straddles_zero = payoffs.min(axis=1).max() < 0 < payoffs.max(axis=0).min()
    for shifted in (True, False)[: 2 if straddles_zero else 1]:
        # From the other player's side the path is another one, with other rounding errors.
        yield _guess(-payoffs.T, FLOATS, careful=True, shifted=shifted).swapped()
        yield _guess(payoffs, FLOATS, careful=True, shifted=shifted)


def _refined(payoffs: Floats, unrounded: Callable[[], Array]) -> Iterator[_Guess]:
    """The last resort: a try in long decimals, if the game is small enough."""
    if payoffs.size <= _MAX_REFINED_ENTRIES:
        yield _guess(unrounded(), Precision.enough_for(payoffs))


def _guess(
    payoffs: Array, precision: Precision, *, careful: bool = False, shifted: bool = True
) -> _Guess:
    """For any shift below the value, maximise Σw subject to (A − shift)·w ≤ 1.

    Normalised, w is the columns' strategy, and the dual solution is the rows'.
    """
    with precision.in_force():
        payoffs = precision.convert(payoffs)
        floors, ceilings = payoffs.min(axis=1), payoffs.max(axis=0)
        row, column = int(floors.argmax()), int(ceilings.argmin())
        pure = _Guess(_only(row, len(floors)), _only(column, len(ceilings)), [row], [column])
        if floors[row] == ceilings[column]:
            return pure
        # The pure security levels enclose the value, and huge entries elsewhere do not move them.
        unit = (
            min(ceilings[column], payoffs[row].max()) - floors[row]
            or ceilings[column] - floors[row]
        )
        matrix = np.subtract(payoffs, shifted * (floors[row] - unit / 2), order="F")
        matrix /= unit
        ones = precision.convert(np.ones(max(payoffs.shape)))
        program = Program(ones[: len(ceilings)], matrix, ones[: len(floors)])
        primal, dual, rows, columns = precision.solve(program, careful=careful)
        if not (0 < dual.sum() < math.inf and 0 < primal.sum() < math.inf):
            return pure
        mixes = (np.asarray(each / each.sum(), float) for each in (dual, primal))
        return _Guess(next(mixes), next(mixes), rows, columns)


def _only(action: int, count: int) -> Floats:
    mix = np.zeros(count)
    mix[action] = 1
    return mix


def _exact_strategies(game: MatrixGame) -> tuple[Array, Array]:
    """With A₊ positive, maximise Σw subject to A₊·w ≤ 1, starting from a guess at the basis."""
    if game.payoffs.size > MAX_EXACT_ENTRIES:
        raise LimitError(
            f"exact arithmetic takes up to {MAX_EXACT_ENTRIES:,} entries and this game has "
            f"{game.payoffs.size:,}: solve it in floats, with payoffs of a similar size"
        )
    least = float(game.payoffs.min())
    shift = 1 - math.floor(least - 1e-15 * abs(least))  # safe even if `least` was rounded up
    guesses = chain(_guesses(game.payoffs), _refined(game.payoffs, lambda: game.exact_payoffs))
    primal, dual = maximise(
        [Fraction(1)] * game.shape[1],
        lambda rows, columns: exact_part(game, rows, columns) + shift,
        [Fraction(1)] * game.shape[0],
        ((guess.rows, guess.columns) for guess in guesses),
    )
    return np.array(dual) / sum(dual), np.array(primal) / sum(primal)
