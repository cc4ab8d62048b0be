"""The relaxed game beside the exact one.

Three costs are compared: the relaxed value, the exact value, and what the relaxed rule costs
against real attacks. The paper takes the first to bound the other two.
"""

import math
from dataclasses import asdict, dataclass
from typing import Any

import numpy as np

from gametoolkit import InputError
from gametoolkit.kit import Details, PathLike, Report, Result, Table, alike, show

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
from .proof.evidence import evidence_from_floats
from .proof.plans import require_provable
from .proof.writing import write_script
from .safety import assumed

# Each is relative to the costs that it compares.
_SURELY_BELOW = 1e-8  # an exact search may end this wide, so a smaller shortfall proves nothing
_SURELY_ABOVE = 1e-6  # a smaller gap does not show in a report's six digits
_SAME_VALUE = 1e-4  # a ratio nearer to 1 than this reads as 1
_ONE_FIGURE = 10 * TOLERANCE  # bounds on a rule's cost that are this close print as one number
_GAP_DIGITS = 5


@dataclass(frozen=True, eq=False)
class Gap(Result):
    """The solutions of both games, and bounds on the real cost of the relaxed rule.

    Against real attacks that rule costs from `relaxed_rule_lower` to `relaxed_rule_cost`.
    Where `exact.tight` is false, `gap` and `ratio` rest on the upper end of its interval.
    """

    relaxed: RoadSignSolution
    exact: RoadSignSolution
    relaxed_rule_cost: float
    relaxed_rule_lower: float

    @property
    def gap(self) -> float:
        """The relaxed value less the exact one."""
        return self.relaxed.value - self.exact.value

    @property
    def ratio(self) -> float:
        """The relaxed value over the exact one. If that may be 0, either infinite or 1."""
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

    def write_proof(self, path: PathLike) -> None:
        """Write a script that proves an interval for each value, with Python alone.

        If the intervals are apart, it also proves which value is the larger. If not, a warning
        says so.

        Parameters
        ----------
        path : str or path
            The file to write. Run it with `python -I -S`.

        Raises
        ------
        LimitError
            If the code is no Reed-Solomon code, and too large for a script to list.
        InputError
            If the code is a codebook, which takes `InFractions`, or if ρ is sampled or the
            benign shares were assigned.
        """
        require_provable(self.exact.game, in_fractions=False)
        write_script(path, evidence_from_floats(self.exact))

    @property
    def guarantee_broken(self) -> bool:
        """Whether a real attack makes the relaxed rule cost more than the relaxed value."""
        return self._is_below(self.relaxed_rule_lower)

    @property
    def is_below(self) -> bool:
        """Whether the relaxed value is below the exact one."""
        return self._is_below(self.exact.lower)

    def _is_below(self, real_cost: float) -> bool:
        rounding = Defender.of(self.exact.game).rounding
        value = self.relaxed.value
        return value < real_cost and not rounding.is_tight(value, real_cost, _SURELY_BELOW)

    @property
    def is_trivial(self) -> bool:
        """Whether the ratio is 1 only because both rules always alarm, or both never do."""
        seen = self.exact.game.benign > 0
        chances = {*self.relaxed.rule[seen].tolist(), *self.exact.rule[seen].tolist()}
        return chances in ({0}, {1}) and math.isclose(self.ratio, 1, rel_tol=_SAME_VALUE)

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
        """Return a sentence on the likeliest attack that the relaxation overlooks, if any does."""
        attacks = real_attacks(self.exact.attacks)
        for attack in sorted(attacks, key=lambda attack: attack.probability, reverse=True):
            if attack.counted:  # its counts are partial, so a 0 among them says nothing
                continue
            counts = np.array(attack.distances, object)
            lacking = np.flatnonzero((counts == 0) & assumed(self.exact.game.code, counts))
            if lacking.size:
                return (
                    f" The attacker's word, {attack.edits} edits from a sign, has no codeword at "
                    f"distance {', '.join(map(str, lacking))}. The relaxation assumes one there "
                    "(contiguity), and so counts fewer codewords at the other distances."
                )
        return ""

    def report(self) -> Report:
        return [
            self._verdict(),
            repr(self.exact.game),
            self._costs(),
            *self._notes(),
            self._details(),
        ]

    def _verdict(self) -> str:
        exact = self.exact
        if self.is_below:
            side = "is below"
        elif self.gap > _SURELY_ABOVE * exact.value:
            side = "is above"
        elif exact.tight:
            side = "equals"
        else:
            side = "may be above or below"

        if exact.tight:
            difference = f"{self.gap:,.6g}, ratio {self.ratio:,.5g}"
        else:
            widest = self.relaxed.value - exact.lower
            difference = interval_text(self.gap, widest, tight=False, digits=_GAP_DIGITS)
        return f"The relaxed value {side} the exact one. Gap {difference}."

    def _costs(self) -> Table:
        relaxed, exact = self.relaxed, self.exact
        lower, upper = self.relaxed_rule_lower, self.relaxed_rule_cost
        promised, rule_cost, value = map(show, alike([relaxed.value, upper, exact.value]))
        if not Defender.of(exact.game).rounding.is_tight(lower, upper, _ONE_FIGURE):
            rule_cost = interval_text(lower, upper, tight=False)
        if not exact.tight:
            value = value_text(exact)
        rows = [
            ["worst-case cost", promised, value],
            ["its rule in the exact game", rule_cost, value],
            ["false-alarm rate", show(relaxed.false_alarm), show(exact.false_alarm)],
        ]
        return Table(["", "relaxed", "exact"], rows)

    def _details(self) -> Details:
        exact = self.exact
        is_enumerated = exact.method == "enumeration"
        method = "enumeration of every class" if is_enumerated else "certified bounds"
        source = (
            f"The exact value comes from {method}. Undecodable reads, "
            f"{show(exact.game.undecodable)} of benign ones, alarm under both rules."
        )
        rules = {"relaxed rule alarms": self.relaxed.rule, "exact rule alarms": exact.rule}
        return Details([source, rules_table(rules), *attack_report(exact.attacks)])


