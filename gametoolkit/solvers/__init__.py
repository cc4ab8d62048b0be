"""Solve a matrix game with any installed solver, and check the answer.

A solver is a function `(game, *, exact) -> (row_strategy, column_strategy)`.
"""

from collections.abc import Callable
from typing import Any

from .. import plugins
from ..errors import GameToolkitError, InputError, SolverError
from ..game import as_game
from ..solution import Solution, check, check_exactly


def solve(game: Any, solver: str = "native", *, exact: bool = False) -> Solution:
    """Find an equilibrium of a `MatrixGame`, or of a bare matrix whose rows maximise.

    `solver` is "native", "nashpy", "gambit" or a plugin's name. With `exact`, the result
    holds Fractions. An answer that fails its check on the matrix raises `SolverError`.

    >>> solution = solve([[3, -1], [-2, 4]], exact=True)
    >>> print(solution.value, *solution.row_strategy)
    1 3/5 2/5
    """
    game = as_game(game)
    find_strategies = load_solver(solver)
    try:
        row_strategy, column_strategy = find_strategies(game, exact=exact)
    except GameToolkitError:
        raise
    except Exception as error:  # each library has failures of its own
        raise SolverError(
            f"{solver} failed on this game ({type(error).__name__}: {error}); try the native solver"
        ) from error
    return (check_exactly if exact else check)(game, row_strategy, column_strategy, solver)


def load_solver(name: str) -> Callable[..., Any]:
    solvers = plugins.by_name("solver")
    if name not in solvers:
        raise InputError(f"unknown solver {name!r}: choose from {', '.join(solvers)}")
    find_strategies: Callable[..., Any] = solvers[name].load()
    return find_strategies
