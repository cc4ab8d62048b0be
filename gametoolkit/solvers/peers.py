"""nashpy and pygambit as solvers."""

from fractions import Fraction

from ..bridges.gambit import solve_with_gambit
from ..bridges.nashpy import solve_with_nashpy
from ..errors import InputError
from ..game import MatrixGame
from ..kit.checks import Floats
from ..kit.extras import import_extra
from ..kit.interrupts import interruptibly

# From these numbers of payoffs a solve can pass a second, during which both ignore Ctrl-C.
_LONG_FOR_NASHPY = 40_000
_LONG_FOR_GAMBIT = 600


def nashpy(game: MatrixGame, *, exact: bool = False) -> tuple[Floats, Floats]:
    if exact:
        raise InputError("nashpy works in floats: for exact mode use the solver native or gambit")
    return interruptibly(solve_with_nashpy, game.payoffs, long=game.payoffs.size > _LONG_FOR_NASHPY)


def gambit(game: MatrixGame, *, exact: bool = False) -> tuple[list[Fraction], ...]:
    import_extra("pygambit", "gambit")
    long = game.payoffs.size > _LONG_FOR_GAMBIT
    return interruptibly(solve_with_gambit, game.exact_payoffs, long=long)
