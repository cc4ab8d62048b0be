"""The commands that find rules."""

from dataclasses import asdict
from functools import partial
from pathlib import Path
from typing import Annotated

import typer

from gametoolkit import InputError, kit
from gametoolkit.kit import (
    Plot,
    Result,
    Summary,
    Table,
    TableFile,
    number_list,
    output_option,
)

from .... import roadsign
from ...attackers.effort import CONFIDENCE, Effort
from .options import Fractions, LongWork, Method, Model, Sampling
from .setting import Setting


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
    sure_from: Annotated[
        str | None,
        typer.Option(
            metavar="J",
            help="Always alarm from J corrections on; 'auto' is the lowest that the budget allows.",
        ),
    ] = None,
    fractions: Fractions = False,
    save: Annotated[Path | None, output_option("--save", "Save the rule, for 'inspect'.")] = None,
    plot: Plot = None,
) -> Result:
    """Find the best alarm rule and its worst-case cost.

    With --log, the budget is for a whole read and is kept whatever the noise is.

    gametoolkit roadsign solve qr:2-M --noise 0.01 --weights 100,100,200,2 --save rule.json
    gametoolkit roadsign solve qr:3-H --log examples/reads.csv --max-false-alarm 0.02 --sure-from auto
    """  # noqa: E501
    from ...deploy.calibration import solve_on_evidence
    from ...solving import solve_against, two_sides
    from ...symbol import solve_blocks

    if fractions and (setting.log or whole_symbol or sure_from):
        raise InputError(
            "--log, --whole-symbol and --sure-from rest on floats, so they have no --fractions"
        )
    games, proof = partial(setting.blocks, **asdict(sampling)), None
    with work.compute() as compute:
        effort = Effort(compute, method.tolerance, method.may_enumerate)
        sides = partial(two_sides, model=method.model, effort=effort, solver=method.solver)
        if fractions:
            exactly = roadsign.InFractions(setting.game(**asdict(sampling)), compute)
            proof = exactly.solve(method.model or "exact", solver=method.solver)
            solution = roadsign.SymbolSolution((proof.rounded,), (1,))
        elif setting.fit:
            solution = solve_on_evidence(games(), setting.fit, confidence, sides, sure_from)
        else:

            def solve_one(game: roadsign.RoadSignGame) -> roadsign.RoadSignSolution:
                attacker, defender = sides(game)
                return solve_against(attacker, defender.surely_from(sure_from))

            solution = solve_blocks(games, solve_one, whole_symbol=whole_symbol)
    if sure_from:
        kit.note("The rule is the best of those that --sure-from allows.", warn=False)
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


def tradeoff(
    setting: Setting,
    work: LongWork,
    budgets: Annotated[
        str | None,
        typer.Option(
            help="False-alarm budgets, such as 0.001,0.01. Default: the curve's corners, from 0 "
            "to --max-false-alarm or 1."
        ),
    ] = None,
    model: Model = None,
    output: TableFile = None,
    plot: Plot = None,
) -> Result:
    """Trace false alarms against the worst-case cost of attacks.

    gametoolkit roadsign tradeoff qr:1-M --noise 0.01 --weights 100,100,0,2
    """
    from ...studies.typesetting import code_formula

    most = 1 if setting.terms.max_false_alarm is None else setting.terms.max_false_alarm
    game = setting.game(max_false_alarm=most)
    with work.compute() as compute:
        chosen = None if budgets is None else number_list("--budgets", budgets)
        points = roadsign.tradeoff(game, chosen, model, up_to=most, compute=compute)
    rows = [[point.budget, point.false_alarm, point.lower, point.upper] for point in points]
    costs = ["cost at least", "cost at most"]
    name = f"{game.code.name}, noise {game.channel.noise}"
    caption = [
        "Worst-case cost for each budget: ",
        code_formula(game.code),
        f", noise {game.channel.noise}.",
    ]
    table = Table(["budget", "false-alarm rate", *costs], rows, None, costs, caption)
    if output:
        kit.write_table(output, Table(["budget", "false_alarm", "lower", "upper"], rows), table)
    if plot:
        from ..study_plots import tradeoff_curve

        kit.save_figure(tradeoff_curve(points, game=game), plot)
    first, last = (pick(points, key=lambda point: point.budget) for pick in (min, max))
    heading = (
        f"The worst-case cost is {first.upper:,.6g} at a budget of {first.budget:g}, and "
        f"{last.upper:,.6g} at {last.budget:g} ({name})."
    )
    heading += " It runs straight from each row to the next." * (budgets is None)
    return Summary([heading, table], {"code": game.code.name, "points": [*map(asdict, points)]})