def gap(
    game: RoadSignGame,
    model: str | None = None,
    *,
    solver: str | None = None,
    compute: Compute | None = None,
) -> Gap:
    """Solve the relaxed and the exact game, and compare them.

    Parameters
    ----------
    game : RoadSignGame
    model : {"exact", "certified"}, optional
        How to solve the exact game. The default is "exact" where that is cheap.
    solver : str, optional
        A matrix-game solver to hand Ξ to, in place of the compact LP.
    compute : Compute, optional
        Where long work runs, and how long it may take.

    Returns
    -------
    Gap
        Both solutions, and what the relaxed rule costs against real attacks.

    Examples
    --------
    >>> result = gap(RoadSignGame("rs:7,3,8", 0.05))
    >>> round(result.relaxed.value, 2), round(result.exact.value, 2)
    (112.25, 100.05)
    """
    if model == "relaxed":
        raise InputError(
            "the gap compares the relaxed model with another: choose exact or certified"
        )
    relaxed = solve(game, "relaxed", solver=solver)
    attacker, defender = real_side(game, model, compute or Compute(), solver)
    return gap_of(relaxed, attacker, defender)


def real_side(
    game: RoadSignGame, model: str | None, compute: Compute, solver: str | None = None
) -> tuple[Attacker, Defender]:
    """Return the two players of the exact game. Without a `model`, enumerate if that is cheap."""
    may_enumerate = True
    if model is None:
        may_enumerate = kind_of(game).enumerates_within(CHEAP_SECONDS, compute)
        model = "exact" if may_enumerate else "certified"
    effort = Effort(compute, may_enumerate=may_enumerate)
    return new_attacker(game, model, effort), Defender.of(game, solver)


def real_side_dict(exact: RoadSignSolution) -> dict[str, Any]:
    """Return the exact game's part of a gap's JSON."""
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
    """Solve the exact game between these players, and price the `relaxed` rule in it."""
    exact = solve_against(attacker, defender)
    lower, upper = attacker.cost_bounds(defender, relaxed.rule)
    return Gap(relaxed, exact, relaxed_rule_cost=upper, relaxed_rule_lower=lower)
