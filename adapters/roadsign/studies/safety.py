"""Proofs that no real attack earns more than the best relaxed one. docs/safety.md has the steps."""

from math import comb

import numpy as np

from gametoolkit import solve
from gametoolkit.kit import Array, report_progress

from ...codes.base import BlockCode
from ...codes.linear import LinearCode
from ..attackers.columns import RelaxedColumns, start_distance

_MOST_LP_ENTRIES = 20_000


def assumed(code: BlockCode, distances: Array) -> Array:
    """For each class, the far distances at which the relaxation puts a codeword."""
    nearest = (distances != 0).argmax(axis=-1)
    starts = start_distance(code, nearest)
    return np.asarray(np.arange(code.length + 1) >= starts[..., None])


def has_full_tails(code: BlockCode, distances: Array) -> Array:
    """Whether from each assumed distance on, a class has a codeword for every distance."""
    surplus = np.cumsum((distances - 1)[..., ::-1], axis=-1)[..., ::-1]
    is_past_the_first = assumed(code, distances).cumsum(axis=-1) > 1
    return np.asarray(((surplus >= 0) | ~is_past_the_first).all(axis=-1))


def by_theorem(code: BlockCode) -> str | None:
    """The status of an MDS code with k ≥ 2, from its parameters alone."""
    if not (isinstance(code, LinearCode) and code.is_mds and code.dimension >= 2):
        return None
    if (code.dimension, code.length) == (2, code.alphabet_size + 1):
        return "unsafe"
    return "safe" if least_farthest(code) >= code.length - code.capacity - 1 else None


def least_farthest(code: LinearCode) -> int:
    """So many codewords of an MDS code agree with any word nowhere, at least."""
    n, k, q = code.length, code.dimension, code.alphabet_size
    if k == 2:
        return q - 1 if n == q else q * (q - n)
    return int(sum((-1) ** places * comb(n, places) * q ** (k - places) for places in range(4)))


def redrawn_reads(code: BlockCode) -> Array:
    """[m, e, j]: in how many ways drawing e places anew leads from distance m to j ≤ t."""
    n, q = code.length, code.alphabet_size
    ways = np.zeros((n + 1, n + 1, code.capacity + 1), object)
    for before, drawn, after in np.ndindex(ways.shape):
        for wrong in range(max(0, before - after), min(before, drawn) + 1):
            places = comb(before, wrong) * comb(n - before, drawn - wrong)
            differ = after - before + wrong
            ways[before, drawn, after] += places * comb(drawn, differ) * (q - 1) ** differ
    return ways


def first_undominated(code: BlockCode, columns: RelaxedColumns, classes: Array) -> int | None:
    """The first class that no mix of relaxed columns outdoes under every noise, if there is one."""
    reads = redrawn_reads(code).reshape(code.length + 1, -1)
    # Any columns will do for a proof, and those piled nearest earn the most.
    nearest, piled_at = np.transpose(columns.places)
    kept = np.argsort(piled_at - start_distance(code, nearest), kind="stable")
    kept = kept[: max(_MOST_LP_ENTRIES // reads.shape[1], code.covering_bound + 1)]
    relaxed = columns.distance_counts().T[kept] @ reads
    occupied = np.array([*map(columns.occupied, nearest[kept])])
    for index, distances in enumerate(classes):
        report_progress(index / len(classes))
        rewards_as_much = occupied[:, distances != 0].all(axis=1)
        lead = relaxed[rewards_as_much] - distances.astype(object) @ reads
        if not (lead >= 0).all(axis=1).any() and solve(lead, exact=True).value < 0:
            return index
    return None
