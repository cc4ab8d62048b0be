"""Laws of noise. A misread symbol turns into any other one alike; a law says how often."""

import re
from abc import ABC, abstractmethod
from fractions import Fraction
from functools import lru_cache
from itertools import accumulate, pairwise
from math import comb
from operator import mul
from typing import Any

import numpy as np
from scipy.linalg import eigh_tridiagonal
from scipy.special import bdtrc

from gametoolkit import InputError, LimitError
from gametoolkit.kit import Array, Floats, rational, read_only

from .logarithms import log_binomial, log_binomial_law, logarithms

MAX_EXACT_TERMS = 20_000_000


class Noise(ABC):
    """`spec` is how a user writes the law, and what `noise_law` reads."""

    spec: float | str

    @abstractmethod
    def log_transitions(self, length: int, alphabet_size: int, radius: int) -> Floats:
        """log ρ(m, j) for m ≤ n and j ≤ `radius`; ρ itself underflows for long codes."""

    @abstractmethod
    def failure_probabilities(self, length: int, alphabet_size: int, radius: int) -> Floats:
        """For each distance, the chance to end farther than `radius`, summed from the tail."""

    @abstractmethod
    def draw_rates(self, count: int, generator: np.random.Generator) -> Floats:
        """For each of `count` reads, the chance that a symbol is misread."""

    @abstractmethod
    def weighted_rates(self, length: int) -> list[tuple[float, float]]:
        """Rates with weights, whose mean is exact for anything about `length` symbols of a read."""

    @abstractmethod
    def exact_patterns(self, length: int) -> list[Fraction]:
        """For e = 0..n, the chance that e given symbols are misread and no others."""

    def exact_transitions(self, length: int, alphabet_size: int, radius: int) -> Array:
        """ρ(m, j) for j ≤ `radius`, as Fractions."""
        if length * (radius + 1) ** 3 > MAX_EXACT_TERMS:
            raise LimitError(
                f"ρ in fractions takes n·(t + 1)³ up to {MAX_EXACT_TERMS:,}: use floats"
            )
        patterns, wrong_values = self.exact_patterns(length), alphabet_size - 1
        # The chance of one pattern of misreads, with one choice of the values that are read.
        outcomes = [chance / wrong_values**errors for errors, chance in enumerate(patterns)]
        chances = np.full((length + 1, radius + 1), Fraction(0))
        for before, after in np.ndindex(chances.shape):
            ways = [0] * (length + 1)  # to get there, by the number of misread symbols
            for still in range(max(0, before + after - length), min(before, after) + 1):
                broken = after - still
                places = comb(before, still) * comb(length - before, broken) * wrong_values**broken
                for changed in range(still + 1):
                    values = comb(still, changed) * (wrong_values - 1) ** changed
                    ways[before - still + broken + changed] += places * values
            chances[before, after] += sum(w * p for w, p in zip(ways, outcomes, strict=True) if w)
        return chances

    def add_to(self, words: Array, alphabet_size: int, generator: np.random.Generator) -> Array:
        shifts = generator.integers(1, alphabet_size, words.shape)
        misread = generator.random(words.shape) < self.draw_rates(len(words), generator)[:, None]
        return np.asarray((words + shifts * misread) % alphabet_size)

    def __str__(self) -> str:
        return self.spec if isinstance(self.spec, str) else f"{self.spec:g}"


class SteadyNoise(Noise):
    """The paper's: every symbol of every read is misread at one `rate` p.

    Of m wrong symbols each is repaired with probability p/(q − 1), and of the n − m right ones
    each breaks with probability p.
    """

    def __init__(self, rate: Any) -> None:
        self._exact_rate = rational("noise", rate, 0, 1)
        self.spec = self.rate = float(self._exact_rate)

    def exact_patterns(self, length: int) -> list[Fraction]:
        rate = self._exact_rate
        return [rate**errors * (1 - rate) ** (length - errors) for errors in range(length + 1)]

    def log_transitions(self, length: int, alphabet_size: int, radius: int) -> Floats:
        return _steady_transitions(length, alphabet_size, self.rate, radius)

    def failure_probabilities(self, length: int, alphabet_size: int, radius: int) -> Floats:
        before, still_wrong = np.arange(length + 1)[:, None], np.arange(length + 1)
        repaired = log_binomial_law(before, before - still_wrong, self.rate / (alphabet_size - 1))
        spare, right = radius - still_wrong[: radius + 1], length - before
        too_many = np.ones(repaired.shape)
        too_many[:, : radius + 1] = np.where(
            spare < right, bdtrc(np.minimum(spare, right), right, self.rate), 0
        )
        return np.asarray(np.minimum((np.exp(repaired) * too_many).sum(axis=1), 1))

    def draw_rates(self, count: int, generator: np.random.Generator) -> Floats:
        return np.full(count, self.rate)

    def weighted_rates(self, length: int) -> list[tuple[float, float]]:
        return [(self.rate, 1.0)]


@lru_cache(maxsize=32)
def _steady_transitions(length: int, alphabet_size: int, rate: float, radius: int) -> Floats:
    logs = np.empty((length + 1, radius + 1))
    for before in range(length + 1):
        still_wrong = np.arange(min(before, radius) + 1)
        repaired = log_binomial_law(before, before - still_wrong, rate / (alphabet_size - 1))
        broken = log_binomial_law(length - before, np.arange(radius + 1), rate)
        needed = np.arange(radius + 1)[:, None] - still_wrong
        terms = np.where(needed >= 0, broken[needed] + repaired, -np.inf)
        logs[before] = np.logaddexp.reduce(terms, axis=1)
    return read_only(logs)


