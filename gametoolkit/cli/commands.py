"""The commands that need no adapter."""

from collections.abc import Callable
from dataclasses import asdict, dataclass
from pathlib import Path
from typing import TYPE_CHECKING, Annotated, Any

import typer

from .. import plugins
from ..errors import GameToolkitError, LimitError
from ..output.reports import Result, Summary, Table
from ..tables.columns.roles import ColumnOption, column_choices
from ..tables.dialect import Dialect
from .detecting import detect, inspect
from .matrix import Margins, MatrixOptions, describe, switch
from .options import Plot

if TYPE_CHECKING:
    from ..game import MatrixGame


@dataclass(frozen=True)
class GameFile:
    """Reading the file."""

    file: Annotated[
        Path,
        typer.Argument(metavar="FILE", help="CSV, a workbook, Markdown, a matrix literal or .nfg."),
    ]
    dialect: Dialect
    header: Annotated[bool | None, switch("header", "Whether the first row holds labels.")] = None
    row_labels: Annotated[
        bool | None, switch("row-labels", "Whether the first column holds labels.")
    ] = None
    margins: Margins = None
    long: Annotated[
        bool | None, switch("long", "Whether each row is a pair of actions and its payoff.")
    ] = None
    payoff: Annotated[
        str | None, typer.Option(metavar="COLUMN", help="Short for --column payoff=COLUMN.")
    ] = None
    columns: ColumnOption = None

    def read(self) -> "MatrixGame":
        from ..files.games import read_game

        hints = asdict(self)
        columns = column_choices(hints.pop("columns"))
        return read_game(hints.pop("file"), columns=columns, **hints.pop("dialect"), **hints)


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


Mix = Annotated[
    str | None,
    typer.Option(metavar="P1,P2,...", help="Say what this mix guarantees, as in 1/2,1/2."),
]


def analyze(
    source: GameFile,
    weak: Annotated[
        bool, typer.Option("--weak", help="Remove weakly dominated actions too.")
    ] = False,
    row_strategy: Mix = None,
    column_strategy: Mix = None,
    plot: Plot = None,
) -> Result:
    """Show saddle points, dominance and all optimal strategies. Rows maximise.

    gametoolkit analyze examples/patrol.csv
    """
    from ..analysis import eliminate_dominated, guarantee, optimal_strategies, security_levels

    game = source.read()
    judged, data = [], dict[str, Any]()
    for side, mix in (("row", row_strategy), ("column", column_strategy)):
        if mix is not None:
            judged.append(found := guarantee(game, mix.strip("()[] ").split(","), f"{side}s"))
            data[f"{side}_guarantee"], data[f"{side}_shortfall"] = found.payoff, found.shortfall
            data[f"best_replies_to_{side}s"] = found.best_replies
    try:
        optimal = optimal_strategies(game)
    except LimitError as error:
        if not judged:
            raise
        return Summary([*judged, f"No more is shown: {error}."], data)
    levels, dominance = security_levels(game), eliminate_dominated(game, weak=weak)
    if plot:
        from ..output.figures import save_figure
        from ..plots import strategy_ranges

        save_figure(strategy_ranges(optimal), plot)
    data |= {
        "maximin": levels.maximin,
        "minimax": levels.minimax,
        "saddle_points": levels.saddle_points,
        "eliminations": dominance.steps,
        "unique": optimal.is_unique,
    }
    return Summary([*describe(game), *judged, levels, dominance, optimal], optimal.as_dict() | data)


def list_plugins() -> Result:
    """List the installed commands and solvers, broken ones too.

    gametoolkit plugins
    """
    from .. import solvers

    found = []
    for plugin in plugins.installed("command") + plugins.installed("solver"):
        status = "ok"
        built_in = plugin.kind == "command" and plugin.name in BUILT_IN
        if built_in or plugins.by_name(plugin.kind)[plugin.name] is not plugin:
            status = "ignored: the name is taken"
        else:
            try:
                plugin.load()
                if plugin.kind == "solver" and plugin.is_ours:  # these load their library late
                    solvers.solve([[0]], plugin.name)
            except GameToolkitError as error:
                status = str(error)
        found.append([plugin.kind, plugin.name, plugin.package, status])
    table = Table(["kind", "name", "package", "status"], found, max_rows=None)
    return Summary([table], {"plugins": table.as_dict()["rows"]})


BUILT_IN: dict[str, Callable[..., Result]] = {
    "solve": solve,
    "analyze": analyze,
    "detect": detect,
    "inspect": inspect,
    "plugins": list_plugins,
}
