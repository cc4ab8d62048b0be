"""The classes of any linear code, by a recurrence over coordinates on a [syndrome, weight] table.

The table holds only the first s weights, s being the number of weights in the dual code, and
holds them modulo a prime. Nothing is lost: a coset's counts are the Krawtchouk transform of s
integers of size at most q^(n−k) < prime/2, and the s residues determine those integers. So
equal rows mean equal classes, and counts of any size come back exactly.
"""

import math
from collections.abc import Iterator

import numpy as np
from flint import fmpz_mat, nmod_mat

from gametoolkit.kit import Array

from ..compute import Compute, run_all
from ..linear import LinearCode
from ..symbols import digits_of, group_rows
from ..weights import krawtchouk
from .table import ClassTable, class_order, require_few_classes

PRIME = 2**31 - 1
MAX_TABLE_BYTES = 6 * 10**9
MAX_COSETS = 2**29  # below PRIME / 2
_NUMPY_UPDATES = 3 * 10**7  # up to here NumPy is done before numba could compile
_SHARD_ENTRIES = 4 * 10**6
_FLAT_POINTS = 256


def _dual_weights(code: LinearCode) -> Array:
    return np.flatnonzero([count > 0 for count in code.dual_weight_distribution])


def _updates(code: LinearCode) -> int:
    return code.cosets * len(_dual_weights(code)) * (code.dimension + 3)


def needs_no_compile(code: LinearCode) -> bool:
    return code.cosets <= 2**17 and _updates(code) <= _NUMPY_UPDATES


def estimate_seconds(code: LinearCode) -> float:
    """On two cores; infinite if the table does not fit."""
    if code.cosets > MAX_COSETS or 4 * code.cosets * len(_dual_weights(code)) > MAX_TABLE_BYTES:
        return float("inf")
    entries = code.cosets * len(_dual_weights(code))
    return entries * (
        8e-9 + code.dimension * 2.5e-10 * math.pow(math.log2(code.alphabet_size), 1.3)
    )


def search(code: LinearCode, compute: Compute) -> ClassTable:
    if compute.executor:  # the table is one piece, so one worker holds it
        [(_, table)] = run_all(_search_here, [code], compute.executor)
        return table
    return label_syndromes(code, compute)[0]


def _search_here(code: LinearCode) -> ClassTable:
    return label_syndromes(code, Compute())[0]


def label_syndromes(code: LinearCode, compute: Compute) -> tuple[ClassTable, Array, Array]:
    """The classes, every syndrome's group, and each group's place among the classes."""
    small = needs_no_compile(code)
    table = _check_places_only(code)
    columns = [column for column in code.systematic.parity if column.any()]
    bundles = list(_bundles(code, columns, 1 if small else _FLAT_POINTS))
    for done, bundle in enumerate(bundles):
        high, low = flats_along(code, bundle)
        if small:
            _add_coordinate(table, high, low)
        else:
            _add_coordinates_compiled(table, high, low, code.alphabet_size)
        compute.announce((done + 1) / (len(bundles) + 1))
    firsts, groups = group_rows(table) if small else _group_compiled(table)
    residues = table[firsts]
    del table
    # A place that no check involves changes no class, only the counts.
    distances = _exact_distances(code, residues, code.redundancy + len(columns))
    classes = ClassTable(distances, np.bincount(groups), code.systematic.representatives(firsts))
    compute.announce(1)
    return classes, groups, np.argsort(class_order(distances))


def _check_places_only(code: LinearCode) -> Array:
    """On the check places alone, each syndrome has one word: itself."""
    weights = np.zeros(1, np.uint8)
    for _ in range(code.redundancy):
        weights = ((np.arange(code.alphabet_size) > 0)[:, None] + weights).ravel()
    width = len(_dual_weights(code))
    return np.eye(code.redundancy + 1, width, dtype=np.uint32)[weights]


def _bundles(code: LinearCode, columns: list[Array], points: int) -> Iterator[Array]:
    """Runs of independent columns that span at most `points` points, or else single columns."""
    bundle: list[Array] = []
    for column in columns:
        grown = [*bundle, column]
        if bundle and (
            code.alphabet_size ** len(grown) > points
            or len(code.systematic.field.row_reduce(np.array(grown))[1]) < len(grown)
        ):
            yield np.array(bundle)
            grown = [column]
        bundle = grown
    if bundle:
        yield np.array(bundle)


