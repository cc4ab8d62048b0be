"""A solved detection game, and its report."""

from dataclasses import asdict, dataclass, field
from decimal import ROUND_CEILING, Context
from functools import cached_property
from typing import Any

import numpy as np

from ..output.reports import Report, Result, Table, show
from ..solution import mix_table
from ..support.arguments import argument
from ..support.checks import Floats
from .holes import find_holes, is_two_sided, rising_cost_text
from .model import DetectionModel
from .sampling import beats_ignoring, cost_of_ignoring
from .thresholds import best_threshold, caught_shares
from .ties import is_clearly_fewer, tie_notes

_MOST_HOLES_NAMED = 5
_NO_BOUND_FOR_READS = (
    "the samples bound the chances of one read, and the rule judges several reads together"
)


@dataclass(frozen=True, eq=False)
class DetectionSolution(Result):
    """`rule` costs at most `upper` == `value`; against `attack_strategy` none beats `lower`.

    A rule is *rising* if it never alarms less on a later observation. If no optimal rule is,
    `best_rising` holds the best one that is. After an exact solve the figures are Fractions.
    `least_false_alarm` is the lowest false-alarm rate that the same cost can be had with.

    In a game from samples or counts, `value` is the cost on those samples, which flatters the
    rule. `cost_bound` is what it costs at most on new data.
    """

    value: float
    lower: float
    upper: float
    rule: Floats
    false_alarm: float
    attack_strategy: Floats
    solver: str
    game: DetectionModel = field(repr=False)
    best_rising: "DetectionSolution | None" = None
    least_false_alarm: float = field(default=np.inf, repr=False)

    def __post_init__(self) -> None:
        if not is_clearly_fewer(self.least_false_alarm, self.false_alarm):
            object.__setattr__(self, "least_false_alarm", self.false_alarm)

    @cached_property
    def cost_bound(self) -> float | None:
        """The most that the rule costs on new data, at the game's confidence.

        None if the game has no samples, so that `value` is the cost itself, or several reads.
        """
        sampling = self.game.sampling
        if sampling is None or self.game.observations.reads > 1:
            return None
        return sampling.cost_bound(self.game, self.rule.astype(float))

    @cached_property
    def _samples_needed(self) -> int | None:
        """None unless the bound is no better than ignoring the signal, and more samples help."""
        sampling, bound = self.game.sampling, self.cost_bound
        if sampling is None or bound is None or beats_ignoring(self.game, bound):
            return None
        return sampling.samples_needed(self.game, self.rule.astype(float))

    def _on_new_data(self) -> dict[str, Any]:
        if self.game.sampling is None:
            return {}
        return {
            "cost_bound": self.cost_bound,
            "no_bound_reason": _NO_BOUND_FOR_READS if self.cost_bound is None else None,
            "confidence": self.game.sampling.confidence,
            "cost_of_ignoring": cost_of_ignoring(self.game),
            "samples_needed": self._samples_needed,
        }

    def as_dict(self) -> dict[str, Any]:
        return {
            **self._on_new_data(),
            **super().as_dict(),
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
        unlisted = 1 - game.benign.sum()
        warning = f"Besides, {unlisted:.2%} of benign traffic is in no column, and always alarms."
        return [
            *self._bound_note(),
            self._cost_note(),
            *tie_notes(self.least_false_alarm, self.false_alarm),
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

    def _bound_note(self) -> Report:
        sampling, bound = self.game.sampling, self.cost_bound
        if sampling is None:
            return []
        if bound is None:
            return [f"There is no bound on the cost on new data: {_NO_BOUND_FOR_READS}."]
        stated = (
            f"On new data the worst-case cost is at most {show(_rounded_up(bound))}, at "
            f"{100 * sampling.confidence:g}% confidence. Ignoring the signal costs "
            f"{show(cost_of_ignoring(self.game))}."
        )
        if beats_ignoring(self.game, bound):
            return [f"{stated} The bound assumes independent samples, like those to come."]
        if self._samples_needed is None:
            advice = "More samples like these would not help."
        else:
            advice = (
                f"About {self._samples_needed:,} samples of benign traffic and of each attack "
                "would do, if they looked like these. If the signal is noise, no number will."
            )
        return [
            f"These samples do not show that the rule beats ignoring the signal. {stated} {advice}"
        ]

    def _cost_note(self) -> str:
        no_detector = self.game.cost(np.zeros_like(self.rule))
        if self.game.sampling is None:
            cost, game = "Worst-case cost", "the game"
        else:
            cost, game = "On the samples the worst-case cost is", "the samples"
        return (
            f"{cost} {show(self.value)}, against {show(no_detector)} for a rule that never "
            f"alarms. False-alarm rate {show(self.false_alarm)}. Checked on {game}: no rule "
            f"costs less than {show(self.lower)} (solver: {self.solver})."
        )

    def _beside_a_threshold(self) -> Report:
        if not (plain := best_threshold(self.game)):
            return []
        caught = caught_shares(self.game, self.rule)
        rate = "false-alarm rate, as bounded" if self.game.promise else "false-alarm rate"
        rows = [
            ["worst-case cost", float(self.value), plain.cost],
            [rate, float(self.false_alarm), plain.false_alarm],
            *([f"share caught of {name}", caught[name], plain.caught[name]] for name in caught),
        ]
        name = f"best threshold: alarm {plain.alarms} {show(plain.edge)}".rstrip()
        corner = "on the samples" if self.game.sampling else ""
        return [Table([corner, "this rule", name], rows)]

    def _hole_note(self) -> Report:
        rising = self.best_rising
        if rising is None or rising.lower <= self.upper or is_two_sided(self.rule):
            return []
        holes = [self.game.observation_labels[hole] for hole in find_holes(self.rule)]
        if len(holes) > _MOST_HOLES_NAMED:
            holes = [*holes[:_MOST_HOLES_NAMED], "..."]
        return [
            f"Every optimal rule has a hole: this one alarms less on {', '.join(holes)} than on an "
            "earlier observation. If later observations should count as more suspicious, the best "
            f"rising rule {rising_cost_text(rising.value, self.value)} "
            f"({argument('rising', True)}, or `best_rising` in Python)."
        ]


def _rounded_up(bound: float) -> float:
    """To the digits that a report shows, so that the printed figure is still a bound."""
    return float(Context(prec=6, rounding=ROUND_CEILING).create_decimal(repr(bound)))
