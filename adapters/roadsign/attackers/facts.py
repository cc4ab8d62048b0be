"""What is known of the distance counts δ of every word, for each kind of code.

docs/certified.md says why each fact holds.
"""

from abc import ABC
from functools import cached_property
from typing import NamedTuple

import numpy as np

from gametoolkit.kit import Array, Floats

from ...codes.codebook import Codebook
from ...codes.linear import LinearCode
from ...codes.logarithms import log_binomial, logarithms
from ...codes.symbols import group_rows
from ...codes.weights import krawtchouk

_MAX_SPECTRUM_LENGTH = 128


class Inequalities(NamedTuple):
    """Rows Σ_m sign·exp(log)·δ_m ≤ limit."""

    logs: Floats
    signs: Floats
    limits: Floats

    @classmethod
    def at_most_one(cls, logs: Floats) -> "Inequalities":
        return cls(logs, np.ones_like(logs), np.ones(len(logs)))

    def joined(self, other: "Inequalities") -> "Inequalities":
        return Inequalities(*map(np.concatenate, zip(self, other, strict=True)))


class Facts(ABC):
    own_counts: Array  # the distinct δ of the codewords themselves, one a row
    farthest: int  # no word is farther from the code
    moments: Inequalities

    def spectrum(self, log_caps: Floats) -> Inequalities | None:
        """Further rows, worth their cost only where the bounds have not met."""
        return None

    @cached_property
    def _most_around(self) -> Array:
        """The most other codewords at each distance from any one codeword."""
        return np.append(0, self.own_counts.max(axis=0)[1:])

    def neighbours(self, alphabet_size: int, nearest: int) -> Array:
        """For each m ≥ `nearest`, a cap on the other codewords at m from a word so near the code.

        Each of them lies m − nearest to m + nearest from the nearest one, for bits in steps of 2.
        """
        step, width = (2 if alphabet_size == 2 else 1), len(self._most_around)
        sums = np.zeros(step + width + nearest, self._most_around.dtype)
        sums[step : step + width] = self._most_around
        for start in range(step):
            sums[start::step] = sums[start::step].cumsum()
        return sums[2 * nearest + step :] - sums[: width - nearest]


class LinearFacts(Facts):
    def __init__(self, code: LinearCode) -> None:
        self._code, length = code, code.length
        self.own_counts = code.distance_distribution[None]
        # No word is farther from the code than the number of non-zero dual weights (Delsarte).
        self.farthest = min(code.redundancy, sum(map(bool, code.dual_weight_distribution)) - 1)
        places = np.arange(code.dual_distance)[:, None]
        totals = log_binomial(length, places) + (code.dimension - places) * np.log(
            code.alphabet_size
        )
        moments = log_binomial(length - np.arange(length + 1), places) - totals
        self.moments = Inequalities.at_most_one(moments)

    def spectrum(self, log_caps: Floats) -> Inequalities | None:
        """−B_j/(q − 1) ≤ Σ_m δ_m·K_j(m)/τ ≤ B_j, where B counts the dual's weights."""
        code = self._code
        if code.length > _MAX_SPECTRUM_LENGTH:
            return None
        values = krawtchouk(code.length, code.alphabet_size)
        signs = (values > 0).astype(float) - (values < 0)
        logs = logarithms(abs(values)) - logarithms([code.size])
        scale = (logs + log_caps).max(axis=1)
        above = np.exp(np.minimum(logarithms(code.dual_weight_distribution) - scale, 600))
        below = above / (code.alphabet_size - 1)
        below[0] = -above[0]  # the counts add up to τ exactly
        scaled = logs - scale[:, None]
        return Inequalities(scaled, signs, above).joined(Inequalities(scaled, -signs, below))


class CodebookFacts(Facts):
    def __init__(self, code: Codebook) -> None:
        counts = code.own_distance_counts
        self.own_counts, self.farthest = counts[group_rows(counts)[0]], code.length
        self.moments = Inequalities.at_most_one(np.full((1, code.length + 1), -np.log(code.size)))
