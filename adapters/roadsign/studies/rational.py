"""Both games in exact rationals, so that a comparison of their values is a proof."""

import copy
from dataclasses import dataclass, field, replace
from fractions import Fraction
from math import lcm
from typing import Any

import numpy as np

from gametoolkit import DetectionGame, DetectionSolution, InputError, LimitError
from gametoolkit.kit import (
    Array,
    Details,
    PathLike,
    Rebuildable,
    Report,
    Result,
    Table,
    argument,
    fractions,
    read_only,
    write_atomically,
)

from ...codes.channel import Channel
from ...codes.classes.search import class_table
from ...codes.compute import Compute
from ..attackers.columns import RelaxedColumns
from ..attackers.relaxed import Relaxation
from ..game import RoadSignGame
from ..solution import RoadSignSolution
from ..solving import solve
from .gap import Gap
from .proof import Equilibrium, proof_script

MAX_ENTRIES = 500_000


@dataclass(frozen=True, eq=False)
class RationalSolution(Result):
    """`value` and `rule` are Fractions. `rounded` is the same solution in floats, with words."""

    value: Fraction
    rule: tuple[Fraction, ...]
    false_alarm: Fraction
    no_detector_cost: Fraction
    attack_strategy: dict[str, Fraction]
    rounded: RoadSignSolution = field(repr=False)

    def as_dict(self) -> dict[str, Any]:
        bounds = dict.fromkeys(("lower", "upper"), self.value)
        floor = {"no_detector_lower": self.no_detector_cost}
        return self.rounded.as_dict() | super().as_dict() | bounds | floor

    def figures(self) -> Report:
        rows = [
            ["worst-case cost", self.value],
            *([f"alarm at {count} corrected", each] for count, each in enumerate(self.rule)),
            *([f"attack {name}", share] for name, share in self.attack_strategy.items()),
        ]
        return [
            f"The {self.rounded.model} game in fractions, checked without rounding:",
            Table(["", ""], [[name, str(number)] for name, number in rows], None),
        ]

    def report(self) -> Report:
        return [
            f"Proved: the {self.rounded.model} value is {_brief(self.value)}.",
            self.rounded,
            Details(self.figures()),
        ]


@dataclass(frozen=True, eq=False)
class RationalGap(Result):
    """`rounded` is the same comparison in floats."""

    relaxed: RationalSolution
    exact: RationalSolution
    relaxed_rule_cost: Fraction
    rounded: Gap = field(repr=False)

    @property
    def gap(self) -> Fraction:
        return self.relaxed.value - self.exact.value

    def as_dict(self) -> dict[str, Any]:
        data, real = self.rounded.as_dict(), self.exact.value
        for name, side in (("relaxed", self.relaxed), ("exact", self.exact)):
            data |= {name: side.value, f"{name}_rule": side.rule}
            data[f"{name}_false_alarm"] = side.false_alarm
        return data | {
            "gap": self.gap,
            "ratio": self.relaxed.value / real if real else data["ratio"],
            "exact_lower": real,
            "exact_upper": real,
            "relaxed_rule_cost": self.relaxed_rule_cost,
            "relaxed_rule_lower": self.relaxed_rule_cost,
            "guarantee_broken": self.relaxed_rule_cost > self.relaxed.value,
            "notes": [*data["notes"], self._finding()],
        }

    def write_proof(self, path: PathLike) -> None:
        """Write a script that checks these values from the definitions, with Python alone."""
        relaxed, exact = (
            Equilibrium(value=side.value, rule=side.rule, attack_strategy=side.attack_strategy)
            for side in (self.relaxed, self.exact)
        )
        write_atomically(path, proof_script(self.exact.rounded.game, relaxed, exact))

    def _finding(self) -> str:
        if not self.gap:
            return "Proved: the two values are equal."
        side = "above" if self.gap > 0 else "below"
        return f"Proved: the relaxed value is {side} the exact one, by {_brief(abs(self.gap))}."

    def report(self) -> Report:
        figures = Details([*self.relaxed.figures(), *self.exact.figures()])
        return [self._finding(), *self.rounded.report()[1:], figures]


@dataclass
class _Kept:
    """What has been worked out in fractions for the setting that has this `channel`."""

    channel: Channel
    reads: Array | None = None
    games: dict[str, DetectionGame] = field(default_factory=dict)


