"""The classes of an MDS code, from the codewords that agree with a word in more than k places.

Those codewords fix all of the word's distance counts. Every coset has a word that is zero on
the first k places, and scaling keeps the counts, so the first non-zero symbol can be 1.
"""

import itertools
import math
from collections import Counter
from collections.abc import Iterator
from contextlib import closing
from functools import lru_cache, partial
from typing import NamedTuple

import numpy as np

from gametoolkit.kit import Array

from ..caps import johnson_bound
from ..compute import Compute, run_all
from ..field import Field
from ..linear import LinearCode
from ..weights import complete_mds_distances
from .packing import FIRST_WORD, KEY, SLACK_SHIFT, SLOT_WIDTH, WORDS, symbol_bits
from .table import ClassTable, require_few_classes

_MAX_CANDIDATES = 2 * 10**7  # each thread keeps a list of them for each depth
_MAX_ORDER = 2048  # each thread keeps a table of q × q endings
_SHARD_SECONDS = 0.05  # short, so that progress and Ctrl-C are prompt
_LOG_ROUNDING = 1e-9  # the logarithm of an exact power may come out just above its exponent
_FIRST_SLOTS = 2**12

# The model of the running time on two cores.
_SECONDS_PER_STEP = 7e-10
_SECONDS_PER_CANDIDATE = 3e-8
_STEPS_PER_SURVIVOR = 3
_STEPS_PER_ENDING = 3


class _Checks(NamedTuple):
    """A code's parity part and the powers that define its field, fit to be hashed and sent."""

    parity: tuple[tuple[int, ...], ...]
    powers: tuple[int, ...]


def _radices(code: LinearCode) -> list[int]:
    """Return the radix of each digit of a class's key.

    The digits are the counts at distance n−k−1, n−k−2, .., 0. So a key is no mere hash.
    """
    distances = range(code.redundancy - 1, -1, -1)
    return [johnson_bound(code.length, code.distance, distance) + 1 for distance in distances]


def _survivors(code: LinearCode, depth: int) -> float:
    """Return the expected number of codewords still within reach after `depth` check symbols."""
    seen = code.dimension + depth
    others = code.alphabet_size - 1
    ball = sum(math.comb(seen, wrong) * others**wrong for wrong in range(code.redundancy))
    return float(ball / code.alphabet_size**depth)


def _applies(code: LinearCode) -> bool:
    """Return whether the code is MDS, and its candidates and keys fit in memory and in 64 bits."""
    return (
        code.redundancy >= 2
        and code.alphabet_size <= _MAX_ORDER
        and code.redundancy * symbol_bits(code.alphabet_size) <= SLACK_SHIFT
        and _survivors(code, 0) <= _MAX_CANDIDATES
        and code.is_mds
        and math.prod(_radices(code)) < 2**63
    )


def estimate_seconds(code: LinearCode) -> float:
    """Return the time that `search` takes on two cores; infinite where it does not apply."""
    if not _applies(code):
        return math.inf
    order = code.alphabet_size
    last = code.redundancy - 2  # the depth at which two symbols remain
    filtered = sum(
        _count_prefixes(order, depth) * _survivors(code, depth - 1) for depth in range(1, last + 1)
    )
    per_prefix = _STEPS_PER_SURVIVOR * _survivors(code, last) + _STEPS_PER_ENDING * order**2
    steps = filtered + _count_prefixes(order, last) * per_prefix
    return float(_SECONDS_PER_STEP * steps + _SECONDS_PER_CANDIDATE * _survivors(code, 0))


