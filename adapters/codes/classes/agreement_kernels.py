"""The hot loops of the agreement search. They release the GIL, so plain threads use all cores.

A word's key is the sum of what each candidate is worth with the slack that it ends with. For all
endings at once, that sum is split by inclusion and exclusion. A candidate of slack s adds
`gains[s, j]` to each set of endings that has "any symbol" in j ≤ s places, and its own symbols in
the others. Most candidates have little slack, and so touch few sets.

The endings are taken in order, a *plane* of the last two symbols at a time. Each earlier symbol of
the ending is a *level*. A level has a table for the sets whose first "any" is there, which serves
all q symbols of that level. A plane's keys are the sum of a part of each table, and of its own few
candidates, which agree with it on every level.

Indices are unsigned where it counts, since numba then skips its test for negative ones.
"""

from functools import partial

import numpy as np

from gametoolkit.kit import Array, compiled

from .packing import DIRECT_KEYS, FIRST_WORD, HASH_SHIFT, KEY, MIXER, MOST_LEVELS, WORDS, Candidates

_KNOWN = 2**31  # this bit of a count in the tally says that its key has a slot
_CANDIDATES_AT_ONCE = 1024

# Only within its caller does the compiler see that the arrays are apart, and use vector registers.
_inlined = partial(compiled, inline="always")


@compiled
def count_fixing_maps(
    prefixes: Array, maps: Array, sums: Array, quotients: Array, counts: Array
) -> None:
    """Count the maps that fix each numbered prefix; 0 if one of them finds a smaller prefix.

    Prefixes and their images are scaled to start with 1. `sums` and `quotients` are the field's.
    """
    _, length, order, _ = maps.shape
    symbols = np.zeros(length, np.int64)
    for index, prefix in enumerate(prefixes):
        for place in range(length - 1, -1, -1):
            prefix, symbols[place] = divmod(prefix, order)
        counts[index] = 0
        for each in range(len(maps)):
            leading = excess = 0
            for place in range(length):
                image = 0
                for source in range(length):
                    image = sums[image, maps[each, source, symbols[source], place]]
                leading = leading or image
                excess = (quotients[image, leading] if image else 0) - symbols[place]
                if excess:
                    break
            if excess < 0:
                counts[index] = 0
                break
            counts[index] += excess == 0


