"""The hot loops of both class engines. They release the GIL, so plain threads use all cores."""

from typing import Any

import numpy as np

from gametoolkit.kit import Array, compiled

from .packing import FIRST_WORD, KEY, SLACK_SHIFT, WORDS

_BATCH = 32  # flats that are worked on side by side
_MIXER = np.uint64(0x9E3779B97F4A7C15)  # 2^64 over the golden ratio, for Fibonacci hashing
_HASH_SHIFT = np.uint64(36)  # only the high bits of a product with it are well mixed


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
            digest = (digest + np.uint64(table[row, weight])) * _MIXER
        homes[row - start] = np.int64(digest >> _HASH_SHIFT) & mask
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


@compiled
def _keep_reachable(source: Array, target: Array, shift: int, mask: int, symbol: int) -> int:
    """Charge each candidate for a mismatch with `symbol`, and return how many can afford it.

    Those are copied to `target`. Truth values are added, since a branch would be unpredictable.
    """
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
    """Work out the keys of all q × q endings of a word, and return the part that they share.

    The ending (a, b) has that part + edges[0, a] + edges[1, b] + cells[a, b].
    """
    mask = (1 << bits) - 1
    base = 0
    cells[:] = 0
    edges[:] = 0
    for candidate in candidates:
        slack = np.uint64(candidate >> SLACK_SHIFT)
        a = np.uint64((candidate >> shift) & mask)
        b = np.uint64((candidate >> (shift + bits)) & mask)
        # What the candidate adds to the key, by how many of the last two symbols it matches.
        neither = worth[slack]
        one = worth[slack + np.uint64(1)]
        both = worth[slack + np.uint64(2)]
        base += neither
        edges[0, a] += one - neither
        edges[1, b] += one - neither
        cells[a, b] += both - 2 * one + neither
    return base


@compiled
def _tally(slots: Array, base: int, cells: Array, edges: Array, first_word: int) -> int:
    """Count each ending under its key, and return how many keys were new."""
    order = len(cells)
    mask = np.uint64(len(slots) - 1)
    new = 0
    for a in range(order):
        for b in range(order):
            key = base + edges[0, a] + edges[1, b] + cells[a, b]
            slot = (np.uint64(key) * _MIXER >> _HASH_SHIFT) & mask
            while slots[slot, KEY] != key and slots[slot, WORDS]:
                slot = (slot + np.uint64(1)) & mask
            if not slots[slot, WORDS]:
                word = first_word + a * order + b
                slots[slot, KEY] = key
                slots[slot, FIRST_WORD] = word
                new += 1
                if 2 * new > len(slots):  # stop before no slot is free
                    return new
            slots[slot, WORDS] += 1
    return new


@compiled
def count_words(
    candidates: Array, prefix: Array, worth: Array, order: int, bits: int, slots: Array
) -> bool:
    """Tally the words that start with `prefix` in `slots`, and return whether it had room.

    The words are walked depth first. A candidate that ends with the slack s adds `worth[s + 2]`
    to a word's key; the first two entries are zeros, for those that fall short at the very end.
    """
    checks = len(worth) - 2
    last = checks - 2  # the depth at which two symbols remain
    mask = (1 << bits) - 1
    # At each depth, the candidates that are still within reach, and how many they are.
    lists = np.empty((last + 1, len(candidates)), np.int64)
    sizes = np.zeros(last + 1, np.int64)
    word = np.zeros(last, np.int64)
    cells = np.empty((order, order), np.int64)
    edges = np.empty((2, order), np.int64)
    for place in range(len(prefix)):
        word[place] = prefix[place]
    changed = 0  # the first place in which the word differs from the one before
    used = 0
    current = candidates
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
        if 4 * used > len(slots):  # a fuller table is slow to probe
            return False
        # Step to the next word, as an odometer does.
        changed = last - 1
        while changed >= len(prefix) and word[changed] == order - 1:
            word[changed] = 0
            changed -= 1
        if changed < len(prefix):
            return True
        word[changed] += 1
