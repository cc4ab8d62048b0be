"""Every call into pygambit, whose interface differs between 16.7 and 17."""

import io
from fractions import Fraction
from typing import Any

from ..errors import InputError, SolverError
from ..support.checks import Array
from ..support.extras import import_extra
from .form import StrategicForm
from .nfg import format_nfg


def _pygambit() -> Any:
    return import_extra("pygambit", "gambit")


def _is_version_17() -> bool:
    return hasattr(_pygambit(), "StrategicGame")


def solve_with_gambit(exact_payoffs: Array) -> tuple[list[Fraction], ...]:
    """Always in rationals: Gambit's floating-point simplex can cycle on degenerate games."""
    converted = to_gambit(StrategicForm(exact_payoffs))
    result = _pygambit().nash.lp_solve(converted, rational=True)
    profile = result.equilibrium if _is_version_17() else next(iter(result.equilibria), None)
    if profile is None:
        raise SolverError("gambit found no equilibrium; use the native solver")
    if _is_version_17():
        return tuple(
            [Fraction(profile[player][label]) for label in converted.get_strategies(player)]
            for player in converted.players
        )
    return tuple(
        [Fraction(profile[strategy]) for strategy in player.strategies]
        for player in converted.players
    )


def to_gambit(game: StrategicForm) -> Any:
    # Both versions read .nfg text alike, and it carries exact payoffs and labels.
    text = format_nfg(game, ascii_only=not _is_version_17())
    return _pygambit().read_nfg(io.StringIO(text))


def from_gambit(game: Any) -> StrategicForm:
    if not isinstance(game, _pygambit().Game):
        raise InputError(f"expected a pygambit game, not {type(game).__name__}")
    if len(game.players) != 2:
        raise InputError(f"the game has {len(game.players)} players; only two are supported")
    if _is_version_17():
        rows, columns = (list(game.get_strategies(player)) for player in game.players)
    else:
        rows, columns = ([each.label for each in player.strategies] for player in game.players)
    row_payoffs, column_payoffs = game.to_arrays()
    return StrategicForm(row_payoffs, column_payoffs, rows, columns, game.title)