class InFractions(Rebuildable):
    """A game with nothing rounded. A float in its setting means the decimal that it prints as.

    >>> game = InFractions(RoadSignGame("rs:6,2,5", "2/5", (100, 10, 200, 100)))
    >>> print(game.solve("relaxed").value, game.solve("exact").value)
    356759/5000 44848/625
    """

    _inputs = ("game",)

    def __init__(self, game: RoadSignGame, compute: Compute | None = None) -> None:
        _require_closed_form(game)
        self.game = game
        self._compute = compute
        self._kept = _Kept(game.channel)

    def _rebuilt_with(self, name: str, value: Any) -> "InFractions":
        return InFractions(value, self._compute)

    def transitions(self, radius: int | None = None) -> Array:
        """Return ρ in Fractions; with a `radius`, only its columns up to there, the paper's R."""
        _require_closed_form(self.game)
        code = self.game.code
        last = code.length if radius is None else radius
        return self.game.channel.noise.exact_transitions(code.length, code.alphabet_size, last)

    def detection_game(self, model: str = "exact") -> DetectionGame:
        """Return the "exact" or the "relaxed" game. Call its methods with exact=True."""
        games = self._up_to_date().games
        if model not in games:
            games[model] = self._game_against(*self._attacks(model))
        return copy.copy(games[model])  # the caller may assign to it

    def _up_to_date(self) -> _Kept:
        # Every assignment that changes a game gives it a new channel.
        if self._kept.channel is not self.game.channel:
            _require_closed_form(self.game)
            self._kept = _Kept(self.game.channel)
        return self._kept

    def _reads(self) -> Array:
        kept = self._up_to_date()
        if kept.reads is None:
            kept.reads = self.transitions(self.game.radius)
        return kept.reads

    def _benign(self) -> Array:
        if self.game.has_own_benign:
            return np.asarray(fractions("the benign shares", self.game.benign[None])[0])
        return np.asarray(self.game.code.exact_distance_distribution @ self._reads())

    def _attacks(self, model: str) -> tuple[Array, Array, list[str]]:
        """For each one: its distance counts, the distances that it may be edited from, a name."""
        if model == "exact":
            table = class_table(self.game.code, self._compute)
            distances = table.distances[table.nearest <= self.game.reach]
            self._require_few(len(distances))
            return distances, distances != 0, [f"class {at}" for at in range(len(distances))]
        if model != "relaxed":
            raise InputError(f"only the models relaxed and exact have fractions, not {model!r}")
        Relaxation(self.game).detection_game()  # or says that it overflows
        columns = RelaxedColumns(self.game)
        self._require_few(len(columns.places))
        occupied = np.array([*map(columns.occupied, columns.nearest)])
        return columns.distance_counts().T, occupied, columns.labels()

    def _require_few(self, attacks: int) -> None:
        if attacks * (self.game.code.length + 1) > MAX_ENTRIES:
            raise LimitError(
                f"{attacks:,} attacks times n + 1 distances are past the limit of "
                f"{MAX_ENTRIES:,} for fractions: use floats"
            )

    def _game_against(self, distances: Array, present: Array, labels: list[str]) -> DetectionGame:
        game, reads = self.game, self._reads()
        miss, failure, false_alarm, _ = game.exact_weights
        earned = [
            failure * (1 - sum(reads[h])) - cost for h, cost in enumerate(game.exact_edit_costs)
        ]
        best_first = sorted(range(len(earned)), key=earned.__getitem__, reverse=True)
        # Sums of integers are many times quicker than sums of Fractions.
        scale = lcm(*(each.denominator for each in reads.flat))
        scaled = np.array([[int(each * scale) for each in row] for row in reads], object)
        return DetectionGame(
            np.array(earned)[best_first][present[:, best_first].argmax(axis=1)],
            (distances.astype(object) @ scaled) * Fraction(1, scale),
            self._benign(),
            miss_cost=miss,
            false_alarm_cost=false_alarm if game.exact_budget is None else None,
            max_false_alarm=game.exact_budget,
            attack_labels=labels,
            relaxed=True,
            rising=game.rising,
        )

    def solve(self, model: str = "exact", *, solver: str | None = None) -> RationalSolution:
        found = self.detection_game(model).solve(
            solver, exact=True, fewest_alarms=self.game.fewest_alarms
        )
        return _beside(found, solve(self.game, model, solver=solver, compute=self._compute))

    def gap(self, *, solver: str | None = None) -> RationalGap:
        relaxed, exact = (self.solve(model, solver=solver) for model in ("relaxed", "exact"))
        cost = self.detection_game().cost(relaxed.rule, exact=True)
        rounded = Gap(relaxed.rounded, exact.rounded, float(cost), float(cost))
        return RationalGap(relaxed, exact, cost, rounded)


def _require_closed_form(game: RoadSignGame) -> None:
    if game.trials is not None:
        raise InputError(f"a sampled ρ has no exact fractions: drop {argument('trials')}")


def _brief(number: Fraction) -> str:
    return str(number) if len(str(number)) < 40 else f"about {float(number):.6g}"


def _beside(found: DetectionSolution, rounded: RoadSignSolution) -> RationalSolution:
    """Floats may settle a near tie another way, so they take the exact rule."""
    game, rule = found.game, read_only(found.rule.astype(float))
    mix = zip(game.attack_labels, found.attack_strategy, strict=True)
    return RationalSolution(
        Fraction(found.value),
        tuple(found.rule),
        Fraction(found.false_alarm),
        game.cost([0] * len(rule), exact=True),
        {name: share for name, share in mix if share},
        replace(rounded, rule=rule, false_alarm=float(found.false_alarm)),
    )
