"""A solved road-sign game, and its account in plain words."""

from collections.abc import Sequence
from dataclasses import asdict, dataclass, field
from decimal import ROUND_CEILING, ROUND_FLOOR, Context
from typing import Any

import numpy as np

from gametoolkit.kit import (
    Details,
    Floats,
    Report,
    Result,
    Table,
    argument,
    cheapest_threshold,
    find_holes,
    rising_cost_text,
    show,
    tie_notes,
)

from ..codes.symbols import spaced
from .attacks import Attack, RelaxedAttack, real_attacks
from .explanations import DUST, explain
from .game import RoadSignGame

_KINDS = {
    "C0": "change nothing",
    "C1": "stay decodable",
    "C2": "become undecodable",
    "C3": "read as another sign",
}
_SHOWN_LENGTH = 32


@dataclass(frozen=True)
class Threshold:
    """The rule that accepts up to `accept` corrected symbols and alarms beyond (−1: always)."""

    accept: int
    cost: float
    false_alarm: float


@dataclass(frozen=True)
class RisingRule:
    """The best of the rules that never alarm less on a higher count. It costs at most `value`."""

    value: float
    rule: tuple[float, ...]
    false_alarm: float


@dataclass(frozen=True, eq=False)
class RoadSignSolution(Result):
    """`rule[j]` is the chance to alarm after j corrected symbols.

    In this `model` the rule costs at most `upper` == `value`, and `attacks` hold every rule to
    at least `lower`. `tight` says that the two meet within the tolerance. `no_detector_cost` is
    the most that the rule of never alarming can cost, and `no_detector_lower` the least.
    `best_rising` is set where the rule has a hole. `least_false_alarm` is the lowest rate that
    the same cost can be had with.
    """

    value: float
    lower: float
    upper: float
    tight: bool
    rule: Floats
    false_alarm: float
    no_detector_cost: float
    no_detector_lower: float
    attacks: tuple[Attack, ...] | tuple[RelaxedAttack, ...]
    thresholds: tuple[Threshold, ...]
    model: str
    method: str
    solver: str
    game: RoadSignGame = field(repr=False)
    best_rising: RisingRule | None = None
    least_false_alarm: float = 1.0

    @property
    def best_threshold(self) -> Threshold | None:
        """The cheapest fixed threshold within the budget. Computed for codebooks only."""
        best = cheapest_threshold(
            [threshold.cost for threshold in self.thresholds],
            [threshold.false_alarm for threshold in self.thresholds],
            self.game.max_false_alarm,
        )
        return None if best is None else self.thresholds[best]

    def as_dict(self) -> dict[str, Any]:
        best = self.best_threshold
        return {
            **setting_dict(self.game),
            **super().as_dict(),
            "attacks": [asdict(attack) for attack in self.attacks],
            "thresholds": [asdict(each) for each in self.thresholds],
            "best_threshold": best.accept if best else None,
            "notes": solution_notes(self),
        }

    def report(self) -> Report:
        game = self.game
        model = {
            "relaxation": "the paper's relaxation",
            "enumeration": "every class of words enumerated",
            "bounds": "real attacks below, verified conditions above",
        }[self.method]
        met = np.isclose(self.no_detector_lower, self.no_detector_cost, rtol=1e-6)
        without = interval_text(self.no_detector_lower, self.no_detector_cost, met)
        figures = [
            ["undecodable reads (always alarm)", show(game.undecodable)],
            ["decoding error or failure", show(game.decoding_failure)],
        ]
        if self.model == "certified" and self.tight:
            figures.append(["certified interval", interval_text(self.lower, self.upper, False, 11)])
        method = f"Model: {self.model} ({model}). Solver: {self.solver}."
        return [
            f"Best rule in the {'relaxed' if self.model == 'relaxed' else 'exact'} game: "
            f"worst-case cost {value_text(self)} (without a detector {without}), "
            f"false-alarm rate {show(self.false_alarm)}.",
            repr(game),
            rules_table({"alarm probability": self.rule, "benign share": game.benign}),
            *self._threshold_report(),
            Details([method, Table(["", ""], figures), *attack_report(self.attacks)]),
            *solution_notes(self),
        ]

    def _threshold_report(self) -> Report:
        if not (best := self.best_threshold):
            return []
        unit = "bits" if self.game.code.alphabet_size == 2 else "symbols"
        advice = (
            f"accept up to {best.accept} corrected {unit}" if best.accept >= 0 else "accept nothing"
        )
        return [
            f"With a fixed threshold, {advice}: that costs {show(best.cost)}, against "
            f"{show(self.value)} for the rule above.",
            Table(
                [f"corrected {unit} accepted", "worst-case cost", "false-alarm rate"],
                [
                    [
                        f"up to {each.accept}" if each.accept >= 0 else "none",
                        each.cost,
                        each.false_alarm,
                    ]
                    for each in self.thresholds
                ],
            ),
        ]


