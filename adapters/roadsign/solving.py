"""Solve a road-sign game in any of the three models."""

from collections.abc import Iterable
from dataclasses import dataclass
from typing import Any

import numpy as np

from gametoolkit import InputError
from gametoolkit.kit import probabilities, read_only, real
from gametoolkit.solvers import load_solver

from ..codes.codebook import Codebook
from ..codes.compute import Compute
from .attackers.base import Model, Outcome
from .attackers.certified import CertifiedModel, exact_model
from .attackers.effort import TOLERANCE
from .attackers.holes import without_holes
from .attackers.relaxed import RelaxedModel
from .attackers.rounding import ROUNDING, is_tight
from .game import RoadSignGame
from .solution import RoadSignSolution, Threshold


@dataclass(frozen=True)
class TradeoffPoint:
    """Within `budget`, `rule` holds the attacker to `upper`; no rule does better than `lower`."""

    budget: float
    false_alarm: float
    lower: float
    upper: float
    rule: tuple[float, ...]


def solve(
    game: RoadSignGame,
    model: str | None = None,
    *,
    solver: str | None = None,
    tolerance: float = TOLERANCE,
    may_enumerate: bool = True,
    compute: Compute | None = None,
) -> RoadSignSolution:
    """Find the best rule against the "certified", "exact" or "relaxed" attacker.

    The default is "certified", or "exact" for a codebook. `solver` hands Ξ to a matrix-game
    solver in place of the compact LP. The certified model tightens its interval to the relative
    `tolerance`, in the end by enumeration if that is cheap and `may_enumerate`.
    """
    if solver is not None:
        load_solver(solver)  # a wrong name should not wait for an enumeration
    name = model_name(game, model)
    return solve_in(
        build_model(game, name, compute, tolerance, may_enumerate), name, solver, tolerance
    )


def rule_cost(
    game: RoadSignGame, rule: Any, model: str | None = None, *, compute: Compute | None = None
) -> tuple[float, float]:
    """Lower and upper bounds on the worst-case cost of any rule; equal unless "certified"."""
    rule = probabilities("the rule", rule, game.radius + 1)
    return cost_in(build_model(game, model_name(game, model), compute), rule)


def tradeoff(
    game: RoadSignGame,
    budgets: Iterable[float] | None = None,
    model: str | None = None,
    *,
    compute: Compute | None = None,
) -> list[TradeoffPoint]:
    """The worst-case cost of attacks for each false-alarm budget. γ3 plays no part."""
    if budgets is None:
        least = max(1e-9, game.benign[game.benign > 0].min(initial=1) / 10)
        budgets = [0.0, *np.geomspace(least, 1, 16).tolist()]
    games = [game._with_budget(budget) for budget in budgets]
    attacker, points = build_model(game, model_name(game, model), compute), []
    for budgeted in games:
        found = _outcome(attacker, budgeted, None, TOLERANCE)
        spent, rule = budgeted._false_alarm(found.rule), tuple(found.rule.tolist())
        points.append(
            TradeoffPoint(budgeted.max_false_alarm or 0.0, spent, found.lower, found.upper, rule)
        )
    return points


def model_name(game: RoadSignGame, model: str | None) -> str:
    if not isinstance(game, RoadSignGame):
        raise InputError(f"expected a RoadSignGame, not {game!r:.40}")
    if model not in (None, "certified", "exact", "relaxed"):
        raise InputError(f"the model must be certified, exact or relaxed, not {model!r}")
    return model or ("exact" if isinstance(game.code, Codebook) else "certified")


def build_model(
    game: RoadSignGame,
    name: str,
    compute: Compute | None,
    tolerance: float = TOLERANCE,
    may_enumerate: bool = True,
) -> Model:
    tolerance, compute = real("tolerance", tolerance, 0, 1), compute or Compute()
    if name == "certified":
        return CertifiedModel(game, compute, tolerance, may_enumerate)
    return RelaxedModel(game) if name == "relaxed" else exact_model(game, compute)


def cost_in(model: Model, rule: Any) -> tuple[float, float]:
    lower, upper = model.attack_bounds(rule)
    alarms = model.game._false_alarm_term(rule)
    rounding = ROUNDING * alarms if isinstance(model, CertifiedModel) else 0
    return lower + alarms - rounding, upper + alarms + rounding


def _outcome(model: Model, game: RoadSignGame, solver: str | None, tolerance: float) -> Outcome:
    outcome = model.solve(game, solver)
    is_the_papers = isinstance(model, RelaxedModel)
    return outcome if is_the_papers else without_holes(model, game, outcome, tolerance)


def solve_in(
    model: Model, name: str, solver: str | None, tolerance: float = TOLERANCE
) -> RoadSignSolution:
    game = model.game
    outcome = _outcome(model, game, solver, tolerance)
    counts = np.arange(game.radius + 1)
    no_detector = cost_in(model, np.zeros(len(counts)))
    thresholds = []
    if isinstance(game.code, Codebook):  # marker libraries take a threshold, not a random rule
        for accept in range(-1, game.radius + 1):
            rule = (counts > accept).astype(float)
            cost = cost_in(model, rule) if rule.any() else no_detector
            thresholds.append(Threshold(accept, cost[1], float(game.benign @ rule)))
    return RoadSignSolution(
        value=outcome.upper,
        lower=outcome.lower,
        upper=outcome.upper,
        tight=outcome.method != "bounds" or is_tight(game, outcome.lower, outcome.upper, tolerance),
        rule=read_only(outcome.rule),
        false_alarm=game._false_alarm(outcome.rule),
        no_detector_cost=no_detector[1],
        no_detector_lower=no_detector[0],
        attacks=outcome.attacks,
        thresholds=tuple(thresholds),
        model=name,
        method=outcome.method,
        solver=solver or "compact LP",
        game=game,
    )
