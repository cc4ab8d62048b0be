"""The modules of a QR symbol (ISO/IEC 18004)."""

import itertools
import math
from collections.abc import Callable, Iterator
from functools import cache, lru_cache

import numpy as np

from gametoolkit.kit import Array

from ....codes.families.barcodes import qr_blocks
from .layout import Layout

_LEVELS = "MLHQ"  # by their two format bits
_FORMAT_POLYNOMIAL, _FORMAT_MASK = 0x537, 0x5412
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


def qr_layouts(dark: Array) -> Iterator[Layout]:
    """As the grid stands and mirrored, the one whose format bits fit better first."""
    side = len(dark)
    if dark.shape != (side, side) or side not in range(21, 178, 4):
        return
    for number, mirrored in _formats(dark):
        level, mask = divmod(number, 8)
        version = (side - 17) // 4
        symbol = f"qr:{version}-{_LEVELS[level]}"
        layout = Layout(symbol, _blocks(symbol, version), _mask(side, mask))
        yield (
            layout.mirrored(np.arange(dark.size).reshape(side, side).T.ravel())
            if mirrored
            else layout
        )


def _formats(dark: Array) -> Iterator[tuple[int, int]]:
    for mask in (_FORMAT_MASK, 0):  # some encoders leave the mask off, and zxing reads them
        fits = [(*_format(grid, mask), mirrored) for mirrored, grid in enumerate((dark, dark.T))]
        for (wrong, _), number, mirrored in sorted(fits, key=lambda fit: fit[0]):
            if mask or wrong <= 3:
                yield number, mirrored


@cache
def _format_words(mask: int) -> Array:
    """The 15 bits of each of the 32 formats, lowest first."""
    words = []
    for number in range(32):
        remainder = number << 10
        for shift in range(4, -1, -1):
            remainder ^= (_FORMAT_POLYNOMIAL << shift) * (remainder >> (10 + shift) & 1)
        words.append((number << 10 | remainder) ^ mask)
    return np.asarray(np.array(words)[:, None] >> np.arange(15) & 1)


def _format(dark: Array, mask: int) -> tuple[tuple[int, int], int]:
    """The wrong bits in the better copy and in both, and the number of the nearest format."""
    near_corner = np.append(dark[[0, 1, 2, 3, 4, 5, 7, 8], 8], dark[8, [7, 5, 4, 3, 2, 1, 0]])
    split = np.append(dark[8, :-9:-1], dark[-7:, 8])
    wrong = (_format_words(mask) != np.array([near_corner, split])[:, None]).sum(axis=2)
    best = int(np.lexsort((wrong.sum(axis=0), wrong.min(axis=0)))[0])
    return (int(wrong[:, best].min()), int(wrong[:, best].sum())), best


@lru_cache(maxsize=64)
def _mask(side: int, number: int) -> Array:
    return np.asarray(_MASKS[number](*np.indices((side, side))) == 0).ravel()


def _fixed_patterns(version: int) -> Array:
    side = 17 + 4 * version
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
    fixed[6] = fixed[:, 6] = True  # timing
    if version >= 7:
        fixed[:6, -11:-8] = fixed[-11:-8, :6] = True  # the version number
    return fixed


@lru_cache(maxsize=32)
def _blocks(symbol: str, version: int) -> tuple[Array, ...]:
    """Bits run up and down in columns two wide. Blocks take turns: data bytes, then check bytes."""
    fixed = _fixed_patterns(version)
    side = len(fixed)
    columns = np.delete(np.arange(side * side).reshape(side, side), 6, axis=1)[:, ::-1]
    strips = [columns[:: -1 if at % 4 == 0 else 1, at : at + 2] for at in range(0, side - 1, 2)]
    path = np.concatenate(strips, axis=None)
    path = path[~fixed.ravel()[path]]
    places = path[: len(path) // 8 * 8].reshape(-1, 8)

    codes = [code for code, count in qr_blocks(symbol.removeprefix("qr:")) for _ in range(count)]
    turns = sorted(
        (byte >= code.dimension, byte - code.dimension * (byte >= code.dimension), number)
        for number, code in enumerate(codes)
        for byte in range(code.length)
    )
    owners = np.array([number for *_, number in turns])
    return tuple(places[owners == number] for number in range(len(codes)))
