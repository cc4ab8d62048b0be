"""nashpy and pygambit as solvers."""

from fractions import Fraction

from ..bridges.gambit import solve_with_gambit
from ..bridges.nashpy import solve_with_nashpy
from ..errors import InputError
from ..game import MatrixGame
from ..kit.checks import Floats


def nashpy(game: MatrixGame, *, exact: bool = False) -> tuple[Floats, Floats]:
    if exact:
        raise InputError("nashpy works in floats: for exact mode use the solver native or gambit")
    return solve_with_nashpy(game.payoffs)


def gambit(game: MatrixGame, *, exact: bool = False) -> tuple[list[Fraction], ...]:
    return solve_with_gambit(game.exact_payoffs)
