"""Solving a matrix game for a command, whichever command built it."""

from pathlib import Path

from ..files.games import write_game
from ..game import MatrixGame
from ..kit.options import emit
from ..kit.reports import Report
from ..solvers import solve

_SHOWN_ACTIONS = 12


def describe(game: MatrixGame, rows_minimize: bool = False) -> Report:
    rows, columns = game.shape
    roles = (
        "rows minimise, columns maximise" if rows_minimize else "rows maximise, columns minimise"
    )
    heading = f"{game.title or 'Game'}: {rows} x {columns} (rows x columns); {roles}."
    return [heading, game.report()[1]] if max(game.shape) <= _SHOWN_ACTIONS else [heading]


def solve_and_emit(
    game: MatrixGame,
    solver: str,
    exact: bool,
    as_json: bool,
    plot: Path | None,
    export: Path | None,
    *,
    rows_minimize: bool = False,
    notes: tuple[str, ...] = (),
) -> None:
    solution = solve(game.transposed() if rows_minimize else game, solver, exact=exact)
    if plot:
        from ..kit.figures import save_figure
        from ..plots import heat_map

        save_figure(heat_map(solution), plot)
    if export:
        write_game(solution.game, export)
    strategies = (solution.row_strategy, solution.column_strategy)[:: -1 if rows_minimize else 1]
    data = {
        "value": solution.value,
        "lower": solution.lower,
        "upper": solution.upper,
        "row_strategy": strategies[0],
        "column_strategy": strategies[1],
        "row_labels": game.row_labels,
        "column_labels": game.column_labels,
        "shape": game.shape,
        "maximiser": "columns" if rows_minimize else "rows",
        "solver": solution.solver,
        "notes": notes,
    }
    written = [f"Wrote {path}." for path in (plot, export) if path]
    emit(as_json, data, [*describe(game, rows_minimize), *notes, *solution.report(), *written])
