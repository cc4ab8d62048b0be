"""Solve a road-sign game in any of the three models."""

from contextlib import suppress
from dataclasses import replace
from typing import Any

import numpy as np

import gametoolkit
from gametoolkit import InputError, SolverError
from gametoolkit.kit import Floats, is_clearly_fewer, probabilities, read_only, real

from ..codes.compute import Compute
from .attackers.base import Attacker, Outcome
from .attackers.certified import CertifiedAttacker
from .attackers.effort import TOLERANCE, Effort
from .attackers.kinds import kind_of
from .attackers.relaxed import RelaxedAttacker
from .defender import Defender
from .game import RoadSignGame
from .solution import RisingRule, RoadSignSolution, Threshold

# The core checks a solve to this relative gap, so costs that are closer cannot be told apart.
_SAME_COST = 1e-9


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

    The default is "certified", or "exact" for a short codebook. `solver` hands Ξ to a matrix-game
    solver in place of the compact LP. The certified model tightens its interval to the relative
    `tolerance`, in the end by enumeration if that is cheap and `may_enumerate`.

    >>> best = solve(RoadSignGame("rs:7,3,8", 0.05, (100, 100, 200, 10)))
    >>> round(best.value, 2), best.rule.round(2).tolist()
    (151.26, [0.0, 0.0, 0.39])
    """
    effort = Effort(compute or Compute(), tolerance, may_enumerate)
    return solve_against(*two_sides(game, model, effort, solver))


def rule_cost(
    game: RoadSignGame, rule: Any, model: str | None = None, *, compute: Compute | None = None
) -> tuple[float, float]:
    """Lower and upper bounds on the worst-case cost of any rule; equal unless "certified".

    >>> lower, upper = rule_cost(RoadSignGame("rs:7,3,8", 0.05, (100, 100, 200, 10)), [0, 0, 1])
    >>> round(upper, 2)
    153.78
    """
    attacker = new_attacker(game, model, Effort(compute or Compute()))
    return attacker.cost_bounds(Defender.of(game), probabilities("the rule", rule, game.radius + 1))


def two_sides(
    game: RoadSignGame, model: str | None, effort: Effort, solver: str | None = None
) -> tuple[Attacker, Defender]:
    real("tolerance", effort.tolerance, 0, 1)
    if solver is not None:
        gametoolkit.solve([[0]], solver)  # a wrong name should not wait for an enumeration
    return new_attacker(game, model, effort), Defender.of(game, solver)


def new_attacker(game: RoadSignGame, model: str | None, effort: Effort) -> Attacker:
    kind = kind_of(game)
    match kind.default_model if model is None else model:
        case "certified":
            return CertifiedAttacker(game, effort, kind)
        case "exact":
            return kind.exact(effort)
        case "relaxed":
            return RelaxedAttacker(game, effort)
    raise InputError(f"the model must be certified, exact or relaxed, not {model!r}")


def solve_against(attacker: Attacker, defender: Defender) -> RoadSignSolution:
    return solution_of(attacker, defender, attacker.meet(defender))


def solution_of(
    attacker: Attacker, defender: Defender, outcome: Outcome, observed: Floats | None = None
) -> RoadSignSolution:
    """False-alarm rates are on the `observed` shares, if the defender's are only a bound."""

    def false_alarm(rule: Floats) -> float:
        return defender.false_alarm(rule) if observed is None else float(observed @ rule)

    game = attacker.game
    counts = np.arange(game.radius + 1)
    free = replace(defender, sure_from=None)
    no_detector = attacker.cost_bounds(free, np.zeros(len(counts)))
    thresholds = []
    if kind_of(game).prices_thresholds:
        for accept in range(-1, game.radius + 1):
            rule = (counts > accept).astype(float)
            cost = attacker.cost_bounds(free, rule) if rule.any() else no_detector
            thresholds.append(Threshold(accept, cost[1], float(defender.benign @ rule)))
    tolerance = attacker.effort.tolerance if outcome.method == "bounds" else TOLERANCE
    meets = defender.rounding.is_tight(outcome.lower, outcome.upper, tolerance)
    return RoadSignSolution(
        value=outcome.upper,
        lower=outcome.lower,
        upper=outcome.upper,
        tight=meets or outcome.method == "relaxation",
        rule=read_only(outcome.rule),
        false_alarm=false_alarm(outcome.rule),
        no_detector_cost=no_detector[1],
        no_detector_lower=no_detector[0],
        attacks=outcome.attacks,
        thresholds=tuple(thresholds),
        model=attacker.name,
        method=outcome.method,
        solver=defender.solver or "compact LP",
        game=game,
        best_rising=_best_rising(attacker, defender) if (np.diff(outcome.rule) < 0).any() else None,
        least_false_alarm=min(
            map(false_alarm, [outcome.rule, _quietest(attacker, defender, outcome)])
        ),
    )


def _quietest(attacker: Attacker, defender: Defender, outcome: Outcome) -> Floats:
    """Return a rule with the fewest false alarms, of those that cost as much as the outcome's."""
    rate = defender.false_alarm(outcome.rule)
    if rate == 0:
        return outcome.rule
    with suppress(SolverError):  # the rule in hand is right all the same
        # The attacks in play allow every optimal rule, so they rule out a tie without a new search.
        restricted = defender.game_of(outcome.rows).solve(fewest_alarms=True)
        if is_clearly_fewer(restricted.false_alarm, rate):
            found = attacker.meet(replace(defender, fewest_alarms=True))
            if defender.rounding.is_tight(outcome.upper, found.upper, _SAME_COST):
                return found.rule
    return outcome.rule


def _best_rising(attacker: Attacker, defender: Defender) -> RisingRule:
    found = attacker.meet(replace(defender, rising=True))
    return RisingRule(found.upper, tuple(found.rule.tolist()), defender.false_alarm(found.rule))
