"""Noise laws fitted to a log by maximum likelihood. An undecodable block had too many errors."""

from collections import Counter
from functools import cache

import numpy as np
from scipy.optimize import minimize, minimize_scalar
from scipy.special import expit, logit

from gametoolkit.kit import Array, Floats

from ...codes.logarithms import log_binomial
from ...codes.noise import BetaNoise, SteadyNoise, log_beta_moments
from .evidence import Evidence

_SPREADS = (0.05, 1e6)  # the range of A + B; at the top the law is one rate in all but name


class Fit:
    """`steady` is the best single rate, and `varying` the best beta law."""

    def __init__(self, evidence: Evidence) -> None:
        self.evidence, self._symbols = evidence, int(evidence.lengths.sum())
        self._patterns = self._log_patterns()
        # A log without any error shows only that the rate is small.
        means = logit(0.5 / (self._symbols * evidence.reads + 1)), logit(0.99)
        mean = minimize_scalar(self._steady_misfit, bounds=means, method="bounded").x
        self.steady = SteadyNoise(float(f"{expit(mean):.4g}"))
        bounds = [means, tuple(np.log(_SPREADS))]
        tries = (
            minimize(self._beta_misfit, [mean, start], method="Nelder-Mead", bounds=bounds)
            for start in (1.0, 6.0)
        )
        best = min(tries, key=lambda found: found.fun)
        self.varying = BetaNoise(*(float(f"{each:.4g}") for each in _beta_parameters(best.x)))

    def _log_patterns(self) -> list[tuple[int, Array, Floats]]:
        """For each kind of read: how often it came, and its possible totals of errors.

        Last, the log of the number of ways in which each total can fall on undecodable blocks.
        """
        evidence = self.evidence
        is_lost = evidence.counts > evidence.radius
        kinds = Counter(
            (int(counts[~lost].sum()), tuple(sorted(evidence.lengths[lost].tolist())))
            for counts, lost in zip(evidence.counts, is_lost, strict=True)
        )

        @cache
        def log_ways(lengths: tuple[int, ...]) -> Floats:
            if not lengths:
                return np.zeros(1)
            fewer, ways = log_ways(lengths[1:]), np.full(sum(lengths) + 1, -np.inf)
            for errors in range(evidence.radius + 1, lengths[0] + 1):
                part = ways[errors : errors + len(fewer)]
                np.logaddexp(part, fewer + log_binomial(lengths[0], errors), out=part)
            return ways

        return [
            (times, known + np.arange(sum(lost) + 1), log_ways(lost))
            for (known, lost), times in kinds.items()
        ]

    def _misfit(self, log_chances: Floats) -> float:
        """`log_chances[e]` is that of one given pattern of e errors in a read."""
        return -sum(
            times * float(np.logaddexp.reduce(ways + log_chances[totals]))
            for times, totals, ways in self._patterns
        )

    def _steady_misfit(self, log_odds: float) -> float:
        errors = np.arange(self._symbols + 1)
        return self._misfit(errors * log_odds - self._symbols * np.logaddexp(0, log_odds))

    def _beta_misfit(self, point: Floats) -> float:
        return self._misfit(log_beta_moments(*_beta_parameters(point), self._symbols))

    def shares(self) -> dict[str, Floats]:
        """Of blocks, by their count and last undecodable: as observed, and under both laws."""
        evidence = self.evidence
        observed = np.bincount(evidence.counts.ravel(), minlength=evidence.radius + 2)
        columns = {"observed": observed / evidence.counts.size}
        for name, law in (("one rate", self.steady), ("varying rate", self.varying)):
            by_block = [
                law.log_transitions(each, 2, evidence.radius)[0]
                for each in evidence.lengths.tolist()
            ]
            decoded = np.exp(by_block).mean(axis=0)
            columns[f"{name}, {law}"] = np.append(decoded, max(0, 1 - decoded.sum()))
        return columns


def _beta_parameters(point: Floats) -> tuple[float, float]:
    mean, spread = expit(point[0]), np.exp(point[1])
    return max(float(mean * spread), 1e-9), float((1 - mean) * spread)
