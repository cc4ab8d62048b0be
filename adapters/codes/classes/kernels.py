"""The hot loops of both class engines. They release the GIL, so plain threads use all cores."""

from typing import Any

import numpy as np

from gametoolkit.kit import Array, compiled

from .packing import SLACK_SHIFT

_BATCH = 32
_MIXER = np.uint64(0x9E3779B97F4A7C15)


@compiled
def _add(left: Any, right: Any, prime: Any) -> Any:
    total = np.uint32(left + right)
    return min(total, np.uint32(total - prime))  # wraps round unless total ≥ prime


@compiled
def _add_into(target: Array, source: Array, prime: Any) -> None:
    for index in range(len(target)):
        target[index] = _add(target[index], source[index], prime)


@compiled
def _add_coordinates_in_cache(block: Array, order: int, prime: Any) -> None:
    """Along each axis in turn, weight w gains the weight w − 1 of the line's other points."""
    size = block.shape[1] - _BATCH
    total, others = np.empty(size, np.uint32), np.empty(size, np.uint32)
    stride = 1
    while stride < len(block):
        for outer in range(0, len(block), stride * order):
            for start in range(outer, outer + stride):
                if order == 2:  # the other point is the whole rest of the line
                    here, there = block[start], block[start + stride]
                    for index in range(size):
                        others[index] = here[index]
                    _add_into(here[_BATCH:], there, prime)
                    _add_into(there[_BATCH:], others, prime)
                    continue
                total[:] = 0
                for point in range(start, start + stride * order, stride):
                    _add_into(total, block[point], prime)
                for point in range(start, start + stride * order, stride):
                    own = block[point]
                    for index in range(size):
                        others[index] = _add(total[index], prime - own[index], prime)
                    _add_into(own[_BATCH:], others, prime)
        stride *= order


@compiled
def add_coordinates(
    table: Array, high: Array, low: Array, start: int, stop: int, order: int, prime: int
) -> None:
    """Add several coordinates on the flats numbered start..stop − 1.

    A batch of flats is copied into cache, interleaved so that the sums run on long vectors.
    """
    points, width = high.shape[1], table.shape[1]
    block = np.zeros((points, width * _BATCH), np.uint32)
    cube = block.reshape(points, width, _BATCH)
    rows = np.empty((_BATCH, points), np.uint64)  # unsigned: numba skips its test for negatives
    for first in range(start, stop, _BATCH):
        count = min(_BATCH, stop - first)
        for member in range(count):
            i, j = divmod(first + member, len(low))
            for point in range(points):
                rows[member, point] = high[i, point] + low[j, point]
        for point in range(points):
            for member in range(count):
                row = rows[member, point]
                for weight in range(width):
                    cube[point, weight, member] = table[row, weight]
        _add_coordinates_in_cache(block, order, np.uint32(prime))
        for point in range(points):
            for member in range(count):
                row = rows[member, point]
                for weight in range(width):
                    table[row, weight] = cube[point, weight, member]


@compiled
def group_next_rows(
    table: Array, start: int, stop: int, slots: Array, seen: Array, groups: Array, count: int
) -> int:
    """Give equal rows equal group numbers. The hash finds a slot; whole rows are compared.

    `seen` collects each distinct row, followed by the index at which it first stood.
    """
    width, mask = table.shape[1], len(slots) - 1
    homes = np.empty(stop - start, np.int64)
    for row in range(start, stop):  # a loop of its own, so that the lookups below can overlap
        digest = np.uint64(0)
        for w in range(width):
            digest = (digest + np.uint64(table[row, w])) * _MIXER
        homes[row - start] = np.int64(digest >> np.uint64(36)) & mask
    for row in range(start, stop):
        slot = homes[row - start]
        while slots[slot] >= 0:
            other, difference = slots[slot], 0
            for w in range(width):
                difference |= table[row, w] ^ seen[other, w]
            if difference == 0:
                break
            slot = (slot + 1) & mask
        if slots[slot] < 0:
            slots[slot], seen[count, width] = count, row
            for w in range(width):
                seen[count, w] = table[row, w]
            count += 1
        groups[row] = slots[slot]
    return count


@compiled
def _keep_reachable(source: Array, target: Array, shift: int, mask: int, symbol: int) -> int:
    """Charge each candidate for a mismatch with `symbol`; keep those that can afford it."""
    kept = np.uint64(0)
    for index in range(len(source)):
        candidate = source[index]
        candidate -= np.int64((candidate >> shift) & mask != symbol) << SLACK_SHIFT
        target[kept] = candidate
        kept += np.uint64(candidate >= 0)
    return int(np.int64(kept))


@compiled
def _tabulate_last_two(
    candidates: Array, shift: int, bits: int, worth: Array, cells: Array, edges: Array
) -> int:
    """Keys for all q × q endings: the result + edges[0, a] + edges[1, b] + cells[a, b]."""
    mask, base = (1 << bits) - 1, 0
    cells[:], edges[:] = 0, 0
    for candidate in candidates:
        slack = np.uint64(candidate >> SLACK_SHIFT)
        a = np.uint64((candidate >> shift) & mask)
        b = np.uint64((candidate >> (shift + bits)) & mask)
        neither, one, both = worth[slack], worth[slack + np.uint64(1)], worth[slack + np.uint64(2)]
        base += neither
        edges[0, a] += one - neither
        edges[1, b] += one - neither
        cells[a, b] += both - 2 * one + neither
    return base


@compiled
def _tally(slots: Array, base: int, cells: Array, edges: Array, first_word: int) -> int:
    """Count each ending under its key, and return how many keys were new."""
    order, mask, new = len(cells), np.uint64(len(slots) - 1), 0
    for a in range(order):
        for b in range(order):
            key = base + edges[0, a] + edges[1, b] + cells[a, b]
            slot = (np.uint64(key) * _MIXER >> np.uint64(36)) & mask
            while slots[slot, 0] != key and slots[slot, 1]:
                slot = (slot + np.uint64(1)) & mask
            if not slots[slot, 1]:
                slots[slot, 0], slots[slot, 2] = key, first_word + a * order + b
                new += 1
                if 2 * new > len(slots):
                    return new
            slots[slot, 1] += 1
    return new


@compiled
def count_words(
    candidates: Array, prefix: Array, worth: Array, order: int, bits: int, slots: Array
) -> bool:
    """Walk the words that start with `prefix` depth first. False if `slots` is too small."""
    last, mask = len(worth) - 4, (1 << bits) - 1  # the depth at which two symbols remain
    lists = np.empty((last + 1, len(candidates)), np.int64)
    sizes, word = np.zeros(last + 1, np.int64), np.zeros(last, np.int64)
    cells, edges = np.empty((order, order), np.int64), np.empty((2, order), np.int64)
    for place in range(len(prefix)):
        word[place] = prefix[place]
    changed, used, current = 0, 0, candidates
    while True:
        for depth in range(changed, last):
            source = lists[depth, : sizes[depth]] if depth else candidates
            sizes[depth + 1] = _keep_reachable(
                source, lists[depth + 1], depth * bits, mask, word[depth]
            )
            current = lists[depth + 1, : sizes[depth + 1]]
        number = 0
        for symbol in word:
            number = number * order + int(symbol)
        base = _tabulate_last_two(current, last * bits, bits, worth, cells, edges)
        used += _tally(slots, base, cells, edges, number * order * order)
        if 4 * used > len(slots):
            return False
        changed = last - 1
        while changed >= len(prefix) and word[changed] == order - 1:
            word[changed] = 0
            changed -= 1
        if changed < len(prefix):
            return True
        word[changed] += 1