def search(code: LinearCode, compute: Compute) -> ClassTable:
    """Return the classes of an MDS code with at least two check symbols."""
    radices = _radices(code)
    place_values = tuple(math.prod(radices[:digit]) for digit in range(len(radices)))
    cosets, first_words = _tally_keys(code, place_values, compute)
    distances = []
    for key in cosets:
        digits = [key // value % radix for value, radix in zip(place_values, radices, strict=True)]
        distances.append(
            complete_mds_distances(digits[::-1], code.length, code.dimension, code.alphabet_size)
        )
    return ClassTable(
        distances=np.array(distances, dtype=np.int64 if code.size < 2**63 else object),
        cosets=np.array(list(cosets.values())),
        representatives=code.systematic.representatives(
            np.array([first_words[key] for key in cosets])
        ),
    )


def _tally_keys(
    code: LinearCode, place_values: tuple[int, ...], compute: Compute
) -> tuple[Counter[int], dict[int, int]]:
    """Return for each class's key its number of cosets, and the number of its first word."""
    order = code.alphabet_size
    depth = _shard_depth(code)
    checks = _Checks(
        parity=tuple(map(tuple, code.systematic.parity.tolist())),
        powers=tuple(code.systematic.field.powers.tolist()),
    )
    _candidates(checks)  # built once here, not by each thread
    search_shard = partial(_search_shard, checks, place_values)

    cosets: Counter[int] = Counter()
    first_words: dict[int, int] = {}
    with closing(run_all(search_shard, _prefixes(order, depth), compute.executor)) as results:
        for done, (prefix, found) in enumerate(results, start=1):
            multiples = order - 1 if any(prefix) else 1  # the prefixes that this one stands for
            for slot in found.tolist():
                key = slot[KEY]
                cosets[key] += slot[WORDS] * multiples
                if key not in first_words or slot[FIRST_WORD] < first_words[key]:
                    first_words[key] = slot[FIRST_WORD]
            require_few_classes(len(cosets))
            compute.announce(done / _count_prefixes(order, depth))
    return cosets, first_words


def _shard_depth(code: LinearCode) -> int:
    """Return how many check symbols a shard must fix to take about `_SHARD_SECONDS`."""
    shards = max(code.alphabet_size, estimate_seconds(code) / _SHARD_SECONDS)
    depth = 1 + math.ceil(math.log(shards, code.alphabet_size) - _LOG_ROUNDING)
    return min(depth, code.redundancy - 2)


def _prefixes(order: int, depth: int) -> Iterator[tuple[int, ...]]:
    """Yield the zero prefix of `depth` symbols, and each whose first non-zero symbol is 1."""
    yield (0,) * depth
    for zeros in range(depth):
        start = (0,) * zeros + (1,)
        for rest in itertools.product(range(order), repeat=depth - len(start)):
            yield start + rest


def _count_prefixes(order: int, depth: int) -> int:
    return int(1 + (order**depth - 1) // (order - 1))


@lru_cache(maxsize=1)
def _candidates(checks: _Checks) -> Array:
    """Return the codewords whose message leaves room for k + 1 agreements, packed."""
    field = Field(checks.powers)
    redundancy = len(checks.parity[0])
    # A column of check symbols for each codeword, starting from the zero word.
    symbols = np.zeros((redundancy, 1), field.symbol_type)
    slack = np.array([redundancy - 1], np.int8)
    for row in checks.parity:
        # A codeword with slack to spend gets a child for each non-zero multiple of the row.
        has_slack = slack > 0
        parents = symbols.compress(has_slack, axis=1)
        multiples = field.multiply(field.powers[:, None], np.array(row)).astype(symbols.dtype)
        children = [
            field.add(parents, multiple[:, None]).astype(symbols.dtype) for multiple in multiples
        ]
        symbols = np.hstack([symbols, *children])
        slack = np.concatenate([slack, np.tile(slack[has_slack] - 1, len(children))])
    packed = slack.astype(np.int64) << SLACK_SHIFT
    for place, at_place in enumerate(symbols):
        packed |= at_place.astype(np.int64) << (place * symbol_bits(field.order))
    return packed


def _search_shard(checks: _Checks, place_values: tuple[int, ...], prefix: tuple[int, ...]) -> Array:
    """Return a filled slot for each class that has a word that starts with `prefix`."""
    from .agreement_kernels import count_words  # numba is slow to import

    order = len(checks.powers) + 1
    candidates = _candidates(checks)
    worth = np.array((0, 0, *place_values))
    start = np.array(prefix, np.int64)
    capacity = _FIRST_SLOTS
    while True:
        slots = np.zeros((capacity, SLOT_WIDTH), np.int64)
        had_room = count_words(candidates, start, worth, order, symbol_bits(order), slots)
        if had_room:
            return slots[slots[:, WORDS] > 0]
        capacity *= 4
