"""The native solver: one HiGHS solve gives both strategies, with exact arithmetic behind it."""

import math
from collections.abc import Iterator
from contextlib import suppress
from fractions import Fraction
from typing import Literal

import numpy as np
from scipy.optimize import linprog

from ..errors import LimitError, SolverError
from ..game import MatrixGame, exact_part
from ..kit.checks import Array, Floats
from ..solution import TOLERANCE, check
from .rational import maximise
from .screening import likely_actions

MAX_EXACT_ENTRIES = 1_000_000
_LARGE = 200  # actions of each player, from which screening and interior point pay off
_CHEAP_EXACT_ENTRIES = 2_500


def find_strategies(game: MatrixGame, *, exact: bool = False) -> tuple[Array, Array]:
    if exact:
        _require_exact_size(game)
    guess = None
    for guess in _float_guesses(_well_scaled(game.payoffs)):
        if _is_good_enough(game, *guess):
            if not exact:
                return guess
            break
    _require_exact_size(game)
    return _exact_strategies(game, guess)


def _require_exact_size(game: MatrixGame) -> None:
    if game.payoffs.size > MAX_EXACT_ENTRIES:
        raise LimitError(
            f"exact arithmetic takes up to {MAX_EXACT_ENTRIES:,} entries and this game has "
            f"{game.payoffs.size:,}: solve it in floats, with payoffs of a similar size"
        )


def _is_good_enough(game: MatrixGame, rows: Floats, columns: Floats) -> bool:
    with suppress(SolverError):
        solution = check(game, rows, columns, "native")
        # Large payoffs that nearly cancel pass the check yet leave the value few right digits.
        rounding = 1e-15 * float(rows @ np.abs(game.payoffs) @ columns)
        accurate = solution.upper - solution.lower + rounding <= TOLERANCE * abs(
            float(solution.value)
        )
        return accurate or game.payoffs.size > _CHEAP_EXACT_ENTRIES
    return False


def _well_scaled(payoffs: Floats) -> Floats:
    """HiGHS drops tiny entries and rejects huge ones, so bring the typical entry near 1.

    The median, unlike the range, is not thrown by a few huge entries.
    """
    centred = payoffs - np.median(payoffs)
    sizes = np.abs(centred[centred != 0])
    with np.errstate(over="ignore"):
        return np.clip(centred / (np.median(sizes) if sizes.size else 1), -1e12, 1e12)


def _float_guesses(payoffs: Floats) -> Iterator[tuple[Floats, Floats]]:
    """Solve a large game's likely part first, and the whole only if that was not enough."""
    large = min(payoffs.shape) >= _LARGE
    if large:
        likely = likely_actions(payoffs)
        part = payoffs[np.ix_(*likely)]
        if part.size < 0.7 * payoffs.size and (found := _highs(part, "highs-ds")):
            rows, columns = map(np.zeros, payoffs.shape)
            rows[likely[0]], columns[likely[1]] = found
            yield rows, columns
    if found := _highs(payoffs, "highs-ipm" if large else "highs-ds"):
        yield found


def _highs(
    payoffs: Floats, method: Literal["highs-ds", "highs-ipm"]
) -> tuple[Floats, Floats] | None:
    """Minimise v subject to A·y ≤ v and Σy = 1; the multipliers are the row strategy."""
    rows, columns = payoffs.shape
    result = linprog(
        np.append(np.zeros(columns), 1),
        A_ub=np.column_stack([payoffs, -np.ones(rows)]),
        b_ub=np.zeros(rows),
        A_eq=[np.append(np.ones(columns), 0)],
        b_eq=[1],
        bounds=[(0, None)] * columns + [(None, None)],
        method=method,
        options={
            "presolve": False,
            "maxiter": 1000 + 50 * (rows + columns),
            # On dense games, weighing the edges costs more than the pivots that it saves.
            "simplex_dual_edge_weight_strategy": "dantzig",
        },
    )
    if result.status != 0 or result.x is None:
        return None
    return np.maximum(-result.ineqlin.marginals, 0), np.maximum(result.x[:-1], 0)


def _exact_strategies(game: MatrixGame, guess: tuple[Floats, Floats] | None) -> tuple[Array, Array]:
    """With A₊ positive, maximise Σw subject to A₊·w ≤ 1; normalised, w is the columns' strategy."""
    least = float(game.payoffs.min())
    shift = 1 - math.floor(least - 1e-15 * abs(least))  # safe even if `least` was rounded up
    rows, columns = (np.flatnonzero(mix).tolist() for mix in guess) if guess else ([], [])
    primal, dual = maximise(
        [Fraction(1)] * game.shape[1],
        lambda rows, columns: exact_part(game, rows, columns) + shift,
        [Fraction(1)] * game.shape[0],
        rows or [0],
        columns or [0],
    )
    return np.array(dual) / sum(dual), np.array(primal) / sum(primal)
