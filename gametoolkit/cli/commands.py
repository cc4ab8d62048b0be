"""The commands that need no adapter."""

from collections.abc import Callable
from dataclasses import asdict
from pathlib import Path
from typing import Annotated

import typer

from .. import plugins
from ..errors import GameToolkitError, InputError
from ..kit.options import (
    Budget,
    Decimal,
    Delimiter,
    Encoding,
    Exact,
    ExpandedSolver,
    Export,
    Json,
    Plot,
    Solver,
    emit,
    reading_option,
)
from ..kit.reports import Table

GameFile = Annotated[Path, typer.Argument(metavar="FILE", help="A CSV, TSV or Gambit .nfg file.")]
RowsMinimize = Annotated[
    bool, typer.Option("--rows-minimize", help="The entries are the row player's losses.")
]
Header = Annotated[
    bool | None, reading_option("Whether the first row holds labels.", "--header/--no-header")
]
RowLabels = Annotated[
    bool | None,
    reading_option("Whether the first column holds labels.", "--row-labels/--no-row-labels"),
]


def solve(
    file: GameFile,
    solver: Solver = "native",
    exact: Exact = False,
    rows_minimize: RowsMinimize = False,
    plot: Plot = None,
    export: Export = None,
    as_json: Json = False,
    header: Header = None,
    row_labels: RowLabels = None,
    delimiter: Delimiter = None,
    decimal: Decimal = None,
    encoding: Encoding = None,
) -> None:
    """Solve a zero-sum matrix game. Rows maximise."""
    from ..files.games import read_game_with_notes
    from ..kit.tables.sheet import Dialect
    from .matrix import solve_and_emit

    if export and export.resolve() == file.resolve():
        raise InputError(
            f"--export would overwrite {file}, the file being read: choose another name"
        )
    game, notes = read_game_with_notes(
        file, Dialect(encoding, delimiter, decimal), header, row_labels
    )
    solve_and_emit(
        game, solver, exact, as_json, plot, export, rows_minimize=rows_minimize, notes=tuple(notes)
    )


def analyze(
    file: GameFile,
    weak: Annotated[
        bool, typer.Option("--weak", help="Remove weakly dominated actions too.")
    ] = False,
    as_json: Json = False,
    header: Header = None,
    row_labels: RowLabels = None,
    delimiter: Delimiter = None,
    decimal: Decimal = None,
    encoding: Encoding = None,
) -> None:
    """Show saddle points, dominance and all optimal strategies. Rows maximise."""
    from ..analysis import eliminate_dominated, optimal_strategies, security_levels
    from ..files.games import read_game_with_notes
    from ..kit.tables.sheet import Dialect
    from .matrix import describe

    game, notes = read_game_with_notes(
        file, Dialect(encoding, delimiter, decimal), header, row_labels
    )
    optimal = optimal_strategies(game)
    levels, dominance = security_levels(game), eliminate_dominated(game, weak=weak)
    data = {
        "value": optimal.value,
        "maximin": levels.maximin,
        "minimax": levels.minimax,
        "saddle_points": levels.saddle_points,
        "eliminations": [asdict(step) for step in dominance.steps],
        "unique": optimal.is_unique,
        "row_ranges": optimal.row_ranges,
        "column_ranges": optimal.column_ranges,
        "notes": notes,
    }
    report = [*describe(game), *notes, *levels.report(), *dominance.report(), *optimal.report()]
    emit(as_json, data, report)


def detect(
    file: Annotated[
        Path,
        typer.Argument(
            metavar="FILE",
            help="A table with the columns attack, reward and one per observation, "
            "and a row named benign.",
        ),
    ],
    miss_cost: Annotated[float, typer.Option(help="The cost of an attack that raises no alarm.")],
    false_alarm_cost: Annotated[
        float | None, typer.Option(help="The cost of a false alarm.")
    ] = None,
    max_false_alarm: Budget = None,
    solver: ExpandedSolver = None,
    plot: Plot = None,
    as_json: Json = False,
    delimiter: Delimiter = None,
    decimal: Decimal = None,
    encoding: Encoding = None,
) -> None:
    """Find the best alarm rule for a signalling problem of your own."""
    from ..files.attacks import read_attacks_with_notes
    from ..kit.tables.sheet import Dialect

    if (false_alarm_cost is None) == (max_false_alarm is None):
        raise InputError("give exactly one of --false-alarm-cost and --max-false-alarm")
    dialect = Dialect(encoding, delimiter, decimal)
    game, notes = read_attacks_with_notes(
        file, dialect, miss_cost, false_alarm_cost, max_false_alarm
    )
    solution = game.solve(solver)
    if plot:
        from ..kit.figures import save_figure
        from ..plots import detection_rule

        save_figure(detection_rule(solution), plot)
    data = {key: value for key, value in vars(solution).items() if key != "game"}
    data |= {"attacks": game.attack_labels, "observations": game.observation_labels, "notes": notes}
    data["always_alarms"] = max(0.0, 1 - game.benign.sum())
    heading = f"Read {len(game.rewards)} x {len(game.benign)} (attacks x observations)."
    emit(as_json, data, [heading, *notes, *solution.report()])


def list_plugins(as_json: Json = False) -> None:
    """List the installed commands and solvers, broken ones too."""
    found = []
    for plugin in plugins.installed("command") + plugins.installed("solver"):
        status = "ok"
        built_in = plugin.kind == "command" and plugin.name in BUILT_IN
        if built_in or plugins.by_name(plugin.kind)[plugin.name] is not plugin:
            status = "ignored: the name is taken"
        else:
            try:
                plugin.load()
            except GameToolkitError as error:
                status = str(error)
        found.append(
            {"kind": plugin.kind, "name": plugin.name, "package": plugin.package, "status": status}
        )
    table = Table(
        ["kind", "name", "package", "status"], [list(each.values()) for each in found], len(found)
    )
    emit(as_json, {"plugins": found}, [table])


BUILT_IN: dict[str, Callable[..., None]] = {
    "solve": solve,
    "analyze": analyze,
    "detect": detect,
    "plugins": list_plugins,
}