class BetaNoise(Noise):
    """Each read draws its own rate from Beta(a, b), whose mean is a/(a + b).

    With a well below 1, most reads are clean and a few are very bad, as photos are.
    """

    def __init__(self, a: Any, b: Any) -> None:
        self._exact = (
            rational("A of beta:A,B", a, 1e-9, 1e9),
            rational("B of beta:A,B", b, 1e-9, 1e9),
        )
        self.a, self.b = map(float, self._exact)
        self.spec = f"beta:{self.a:.15g},{self.b:.15g}"

    def exact_patterns(self, length: int) -> list[Fraction]:
        a, b = self._exact
        hits, misses, total = (
            [*accumulate((each + step for step in range(length)), mul, initial=Fraction(1))]
            for each in (a, b, a + b)
        )
        return [hit * miss / total[-1] for hit, miss in zip(hits, misses[::-1], strict=True)]

    def log_transitions(self, length: int, alphabet_size: int, radius: int) -> Floats:
        return _beta_transitions(length, alphabet_size, self.a, self.b, radius)[0]

    def failure_probabilities(self, length: int, alphabet_size: int, radius: int) -> Floats:
        return _beta_transitions(length, alphabet_size, self.a, self.b, radius)[1]

    def draw_rates(self, count: int, generator: np.random.Generator) -> Floats:
        return generator.beta(self.a, self.b, count)

    def weighted_rates(self, length: int) -> list[tuple[float, float]]:
        """Gauss-Jacobi nodes, from the recurrence of the law's orthogonal polynomials."""
        a, b, k = self.a, self.b, np.arange(1, length // 2 + 1)
        # The terms of the continued fraction of the law's moments; no difference can cancel.
        even = k * (k - 1 + b) / ((2 * k - 2 + a + b) * (2 * k - 1 + a + b))
        odd = np.append(
            a / (a + b), (k + a) * (k - 1 + a + b) / ((2 * k - 1 + a + b) * (2 * k + a + b))
        )
        rates, vectors = eigh_tridiagonal(odd + np.append(0, even), np.sqrt(odd[:-1] * even))
        return list(zip(np.clip(rates, 0, 1).tolist(), (vectors[0] ** 2).tolist(), strict=True))


def log_beta_moments(a: float, b: float, length: int) -> Floats:
    """For e = 0..n, the log of the mean of p^e·(1 − p)^(n−e)."""
    steps = np.arange(length, dtype=np.longdouble)
    hits, misses, total = (
        np.append(0, np.log((each + steps) / (a + b)).cumsum()) for each in (a, b, a + b)
    )
    return np.asarray(hits + misses[::-1] - total[-1], float)


@lru_cache(maxsize=32)
def _beta_transitions(
    length: int, alphabet_size: int, a: float, b: float, radius: int
) -> tuple[Floats, Floats]:
    """log ρ up to the radius, and the chance to end beyond it. Every sum has positive terms."""
    # patterns[s][k]: k given symbols are misread, and s wrong ones stay wrong, misread or not.
    patterns = np.full((length + 1, 2 * length + 2), -np.inf)
    patterns[0, : length + 1] = log_beta_moments(a, b, length)
    stays_wrong = logarithms([alphabet_size - 2])[0] - np.log(alphabet_size - 1)
    for fewer, more in pairwise(patterns):
        more[:-1] = np.logaddexp(fewer[:-1], stays_wrong + fewer[1:])

    def log_chances(before: int, still: Array, broken: Array) -> Floats:
        ways = log_binomial(before, still) + log_binomial(length - before, broken)
        repaired = before - still
        return np.asarray(
            ways - repaired * np.log(alphabet_size - 1) + patterns[still, repaired + broken]
        )

    logs, failures = np.empty((length + 1, radius + 1)), np.empty(length + 1)
    for before in range(length + 1):
        still = np.arange(min(before, radius) + 1)
        terms = log_chances(before, still, np.arange(radius + 1)[:, None] - still)
        logs[before] = np.logaddexp.reduce(terms, axis=1)
        failures[before] = 1 - np.exp(logs[before]).sum()
        if failures[before] < 0.5:  # a small remainder has lost its digits
            still, broken = np.arange(before + 1)[:, None], np.arange(length - before + 1)
            failures[before] = np.exp(log_chances(before, still, broken))[
                still + broken > radius
            ].sum()
    return read_only(logs), read_only(failures)


def noise_law(spec: Any) -> Noise:
    """The law that a user's `noise` stands for: a rate such as 0.05 or "1/20", or "beta:A,B"."""
    if not isinstance(spec, str):
        return SteadyNoise(spec)
    if match := re.fullmatch(r"beta[:(]([^,]*),([^,)]*)\)?", "".join(spec.lower().split())):
        return BetaNoise(*match.groups())
    try:
        return SteadyNoise(spec)
    except InputError:
        raise InputError(
            f"noise must be a number from 0 to 1, or beta:A,B, not {spec[:40]!r}"
        ) from None