def flats_along(code: LinearCode, columns: Array) -> tuple[Array, Array]:
    """The flats s + span(columns) that partition the syndromes; for one column, lines.

    Point c of flat (i, j) is high[i, c] + low[j, c]. Splitting the digits in two keeps both
    tables near the square root of the number of syndromes.
    """
    field, order, digits = code.systematic.field, code.alphabet_size, code.redundancy
    pivots = field.row_reduce(columns)[1]  # each flat has one point that is 0 on all of them
    steps, free = field.span(columns), np.setdiff1d(np.arange(digits), pivots)
    halves = []
    for varied, fixed in ((free[: len(free) // 2], pivots), (free[len(free) // 2 :], [])):
        symbols = digits_of(np.arange(order ** len(varied)), order, len(varied))
        half = np.zeros((len(symbols), len(steps)), np.int64)
        for place, symbol in [*zip(varied, symbols.T, strict=True), *((at, 0) for at in fixed)]:
            moved = field.add(np.array(symbol, np.int64)[..., None], steps[:, place])
            half += moved * order ** (digits - 1 - place)
        halves.append(half)
    return halves[0], halves[1]


def _add_coordinate(table: Array, high: Array, low: Array) -> None:
    """Weight w gains the weight w − 1 of every other point on the line."""
    lines = high[:, None] + low
    rows = table[lines].astype(np.int64)
    rows[..., 1:] += rows[..., :-1].sum(axis=2, keepdims=True) - rows[..., :-1]
    table[lines] = rows % PRIME


def _add_coordinates_compiled(table: Array, high: Array, low: Array, order: int) -> None:
    from .kernels import add_coordinates

    def shard(flats: tuple[int, int]) -> None:
        add_coordinates(table, high, low, *flats, order, PRIME)

    size = max(1, _SHARD_ENTRIES // (high.shape[1] * table.shape[1]))
    for _ in run_all(shard, _chunks(len(high) * len(low), size), None):
        pass


def _group_compiled(table: Array) -> tuple[Array, Array]:
    from .kernels import group_next_rows

    slots = np.full(1 << 22, -1, np.int32)
    seen = np.empty((len(slots), table.shape[1] + 1), np.uint32)
    groups, count = np.empty(len(table), np.int32), 0
    for start, stop in _chunks(len(table), 1 << 20):
        count = group_next_rows(table, start, stop, slots, seen, groups, count)
        require_few_classes(count)  # which also keeps room for the next chunk
    return seen[:count, -1].astype(np.int64), groups


def _chunks(total: int, size: int) -> Iterator[tuple[int, int]]:
    return ((start, min(start + size, total)) for start in range(0, total, size))


def _exact_distances(code: LinearCode, residues: Array, checked_length: int) -> Array:
    order, weights = code.alphabet_size, _dual_weights(code)
    system = krawtchouk(checked_length, order)[: len(weights), weights]
    inverse = nmod_mat(system.tolist(), PRIME).inv() * code.cosets
    solver = np.array([int(entry) for entry in inverse.entries()]).reshape(system.shape)
    transform = krawtchouk(code.length, order)[:, weights].T
    # 64-bit sums may wrap on the way, but they end in range.
    fits = order**code.length < 2**63
    blocks = []
    for start, stop in _chunks(len(residues), 1 << 14):
        part = residues[start:stop].astype(np.int64)
        spectrum = ((part >> 16) @ solver.T % PRIME << 16) + (part & 0xFFFF) @ solver.T
        spectrum = (spectrum + PRIME // 2) % PRIME - PRIME // 2
        if fits:
            counts = spectrum @ transform.astype(np.int64) // code.cosets
        else:
            product = fmpz_mat(spectrum.tolist()) * fmpz_mat(transform.tolist()) / code.cosets
            counts = np.array([*map(int, product.entries())], object).reshape(len(part), -1)
        blocks.append(counts.astype(np.int64) if code.size < 2**63 else counts)
    return np.concatenate(blocks)
