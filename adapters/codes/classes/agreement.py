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

import numpy as np

from gametoolkit.kit import Array

from ..caps import johnson_bound
from ..compute import Compute, run_all
from ..field import Field
from ..linear import LinearCode
from ..weights import complete_mds_distances
from .packing import SLACK_SHIFT, symbol_bits
from .table import ClassTable, require_few_classes

_MAX_CANDIDATES = 2 * 10**7
_MAX_ORDER = 2048
_SHARD_SECONDS = 0.05


def _radices(code: LinearCode) -> list[int]:
    """A digit each for the counts at distance n−k−1, n−k−2, .., 0: a key, not a hash."""
    distances = range(code.redundancy - 1, -1, -1)
    return [johnson_bound(code.length, code.distance, each) + 1 for each in distances]


def _survivors(code: LinearCode, depth: int) -> float:
    """The expected number of codewords still within reach after `depth` check symbols."""
    seen, others = code.dimension + depth, code.alphabet_size - 1
    ball = sum(math.comb(seen, wrong) * others**wrong for wrong in range(code.redundancy))
    return float(ball / code.alphabet_size**depth)


def estimate_seconds(code: LinearCode) -> float:
    """On two cores; infinite where the method does not apply."""
    order, checks = code.alphabet_size, code.redundancy
    if checks < 2 or order > _MAX_ORDER or checks * symbol_bits(order) > SLACK_SHIFT:
        return math.inf
    if _survivors(code, 0) > _MAX_CANDIDATES:
        return math.inf
    if not code.is_mds or math.prod(_radices(code)) >= 2**63:
        return math.inf
    nodes = [1 + (order**depth - 1) // (order - 1) for depth in range(checks - 1)]
    filtered = sum(nodes[depth] * _survivors(code, depth - 1) for depth in range(1, checks - 1))
    tabulated = nodes[-1] * (3 * _survivors(code, checks - 2) + 3 * order**2)
    return float(7e-10 * (filtered + tabulated) + 3e-8 * _survivors(code, 0))


def search(code: LinearCode, compute: Compute) -> ClassTable:
    order, radices = code.alphabet_size, _radices(code)
    places = [math.prod(radices[:digit]) for digit in range(len(radices))]
    shards = max(order, estimate_seconds(code) / _SHARD_SECONDS)
    depth = min(code.redundancy - 2, 1 + math.ceil(math.log(shards, order) - 1e-9))
    total = 1 + (order**depth - 1) // (order - 1)
    parity = tuple(map(tuple, code.systematic.parity.tolist()))
    powers = tuple(code.systematic.field.powers.tolist())
    _candidates(parity, powers)  # built once here, not by each thread
    shard = partial(_search_shard, parity, powers, tuple(places))

    sizes: Counter[int] = Counter()
    firsts: dict[int, int] = {}
    with closing(run_all(shard, _prefixes(order, depth), compute.executor)) as results:
        for done, (prefix, found) in enumerate(results):
            for key, count, first in found.tolist():
                sizes[key] += count * (order - 1 if any(prefix) else 1)
                firsts[key] = min(first, firsts.get(key, first))
            require_few_classes(len(sizes))
            compute.announce((done + 1) / total)

    distances = [
        complete_mds_distances(
            [key // place % radix for place, radix in zip(places, radices, strict=True)][::-1],
            code.length,
            code.dimension,
            order,
        )
        for key in sizes
    ]
    return ClassTable(
        np.array(distances, dtype=np.int64 if code.size < 2**63 else object),
        np.array(list(sizes.values())),
        code.systematic.representatives(np.array([firsts[key] for key in sizes])),
    )


def _prefixes(order: int, depth: int) -> Iterator[tuple[int, ...]]:
    yield (0,) * depth
    for zeros in range(depth):
        for rest in itertools.product(range(order), repeat=depth - zeros - 1):
            yield (*(0,) * zeros, 1, *rest)


@lru_cache(maxsize=1)
def _candidates(parity: tuple[tuple[int, ...], ...], powers: tuple[int, ...]) -> Array:
    """The codewords whose message leaves room for k + 1 agreements, packed."""
    field, checks = Field(powers), len(parity[0])
    symbols, slack = np.zeros((checks, 1), field.symbol_type), np.array([checks - 1], np.int8)
    for row in parity:
        parents, spent = symbols.compress(slack > 0, axis=1), slack[slack > 0] - 1
        multiples = field.multiply(field.powers[:, None], np.array(row)).astype(symbols.dtype)
        children = [field.add(parents, each[:, None]).astype(symbols.dtype) for each in multiples]
        symbols = np.hstack([symbols, *children])
        slack = np.concatenate([slack, *[spent] * len(children)])
    packed = slack.astype(np.int64) << SLACK_SHIFT
    for place, column in enumerate(symbols):
        packed |= column.astype(np.int64) << place * symbol_bits(field.order)
    return packed


def _search_shard(
    parity: tuple[tuple[int, ...], ...],
    powers: tuple[int, ...],
    places: tuple[int, ...],
    prefix: tuple[int, ...],
) -> Array:
    """Rows of (key, number of words, first word) for the words that start with `prefix`."""
    from .kernels import count_words

    order = len(powers) + 1
    candidates, worth = _candidates(parity, powers), np.array((0, 0, *places))
    for capacity_bits in itertools.count(12, 2):
        slots = np.zeros((1 << capacity_bits, 3), np.int64)
        start = np.array(prefix, np.int64)
        if count_words(candidates, start, worth, order, symbol_bits(order), slots):
            break
    return slots[slots[:, 1] > 0]