def value_text(solution: RoadSignSolution) -> str:
    return interval_text(solution.lower, solution.upper, solution.tight)


def solution_notes(solution: RoadSignSolution) -> list[str]:
    notes = []
    width = solution.upper - solution.lower
    if not solution.tight and width < 1e-4 * solution.upper:
        notes.append(f"The bounds are close, but {width:.3g} apart, which is past the tolerance.")
    elif not solution.tight:
        notes.append(
            f"The bounds did not meet: the interval is {width:.3g} wide "
            f"({100 * width / solution.upper:.2g}% of the upper end). The rule's guarantee holds; "
            "a better rule may exist."
        )
    notes += tie_notes(solution.least_false_alarm, solution.false_alarm)
    if solution.best_rising is not None:
        holes = ", ".join(map(str, find_holes(solution.rule)))
        notes.append(
            f"The {solution.model} rule has a hole: it alarms less at {holes} corrected symbols "
            f"than at a lower count. The best rising rule ({argument('rising', True)}) "
            f"{rising_cost_text(solution.best_rising.value, solution.value)}."
        )
    return notes + explain(solution.game, solution.rule, solution.attacks, tight=solution.tight)


def setting_dict(game: RoadSignGame) -> dict[str, Any]:
    return {
        "code": game.code.name,
        "noise": game.noise,
        "weights": list(game.weights),
        "edit_costs": game.own_edit_costs,
        "radius": game.radius,
        "max_false_alarm": game.max_false_alarm,
        "decoding_failure": game.decoding_failure,
        "undecodable": game.undecodable,
    }


def interval_text(lower: float, upper: float, tight: Any, digits: int = 7) -> str:
    if np.isinf(upper):
        return "too large for floats"
    if tight:
        return f"{upper:,.2f}" if 10 <= upper < 1e12 else show(upper)
    # Rounded outwards, so that the printed interval still holds the value.
    low = Context(digits, ROUND_FLOOR).create_decimal(lower)
    return f"between {low:g} and {Context(digits, ROUND_CEILING).create_decimal(upper):g}"


def rules_table(columns: dict[str, Floats]) -> Table:
    rows = [[count, *entries] for count, entries in enumerate(zip(*columns.values(), strict=True))]
    return Table(["corrected symbols", *columns], rows, max_rows=len(rows))


def attack_report(attacks: Sequence[Attack | RelaxedAttack]) -> Report:
    relaxed = [attack for attack in attacks if isinstance(attack, RelaxedAttack)]
    if relaxed:
        headers = ["column of Λ", "probability", "nearest codeword at", "the rest piled at"]
        return [Table(headers, [[a.column, a.probability, a.nearest, a.piled_at] for a in relaxed])]
    real = [attack for attack in real_attacks(attacks) if attack.probability > DUST]
    headers = ["attack", "probability", "edits"]
    rows = [[f"{each.kind} {_KINDS[each.kind]}", each.probability, each.edits] for each in real]
    if len(real[0].word) > _SHOWN_LENGTH:
        return [
            Table(headers, rows),
            "The words are long: --json, or `attacks` in Python, has them.",
        ]
    for row, attack in zip(rows, real, strict=True):
        row += [_word_text(attack.sign), _word_text(attack.word)]
    return [Table([*headers, "this sign", "edited to"], rows)]


def _word_text(word: tuple[int, ...]) -> str:
    return spaced(word) if len(word) < 12 or max(word) > 9 else "".join(map(str, word))
