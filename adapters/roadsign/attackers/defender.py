"""The other side of the game: what false alarms cost, and how a rule is found."""

from collections.abc import Callable, Collection, Mapping, Sequence
from dataclasses import dataclass, replace
from typing import Any, TypeAlias

import numpy as np

from gametoolkit import DetectionGame, DetectionSolution, OracleStep, Response, double_oracle
from gametoolkit.kit import Floats, real

from ..game import RoadSignGame, Weights
from .rounding import Rounding
from .rows import Row

Rule: TypeAlias = tuple[float, ...]


@dataclass(frozen=True, eq=False)
class Defender:
    """Pays `weights.false_alarm` for each false alarm, or else keeps to a `budget`."""

    benign: Floats
    weights: Weights
    budget: float | None
    dearest_edit: float
    rising: bool
    fewest_alarms: bool
    solver: str | None

    @classmethod
    def of(cls, game: RoadSignGame, solver: str | None = None) -> "Defender":
        dearest = float(max(game.exact_edit_costs))
        terms = game.max_false_alarm, dearest, game.rising, game.fewest_alarms
        return cls(game.benign, game.weights, *terms, solver)

    def with_budget(self, budget: float) -> "Defender":
        budget = real("the false-alarm budget", budget, 0, 1)
        return replace(self, budget=budget, weights=self.weights._replace(false_alarm=0.0))

    @property
    def rounding(self) -> Rounding:
        return Rounding(self.weights, self.dearest_edit, self.budget is not None)

    def false_alarm(self, rule: Floats) -> float:
        """Of a rule that a solver has checked against the budget, so any excess is rounding."""
        return min(float(self.benign @ rule), 1 if self.budget is None else self.budget)

    def alarm_cost(self, rule: Floats) -> float:
        return self.weights.false_alarm * float(self.benign @ rule)

    def game_against(self, rewards: Any, rows: Any, labels: Any = None) -> DetectionGame:
        return DetectionGame(
            rewards,
            rows,
            self.benign,
            miss_cost=self.weights.miss,
            false_alarm_cost=self.weights.false_alarm if self.budget is None else None,
            max_false_alarm=self.budget,
            attack_labels=labels,
            relaxed=True,
            rising=self.rising,
        )

    def game_of(self, rows: Collection[Row]) -> DetectionGame:
        return self.game_against([row.reward for row in rows], [row.observations for row in rows])

    def solve(self, game: DetectionGame) -> DetectionSolution:
        return game.solve(self.solver, fewest_alarms=self.fewest_alarms)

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
