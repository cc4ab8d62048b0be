"""Laws of noise. Each treats all places alike, and all wrong symbols too.

So a law says only how many symbols are misread, and everything else follows from that.
"""

import re
from abc import ABC, abstractmethod
from collections.abc import Iterable
from fractions import Fraction
from functools import lru_cache
from itertools import accumulate, pairwise
from math import comb, log
from operator import mul
from typing import Any

import numpy as np
from scipy.linalg import eigh_tridiagonal
from scipy.special import xlog1py, xlogy

from gametoolkit import InputError, LimitError
from gametoolkit.kit import Array, Floats, rational, read_only

from .logarithms import log_binomial, logarithms

MAX_EXACT_TERMS = 20_000_000
_SHOWN_CHANCES = 6


class Noise(ABC):
    """`spec` is how a user writes the law, and what `noise_law` reads.

    `definition` is Python for the chances of 0 to N misread symbols, as a proof script states it.
    """

    spec: float | str
    definition: str

    @abstractmethod
    def exact_patterns(self, length: int) -> list[Fraction]:
        """For e = 0..n, the chance that e given symbols are misread and no others."""

    @abstractmethod
    def log_patterns(self, length: int) -> Floats:
        """Their logarithms, since the chances underflow for long codes."""

    def weighted_rates(self, length: int) -> list[tuple[float, float]]:
        """The rates that the blocks of one read can share, with weights; none if they share none.

        Their mean is exact for anything about `length` symbols.
        """
        return []

    def error_chances(self, length: int) -> Floats:
        """Of 0..n misread symbols."""
        return np.exp(log_binomial(length, np.arange(length + 1)) + self.log_patterns(length))

    def log_transitions(self, length: int, alphabet_size: int, radius: int) -> Floats:
        """log ρ(m, j) for m ≤ n and j ≤ `radius`."""
        return _transitions(self.log_patterns(length).tobytes(), alphabet_size, radius)[0]

    def failure_probabilities(self, length: int, alphabet_size: int, radius: int) -> Floats:
        """For each distance, the chance to end farther than `radius`."""
        return _transitions(self.log_patterns(length).tobytes(), alphabet_size, radius)[1]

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

    def draw_errors(self, length: int, count: int, generator: np.random.Generator) -> Array:
        """How many symbols are misread, in each of `count` reads."""
        chances = self.error_chances(length)
        return generator.choice(length + 1, count, p=chances / chances.sum())

    def add_to(self, words: Array, alphabet_size: int, generator: np.random.Generator) -> Array:
        count, length = words.shape
        leading = np.arange(length) < self.draw_errors(length, count, generator)[:, None]
        shifts = generator.integers(1, alphabet_size, words.shape)
        return np.asarray((words + shifts * generator.permuted(leading, axis=1)) % alphabet_size)

    def __str__(self) -> str:
        if not isinstance(self.spec, str):
            return f"{self.spec:g}"
        *first, rest = self.spec.split(",", _SHOWN_CHANCES)
        return ",".join([*first, "..."]) if "," in rest else self.spec


class SteadyNoise(Noise):
    """The paper's: every symbol of every read is misread at one `rate`."""

    def __init__(self, rate: Any) -> None:
        self._exact_rate = rational("noise", rate, 0, 1)
        self.spec = self.rate = float(self._exact_rate)
        self.definition = (
            "[comb(N, e) * p**e * (1 - p) ** (N - e) "
            f'for p in [F("{self._exact_rate}")] for e in range(N + 1)]'
        )

    def exact_patterns(self, length: int) -> list[Fraction]:
        rate = self._exact_rate
        return [rate**errors * (1 - rate) ** (length - errors) for errors in range(length + 1)]

    def log_patterns(self, length: int) -> Floats:
        errors = np.arange(length + 1)
        return np.asarray(xlogy(errors, self.rate) + xlog1py(length - errors, -self.rate))

    def weighted_rates(self, length: int) -> list[tuple[float, float]]:
        return [(self.rate, 1.0)]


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
        self.definition = (
            "[comb(N, e) * prod((a + i if i < e else b + i - e) / (a + b + i) for i in range(N))\n"
            '    for a, b in [(F("{}"), F("{}"))] for e in range(N + 1)]'.format(*self._exact)
        )

    def exact_patterns(self, length: int) -> list[Fraction]:
        a, b = self._exact
        hits, misses, total = (
            [*accumulate((each + step for step in range(length)), mul, initial=Fraction(1))]
            for each in (a, b, a + b)
        )
        return [hit * miss / total[-1] for hit, miss in zip(hits, misses[::-1], strict=True)]

    def log_patterns(self, length: int) -> Floats:
        return log_beta_moments(self.a, self.b, length)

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


