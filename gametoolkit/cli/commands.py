"""The commands that need no adapter."""

from collections.abc import Callable
from dataclasses import asdict, dataclass
from pathlib import Path
from typing import TYPE_CHECKING, Annotated, Any

import typer

from .. import plugins
from ..errors import GameToolkitError, InputError
from ..kit.options import Budget, ExpandedSolver, Plot
from ..kit.reports import Result, Summary, Table
from ..kit.tables.dialect import Dialect
from .matrix import Exact, MatrixOptions, describe

if TYPE_CHECKING:
    from ..game import MatrixGame


def _switch(flag: str, explanation: str) -> Any:
    return typer.Option(f"--{flag}/--no-{flag}", help=explanation, show_default=False)


Margins = Annotated[
    bool | None, _switch("margins", "Whether last lines that add up the others are only totals.")
]


@dataclass(frozen=True)
class GameFile:
    """Reading the file."""

    file: Annotated[
        Path,
        typer.Argument(metavar="FILE", help="CSV, a workbook, Markdown, a matrix literal or .nfg."),
    ]
    dialect: Dialect
    header: Annotated[bool | None, _switch("header", "Whether the first row holds labels.")] = None
    row_labels: Annotated[
        bool | None, _switch("row-labels", "Whether the first column holds labels.")
    ] = None
    margins: Margins = None
    long: Annotated[
        bool | None, _switch("long", "Whether each row is a pair of actions and its payoff.")
    ] = None

    def read(self) -> "MatrixGame":
        from ..files.games import read_game

        hints = asdict(self)
        return read_game(hints.pop("file"), **hints.pop("dialect"), **hints)


def solve(
    source: GameFile,
    options: MatrixOptions,
    rows_minimize: Annotated[
        bool, typer.Option("--rows-minimize", help="The entries are the row player's losses.")
    ] = False,
) -> Result:
    """Solve a zero-sum matrix game. Rows maximise.

    gametoolkit solve examples/patrol.csv --exact
    """
    return options.solve(source.read(), rows_minimize=rows_minimize)


def analyze(
    source: GameFile,
    weak: Annotated[
        bool, typer.Option("--weak", help="Remove weakly dominated actions too.")
    ] = False,
    plot: Plot = None,
) -> Result:
    """Show saddle points, dominance and all optimal strategies. Rows maximise.

    gametoolkit analyze examples/patrol.csv
    """
    from ..analysis import eliminate_dominated, optimal_strategies, security_levels

    game = source.read()
    optimal = optimal_strategies(game)
    levels, dominance = security_levels(game), eliminate_dominated(game, weak=weak)
    if plot:
        from ..kit.figures import save_figure
        from ..plots import strategy_ranges

        save_figure(strategy_ranges(optimal), plot)
    data = {
        "maximin": levels.maximin,
        "minimax": levels.minimax,
        "saddle_points": levels.saddle_points,
        "eliminations": dominance.steps,
        "unique": optimal.is_unique,
    }
    return Summary([*describe(game), levels, dominance, optimal], optimal.as_dict() | data)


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
    dialect: Dialect,
    false_alarm_cost: Annotated[
        float | None, typer.Option(help="The cost of a false alarm.")
    ] = None,
    max_false_alarm: Budget = None,
    rising: Annotated[
        bool, typer.Option("--rising", help="Allow only rules that never fall from left to right.")
    ] = False,
    margins: Margins = None,
    solver: ExpandedSolver = None,
    exact: Exact = False,
    plot: Plot = None,
) -> Result:
    """Find the best alarm rule for a signalling problem of your own.

    gametoolkit detect examples/intrusion.csv --miss-cost 100 --max-false-alarm 0.01
    """
    from ..files.attacks import read_detection_game

    if (false_alarm_cost is None) == (max_false_alarm is None):
        raise InputError("give exactly one of --false-alarm-cost and --max-false-alarm")
    game = read_detection_game(
        file,
        miss_cost=miss_cost,
        false_alarm_cost=false_alarm_cost,
        max_false_alarm=max_false_alarm,
        rising=rising,
        margins=margins,
        **asdict(dialect),
    )
    solution = game.solve(solver, exact=exact)
    if plot:
        from ..kit.figures import save_figure
        from ..plots import detection_rule

        save_figure(detection_rule(solution), plot)
    heading = f"Read {len(game.rewards)} x {len(game.benign)} (attacks x observations)."
    return Summary([heading, solution], solution.as_dict())


def list_plugins() -> Result:
    """List the installed commands and solvers, broken ones too.

    gametoolkit plugins
    """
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
        found.append([plugin.kind, plugin.name, plugin.package, status])
    table = Table(["kind", "name", "package", "status"], found, max_rows=None)
    return Summary([table], {"plugins": table.as_dict()["rows"]})


BUILT_IN: dict[str, Callable[..., Result]] = {
    "solve": solve,
    "analyze": analyze,
    "detect": detect,
    "plugins": list_plugins,
}
