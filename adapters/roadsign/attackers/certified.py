"""The unrelaxed game without enumeration: real words from below, linear conditions from above."""

from contextlib import suppress
from dataclasses import replace
from functools import cached_property

from gametoolkit import LimitError, OracleStep, Response
from gametoolkit.kit import Floats

from ...codes.base import BlockCode
from ...codes.classes.search import estimate_seconds
from ...codes.codebook import Codebook
from ...codes.compute import Compute
from ...codes.linear import LinearCode
from ..game import RoadSignGame
from .base import Model, OracleModel, Outcome, Row, Rule, rounds, rule_of
from .conditions import Conditions
from .exact import ClassModel, WordModel
from .rounding import is_tight, widened
from .witnesses import Witnesses

CHEAP_SECONDS = 20.0


def enumeration_is_cheap(code: BlockCode, compute: Compute, seconds: float = CHEAP_SECONDS) -> bool:
    assert isinstance(code, LinearCode)
    return estimate_seconds(code) < min(seconds, compute.max_seconds)


def exact_model(game: RoadSignGame, compute: Compute) -> OracleModel:
    return (WordModel if isinstance(game.code, Codebook) else ClassModel)(game, compute)


class CertifiedModel(Model):
    def __init__(
        self, game: RoadSignGame, compute: Compute, tolerance: float, may_enumerate: bool
    ) -> None:
        super().__init__(game)
        game._require_closed_form("a certified bound")
        self._compute, self._tolerance, self._may_enumerate = compute, tolerance, may_enumerate
        # A codebook has neither moments nor cosets, so only enumeration can certify it.
        self._exact = exact_model(game, compute) if isinstance(game.code, Codebook) else None
        self._finer = False

    @cached_property
    def _witnesses(self) -> Witnesses:
        return Witnesses(self.game)

    @cached_property
    def _conditions(self) -> Conditions:
        return Conditions(self.game, finer=False)

    def _enumerated(self, seconds: float) -> OracleModel | None:
        if (
            not self._exact
            and self._may_enumerate
            and enumeration_is_cheap(self.game.code, self._compute, seconds)
        ):
            with suppress(LimitError):  # too many classes shows only on the way
                self._exact = exact_model(self.game, self._compute)
            self._may_enumerate = False
        return self._exact

    def solve(self, game: RoadSignGame, solver: str | None) -> Outcome:
        outcome = (
            self._exact.solve(game, solver) if self._exact else self._solve_by_bounds(game, solver)
        )
        wide = outcome.method == "bounds" and not self._meets(game, outcome.lower, outcome.upper)
        if wide and (exact := self._enumerated(CHEAP_SECONDS)):
            outcome = exact.solve(game, solver)
        lower, upper = widened(game, outcome.lower, outcome.upper)
        return replace(outcome, lower=lower, upper=upper)

    def attack_bounds(self, rule: Floats) -> tuple[float, float]:
        if not self._exact:
            lower, upper = self._witnesses.best_payoff(rule), self._respond(rule).value
            if not self._meets(self.game, lower, upper):
                self._enumerated(seconds=1)
        if self._exact:
            lower, upper = self._exact.attack_bounds(rule)
        return widened(self.game, lower, upper)

    def _meets(self, game: RoadSignGame, lower: float, upper: float) -> bool:
        return is_tight(game, *widened(game, lower, upper), self._tolerance)

    def _respond(self, rule: Floats) -> Response[Row]:
        return self._conditions.respond(rule, self._witnesses.rows)

    def _solve_by_bounds(self, game: RoadSignGame, solver: str | None) -> Outcome:
        above = self._from_above(game, solver)
        below = self._from_below(game, solver, above.upper, steps=1)
        if not self._meets(game, below.lower, above.upper):
            self._witnesses.be_thorough()
            below = self._from_below(game, solver, above.upper, steps=12)
        if not self._meets(game, below.lower, above.upper) and not self._finer:
            self._finer, self._conditions = True, Conditions(self.game, finer=True)
            above = min(above, self._from_above(game, solver), key=lambda step: step.upper)
        attacks = tuple(self._witnesses.describe(*played) for played in below.row_strategy.items())
        return Outcome(rule_of(above), below.lower, above.upper, attacks, "bounds")

    def _from_above(self, game: RoadSignGame, solver: str | None) -> OracleStep[Row, Rule]:
        """Only its upper bound counts: the rows of the conditions need not be real."""
        tolerance = max(self._tolerance / 100, 1e-9)
        *_, step = rounds(
            game, self._witnesses.rows, self._respond, solver, tolerance=tolerance, max_steps=40
        )
        return step

    def _from_below(
        self, game: RoadSignGame, solver: str | None, upper: float, steps: int
    ) -> OracleStep[Row, Rule]:
        """Only its lower bound counts: the search may miss the best word."""

        def respond(rule: Floats) -> Response[Row]:
            found = self._witnesses.search(rule) if steps > 1 else []
            return Response(max(upper - game._false_alarm_term(rule), 0), found)

        *_, step = rounds(
            game, self._witnesses.rows, respond, solver, tolerance=1e-9, max_steps=steps
        )
        return step
