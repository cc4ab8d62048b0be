"""The commands that look inside a code or at the paper."""

from pathlib import Path
from typing import Annotated

import typer

from gametoolkit import InputError
from gametoolkit.kit.options import ExpandedSolver, Json, Plot, emit, output_option
from gametoolkit.kit.reports import Report, Table

from . import options
from .options import MAX_SECONDS, Code, MaxSeconds, Noise, Radius, Scheduler, Seed, Trials, Weights


def classes(
    code: Code,
    engine: Annotated[
        str | None, typer.Option(help="recurrence or agreement. Default: the faster.")
    ] = None,
    as_json: Json = False,
    max_seconds: MaxSeconds = MAX_SECONDS,
    scheduler: Scheduler = None,
) -> None:
    """List the classes of words that an attacker can craft."""
    from ....codes.classes.search import class_table
    from ....codes.families.specs import load_code
    from ....codes.linear import LinearCode

    loaded = load_code(code)
    with options.computing(max_seconds, scheduler) as compute:
        table = class_table(loaded, compute, engine=engine)
    data = {
        "code": loaded.name,
        "length": loaded.length,
        "distance": loaded.distance,
        "covering_radius": table.covering_radius,
    }
    facts, unit = f"n = {loaded.length}, d = {loaded.distance}", "words"
    if isinstance(loaded, LinearCode):
        data |= {"dimension": loaded.dimension, "dual_distance": loaded.dual_distance}
        facts, unit = (
            f"{facts}, k = {loaded.dimension}, dual distance {loaded.dual_distance}",
            "cosets",
        )
    data["classes"] = [vars(each) for each in table] if as_json else []
    heading = (
        f"{loaded.name} ({facts}): {len(table):,} classes of {table.cosets.sum():,} {unit}; "
        f"covering radius {table.covering_radius}."
    )
    emit(as_json, data, [heading, *table.report()])


def assumptions(
    code: Code,
    as_json: Json = False,
    max_seconds: MaxSeconds = MAX_SECONDS,
    scheduler: Scheduler = None,
) -> None:
    """Check the relaxation's assumptions on a code."""
    from ...studies.assumptions import check_assumptions

    with options.computing(max_seconds, scheduler) as compute:
        found = check_assumptions(code, compute)
    missing = [{"class": index, "distances": gaps} for index, gaps in found.missing.items()]
    emit(as_json, vars(found) | {"code": found.code.name, "missing": missing}, found.report())


def graph(
    code: Code,
    noise: Annotated[
        float | None, typer.Option(help="Mark the equilibrium attacks at this noise.")
    ] = None,
    weights: Weights = None,
    plot: Plot = None,
    as_json: Json = False,
) -> None:
    """Show which classes a single symbol edit connects."""
    from ....codes.classes.graph import class_graph
    from ....codes.families.specs import load_code
    from ...attackers.base import class_shares
    from ...solving import solve

    if weights and noise is None:
        raise InputError("--weights needs --noise")
    drawn = class_graph(loaded := load_code(code))
    solution = None if noise is None else solve(options.one_game(loaded, noise, weights), "exact")
    if plot:
        from gametoolkit.kit.figures import save_figure

        from .. import plots

        save_figure(plots.class_graph(drawn, solution), plot)
    shares = class_shares(solution.attacks if solution else ())
    nodes = [
        node | {"attacked": shares.get(node["distances"], 0.0)}
        for _, node in drawn.nodes(data=True)
    ]
    rows = [
        [
            index,
            node["nearest"],
            node["cosets"],
            node["attacked"] or None,
            " ".join(map(str, sorted(drawn[index]))),
        ]
        for index, node in enumerate(nodes)
    ]
    report: Report = [
        f"{loaded.name}: {len(drawn):,} classes and {drawn.size():,} edges.",
        Table(["class", "distance", "cosets", "attacked", "one edit away"], rows),
    ]
    emit(as_json, {"code": loaded.name, "classes": nodes, "edges": sorted(drawn.edges)}, report)


def tables(
    figures: Annotated[
        Path | None,
        typer.Option(
            "--figures", "--plot", metavar="FOLDER", help="Draw the paper's three figures there."
        ),
    ] = None,
    solver: ExpandedSolver = None,
    trials: Trials = None,
    seed: Seed = 0,
    as_json: Json = False,
) -> None:
    """Recompute the paper's Tables I to V, and draw its figures."""
    from ...studies.paper import paper_tables

    result, written = paper_tables(solver, trials=trials, seed=seed), []
    if figures:
        from gametoolkit.kit.figures import save_figure

        from ..plots import paper_figures

        try:
            figures.mkdir(parents=True, exist_ok=True)
        except OSError as error:
            raise InputError(f"cannot make the folder {figures}: {error.strerror}") from None
        for name, figure in paper_figures(result).items():
            written.append(figures / f"{name}.png")
            save_figure(figure, written[-1])
    closing = (
        f"Drew {', '.join(map(str, written))}."
        if written
        else "Add --figures FOLDER to draw the paper's figures."
    )
    emit(
        as_json,
        {"sizes": result.sizes, "rows": result.rows, "figures": written},
        [*result.report(), closing],
    )


def export(
    code: Code,
    noise: Noise,
    output: Annotated[Path, output_option("--output", "Where to write Ξ (.csv, .tsv or .nfg).")],
    weights: Weights = None,
    model: Annotated[str, typer.Option(help="relaxed or exact.")] = "relaxed",
    radius: Radius = None,
    as_json: Json = False,
    max_seconds: MaxSeconds = MAX_SECONDS,
) -> None:
    """Write the matrix Ξ for another tool."""
    from gametoolkit import write_game

    from ...attackers.exact import quotient_game
    from ...attackers.relaxed import Relaxation

    if model not in ("relaxed", "exact"):
        raise InputError(f"only the models relaxed and exact have a matrix Ξ, not {model!r}")
    game = options.one_game(code, noise, weights, radius=radius)
    with options.computing(max_seconds) as compute:
        detection = (
            Relaxation(game).detection_game()
            if model == "relaxed"
            else quotient_game(game, compute)
        )
    matrix = detection.matrix_game()
    matrix.title = f"{model} game of {game!r}"
    write_game(matrix, output)
    rows, columns = matrix.shape
    said = f"Wrote the {model} Ξ to {output}: {rows} attacks (rows, maximising) x {columns} rules."
    emit(as_json, {"output": output, "model": model, "shape": matrix.shape}, [said])
