"""The whole chain on real words: encode, attack, add noise, decode, detect."""

from dataclasses import dataclass
from typing import Any

import numpy as np
from scipy.special import betaincinv

from gametoolkit import InputError, LimitError
from gametoolkit.kit import Report, Result, Table, real, show, whole

from ...codes.linear import LinearCode
from ..attacks import real_attacks
from ..solution import RoadSignSolution, interval_text
from .detector import Detector

MAX_SIMULATED_SYMBOLS = 20_000_000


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
            f"{self.trials:,} attacked and {self.trials:,} benign reads, each decoded and judged.",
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
    trials = min(20_000, MAX_SIMULATED_SYMBOLS // code.length) if trials is None else trials
    if whole("trials", trials, 1) * code.length > MAX_SIMULATED_SYMBOLS:
        raise LimitError(
            f"trials × n is past the limit of {MAX_SIMULATED_SYMBOLS:,} symbols: "
            f"use at most {MAX_SIMULATED_SYMBOLS // code.length:,} trials"
        )
    generator = np.random.default_rng(None if seed is None else whole("seed", seed, 0))

    shares = np.array([attack.probability for attack in attacks])
    drawn = generator.choice(len(attacks), trials, p=shares / shares.sum())
    signs, forged = (
        np.array([getattr(attack, part) for attack in attacks])[drawn] for part in ("sign", "word")
    )
    if isinstance(code, LinearCode):  # by linearity the same edit works on every sign
        offsets = code.random_codewords(trials, generator)
        signs, forged = (
            code.systematic.field.add(signs, offsets),
            code.systematic.field.add(forged, offsets),
        )
    shown = np.concatenate([forged, code.random_codewords(trials, generator)])
    detector = Detector(solution, seed=int(generator.integers(2**63)))
    verdicts = detector.inspect_many(
        game.channel.noise.add_to(shown, code.alphabet_size, generator)
    )
    attacked, benign = verdicts[:trials], verdicts[trials:]

    missed = sum(not verdict.alarm for verdict in attacked)
    failed = sum(
        verdict.codeword != tuple(sign)
        for verdict, sign in zip(attacked, signs.tolist(), strict=True)
    )
    undecodable = sum(verdict.corrected is None for verdict in benign)
    false_alarms = sum(verdict.alarm for verdict in benign) - undecodable
    edits = np.array([attack.edits for attack in attacks])

    # The cost's interval joins three exact ones, each at a third of the risk. The edits are
    # chosen, not observed, so their mean is known. A rule of zeros cannot raise a false alarm.
    terms = [
        (weights.miss, missed),
        (weights.failure, failed),
        (weights.false_alarm * solution.rule.any(), false_alarms),
    ]
    cost = sum(weight * np.array(_rate(hits, trials, risk / 3)) for weight, hits in terms)
    measured, low, high = (cost - weights.edit * (shares @ edits)).tolist()
    return Simulation(
        Estimate(measured, low, high, solution.upper, solution.lower),
        Estimate(*_rate(false_alarms, trials, risk), solution.false_alarm, solution.false_alarm),
        Estimate(*_rate(undecodable, trials, risk), game.undecodable, game.undecodable),
        trials,
        confidence,
    )


def _rate(hits: int, trials: int, risk: float) -> tuple[float, float, float]:
    """The observed rate and its Clopper-Pearson interval, which holds for rare events too."""
    low = betaincinv(hits, trials - hits + 1, risk / 2) if hits else 0
    high = betaincinv(hits + 1, trials - hits, 1 - risk / 2) if hits < trials else 1
    return hits / trials, float(low), float(high)
