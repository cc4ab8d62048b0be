"""The whole chain on real words: encode, attack, add noise, decode, detect."""

from dataclasses import dataclass
from typing import Any

import numpy as np

from gametoolkit import InputError, LimitError
from gametoolkit.kit import (
    Array,
    Report,
    Result,
    Table,
    clopper_pearson,
    real,
    report_progress,
    show,
    whole,
)

from ...codes.decoding import UNDECODABLE, decode
from ...codes.linear import LinearCode
from ..attacks import Attack, real_attacks
from ..solution import RoadSignSolution, interval_text

MAX_SIMULATED_SYMBOLS = 10**9
_SYMBOLS_AT_ONCE = 2**18


@dataclass(frozen=True)
class Estimate:
    """A measurement with its confidence interval [low, high], beside the model's prediction.

    The prediction lies in [predicted_lower, predicted]; they differ where a bound stayed wide.
    """

    measured: float
    low: float
    high: float
    predicted: float
    predicted_lower: float

    @property
    def agrees(self) -> bool:
        slack = 1e-9 * abs(self.predicted)
        return self.low <= self.predicted + slack and self.predicted_lower - slack <= self.high


@dataclass(frozen=True)
class Simulation(Result):
    cost: Estimate
    false_alarm: Estimate
    undecodable: Estimate
    trials: int
    confidence: float

    def _estimates(self) -> dict[str, Estimate]:
        return {
            "cost": self.cost,
            "false-alarm rate": self.false_alarm,
            "undecodable reads": self.undecodable,
        }

    def as_dict(self) -> dict[str, Any]:
        return super().as_dict() | {"agrees": all(e.agrees for e in self._estimates().values())}

    def report(self) -> Report:
        rows = []
        for name, each in self._estimates().items():
            known = np.isclose(each.predicted_lower, each.predicted, rtol=1e-6)
            predicted = (
                show(each.predicted)
                if known
                else interval_text(each.predicted_lower, each.predicted, False)
            )
            span = f"{show(each.low)} to {show(each.high)}"
            rows.append([name, predicted, each.measured, span, "yes" if each.agrees else "NO"])
        return [
            f"The measurements {'agree' if self.as_dict()['agrees'] else 'do NOT all agree'} with "
            f"the model, on {self.trials:,} attacked and {self.trials:,} benign reads.",
            Table(
                ["", "predicted", "measured", f"{100 * self.confidence:g}% interval", "agree"], rows
            ),
        ]


def simulate(
    solution: RoadSignSolution,
    trials: int | None = None,
    *,
    seed: int | None = None,
    confidence: float = 0.99,
) -> Simulation:
    """Play the solution's rule against its attacks, and against benign signs.

    `trials` reads of each kind: by default 20,000.

    >>> best = roadsign.solve(RoadSignGame("golay:23", 0.05, (100, 100, 200, 10)))
    >>> simulate(best, 2000, seed=1).cost.agrees
    True
    """
    if not isinstance(solution, RoadSignSolution):
        raise InputError(f"expected the result of roadsign.solve, not {type(solution).__name__}")
    game, code, weights = solution.game, solution.game.code, solution.game.weights
    attacks = real_attacks(solution.attacks)
    if not attacks:
        raise InputError(
            "relaxed attacks are not real words: simulate the certified or exact model"
        )
    risk = 1 - real("confidence", confidence, 0.5, 1 - 1e-12)
    trials = 20_000 if trials is None else trials
    if whole("trials", trials, 1) * code.length > MAX_SIMULATED_SYMBOLS:
        raise LimitError(
            f"trials × n is past the limit of {MAX_SIMULATED_SYMBOLS:,} symbols: "
            f"use at most {MAX_SIMULATED_SYMBOLS // code.length:,} trials"
        )
    generator = np.random.default_rng(None if seed is None else whole("seed", seed, 0))

    shares = np.array([attack.probability for attack in attacks])
    tallies, batch = np.zeros(4, int), _SYMBOLS_AT_ONCE // code.length
    for done in range(0, trials, batch):
        tallies += _play(solution, attacks, min(batch, trials - done), generator)
        report_progress(done / trials)
    missed, failed, false_alarms, undecodable = tallies.tolist()
    edit_costs = game.edit_costs[[attack.edits for attack in attacks]]

    # The cost's interval joins three exact ones, each at a third of the risk. The edits are
    # chosen, not observed, so their mean is known. A rule of zeros cannot raise a false alarm.
    terms = [
        (weights.miss, missed),
        (weights.failure, failed),
        (weights.false_alarm * solution.rule.any(), false_alarms),
    ]
    cost = sum(weight * np.array(_rate(hits, trials, risk / 3)) for weight, hits in terms)
    measured, low, high = (cost - shares @ edit_costs).tolist()
    return Simulation(
        Estimate(measured, low, high, solution.upper, solution.lower),
        Estimate(*_rate(false_alarms, trials, risk), solution.false_alarm, solution.false_alarm),
        Estimate(*_rate(undecodable, trials, risk), game.undecodable, game.undecodable),
        trials,
        confidence,
    )


def _play(
    solution: RoadSignSolution, attacks: list[Attack], count: int, generator: np.random.Generator
) -> list[int]:
    """Of `count` attacked reads the missed and the failed; of benign ones the alarmed and lost."""
    game, code = solution.game, solution.game.code

    def read(words: Array) -> tuple[Array, Array, Array]:
        noisy = game.channel.noise.add_to(words, code.alphabet_size, generator)
        codewords, counts = decode(code, noisy, game.radius)
        is_decoded = counts != UNDECODABLE
        return codewords, is_decoded, generator.random(count) < solution.rule[counts]

    shares = np.array([attack.probability for attack in attacks])
    drawn = generator.choice(len(attacks), count, p=shares / shares.sum())
    signs = np.array([attack.sign for attack in attacks])[drawn]
    forged = np.array([attack.word for attack in attacks])[drawn]
    if isinstance(code, LinearCode):  # by linearity the same edit works on every sign
        offsets, add = code.random_codewords(count, generator), code.systematic.field.add
        signs, forged = add(signs, offsets), add(forged, offsets)
    codewords, is_decoded, alarms = read(forged)
    missed, failed = is_decoded & ~alarms, ~is_decoded | (codewords != signs).any(axis=1)
    _, is_decoded, alarms = read(code.random_codewords(count, generator))
    return [int(each.sum()) for each in (missed, failed, is_decoded & alarms, ~is_decoded)]


def _rate(hits: int, trials: int, risk: float) -> tuple[float, float, float]:
    """The observed rate and its Clopper-Pearson interval, which holds for rare events too."""
    high, most_misses = clopper_pearson(np.array([hits, trials - hits]), trials, risk / 2).tolist()
    return hits / trials, 1 - most_misses, high
