"""The relaxed game beside the exact one."""

import math
from dataclasses import asdict, dataclass
from typing import Any

import numpy as np

from gametoolkit import InputError
from gametoolkit.kit import Details, Report, Result, Table, alike, show

from ...codes.compute import Compute
from ..attackers.base import Attacker
from ..attackers.effort import CHEAP_SECONDS, TOLERANCE, Effort
from ..attackers.kinds import kind_of
from ..attacks import real_attacks
from ..defender import Defender
from ..game import RoadSignGame
from ..solution import (
    RoadSignSolution,
    attack_report,
    interval_text,
    rules_table,
    setting_dict,
    solution_notes,
    value_text,
)
from ..solving import new_attacker, solve, solve_against
from .safety import assumed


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
            **real_side_dict(exact),
            "gap": self.gap,
            "ratio": self.ratio,
            "relaxed_rule_cost": self.relaxed_rule_cost,
            "relaxed_rule_lower": self.relaxed_rule_lower,
            "guarantee_broken": self.guarantee_broken,
            "trivial": self.is_trivial,
            "relaxed_rule": relaxed.rule,
            "relaxed_false_alarm": relaxed.false_alarm,
            "notes": self._notes(),
        }

    @property
    def guarantee_broken(self) -> bool:
        """A real attack makes the relaxed rule cost more than the relaxed value."""
        return self._is_below(self.relaxed_rule_lower)

    @property
    def is_below(self) -> bool:
        """The relaxed value is below the exact one."""
        return self._is_below(self.exact.lower)

    def _is_below(self, real_cost: float) -> bool:
        rounding = Defender.of(self.exact.game).rounding
        value = self.relaxed.value
        return value < real_cost and not rounding.is_tight(value, real_cost, 1e-8)

    @property
    def is_trivial(self) -> bool:
        """The ratio is 1 only because both rules always alarm, or both never do."""
        seen = self.exact.game.benign > 0
        chances = {*self.relaxed.rule[seen].tolist(), *self.exact.rule[seen].tolist()}
        return chances in ({0}, {1}) and math.isclose(self.ratio, 1, rel_tol=1e-4)

    @property
    def flag(self) -> str:
        """The most serious of the findings above in a word or two, as records have it."""
        return "below the real cost" if self.is_below else self._lesser_finding

    @property
    def finding(self) -> str:
        """The most serious of the findings above in a word or two, as reports have it."""
        return "below the exact cost" if self.is_below else self._lesser_finding

    @property
    def _lesser_finding(self) -> str:
        if self.guarantee_broken:
            return "guarantee broken"
        return f"both {self._habit} alarm" if self.is_trivial else ""

    @property
    def _habit(self) -> str:
        return "always" if self.exact.false_alarm else "never"

    def _notes(self) -> list[str]:
        notes = []
        if self.is_below:
            notes.append(f"The relaxed value is no safe bound here.{self._missing_distance()}")
        if self.guarantee_broken:
            promised, real = alike([self.relaxed.value, self.relaxed_rule_lower])
            notes.append(
                f"The relaxation's guarantee is broken: it promises {show(promised)} for its rule, "
                f"but a real attack makes that rule cost {show(real)}."
            )
        if self.is_trivial:
            notes.append(
                f"The ratio is 1 only because both rules {self._habit} alarm. It does not show "
                "that the relaxation is good."
            )
        return notes + solution_notes(self.exact)

    def _missing_distance(self) -> str:
        for attack in sorted(real_attacks(self.exact.attacks), key=lambda each: -each.probability):
            counts = np.array(attack.distances, object)
            lacking = np.flatnonzero((counts == 0) & assumed(self.exact.game.code, counts))
            if lacking.size and not attack.counted:
                return (
                    f" The attacker's word, {attack.edits} edits from a sign, has no codeword at "
                    f"distance {', '.join(map(str, lacking))}. The relaxation assumes one there "
                    "(contiguity), and so counts fewer codewords at the other distances."
                )
        return ""

    def report(self) -> Report:
        relaxed, exact, game = self.relaxed, self.exact, self.exact.game
        known = Defender.of(game).rounding.is_tight(
            self.relaxed_rule_lower, self.relaxed_rule_cost, 10 * TOLERANCE
        )
        promised, rule_cost, value = map(
            show, alike([relaxed.value, self.relaxed_rule_cost, exact.value])
        )
        if not known:
            rule_cost = interval_text(self.relaxed_rule_lower, self.relaxed_rule_cost, False)

        difference = f"Gap {self.gap:,.6g}, ratio {self.ratio:,.5g}."
        if not exact.tight:
            value = value_text(exact)
            difference = f"Gap {interval_text(self.gap, relaxed.value - exact.lower, False, 5)}."
        method = (
            "enumeration of every class" if exact.method == "enumeration" else "certified bounds"
        )
        figures = [
            ["worst-case cost", promised, value],
            ["its rule in the exact game", rule_cost, value],
            ["false-alarm rate", show(relaxed.false_alarm), show(exact.false_alarm)],
        ]
        side = "equals" if exact.tight else "may be above or below"
        side = (
            "is below" if self.is_below else "is above" if self.gap > 1e-6 * exact.value else side
        )
        source = (
            f"The exact value comes from {method}. Undecodable reads, "
            f"{show(game.undecodable)} of benign ones, alarm under both rules."
        )
        rules = rules_table({"relaxed rule alarms": relaxed.rule, "exact rule alarms": exact.rule})
        return [
            f"The relaxed value {side} the exact one. {difference}",
            repr(game),
            Table(["", "relaxed", "exact"], figures),
            *self._notes(),
            Details([source, rules, *attack_report(exact.attacks)]),
        ]


def gap(
    game: RoadSignGame,
    model: str | None = None,
    *,
    solver: str | None = None,
    compute: Compute | None = None,
) -> Gap:
    """Solve both games: the exact one by enumeration where that is cheap, else "certified".

    >>> result = gap(RoadSignGame("rs:7,3,8", 0.05))
    >>> round(result.relaxed.value, 2), round(result.exact.value, 2)
    (112.25, 100.05)
    """
    if model == "relaxed":
        raise InputError(
            "the gap compares the relaxed model with another: choose exact or certified"
        )
    relaxed = solve(game, "relaxed", solver=solver)
    return gap_of(relaxed, *real_side(game, model, compute or Compute(), solver))


def real_side(
    game: RoadSignGame, model: str | None, compute: Compute, solver: str | None = None
) -> tuple[Attacker, Defender]:
    if model is None and kind_of(game).enumerates_within(CHEAP_SECONDS, compute):
        model = "exact"
    effort = Effort(compute, may_enumerate=model is not None)
    return new_attacker(game, model or "certified", effort), Defender.of(game, solver)


def real_side_dict(exact: RoadSignSolution) -> dict[str, Any]:
    return {
        "exact": exact.value,
        "model": exact.model,
        "method": exact.method,
        "tight": exact.tight,
        "exact_lower": exact.lower,
        "exact_upper": exact.upper,
        "exact_rule": exact.rule,
        "exact_false_alarm": exact.false_alarm,
        "attacks": [asdict(attack) for attack in exact.attacks],
        "solver": exact.solver,
    }


def gap_of(relaxed: RoadSignSolution, attacker: Attacker, defender: Defender) -> Gap:
    exact = solve_against(attacker, defender)
    lower, upper = attacker.cost_bounds(defender, relaxed.rule)
    return Gap(relaxed, exact, upper, lower)