@compiled
def count_words(
    candidates: Candidates, starts: Array, gains: Array, order: int, tally: Array, slots: Array
) -> bool:
    """Count the words that begin with a row of `starts` in `slots`; return whether it had room.

    `tally` is room to count the small keys in, and must come as zeros.
    """
    symbols, first_slacks, bounds = candidates
    endings = symbols[starts.shape[1] :]
    levels = len(endings) - 2
    area = order * order
    spans = order ** np.arange(levels, -1, -1)  # how many planes share their first 0, 1, .. symbols
    slacks = np.empty_like(first_slacks)
    cells = np.empty((order + 1) ** (levels + 1), gains.dtype)
    tables = np.zeros((MOST_LEVELS, max(spans[0] // order, 1) * area), gains.dtype)
    ends = np.zeros(MOST_LEVELS, np.int64)  # the plane at which each table must be made anew
    offsets = np.zeros(MOST_LEVELS, np.int64)  # of the current plane in each table
    scratch = np.empty((3, _CANDIDATES_AT_ONCE), np.uint64)
    own, keys = np.zeros((2, area), gains.dtype)
    direct_keys = np.empty(area, np.uint32)
    used = 0
    for start in starts:
        number = _charge_mismatches(slacks, first_slacks, symbols, start, order)
        ends[:] = 0
        for plane in range(spans[0]):
            first = bounds[plane]
            for level in range(levels):
                if plane == ends[level]:
                    ends[level] += spans[level]
                    stop = bounds[ends[level]]
                    _enter(cells, endings[level + 1 :], slacks, first, stop, gains, order, scratch)
                    _spread(cells, levels + 1 - level, order, tables[level])
                offsets[level] += area
                if plane == 0 or offsets[level] == spans[level + 1] * area:
                    offsets[level] = 0
            common = _enter_own(own, endings, slacks, first, bounds[plane + 1], gains, order)
            _add_up(tables, offsets, own, gains.dtype.type(common), keys, direct_keys)
            if not _count_directly(direct_keys, tally):
                first_word = (number * spans[0] + plane) * area
                used = _count_rare_keys(keys, direct_keys, first_word, tally, slots, used)
                if 4 * used > len(slots):
                    return False
    for slot in range(len(slots)):
        if slots[slot, WORDS] and slots[slot, KEY] < DIRECT_KEYS:
            slots[slot, WORDS] = tally[slots[slot, KEY]] - _KNOWN
    return True


@compiled
def _charge_mismatches(
    slacks: Array, first_slacks: Array, symbols: Array, start: Array, order: int
) -> int:
    """Work out each candidate's slack after the `start` of a word, and return its number."""
    for index in range(len(slacks)):  # numba's own copying of an array is slower
        slacks[index] = first_slacks[index]
    number = 0
    for place in range(len(start)):
        number = number * order + start[place]
        wanted = symbols.dtype.type(start[place])
        for index in range(len(slacks)):
            slacks[index] -= symbols[place, index] != wanted
    return number


@_inlined
def _enter(
    cells: Array,
    symbols: Array,
    slacks: Array,
    first: int,
    stop: int,
    gains: Array,
    order: int,
    scratch: Array,
) -> None:
    """Fill a level's `cells` from the candidates first..stop − 1, who pay 1 for "any" there.

    The cells have an axis for each later symbol, on which entry q means "any".
    """
    axes = len(symbols)
    one = np.uint64(1)
    side = np.uint64(order + 1)
    for index in range(np.uint64((order + 1) ** axes)):
        cells[index] = 0
    in_reach, places, costs = scratch
    for batch in range(first, stop, len(in_reach)):
        count = np.uint64(0)
        for candidate in range(np.uint64(batch), np.uint64(min(batch + len(in_reach), stop))):
            in_reach[count] = candidate
            count += np.uint64(slacks[candidate] >= 1)  # a branch would be unpredictable
        for index in range(count):
            candidate = in_reach[index]
            slack = np.uint64(slacks[candidate])
            place = np.uint64(0)
            for axis in range(axes):
                place = place * side + symbols[axis, candidate]
            cells[place] += gains[slack, 1]
            if slack == 1:
                continue
            # Axis by axis, each cell that leaves some slack gives one more, with "any" there.
            places[0], costs[0] = place, one
            found = stride = one
            for axis in range(axes - 1, -1, -1):
                to_any = (side - one - symbols[axis, candidate]) * stride
                stride *= side
                for earlier in range(found):
                    place, cost = places[earlier] + to_any, costs[earlier] + one
                    cells[place] += gains[slack, cost]
                    places[found], costs[found] = place, cost
                    found += np.uint64(cost < slack)


@_inlined
def _spread(cells: Array, axes: int, order: int, table: Array) -> None:
    """Write the `table` that has no entries for "any": each is added to the q that it covers."""
    side = order + 1
    width = np.uint64(order)
    planes = order ** (axes - 2)
    for plane in range(planes):
        start = 0
        size = side**axes
        span = planes
        for _ in range(axes - 2):
            size //= side
            span //= order
            for_any = np.uint64(start + order * size)
            start += plane // span % order * size
            if plane % span == 0:  # the first plane of a block
                for index in range(np.uint64(size)):
                    cells[np.uint64(start) + index] += cells[for_any + index]
        for_any = np.uint64(start + order * side)
        for a in range(width):
            row = np.uint64(start) + a * np.uint64(side)
            target = (np.uint64(plane) * width + a) * width
            common = cells[row + width] + cells[for_any + width]
            for b in range(width):
                table[target + b] = cells[row + b] + cells[for_any + b] + common


@_inlined
def _enter_own(
    own: Array, endings: Array, slacks: Array, first: int, stop: int, gains: Array, order: int
) -> int:
    """Enter a plane's own candidates, and return what they add to all of its keys."""
    width = np.uint64(order)
    common = np.uint64(0)
    for candidate in range(np.uint64(first), np.uint64(stop)):
        if slacks[candidate] < 0:
            continue
        slack = np.uint64(slacks[candidate])
        a = np.uint64(endings[-2, candidate])
        b = np.uint64(endings[-1, candidate])
        own[a * width + b] += gains[slack, 0]
        common += gains[slack, 2]
        if slack > 0:
            gain = gains[slack, 1]
            for other in range(width):
                own[a * width + other] += gain
                own[other * width + b] += gain
    return int(np.int64(common))


@_inlined
def _add_up(
    tables: Array, offsets: Array, own: Array, common: int, keys: Array, direct_keys: Array
) -> None:
    """Work out a plane's keys and their places in the tally, and clear `own` for the next one."""
    first, second, third = np.uint64(offsets[0]), np.uint64(offsets[1]), np.uint64(offsets[2])
    for index in range(np.uint64(len(keys))):
        shared = tables[0, first + index] + tables[1, second + index] + tables[2, third + index]
        key = keys.dtype.type(shared + own[index] + common)
        keys[index] = key
        direct_keys[index] = min(key, keys.dtype.type(DIRECT_KEYS))
        own[index] = 0


@compiled
def _count_directly(direct_keys: Array, tally: Array) -> bool:
    """Count a plane's words without a branch, and return whether all their keys were known."""
    known = np.uint32(_KNOWN)
    for index in range(len(direct_keys)):
        key = direct_keys[index]
        count = tally[key]
        tally[key] = count + 1
        known &= count
    return bool(known)


@compiled
def _count_rare_keys(
    keys: Array, direct_keys: Array, first_word: int, tally: Array, slots: Array, used: int
) -> int:
    """Count a plane's new keys and large keys in `slots`, and return how many are used then."""
    for index in range(len(keys)):
        if tally[direct_keys[index]] < _KNOWN:
            if keys[index] < DIRECT_KEYS:
                tally[direct_keys[index]] += _KNOWN
            used += _count_in_slot(slots, int(np.int64(keys[index])), first_word + index)
            if 4 * used > len(slots):  # a fuller table is slow to probe
                break
    return used


@_inlined
def _count_in_slot(slots: Array, key: int, word: int) -> bool:
    """Count a word in the hash table, and return whether its key is new."""
    mask = np.uint64(len(slots) - 1)
    slot = (np.uint64(key) * MIXER >> HASH_SHIFT) & mask
    while slots[slot, KEY] != key and slots[slot, WORDS]:
        slot = (slot + np.uint64(1)) & mask
    slots[slot, WORDS] += 1
    if slots[slot, WORDS] > 1:
        return False
    slots[slot, KEY] = key
    slots[slot, FIRST_WORD] = word
    return True


@compiled
def count_by_slack(candidates: Candidates, words: Array, counts: Array) -> None:
    """Add to `counts[w, s]` the candidates that end with the slack s, given w's check symbols."""
    symbols, first_slacks, _ = candidates
    slacks = np.empty(_CANDIDATES_AT_ONCE, first_slacks.dtype)
    for batch in range(0, len(first_slacks), len(slacks)):
        first = np.uint64(batch)
        size = np.uint64(min(len(slacks), len(first_slacks) - batch))
        for word in range(len(words)):
            for index in range(size):
                slacks[index] = first_slacks[first + index]
            for place in range(len(symbols)):
                wanted = words[word, place]
                for index in range(size):
                    slacks[index] -= symbols[place, first + index] != wanted
            signs = np.int8(-1)
            for index in range(size):
                signs = np.int8(signs & slacks[index])
            if signs >= 0:  # seldom
                for index in range(size):
                    if slacks[index] >= 0:
                        counts[word, slacks[index]] += 1
