"""What every attacker offers."""

import copy
from abc import ABC, abstractmethod
from dataclasses import dataclass
from typing import ClassVar

from gametoolkit import Response, SolverError
from gametoolkit.kit import Floats

from ..attacks import Attack, RelaxedAttack
from ..defender import Defender, rule_of
from ..game import RoadSignGame
from ..rows import Row
from .effort import Effort


@dataclass(frozen=True)
class Outcome:
    rule: Floats
    lower: float
    upper: float
    attacks: tuple[Attack, ...] | tuple[RelaxedAttack, ...]
    method: str
    rows: tuple[Row, ...]  # of the attacks that hold the rule's cost up


class Attacker(ABC):
    """One model of what can be done to a sign. It knows nothing of false alarms."""

    name: ClassVar[str]

    def __init__(self, game: RoadSignGame, effort: Effort) -> None:
        self.game = copy.copy(game)  # results keep it, and the caller may assign to theirs
        self.effort = effort

    @abstractmethod
    def meet(self, defender: Defender) -> Outcome:
        """The equilibrium against this defender."""

    @abstractmethod
    def cost_bounds(self, defender: Defender, rule: Floats) -> tuple[float, float]:
        """Bounds on what `rule` costs the defender against the best attack."""


class OracleAttacker(Attacker):
    """An attacker who knows the best response to every rule."""

    name = "exact"
    rows: list[Row]  # where the search starts

    @abstractmethod
    def respond(self, rule: Floats) -> Response[Row]: ...

    @abstractmethod
    def describe(self, row: Row, probability: float) -> Attack: ...

    def cost_bounds(self, defender: Defender, rule: Floats) -> tuple[float, float]:
        return (cost := self.respond(rule).value + defender.alarm_cost(rule)), cost

    def meet(self, defender: Defender) -> Outcome:
        step = defender.search(self.rows, self.respond, tolerance=1e-9)
        if not defender.rounding.is_tight(step.lower, step.upper, 1e-8):
            raise SolverError(f"the search stopped between {step.lower:.12g} and {step.upper:.12g}")
        self.rows = list(dict.fromkeys([*self.rows, *step.row_strategy]))
        attacks = tuple(self.describe(*played) for played in step.row_strategy.items())
        rows = tuple(step.row_strategy)
        return Outcome(rule_of(step), step.lower, step.upper, attacks, "enumeration", rows)
