"""Solving a matrix game for a command, whichever command built it."""

from dataclasses import dataclass, replace
from pathlib import Path
from typing import TYPE_CHECKING, Annotated, Any

import typer

from ..output.reports import Report, Result, Summary
from .options import Plot, output_option

if TYPE_CHECKING:
    from ..game import MatrixGame

_SHOWN_ACTIONS = 12
_HELD_BACK = "Open the lab in a browser. Without --lab, this command prints the answer."


def switch(flag: str, explanation: str) -> Any:
    return typer.Option(f"--{flag}/--no-{flag}", help=explanation, show_default=False)


Margins = Annotated[
    bool | None, switch("margins", "Whether last lines that add up the others are only totals.")
]
Exact = Annotated[bool, typer.Option("--exact", help="Answer in exact fractions.")]


@dataclass(frozen=True)
class MatrixOptions:
    """Solving.

    A command that builds a matrix game takes these options and returns `options.solve(game)`.
    """

    solver: Annotated[str, typer.Option(help="native, nashpy, gambit, or a plugin's.")] = "native"
    exact: Exact = False
    plot: Plot = None
    export: Annotated[
        Path | None, output_option("--export", "Save the game (.csv, .tsv, .md, .tex or .nfg).")
    ] = None
    lab: Annotated[
        Path | None, output_option("--lab", "Write a web page on which students play the game.")
    ] = None

    def solve(self, game: "MatrixGame", *, rows_minimize: bool = False) -> Result:
        from ..files.games import write_game
        from ..lab import require_small, write_lab
        from ..solvers import solve

        if self.lab:
            require_small(game)
        solution = solve(
            game.transposed() if rows_minimize else game, self.solver, exact=self.exact
        )
        if self.plot:
            from ..output.figures import save_figure
            from ..plots import heat_map

            save_figure(heat_map(solution), self.plot)
        if self.export:
            write_game(solution.game, self.export)
        as_given = solution
        if rows_minimize:
            rows, columns = solution.column_strategy, solution.row_strategy
            as_given = replace(solution, game=game, row_strategy=rows, column_strategy=columns)
        if self.lab:
            write_lab(as_given, self.lab, rows_minimize=rows_minimize)
        written = [f"Wrote {path}." for path in (self.plot, self.export, self.lab) if path]
        answer: Report = [*describe(game, rows_minimize), solution]
        return Summary(
            [*written, _HELD_BACK] if self.lab else [*answer, *written],
            as_given.as_dict() | {"maximiser": "columns" if rows_minimize else "rows"},
        )


def describe(game: "MatrixGame", rows_minimize: bool = False) -> Report:
    rows, columns = game.shape
    roles = (
        "rows minimise, columns maximise" if rows_minimize else "rows maximise, columns minimise"
    )
    heading = f"{game.title or 'Game'}: {rows} x {columns} (rows x columns); {roles}."
    return [heading, game.report()[1]] if max(game.shape) <= _SHOWN_ACTIONS else [heading]
