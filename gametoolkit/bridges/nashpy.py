"""Every call into nashpy."""

from typing import Any

import numpy as np

from ..errors import InputError
from ..game import MatrixGame
from ..kit.checks import Array


def find_strategies(game: MatrixGame, *, exact: bool = False) -> tuple[Array, Array]:
    if exact:
        raise InputError("nashpy works in floats: for exact mode use the solver native or gambit")
    # Its other algorithms can hang, or find nothing, on degenerate games.
    row_strategy, column_strategy = to_nashpy(game).linear_program()
    return row_strategy, column_strategy


def to_nashpy(game: MatrixGame) -> Any:
    import nashpy

    return nashpy.Game(np.array(game.payoffs))


def from_nashpy(game: Any) -> MatrixGame:
    if not hasattr(game, "payoff_matrices"):
        raise InputError(f"expected a nashpy.Game, not {type(game).__name__}")
    row_payoffs, column_payoffs = game.payoff_matrices
    # nashpy negates an unsigned matrix with wrap-around; the user meant zero-sum.
    if row_payoffs.dtype.kind == "u" and np.array_equal(column_payoffs, -row_payoffs):
        return MatrixGame(row_payoffs)
    return MatrixGame.from_constant_sum(row_payoffs, column_payoffs)
