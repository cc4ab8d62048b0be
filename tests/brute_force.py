"""Slow computations straight from the definitions, sharing no algorithm with the package."""

import itertools
from collections import Counter

import numpy as np
from scipy.optimize import linprog

from gametoolkit import InputError
from gametoolkit_adapters.codes import Codebook, LinearCode


def all_words(length, alphabet_size):
    return np.array(list(itertools.product(range(alphabet_size), repeat=length)), dtype=np.int16)


def codewords_of(code):
    if isinstance(code, Codebook):
        return code.codewords
    return code.encode(all_words(code.dimension, code.alphabet_size))


def distances(words, others):
    return (np.asarray(words)[:, None] != np.asarray(others)).sum(axis=2)


def distance_counts(words, codewords):
    length = codewords.shape[1]
    return [
        tuple(np.bincount(row, minlength=length + 1).tolist())
        for row in distances(words, codewords)
    ]


def words_per_class(code):
    return Counter(distance_counts(all_words(code.length, code.alphabet_size), codewords_of(code)))


def random_code(generator, alphabet_size, length, dimension):
    while True:
        try:
            return LinearCode(
                generator.integers(alphabet_size, size=(dimension, length)), alphabet_size
            )
        except InputError:  # rank-deficient
            continue


def detection_lp(rewards, rows, benign, miss, false_alarm=0.0, budget=None, rising=False):
    """min over π of max_i [r_i + miss·Φ_i·(1 − π)] + false_alarm·b·π, as linprog's arguments."""
    matrix = np.column_stack([-miss * rows, -np.ones(len(rows))])
    limits = -(rewards + miss * rows.sum(axis=1))
    if budget is not None:
        matrix, limits = np.vstack([matrix, np.append(benign, 0)]), np.append(limits, budget)
    if rising:
        falls = -np.diff(np.eye(len(benign), len(benign) + 1), axis=0)
        matrix, limits = np.vstack([matrix, falls]), np.append(limits, np.zeros(len(falls)))
    bounds = [(0, 1)] * len(benign) + [(None, None)]
    return {
        "c": np.append(false_alarm * benign, 1),
        "A_ub": matrix,
        "b_ub": limits,
        "bounds": bounds,
    }


def detection_value(*arguments, **options):
    return linprog(**detection_lp(*arguments, **options)).fun


def road_sign_value(code, noise, weights, radius, priors=None, budget=None, edit_costs=None):
    """The paper's first cost formula: every (codeword, crafted word) pair, every received word."""
    miss, failure, false_alarm, edit = weights
    length, size = code.length, code.alphabet_size
    words, codewords = all_words(length, size), codewords_of(code)
    apart = distances(words, words)
    if np.ndim(noise):  # each word at a distance gets an equal share of that distance's chance
        channel = (np.pad(noise, (0, length + 1 - len(noise))) / np.bincount(apart[0]))[apart]
    else:
        channel = (1 - noise) ** (length - apart) * (noise / (size - 1)) ** apart
    costs = edit * np.arange(length + 1)
    if edit_costs is not None:
        costs = np.array([0, *edit_costs, *[np.inf] * (length - len(edit_costs))])
    to_code = distances(words, codewords)
    observed = to_code.min(axis=1)[:, None] == np.arange(radius + 1)
    reads = channel @ observed
    rewards = failure * channel @ (to_code > radius) - costs[to_code]  # [crafted word, sign]
    signs = to_code.argmin(axis=0)
    benign = np.average(reads[signs], axis=0, weights=priors)
    rows = np.repeat(reads, len(codewords), axis=0)
    possible = np.isfinite(rewards.ravel())
    return detection_value(
        rewards.ravel()[possible],
        rows[possible],
        benign,
        miss,
        0 if budget else false_alarm,
        budget,
    )
