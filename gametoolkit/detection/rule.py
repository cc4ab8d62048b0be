"""The rule of a detection game, put to work."""

from collections.abc import Iterable
from dataclasses import asdict, dataclass
from typing import Any

from ..errors import InputError
from ..storage.rules import Decision, StoredRule
from ..support.checks import float_vector, probabilities, whole
from .observations import MAX_READS, Observations
from .solution import DetectionSolution


@dataclass(frozen=True)
class RuleVerdict(Decision):
    """`known` is false for an observation outside the table, which always alarms."""

    known: bool


class DetectionRule(StoredRule):
    """Applies the rule of a solution, or with `load` a saved one. Pass a `seed` only in tests.

    >>> game = DetectionGame([5], [[0.2, 0.8]], [0.9, 0.1], miss_cost=10, false_alarm_cost=20)
    >>> DetectionRule(game.solve()).save("rule.json")
    >>> [each.alarm for each in DetectionRule.load("rule.json").inspect_many([0, 1, 7])]
    [False, True, True]
    """

    _key = "observations"

    def __init__(self, solution: DetectionSolution, seed: int | None = None) -> None:
        super().__init__(seed)
        if not isinstance(solution, DetectionSolution):
            raise InputError(
                f"expected a solution, not {type(solution).__name__}; `load` reads a file"
            )
        game = solution.game
        self.observations, self.rule = (
            game.observations,
            tuple(map(float, solution.rule[:: -1 if game.descending else 1])),
        )
        if len({name.strip() for name in self.observations.names}) < len(self.observations.names):
            raise InputError(
                "two observations have the same name, so a rule cannot tell them apart"
            )
        costs = ("miss_cost", "false_alarm_cost", "max_false_alarm")
        self.setting = {name: getattr(game, name) for name in costs}
        figures = {name: getattr(solution, name) for name in ("lower", "upper", "false_alarm")}
        self.guarantee = {name: float(each) for name, each in figures.items()} | solution.promised()
        if game.sampling and solution.cost_bound is not None:
            self.guarantee["cost_bound"] = solution.cost_bound
            self.guarantee["confidence"] = game.sampling.confidence

    def inspect(self, observation: Any) -> RuleVerdict:
        """Judge a name, or a number if the game has bins; for several reads, a list of them."""
        place = self.observations.place_of(observation)
        chance = 1.0 if place is None else self.rule[place]
        return RuleVerdict(self._toss(chance), chance, place is not None)

    def inspect_many(self, observations: Iterable[Any]) -> list[RuleVerdict]:
        return [self.inspect(each) for each in observations]

    def _stored(self) -> tuple[int, dict[str, Any]]:
        terms = {"rule": self.rule, "setting": self.setting, "guarantee": self.guarantee}
        return 2, {"observations": asdict(self.observations), **terms}

    def _restore(self, content: dict[str, Any]) -> None:
        names, edges, reads = (content["observations"][key] for key in ("names", "edges", "reads"))
        edges = edges and tuple(float_vector("the edges", edges, len(names) - 1).tolist())
        self.observations = Observations(
            tuple(map(str, names)), edges, whole("reads", reads, 1, MAX_READS)
        )
        self.rule = tuple(
            probabilities("the rule", content["rule"], self.observations.size).tolist()
        )
        self.setting, self.guarantee = dict(content["setting"]), dict(content["guarantee"])
