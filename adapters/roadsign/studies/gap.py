"""The relaxed game beside the real one, for one setting or a sweep of them."""

import itertools
import math
from collections.abc import Iterable, Sequence
from contextlib import suppress
from dataclasses import asdict, dataclass
from typing import Any

from gametoolkit import InputError, LimitError
from gametoolkit.kit import Report, Result, Table, blaming, show

from ...codes.base import BlockCode
from ...codes.classes.search import class_table
from ...codes.compute import Compute, run_all
from ...codes.families.specs import load_blocks
from ...codes.linear import LinearCode
from ..attackers.certified import enumeration_is_cheap
from ..attackers.effort import TOLERANCE
from ..attackers.relaxed import Relaxation
from ..attackers.rounding import is_tight
from ..game import RoadSignGame
from ..solution import RoadSignSolution, attack_report, interval_text, rules_table, setting_dict
from ..solving import build_model, cost_in, model_name, solve, solve_in


@dataclass(frozen=True, eq=False)
class Gap(Result):
    """`relaxed_rule_cost` is the most that the relaxed rule costs against real attacks.

    Where `exact.tight` is false, `gap` and `ratio` rest on the upper end of its interval.
    """

    relaxed: RoadSignSolution
    exact: RoadSignSolution
    relaxed_rule_cost: float
    relaxed_rule_lower: float

    @property
    def gap(self) -> float:
        return self.relaxed.value - self.exact.value

    @property
    def ratio(self) -> float:
        if self.exact.lower:
            return self.relaxed.value / self.exact.value
        return math.inf if self.relaxed.value > self.exact.upper else 1.0

    def as_dict(self) -> dict[str, Any]:
        relaxed, exact = self.relaxed, self.exact
        return {
            **setting_dict(exact.game),
            "relaxed": relaxed.value,
            "exact": exact.value,
            "gap": self.gap,
            "ratio": self.ratio,
            "relaxed_rule_cost": self.relaxed_rule_cost,
            "relaxed_rule_lower": self.relaxed_rule_lower,
            "model": exact.model,
            "method": exact.method,
            "tight": exact.tight,
            "exact_lower": exact.lower,
            "exact_upper": exact.upper,
            "relaxed_rule": relaxed.rule,
            "exact_rule": exact.rule,
            "relaxed_false_alarm": relaxed.false_alarm,
            "exact_false_alarm": exact.false_alarm,
            "attacks": [asdict(attack) for attack in exact.attacks],
            "solver": exact.solver,
            "notes": self._notes(),
        }

    def _notes(self) -> list[str]:
        below = self.relaxed.value < self.exact.lower * (1 - 1e-7)
        warning = (
            "The relaxed value is below the exact one, so here it is no safe bound: this code "
            "breaks the paper's contiguity assumption (see roadsign assumptions)."
        )
        return [*[warning] * below, *self.exact._notes()]

    def report(self) -> Report:
        relaxed, exact, game = self.relaxed, self.exact, self.exact.game
        real = "exact" if exact.tight else "real attacker"
        known = is_tight(game, self.relaxed_rule_lower, self.relaxed_rule_cost, 10 * TOLERANCE)
        rule_cost = interval_text(self.relaxed_rule_lower, self.relaxed_rule_cost, known)
        difference = f"Gap {self.gap:,.6g}, ratio {self.ratio:,.5g}."
        if not exact.tight:
            difference = f"Gap {interval_text(self.gap, relaxed.value - exact.lower, False, 5)}."
        method = (
            "enumeration of every class" if exact.method == "enumeration" else "certified bounds"
        )
        figures = [
            ["worst-case cost", relaxed._value_text(), exact._value_text()],
            [
                "its rule against real attacks",
                rule_cost,
                exact._value_text(),
            ],
            ["false-alarm rate", show(relaxed.false_alarm), show(exact.false_alarm)],
        ]
        return [
            repr(game),
            Table(["", "relaxed", real], figures),
            f"{difference} The unrelaxed figure comes from {method}. Undecodable reads, "
            f"{show(game.undecodable)} of benign ones, alarm under both rules.",
            rules_table({"relaxed rule alarms": relaxed.rule, f"{real} rule alarms": exact.rule}),
            *attack_report(exact.attacks),
            *self._notes(),
        ]


def gap(
    game: RoadSignGame,
    model: str | None = None,
    *,
    solver: str | None = None,
    compute: Compute | None = None,
) -> Gap:
    """Solve both games: the real one by enumeration where that is cheap, else "certified"."""
    if model_name(game, model) == "relaxed":
        raise InputError(
            "the gap compares the relaxed model with another: choose exact or certified"
        )
    compute = compute or Compute()
    relaxed = solve(game, "relaxed", solver=solver)
    name = model or ("exact" if _enumerate_if_cheap(game, compute) else "certified")
    real = build_model(game, name, compute, may_enumerate=model is not None)
    exact = solve_in(real, name, solver)
    lower, upper = cost_in(real, relaxed.rule)
    return Gap(relaxed, exact, upper, lower)


def _enumerate_if_cheap(game: RoadSignGame, compute: Compute) -> bool:
    if not isinstance(game.code, LinearCode):
        return True
    if enumeration_is_cheap(game.code, compute):
        with suppress(LimitError):  # too many classes shows only on the way
            class_table(game.code, compute)
    return game.code._class_table is not None


def sweep(
    codes: Iterable[Any],
    noises: Iterable[float],
    weights: Iterable[Sequence[float] | None] = (None,),
    *,
    radius: int | None = None,
    max_false_alarm: float | None = None,
    attack_prior: float | None = None,
    compute: Compute | None = None,
) -> list[Gap]:
    """The gap for every code, noise level and set of weights (None: the paper's), in that order."""
    compute = compute or Compute()
    codes = [codes] if isinstance(codes, str | BlockCode) else codes
    noises = noises if isinstance(noises, Iterable) else [noises]
    blocks = [block for code in codes for block, _ in load_blocks(code)]
    games = [
        RoadSignGame(
            *setting, radius=radius, max_false_alarm=max_false_alarm, attack_prior=attack_prior
        )
        for setting in itertools.product(blocks, noises, weights)
    ]
    # Class tables come first, once for each code; they travel to the workers with it.
    one_game_a_code = {game.code: game for game in games}
    for code, game in one_game_a_code.items():
        with blaming(f"leave {code.name} out of the sweep"):
            Relaxation(game)
    for game in one_game_a_code.values():
        _enumerate_if_cheap(game, compute)
    jobs = list(enumerate(games))
    if compute.executor:
        results = run_all(_cell, jobs, compute.executor)
    else:
        results = ((job, _cell(job)) for job in jobs)
    found = {}
    for (index, _), result in results:
        found[index] = result
        compute._report(len(found) / len(jobs))
    return [found[index] for index in range(len(jobs))]


def _cell(job: tuple[int, RoadSignGame]) -> Gap:
    """With no time to enumerate, `gap` is exact just where the code brings its table."""
    return gap(job[1], compute=Compute(max_seconds=0))
