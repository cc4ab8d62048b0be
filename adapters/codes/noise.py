"""The paper's channel: each symbol turns, with probability `noise`, into any other one alike."""

from functools import lru_cache

import numpy as np
from scipy.special import bdtrc, gammaln, logsumexp, xlog1py, xlogy

from gametoolkit.kit import Array, Floats, read_only, real, whole

from .base import checked_length


def log_binomial(total: Array | int, chosen: Array | int) -> Floats:
    """log C(total, chosen), and −∞ where that count is zero."""
    total, chosen = np.broadcast_arrays(total, chosen)
    possible = (chosen >= 0) & (chosen <= total)
    total, chosen = total * possible, chosen * possible
    logs = gammaln(total + 1) - gammaln(chosen + 1) - gammaln(total - chosen + 1)
    return np.where(possible, logs, -np.inf)


def log_binomial_law(trials: Array | int, hits: Array | int, chance: float) -> Floats:
    misses = np.maximum(np.subtract(trials, hits), 0)
    chances = xlogy(np.maximum(hits, 0), chance) + xlog1py(misses, -chance)
    return np.asarray(log_binomial(trials, hits) + chances)


@lru_cache(maxsize=32)
def log_transitions(length: int, alphabet_size: int, noise: float, radius: int) -> Floats:
    """log ρ(m, j) for m ≤ n and j ≤ `radius`; ρ itself underflows for long codes.

    Of m wrong symbols each is repaired with probability p/(q − 1), and of the n − m right ones
    each breaks with probability p.
    """
    logs = np.empty((length + 1, radius + 1))
    for before in range(length + 1):
        still_wrong = np.arange(min(before, radius) + 1)
        repaired = log_binomial_law(before, before - still_wrong, noise / (alphabet_size - 1))
        broken = log_binomial_law(length - before, np.arange(radius + 1), noise)
        needed = np.arange(radius + 1)[:, None] - still_wrong
        terms = np.where(needed >= 0, broken[needed] + repaired, -np.inf)
        logs[before] = np.logaddexp.reduce(terms, axis=1)
    return read_only(logs)


def failure_probabilities(length: int, alphabet_size: int, noise: float, radius: int) -> Floats:
    """For each distance, the chance to end farther than `radius`, summed from the tail."""
    before, still_wrong = np.arange(length + 1)[:, None], np.arange(length + 1)
    repaired = log_binomial_law(before, before - still_wrong, noise / (alphabet_size - 1))
    spare, right = radius - still_wrong[: radius + 1], length - before
    too_many = np.ones(repaired.shape)
    too_many[:, : radius + 1] = np.where(
        spare < right, bdtrc(np.minimum(spare, right), right, noise), 0
    )
    return np.asarray(np.minimum((np.exp(repaired) * too_many).sum(axis=1), 1))


def distance_transitions(
    length: int, alphabet_size: int, noise: float, *, trials: int | None = None, seed: int = 0
) -> Floats:
    """ρ[m, j], the chance that noise moves a word from distance m to distance j of another.

    In closed form, or with `trials` as the paper's Monte Carlo estimate.
    """
    length, noise = checked_length(length), real("noise", noise, 0, 1)
    alphabet_size = whole("q", alphabet_size, 2)
    if trials is None:
        return np.exp(log_transitions(length, alphabet_size, noise, length))
    trials = whole("trials", trials, 1, 10**7)
    generator = np.random.default_rng(whole("seed", seed, 0))
    rows = []
    for before in range(length + 1):
        repaired = generator.binomial(before, noise / (alphabet_size - 1), trials)
        broken = generator.binomial(length - before, noise, trials)
        rows.append(np.bincount(before - repaired + broken, minlength=length + 1) / trials)
    return np.array(rows)


def log_landing_within(length: int, alphabet_size: int, errors: int, radius: int) -> Floats:
    """For each distance, the log chance to end within `radius` after exactly `errors` errors."""
    before = np.arange(length + 1)[:, None, None]
    on_wrong = np.arange(errors + 1)[:, None]
    repaired = np.arange(errors + 1)
    places = (
        log_binomial(before, on_wrong)
        + log_binomial(length - before, errors - on_wrong)
        - log_binomial(length, errors)
    )
    terms = places + log_binomial_law(on_wrong, repaired, 1 / (alphabet_size - 1))
    within = before - repaired + errors - on_wrong <= radius
    return np.asarray(logsumexp(np.where(within, terms, -np.inf), axis=(1, 2)))


def add_noise(
    words: Array, alphabet_size: int, noise: float, generator: np.random.Generator
) -> Array:
    shifts = generator.integers(1, alphabet_size, words.shape)
    return np.asarray((words + shifts * (generator.random(words.shape) < noise)) % alphabet_size)
