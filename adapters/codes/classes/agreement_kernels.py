"""The hot loops of the agreement search. They release the GIL, so plain threads use all cores."""

import numpy as np

from gametoolkit.kit import Array, compiled

from .packing import FIRST_WORD, HASH_SHIFT, KEY, MIXER, SLACK_SHIFT, WORDS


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
            slot = (np.uint64(key) * MIXER >> HASH_SHIFT) & mask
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
