"""The hot loops of the syndrome recurrence. They release the GIL, so threads use all cores."""

from typing import Any

import numpy as np

from gametoolkit.kit import Array, compiled

from .packing import HASH_SHIFT, MIXER

_BATCH = 32  # flats that are worked on side by side


@compiled
def _add(left: Any, right: Any, prime: Any) -> Any:
    """Return the sum modulo `prime`, without a division or a branch."""
    total = np.uint32(left + right)
    return min(total, np.uint32(total - prime))  # wraps round unless total ≥ prime


@compiled
def _add_into(target: Array, source: Array, prime: Any) -> None:
    for index in range(len(target)):
        target[index] = _add(target[index], source[index], prime)


@compiled
def _add_coordinates_in_cache(block: Array, order: int, prime: Any) -> None:
    """Along each axis in turn, let weight w gain the weight w − 1 of the line's other points.

    `block` has a row for each point of a flat. In a row, each weight takes `_BATCH` entries.
    """
    size = block.shape[1] - _BATCH
    total = np.empty(size, np.uint32)
    others = np.empty(size, np.uint32)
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
    points = high.shape[1]
    width = table.shape[1]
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
    `count` distinct rows are there already, and the new count is returned.
    """
    width = table.shape[1]
    mask = len(slots) - 1
    homes = np.empty(stop - start, np.int64)
    for row in range(start, stop):  # a loop of its own, so that the lookups below can overlap
        digest = np.uint64(0)
        for weight in range(width):
            digest = (digest + np.uint64(table[row, weight])) * MIXER
        homes[row - start] = np.int64(digest >> HASH_SHIFT) & mask
    for row in range(start, stop):
        slot = homes[row - start]
        while slots[slot] >= 0:
            other = slots[slot]
            difference = 0
            for weight in range(width):
                difference |= table[row, weight] ^ seen[other, weight]
            if difference == 0:
                break
            slot = (slot + 1) & mask
        if slots[slot] < 0:
            slots[slot] = count
            seen[count, width] = row
            for weight in range(width):
                seen[count, weight] = table[row, weight]
            count += 1
        groups[row] = slots[slot]
    return count
