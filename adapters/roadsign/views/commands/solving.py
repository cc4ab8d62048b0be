"""The commands that find rules."""

import re
from dataclasses import asdict
from functools import partial
from pathlib import Path
from typing import Annotated, Any

import typer

from gametoolkit import InputError, kit
from gametoolkit.kit import ExpandedSolver, Plot, Result, Summary, Table, number_list, output_option

from .... import roadsign
from ...attackers.effort import CONFIDENCE, Effort
from .options import Fractions, LongWork, Method, Model, RealModel, Sampling
from .setting import Setting, Terms, by_block, parsed_weights

Output = Annotated[Path | None, output_option("--output", "Write the figures as CSV.")]


def solve(
    setting: Setting,
    method: Method,
    sampling: Sampling,
    work: LongWork,
    whole_symbol: Annotated[
        bool,
        typer.Option("--whole-symbol", help="Apply --max-false-alarm to a symbol, not to a block."),
    ] = False,
    confidence: Annotated[
        float, typer.Option(help="With --log: how sure the false-alarm promise is.")
    ] = CONFIDENCE,
    fractions: Fractions = False,
    save: Annotated[Path | None, output_option("--save", "Save the rule, for 'inspect'.")] = None,
    plot: Plot = None,
) -> Result:
    """Find the best alarm rule and its worst-case cost.

    With --log, the budget is for a whole read and is kept whatever the noise is.

    gametoolkit roadsign solve qr:2-M --noise 0.01 --weights 100,100,200,2 --save rule.json
    gametoolkit roadsign solve qr:3-H --log examples/reads.csv --weights 100,100,0,2 --max-false-alarm 0.01
    """  # noqa: E501
    from ...deploy.calibration import solve_on_evidence
    from ...solving import solve_against, two_sides
    from ...symbol import solve_blocks

    if fractions and (setting.log or whole_symbol):
        raise InputError("--log and --whole-symbol rest on floats, so they have no --fractions")
    games, proof = partial(setting.blocks, **asdict(sampling)), None
    with work.compute() as compute:
        effort = Effort(compute, method.tolerance, method.may_enumerate)
        sides = partial(two_sides, model=method.model, effort=effort, solver=method.solver)
        if fractions:
            exactly = roadsign.InFractions(setting.game(**asdict(sampling)), compute)
            proof = exactly.solve(method.model or "exact", solver=method.solver)
            solution = roadsign.SymbolSolution((proof.rounded,), (1,))
        elif setting.fit:
            solution = solve_on_evidence(games(), setting.fit, confidence, sides)
        else:
            solution = solve_blocks(
                games, lambda game: solve_against(*sides(game)), whole_symbol=whole_symbol
            )
    if plot:
        from ..photo_plots import fitted_counts
        from ..plots import equilibrium

        costliest = max(solution.blocks, key=lambda block: block.value)
        drawn = (
            fitted_counts(solution)
            if isinstance(solution, roadsign.Calibration)
            else equilibrium(costliest)
        )
        kit.save_figure(drawn, plot)
    if save:
        roadsign.Detector(solution).save(save)
    return proof or solution


def gap(
    setting: Setting,
    work: LongWork,
    model: RealModel = None,
    solver: ExpandedSolver = None,
    fractions: Fractions = False,
) -> Result:
    """Compare the paper's relaxed game with the real one.

    gametoolkit roadsign gap rs:7,3,8 --noise 0.05
    gametoolkit roadsign gap rs:6,2,5 --noise 2/5 --weights 100,10,200,100 --fractions
    """
    if fractions and model not in (None, "exact"):
        raise InputError("--fractions compares with the exact model: leave --model out")
    games = [game for game, _ in setting.blocks()]
    with work.compute() as compute:
        if fractions:
            return by_block([roadsign.InFractions(g, compute).gap(solver=solver) for g in games])
        results = [roadsign.gap(game, model, solver=solver, compute=compute) for game in games]
    return by_block(results)


def tradeoff(
    setting: Setting,
    work: LongWork,
    budgets: Annotated[
        str | None,
        typer.Option(
            help="False-alarm budgets, such as 0.001,0.01. Default: 0 to --max-false-alarm or 1."
        ),
    ] = None,
    model: Model = None,
    output: Output = None,
    plot: Plot = None,
) -> Result:
    """Trace false alarms against the worst-case cost of attacks.

    gametoolkit roadsign tradeoff qr:1-M --noise 0.01 --weights 100,100,0,2
    """
    most = setting.terms.max_false_alarm
    game = setting.game(max_false_alarm=1 if most is None else most)
    with work.compute() as compute:
        chosen = None if budgets is None else number_list("--budgets", budgets)
        points = roadsign.tradeoff(game, chosen, model, compute=compute)
    if most is not None and budgets is None:
        points = [point for point in points if point.budget < most]
        points += roadsign.tradeoff(game, [most], model)
    if plot:
        from ..plots import tradeoff_curve

        kit.save_figure(tradeoff_curve(points), plot)
    records = [asdict(point) for point in points]
    rows = _save_columns(records, ["budget", "false_alarm", "lower", "upper"], output)
    table = Table(["budget", "false-alarm rate", "cost at least", "cost at most"], rows, None)
    heading = f"{game.code.name}, noise {game.channel.noise}"
    return Summary([heading, table], {"code": game.code.name, "points": records})


def sweep(
    codes: Annotated[list[str], typer.Argument(metavar="CODE", help="One or more codes.")],
    noise: Annotated[list[str], typer.Option(help="Noise levels, such as 0.01,0.05,0.1.")],
    terms: Terms,
    work: LongWork,
    weights: Annotated[
        list[str] | None,
        typer.Option(
            metavar="G1,G2,G3,G4", help="Repeat it for more sets. 'paper' is the default set."
        ),
    ] = None,
    output: Output = None,
    plot: Plot = None,
) -> Result:
    """Measure the gap for codes x noise levels x weights.

    gametoolkit roadsign sweep rs:7,5,8 rs:7,3,8 --noise 0.01,0.05,0.1
    """
    from ...solution import value_text

    noises = re.findall(
        r"(?i)beta[:(][^,]*,[^,]*|[^,]+", ",".join(each.strip("[] ") for each in noise)
    )
    weight_sets = [parsed_weights(each) for each in weights or ["paper"]]
    with work.compute() as compute:
        results = roadsign.sweep(codes, noises, weight_sets, **asdict(terms), compute=compute)
    if plot:
        from ..plots import gaps

        kit.save_figure(gaps(results), plot)
    records = [result.as_dict() for result in results]
    names = ["miss_weight", "failure_weight", "false_alarm_weight", "edit_weight"]
    flat = [record | dict(zip(names, record["weights"], strict=True)) for record in records]
    figures = ["relaxed", "exact", "gap", "ratio", "relaxed_rule_cost", "exact_lower"]
    _save_columns(flat, ["code", "noise", *names, *figures, "tight", "method"], output)
    rows = [
        [
            record["code"],
            record["noise"],
            ",".join(f"{weight:g}" for weight in record["weights"]),
            result.relaxed.value,
            value_text(result.exact),
            result.ratio,
            record["method"],
        ]
        for record, result in zip(records, results, strict=True)
    ]
    headers = ["code", "noise", "weights", "relaxed", "real", "ratio", "method"]
    return Summary([Table(headers, rows, None)], {"rows": records})


def _save_columns(
    records: list[dict[str, Any]], columns: list[str], path: Path | None
) -> list[list[Any]]:
    rows = [[record[column] for column in columns] for record in records]
    if path:
        kit.write_table(path, Table(columns, rows))
    return rows
