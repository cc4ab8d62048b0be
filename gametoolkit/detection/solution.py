"""A solved detection game, and its report."""

from contextlib import suppress
from dataclasses import asdict, dataclass, field
from functools import cached_property
from typing import TYPE_CHECKING, Any

import numpy as np

from ..errors import SolverError
from ..kit.checks import Floats
from ..kit.reports import Report, Result, Table, show
from ..solution import mix_table
from .thresholds import best_threshold, caught_shares

if TYPE_CHECKING:
    from .game import DetectionGame


@dataclass(frozen=True, eq=False)
class Promise:
    """A game's benign row is a bound, at this `confidence`, from so many observed `shares`."""

    samples: int
    confidence: float
    shares: Floats


@dataclass(frozen=True, eq=False)
class DetectionSolution(Result):
    """`rule` costs at most `upper` == `value`; against `attack_strategy` none beats `lower`.

    A rule is *rising* if it never alarms less on a later observation. If no optimal rule is,
    `best_rising` holds the best one that is. After an exact solve the figures are Fractions.
    """

    value: float
    lower: float
    upper: float
    rule: Floats
    false_alarm: float
    attack_strategy: Floats
    solver: str
    game: "DetectionGame" = field(repr=False)
    best_rising: "DetectionSolution | None" = None

    @cached_property
    def least_false_alarm(self) -> float:
        """The lowest false-alarm rate that the same cost can be had with."""
        with suppress(SolverError):  # the rule in hand is right all the same
            least = self.false_alarm and self.game.solve(fewest_alarms=True).false_alarm
            if least < 0.999 * self.false_alarm:
                return least
        return self.false_alarm

    def as_dict(self) -> dict[str, Any]:
        return super().as_dict() | {
            "attacks": self.game.attack_labels,
            "observations": self.game.observation_labels,
            "always_alarms": max(0.0, 1 - self.game.benign.sum()),
            "least_false_alarm": self.least_false_alarm,
            "reads": self.game.observations.reads,
            "caught": caught_shares(self.game, self.rule),
            "threshold": (plain := best_threshold(self.game)) and asdict(plain),
            **self.promised(),
        }

    def promised(self) -> dict[str, Any]:
        """Where the budget rests on counts, `false_alarm` is a bound. This says how sure it is."""
        if (promise := self.game.promise) is None:
            return {}
        return {
            "false_alarm_bound": self.false_alarm,
            "observed_false_alarm": float(promise.shares @ self.rule),
            "confidence": promise.confidence,
            "samples": promise.samples,
        }

    def _promise_note(self) -> Report:
        if not (promised := self.promised()):
            return []
        return [
            f"That false-alarm rate is a bound, at {100 * promised['confidence']:g}% confidence; "
            f"on the {promised['samples']:,} benign observations it is "
            f"{show(promised['observed_false_alarm'])}. The bound assumes that they are "
            "independent and like those to come, and it allows only rising rules."
        ]

    def report(self) -> Report:
        game = self.game
        no_detector = game.cost(np.zeros_like(self.rule))
        unlisted = 1 - game.benign.sum()
        warning = f"Besides, {unlisted:.2%} of benign traffic is in no column, and always alarms."
        return [
            f"Worst-case cost {show(self.value)}, against {show(no_detector)} for a rule that "
            f"never alarms. False-alarm rate {show(self.false_alarm)}. Checked on the game: no "
            f"rule costs less than {show(self.lower)} (solver: {self.solver}).",
            *self._tie_note(),
            *([warning] if unlisted >= 1e-4 else []),
            *self._promise_note(),
            *self._beside_a_threshold(),
            Table(
                ["observation", "alarm probability", "benign share"],
                list(zip(game.observation_labels, self.rule, game.benign_shares, strict=True)),
            ),
            mix_table("attack", game.attack_labels, self.attack_strategy),
            *self._hole_note(),
        ]

    def _beside_a_threshold(self) -> Report:
        if not (plain := best_threshold(self.game)):
            return []
        caught = caught_shares(self.game, self.rule)
        rows = [
            ["worst-case cost", float(self.value), plain.cost],
            ["false-alarm rate", float(self.false_alarm), plain.false_alarm],
            *([f"share caught of {name}", caught[name], plain.caught[name]] for name in caught),
        ]
        name = f"best threshold: alarm {plain.alarms} {show(plain.edge)}".rstrip()
        return [Table(["", "this rule", name], rows)]

    def _tie_note(self) -> Report:
        if self.least_false_alarm == self.false_alarm:
            return []
        return [
            f"The same cost can be had at a false-alarm rate of {show(self.least_false_alarm)} "
            "(--fewest-alarms)."
        ]

    def _hole_note(self) -> Report:
        from_lowest = self.rule[self.rule.argmin() :], self.rule[self.rule.argmin() :: -1]
        is_two_sided = self.rule[-1] > self.rule.min() and all(map(is_rising, from_lowest))
        if self.best_rising is None or is_two_sided or self.best_rising.lower <= self.upper:
            return []
        holes = np.flatnonzero(self.rule < np.maximum.accumulate(self.rule))
        named = ", ".join(self.game.observation_labels[index] for index in holes[:5])
        return [
            f"Every optimal rule has a hole: this one alarms less on {named}"
            f"{', ...' * (len(holes) > 5)} than on an earlier observation. If later observations "
            f"should count as more suspicious, the best rising rule costs "
            f"{show(self.best_rising.value)}, which is "
            f"{float(self.best_rising.value - self.value):.3g} "
            "more (--rising, or `best_rising` in Python)."
        ]


def is_rising(rule: Floats) -> bool:
    return bool((rule[1:] >= rule[:-1]).all())
