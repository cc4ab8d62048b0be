"""The modules of a QR symbol (ISO/IEC 18004)."""

import itertools
import math
from collections.abc import Callable, Iterator
from functools import cache, lru_cache
from typing import NamedTuple

import numpy as np

from gametoolkit.kit import Array

from ....codes.families.barcodes import qr_blocks
from .layout import Layout

_LEVELS = "MLHQ"  # by their two format bits
_SIDES = range(21, 178, 4)  # of the versions 1 to 40
_TIMING = 6  # the row and the column of the timing patterns
# The format is five bits, for the level and the mask, and ten check bits of a BCH code.
_FORMAT_BITS = 5
_FORMAT_CHECKS = 10
_FORMAT_POLYNOMIAL = 0x537
_FORMAT_MASK = 0x5412
_FORMAT_CAPACITY = 3  # the wrong bits that this code corrects
# A data mask flips the modules where its function is 0.
_MASKS: tuple[Callable[[Array, Array], Array], ...] = (
    lambda row, column: (row + column) % 2,
    lambda row, column: row % 2,
    lambda row, column: column % 3,
    lambda row, column: (row + column) % 3,
    lambda row, column: (row // 2 + column // 3) % 2,
    lambda row, column: row * column % 2 + row * column % 3,
    lambda row, column: (row * column % 2 + row * column % 3) % 2,
    lambda row, column: ((row + column) % 2 + row * column % 3) % 2,
)


class _FormatFit(NamedTuple):
    """The format that is nearest to the two copies of it in a grid, and how near it is."""

    number: int
    is_mirrored: bool
    wrong_in_better_copy: int
    wrong_in_both: int


def qr_layouts(dark: Array) -> Iterator[Layout]:
    """Yield the ways to read a grid, as it stands and mirrored. The better fit comes first."""
    side = len(dark)
    if dark.shape != (side, side) or side not in _SIDES:
        return
    version = _SIDES.index(side) + 1
    for fit in _likely_formats(dark):
        level, mask = divmod(fit.number, len(_MASKS))
        symbol = f"qr:{version}-{_LEVELS[level]}"
        layout = Layout(symbol, _blocks(symbol, version), _mask(side, mask))
        if fit.is_mirrored:
            layout = layout.mirrored(np.arange(dark.size).reshape(side, side).T.ravel())
        yield layout


def _likely_formats(dark: Array) -> Iterator[_FormatFit]:
    yield from _both_ways(dark, _FORMAT_MASK)
    # Some encoders leave the format's mask off, and zxing reads them.
    for fit in _both_ways(dark, 0):
        if fit.wrong_in_better_copy <= _FORMAT_CAPACITY:
            yield fit


def _both_ways(dark: Array, mask: int) -> list[_FormatFit]:
    """Return the nearest format of the grid and that of its mirror image, the better first."""
    fits = [_nearest_format(dark, mask, is_mirrored) for is_mirrored in (False, True)]
    return sorted(fits, key=lambda fit: (fit.wrong_in_better_copy, fit.wrong_in_both))


def _nearest_format(dark: Array, mask: int, is_mirrored: bool) -> _FormatFit:
    grid = dark.T if is_mirrored else dark
    near_corner = np.append(grid[[0, 1, 2, 3, 4, 5, 7, 8], 8], grid[8, [7, 5, 4, 3, 2, 1, 0]])
    split = np.append(grid[8, :-9:-1], grid[-7:, 8])
    copies = np.array([near_corner, split])
    wrong = (_format_words(mask) != copies[:, None]).sum(axis=2)  # [copy, format]
    in_better_copy = wrong.min(axis=0)
    in_both = wrong.sum(axis=0)
    best = int(np.lexsort((in_both, in_better_copy))[0])  # the last key counts first
    return _FormatFit(
        number=best,
        is_mirrored=is_mirrored,
        wrong_in_better_copy=int(in_better_copy[best]),
        wrong_in_both=int(in_both[best]),
    )


@cache
def _format_words(mask: int) -> Array:
    """Return the 15 bits of each of the 32 formats, lowest first."""
    words = []
    for number in range(2**_FORMAT_BITS):
        message = number << _FORMAT_CHECKS
        remainder = message
        for shift in reversed(range(_FORMAT_BITS)):  # long division over GF(2)
            if remainder & (1 << (_FORMAT_CHECKS + shift)):
                remainder ^= _FORMAT_POLYNOMIAL << shift
        words.append((message | remainder) ^ mask)
    bit_places = np.arange(_FORMAT_BITS + _FORMAT_CHECKS)
    return np.asarray((np.array(words)[:, None] >> bit_places) & 1)


@lru_cache(maxsize=64)
def _mask(side: int, number: int) -> Array:
    rows, columns = np.indices((side, side))
    return np.asarray(_MASKS[number](rows, columns) == 0).ravel()


def _fixed_patterns(version: int) -> Array:
    """Return which modules of a symbol hold no data."""
    side = _SIDES[version - 1]
    fixed = np.zeros((side, side), bool)
    fixed[:9, :9] = fixed[:9, -8:] = fixed[-8:, :9] = True  # finders, with the format beside them
    if version >= 2:
        count = version // 7 + 2
        # Alignment patterns are an even distance apart; the first gap takes up the slack.
        step = 26 if version == 32 else 2 * math.ceil((side - 13) / (2 * count - 2))
        centres = [6, *(side - 7 - step * index for index in range(count - 1))]
        for row, column in itertools.product(centres, repeat=2):
            if not fixed[row, column]:
                fixed[row - 2 : row + 3, column - 2 : column + 3] = True
    fixed[_TIMING] = fixed[:, _TIMING] = True
    if version >= 7:
        fixed[:6, -11:-8] = fixed[-11:-8, :6] = True  # the version number
    return fixed


def _byte_places(version: int) -> Array:
    """Return the module of each [byte, bit], as an index into the flattened grid.

    From the bottom right corner, bits run up and down in strips two columns wide.
    """
    fixed = _fixed_patterns(version)
    side = len(fixed)
    indices = np.arange(side * side).reshape(side, side)
    from_the_right = np.delete(indices, _TIMING, axis=1)[:, ::-1]
    strips = []
    for number, strip in enumerate(np.hsplit(from_the_right, side // 2)):
        runs_upwards = number % 2 == 0
        strips.append(strip[::-1] if runs_upwards else strip)
    path = np.concatenate(strips, axis=None)
    path = path[~fixed.ravel()[path]]
    whole_bytes = len(path) // 8  # a few bits may remain
    return np.asarray(path[: 8 * whole_bytes].reshape(whole_bytes, 8))


@lru_cache(maxsize=32)
def _blocks(symbol: str, version: int) -> tuple[Array, ...]:
    """Return each block's places. Blocks take turns with their data bytes, then check bytes."""
    codes = [code for code, count in qr_blocks(symbol.removeprefix("qr:")) for _ in range(count)]
    data_turns = _in_turns([code.dimension for code in codes])
    check_turns = _in_turns([code.length - code.dimension for code in codes])
    owners = np.array(data_turns + check_turns)
    places = _byte_places(version)
    return tuple(places[owners == block] for block in range(len(codes)))


def _in_turns(sizes: list[int]) -> list[int]:
    """Return whose turn each byte is, when blocks with so many bytes are interleaved."""
    return [block for turn in range(max(sizes)) for block, size in enumerate(sizes) if turn < size]