class CountedNoise(Noise):
    """The `chances` of 0, 1, ... misread symbols in a block, as they are given."""

    def __init__(self, chances: Iterable[Any], length: int) -> None:
        given = [
            rational(f"the chance of {e} misread symbols", p, 0, 1) for e, p in enumerate(chances)
        ]
        if len(given) > length + 1:
            raise InputError(
                f"the noise gives the chances of up to {len(given) - 1} misread symbols, but a "
                f"word has only {length}"
            )
        if abs((total := sum(given, Fraction(0))) - 1) > 1e-9:
            raise InputError(
                f"the chances of 0 to {len(given) - 1} misread symbols add up to "
                f"{float(total):.10g}, not to 1"
            )
        self._chances = [each / total for each in given] + [Fraction(0)] * (length + 1 - len(given))
        self.spec = "errors:" + ",".join(map(spelled, given))
        listed = ", ".join(f'F("{each}")' for each in self._chances)
        self.definition = f"[{listed}]"

    def exact_patterns(self, length: int) -> list[Fraction]:
        return [chance / comb(length, errors) for errors, chance in enumerate(self._chances)]

    def log_patterns(self, length: int) -> Floats:
        patterns = self.exact_patterns(length)
        return np.array([log(p.numerator) - log(p.denominator) if p else -np.inf for p in patterns])


def spelled(number: Fraction) -> str:
    """As a decimal, unless that would round it."""
    decimal = repr(float(number)).removesuffix(".0")
    return decimal if Fraction(decimal) == number else str(number)


def log_beta_moments(a: float, b: float, length: int) -> Floats:
    """For e = 0..n, the log of the mean of p^e·(1 − p)^(n−e)."""
    steps = np.arange(length, dtype=np.longdouble)
    hits, misses, total = (
        np.append(0, np.log((each + steps) / (a + b)).cumsum()) for each in (a, b, a + b)
    )
    return np.asarray(hits + misses[::-1] - total[-1], float)


@lru_cache(maxsize=32)
def _transitions(packed: bytes, alphabet_size: int, radius: int) -> tuple[Floats, Floats]:
    """Every sum has positive terms, so none loses digits."""
    length = len(log_patterns := np.frombuffer(packed)) - 1
    # patterns[s][k]: k given symbols are misread, and s wrong ones stay wrong, misread or not.
    patterns = np.full((length + 1, 2 * length + 2), -np.inf)
    patterns[0, : length + 1] = log_patterns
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


def noise_law(spec: Any, length: int) -> Noise:
    """The law that a user's `noise` stands for, on words of this length."""
    if hasattr(spec, "pmf"):
        try:
            return CountedNoise(np.asarray(spec.pmf(np.arange(length + 1)), float).tolist(), length)
        except TypeError:
            raise InputError("the noise must be a SciPy law with its parameters set") from None
    if not isinstance(spec, str):
        is_listed = isinstance(spec, list | tuple) or np.ndim(spec) == 1
        return CountedNoise(spec, length) if is_listed else SteadyNoise(spec)
    packed = "".join(spec.lower().split())
    if match := re.fullmatch(r"beta[:(]([^,]*),([^,)]*)\)?", packed):
        return BetaNoise(*match.groups())
    if packed.startswith("errors:"):
        return CountedNoise(packed.removeprefix("errors:").split(","), length)
    try:
        return SteadyNoise(spec)
    except InputError:
        raise InputError(
            f"noise must be a number from 0 to 1, beta:A,B or errors:P0,P1,..., not {spec[:40]!r}"
        ) from None
