"""The commands that find rules."""

from dataclasses import asdict
from pathlib import Path
from typing import Annotated, Any

import typer

from gametoolkit.kit.options import (
    Budget,
    ExpandedSolver,
    Json,
    Plot,
    emit,
    number_list,
    output_option,
)
from gametoolkit.kit.reports import Table

from . import options
from .options import (
    MAX_SECONDS,
    AttackPrior,
    Code,
    MaxSeconds,
    Model,
    Noise,
    Radius,
    RealModel,
    Scheduler,
    Seed,
    Trials,
    Weights,
)

Output = Annotated[Path | None, output_option("--output", "Write the figures as CSV.")]


def solve(
    code: Code,
    noise: Noise,
    weights: Weights = None,
    model: Model = None,
    solver: ExpandedSolver = None,
    radius: Radius = None,
    max_false_alarm: Budget = None,
    attack_prior: AttackPrior = None,
    tolerance: Annotated[
        float, typer.Option(help="Tighten a certified interval to this relative width.")
    ] = 1e-7,
    may_enumerate: Annotated[
        bool,
        typer.Option(
            "--enumerate/--no-enumerate", help="Let a wide interval fall back to enumeration."
        ),
    ] = True,
    trials: Trials = None,
    seed: Seed = 0,
    save: Annotated[Path | None, output_option("--save", "Save the rule, for 'inspect'.")] = None,
    plot: Plot = None,
    as_json: Json = False,
    max_seconds: MaxSeconds = MAX_SECONDS,
    scheduler: Scheduler = None,
) -> None:
    """Find the best alarm rule and its worst-case cost."""
    from ... import solving as models
    from ...deploy.detector import Detector
    from ...symbol import SymbolSolution

    settings = {"radius": radius, "max_false_alarm": max_false_alarm, "attack_prior": attack_prior}
    games, counts = zip(
        *options.block_games(code, noise, weights, trials=trials, seed=seed, **settings),
        strict=True,
    )
    with options.computing(max_seconds, scheduler) as compute:
        blocks = tuple(
            models.solve(
                game,
                model,
                solver=solver,
                tolerance=tolerance,
                may_enumerate=may_enumerate,
                compute=compute,
            )
            for game in games
        )
    solution = SymbolSolution(blocks, counts)
    if plot:
        from gametoolkit.kit.figures import save_figure

        from ..plots import equilibrium

        save_figure(equilibrium(max(blocks, key=lambda block: block.value)), plot)
    if save:
        Detector(solution).save(save)
    emit(as_json, solution.as_dict(), solution.report())


def gap(
    code: Code,
    noise: Noise,
    weights: Weights = None,
    solver: ExpandedSolver = None,
    model: RealModel = None,
    radius: Radius = None,
    max_false_alarm: Budget = None,
    attack_prior: AttackPrior = None,
    as_json: Json = False,
    max_seconds: MaxSeconds = MAX_SECONDS,
    scheduler: Scheduler = None,
) -> None:
    """Compare the paper's relaxed game with the real one."""
    from ...studies import gap as comparison

    settings = {"radius": radius, "max_false_alarm": max_false_alarm, "attack_prior": attack_prior}
    games = options.block_games(code, noise, weights, **settings)
    with options.computing(max_seconds, scheduler) as compute:
        results = [comparison.gap(game, model, solver=solver, compute=compute) for game, _ in games]
    data = options.by_block([result.as_dict() for result in results])
    emit(as_json, data, [part for result in results for part in result.report()])


def tradeoff(
    code: Code,
    noise: Noise,
    weights: Weights = None,
    budgets: Annotated[
        str | None, typer.Option(help="False-alarm budgets, such as 0.001,0.01,0.1.")
    ] = None,
    model: Model = None,
    radius: Radius = None,
    output: Output = None,
    plot: Plot = None,
    as_json: Json = False,
    max_seconds: MaxSeconds = MAX_SECONDS,
) -> None:
    """Trace false alarms against the worst-case cost of attacks."""
    from ... import solving as models

    game = options.one_game(code, noise, weights, radius=radius, max_false_alarm=1)
    with options.computing(max_seconds) as compute:
        chosen = None if budgets is None else number_list("--budgets", budgets)
        points = models.tradeoff(game, chosen, model, compute=compute)
    if plot:
        from gametoolkit.kit.figures import save_figure

        from ..plots import tradeoff_curve

        save_figure(tradeoff_curve(points), plot)
    records = [asdict(point) for point in points]
    rows = _save_columns(records, ["budget", "false_alarm", "lower", "upper"], output)
    table = Table(["budget", "false-alarm rate", "cost at least", "cost at most"], rows, len(rows))
    emit(
        as_json,
        {"code": game.code.name, "points": records},
        [f"{game.code.name}, noise {noise:g}", table],
    )


def sweep(
    codes: Annotated[list[str], typer.Argument(metavar="CODE", help="One or more codes.")],
    noise: Annotated[list[str], typer.Option(help="Noise levels, such as 0.01,0.05,0.1.")],
    weights: Annotated[
        list[str] | None,
        typer.Option(
            metavar="G1,G2,G3,G4", help="Repeat it for more sets. 'paper' is the default set."
        ),
    ] = None,
    output: Output = None,
    plot: Plot = None,
    as_json: Json = False,
    max_seconds: MaxSeconds = MAX_SECONDS,
    scheduler: Scheduler = None,
) -> None:
    """Measure the gap for codes x noise levels x weights."""
    from ...studies import gap as comparison

    noises = number_list("--noise", ",".join(noise))
    weight_sets = [options.parsed_weights(each) for each in weights or ["paper"]]
    with options.computing(max_seconds, scheduler) as compute:
        results = comparison.sweep(codes, noises, weight_sets, compute=compute)
    if plot:
        from gametoolkit.kit.figures import save_figure

        from ..plots import gaps

        save_figure(gaps(results), plot)
    records = [result.as_dict() for result in results]
    names = ["miss_weight", "failure_weight", "false_alarm_weight", "edit_weight"]
    flat = [record | dict(zip(names, record["weights"], strict=True)) for record in records]
    figures = [
        "relaxed",
        "exact",
        "gap",
        "ratio",
        "relaxed_rule_cost",
        "exact_lower",
        "tight",
        "method",
    ]
    _save_columns(flat, ["code", "noise", *names, *figures], output)
    rows = [
        [
            record["code"],
            record["noise"],
            ",".join(f"{weight:g}" for weight in record["weights"]),
            result.relaxed.value,
            result.exact._value_text(),
            result.ratio,
            record["method"],
        ]
        for record, result in zip(records, results, strict=True)
    ]
    headers = ["code", "noise", "weights", "relaxed", "real", "ratio", "method"]
    emit(as_json, {"rows": records}, [Table(headers, rows, len(rows))])


def _save_columns(
    records: list[dict[str, Any]], columns: list[str], path: Path | None
) -> list[list[Any]]:
    from gametoolkit.kit.tables.sheet import format_csv
    from gametoolkit.kit.text import write_atomically

    rows = [[record[column] for column in columns] for record in records]
    if path:
        write_atomically(path, format_csv([columns, *rows]))
    return rows
