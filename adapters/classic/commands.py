"""gametoolkit classic ..."""

from pathlib import Path
from typing import Annotated

import typer

from gametoolkit.kit.options import (
    Decimal,
    Delimiter,
    Encoding,
    Exact,
    Export,
    Json,
    Plot,
    Solver,
    emit,
    new_app,
)

app = new_app("Classic security games: coverage, Blotto, search, interdiction.")


@app.command()
def coverage(
    values: Annotated[str, typer.Argument(help="The targets' values, such as 10,6,3.")],
    guards: Annotated[int, typer.Option(help="How many targets can be guarded at once.")] = 1,
    solver: Solver = "native",
    exact: Exact = False,
    plot: Plot = None,
    export: Export = None,
    as_json: Json = False,
) -> None:
    """The attacker wins a target's value unless a guard is on it."""
    from gametoolkit.cli.matrix import solve_and_emit

    from . import matrices

    solve_and_emit(
        matrices.coverage(values.split(","), guards), solver, exact, as_json, plot, export
    )


@app.command()
def blotto(
    troops: Annotated[int, typer.Argument(help="The maximiser's troops.")],
    enemy_troops: Annotated[int, typer.Argument(help="The minimiser's troops.")],
    fields: Annotated[int, typer.Option(help="The number of battlefields.")] = 3,
    solver: Solver = "native",
    exact: Exact = False,
    plot: Plot = None,
    export: Export = None,
    as_json: Json = False,
) -> None:
    """Colonel Blotto: more troops on a field win it."""
    from gametoolkit.cli.matrix import solve_and_emit

    from . import matrices

    solve_and_emit(
        matrices.blotto(troops, enemy_troops, fields), solver, exact, as_json, plot, export
    )


@app.command()
def search(
    detection: Annotated[
        str, typer.Argument(help="The chance that a look in each place succeeds, such as 0.9,0.5.")
    ],
    looks: Annotated[int, typer.Option(help="How many looks the searcher has.")] = 1,
    solver: Solver = "native",
    exact: Exact = False,
    plot: Plot = None,
    export: Export = None,
    as_json: Json = False,
) -> None:
    """A searcher looks for a hider, and may overlook it."""
    from gametoolkit.cli.matrix import solve_and_emit

    from . import matrices

    solve_and_emit(
        matrices.search(detection.split(","), looks), solver, exact, as_json, plot, export
    )


@app.command()
def interdiction(
    file: Annotated[
        Path,
        typer.Argument(
            metavar="FILE", help="A table with the columns from, to and optionally detection."
        ),
    ],
    source: Annotated[str, typer.Option(help="Where the evader starts.")],
    target: Annotated[str, typer.Option(help="Where the evader must get to.")],
    inspectors: Annotated[int, typer.Option(help="How many edges can be watched at once.")] = 1,
    directed: Annotated[bool, typer.Option("--directed", help="Edges are one-way.")] = False,
    as_json: Json = False,
    delimiter: Delimiter = None,
    decimal: Decimal = None,
    encoding: Encoding = None,
) -> None:
    """Inspectors watch a network that an evader must cross."""
    from gametoolkit.kit.tables.sheet import Dialect

    from .edges import read_edges
    from .network import Interdiction

    graph, notes = read_edges(file, Dialect(encoding, delimiter, decimal), directed)
    solution = Interdiction(graph, source, target, inspectors).solve()
    data = vars(solution) | {
        "coverage": [
            {"edge": edge, "probability": share} for edge, share in solution.coverage.items()
        ],
        "routes": [
            {"edges": route, "probability": share} for route, share in solution.routes.items()
        ],
        "notes": notes,
    }
    heading = f"Nodes: {len(graph)}. Edges: {graph.size()}. The inspectors maximise."
    emit(as_json, data, [heading, *notes, *solution.report()])
