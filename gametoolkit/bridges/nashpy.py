"""Every call into nashpy."""

from typing import Any

import numpy as np

from ..errors import InputError
from ..support.checks import Floats
from .form import StrategicForm


def solve_with_nashpy(payoffs: Floats) -> tuple[Floats, Floats]:
    # Its other algorithms can hang, or find nothing, on degenerate games.
    row_strategy, column_strategy = to_nashpy(payoffs).linear_program()
    return row_strategy, column_strategy


def to_nashpy(payoffs: Floats) -> Any:
    import nashpy

    return nashpy.Game(np.array(payoffs))


def from_nashpy(game: Any) -> StrategicForm:
    if not hasattr(game, "payoff_matrices"):
        raise InputError(f"expected a nashpy.Game, not {type(game).__name__}")
    row_payoffs, column_payoffs = game.payoff_matrices
    # nashpy negates an unsigned matrix with wrap-around; the user meant zero-sum.
    if row_payoffs.dtype.kind == "u" and np.array_equal(column_payoffs, -row_payoffs):
        return StrategicForm(row_payoffs)
    return StrategicForm(row_payoffs, column_payoffs)
