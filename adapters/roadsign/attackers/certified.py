"""The exact game without enumeration: real words from below, linear conditions from above."""

from dataclasses import replace
from functools import cached_property

from gametoolkit import OracleStep, Response
from gametoolkit.kit import Floats

from ..defender import Defender, Rule, rule_of
from ..game import RoadSignGame
from ..rounding import ROUNDING
from ..rows import Row
from .base import Attacker, OracleAttacker, Outcome
from .conditions import Conditions
from .effort import CHEAP_SECONDS, Effort
from .kinds import CodeKind
from .witnesses import Witnesses


class CertifiedAttacker(Attacker):
    name = "certified"

    def __init__(self, game: RoadSignGame, effort: Effort, kind: CodeKind) -> None:
        super().__init__(game, effort)
        game.channel.require_closed_form("a certified bound")
        self._kind, self._finer = kind, False
        self._exact: OracleAttacker | None = None

    @cached_property
    def _witnesses(self) -> Witnesses:
        return self._kind.witnesses()

    @cached_property
    def _conditions(self) -> Conditions:
        return Conditions(self.game, self._kind.facts(), finer=False)

    def _enumerated(self, seconds: float) -> OracleAttacker | None:
        may_start = not self._exact and self.effort.may_enumerate
        if may_start and self._kind.enumerates_within(seconds, self.effort.compute):
            self._exact = self._kind.exact(self.effort)
        return self._exact

    def meet(self, defender: Defender) -> Outcome:
        outcome = self._exact.meet(defender) if self._exact else self._meet_by_bounds(defender)
        wide = outcome.method == "bounds" and not self._meets(
            defender, outcome.lower, outcome.upper
        )
        if wide and (exact := self._enumerated(CHEAP_SECONDS)):
            outcome = exact.meet(defender)
        lower, upper = defender.rounding.widened(outcome.lower, outcome.upper)
        return replace(outcome, lower=lower, upper=upper)

    def cost_bounds(self, defender: Defender, rule: Floats) -> tuple[float, float]:
        if not self._exact:
            lower, upper = self._witnesses.best_payoff(rule), self._respond(rule).value
            if not self._meets(defender, lower, upper):
                self._enumerated(seconds=1)
        if self._exact:
            lower = upper = self._exact.respond(rule).value
        lower, upper = defender.rounding.widened(lower, upper)
        alarms = defender.alarm_cost(rule)
        return lower + alarms - ROUNDING * alarms, upper + alarms + ROUNDING * alarms

    def _meets(self, defender: Defender, lower: float, upper: float) -> bool:
        rounding = defender.rounding
        return rounding.is_tight(*rounding.widened(lower, upper), self.effort.tolerance)

    def _respond(self, rule: Floats) -> Response[Row]:
        return self._conditions.respond(rule, self._witnesses.rows)

    def _meet_by_bounds(self, defender: Defender) -> Outcome:
        above = self._from_above(defender)
        below = self._from_below(defender, above.upper, steps=1)
        if not self._meets(defender, below.lower, above.upper):
            self._witnesses.be_thorough()
            below = self._from_below(defender, above.upper, steps=12)
        if not self._meets(defender, below.lower, above.upper) and not self._finer:
            self._finer, self._conditions = (
                True,
                Conditions(self.game, self._conditions.facts, finer=True),
            )
            above = min(above, self._from_above(defender), key=lambda step: step.upper)
        attacks = tuple(self._witnesses.describe(*played) for played in below.row_strategy.items())
        rows = tuple(above.row_strategy)
        return Outcome(rule_of(above), below.lower, above.upper, attacks, "bounds", rows)

    def _from_above(self, defender: Defender) -> OracleStep[Row, Rule]:
        """Only its upper bound counts: the rows of the conditions need not be real."""
        tolerance = max(self.effort.tolerance / 100, 1e-9)
        return defender.search(
            self._witnesses.rows, self._respond, tolerance=tolerance, max_steps=40
        )

    def _from_below(self, defender: Defender, upper: float, steps: int) -> OracleStep[Row, Rule]:
        """Only its lower bound counts: the search may miss the best word."""

        def respond(rule: Floats) -> Response[Row]:
            found = self._witnesses.search(rule) if steps > 1 else []
            return Response(max(upper - defender.alarm_cost(rule), 0), found)

        return defender.search(self._witnesses.rows, respond, tolerance=1e-9, max_steps=steps)
