"""The other side of the game: what false alarms cost, and how a rule is found."""

from collections.abc import Callable, Collection, Mapping, Sequence
from dataclasses import dataclass, replace
from typing import Any, TypeAlias

import numpy as np

from gametoolkit import (
    DetectionGame,
    DetectionSolution,
    InputError,
    OracleStep,
    Response,
    double_oracle,
)
from gametoolkit.kit import Array, Floats, argument, real, whole

from .game import RoadSignGame, Weights
from .rounding import Rounding
from .rows import Row

Rule: TypeAlias = tuple[float, ...]


@dataclass(frozen=True, eq=False)
class Defender:
    """Pays `weights.false_alarm` for each false alarm, or else keeps to a `budget`.

    From the count `sure_from` on, the rule always alarms.
    """

    benign: Floats
    weights: Weights
    budget: float | None
    dearest_edit: float
    rising: bool
    fewest_alarms: bool
    solver: str | None
    sure_from: int | None = None

    @classmethod
    def of(cls, game: RoadSignGame, solver: str | None = None) -> "Defender":
        dearest = float(max(game.exact_edit_costs))
        terms = game.max_false_alarm, dearest, game.rising, game.fewest_alarms
        return cls(game.benign, game.weights, *terms, solver)

    def with_budget(self, budget: float) -> "Defender":
        budget = real("the false-alarm budget", budget, 0, 1)
        return replace(self, budget=budget, weights=self.weights._replace(false_alarm=0.0))

    @property
    def lowest_threshold(self) -> int:
        """The least count from which the budget lets a rule always alarm, or one past the last."""
        return int((np.cumsum(self.benign[::-1]) > (self.budget or 0)).sum())

    def surely_from(self, count: int | str | None) -> "Defender":
        """`count` may be "auto", for the lowest that the budget allows."""
        if count is None:
            return self
        if self.budget is None:
            raise InputError(
                f"{argument('sure_from')} needs a budget: give {argument('max_false_alarm')}"
            )
        least, last = self.lowest_threshold, len(self.benign) - 1
        if isinstance(count, str) and count.isdecimal():
            count = int(count[:9])
        first = (
            min(least, last) if count == "auto" else whole(argument("sure_from"), count, 0, last)
        )
        if first < least:
            advice = f"start from {least}" if least <= last else "log more reads"
            raise InputError(
                f"always alarming from {first} corrections may take a false-alarm rate of "
                f"{self.benign[first:].sum():.3g}, past the budget: raise it, or {advice}"
            )
        return replace(self, sure_from=first)

    @property
    def _is_sure(self) -> Array:
        counts = np.arange(len(self.benign))
        return counts >= (len(counts) if self.sure_from is None else self.sure_from)

    @property
    def rounding(self) -> Rounding:
        return Rounding(self.weights, self.dearest_edit, self.budget is not None)

    def false_alarm(self, rule: Floats) -> float:
        """Of a rule that a solver has checked against the budget, so any excess is rounding."""
        return min(float(self.benign @ rule), 1 if self.budget is None else self.budget)

    def alarm_cost(self, rule: Floats) -> float:
        return self.weights.false_alarm * float(self.benign @ rule)

    def game_against(self, rewards: Any, rows: Any, labels: Any = None) -> DetectionGame:
        """A count that surely alarms is as good as undecodable, and is paid for in advance."""
        sure, budget = self._is_sure, self.budget
        return DetectionGame(
            rewards,
            np.where(sure, 0, rows) if sure.any() else rows,
            np.where(sure, 0, self.benign),
            miss_cost=self.weights.miss,
            false_alarm_cost=self.weights.false_alarm if self.budget is None else None,
            max_false_alarm=budget and max(budget - float(self.benign[sure].sum()), 0),
            attack_labels=labels,
            relaxed=True,
            rising=self.rising,
        )

    def game_of(self, rows: Collection[Row]) -> DetectionGame:
        return self.game_against([row.reward for row in rows], [row.observations for row in rows])

    def solve(self, game: DetectionGame) -> DetectionSolution:
        found = game.solve(self.solver, fewest_alarms=self.fewest_alarms)
        return replace(found, rule=np.maximum(found.rule, self._is_sure))

    def search(
        self,
        rows: Sequence[Row],
        respond: Callable[[Floats], Response[Row]],
        *,
        tolerance: float,
        max_steps: int = 500,
    ) -> OracleStep[Row, Rule]:
        """The end of double oracle from `rows`, with every rule open in each restricted game."""

        def restricted(
            rows: Sequence[Row], _: Sequence[Rule]
        ) -> tuple[dict[Row, float], dict[Rule, float]]:
            solution = self.solve(self.game_of(rows))
            mix = dict(zip(rows, solution.attack_strategy, strict=True))
            return mix, {tuple(solution.rule.tolist()): 1.0}

        def best_attack(rules: Mapping[Rule, float]) -> Response[Row]:
            rule = np.array(next(iter(rules)))
            response = respond(rule)
            return Response(response.value + self.alarm_cost(rule), response.actions)

        def best_rule(attacks: Mapping[Row, float]) -> Response[Rule]:
            mix = np.minimum(list(attacks.values()), 1)
            return Response(self.game_of(attacks).best_rule(mix)[1], [])

        never: Rule = (0.0,) * len(self.benign)
        *_, last = double_oracle(
            best_attack,
            best_rule,
            rows,
            [never],
            solve_restricted=restricted,
            tolerance=tolerance,
            max_steps=max_steps,
        )
        return last


def rule_of(step: OracleStep[Row, Rule]) -> Floats:
    return np.array(next(iter(step.column_strategy)))
