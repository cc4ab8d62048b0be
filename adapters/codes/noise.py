"""Laws of noise. A misread symbol turns into any other one alike; a law says how often."""

from abc import ABC, abstractmethod
from functools import lru_cache
from typing import Any

import numpy as np
from scipy.special import bdtrc

from gametoolkit.kit import Array, Floats, read_only, real

from .logarithms import log_binomial_law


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
        """Rates, with weights, over which any quantity of a word of this length averages out."""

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

    def __init__(self, rate: float) -> None:
        self.spec = self.rate = real("noise", rate, 0, 1)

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


def noise_law(spec: Any) -> Noise:
    """The law that a user's `noise` stands for."""
    return SteadyNoise(spec)
