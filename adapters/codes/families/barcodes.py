"""The Reed-Solomon blocks of QR (ISO/IEC 18004) and Data Matrix (ISO/IEC 16022) symbols."""

import re
from typing import NamedTuple

from gametoolkit import InputError

from ..field import field_on
from ..linear import LinearCode
from .reed_solomon import ReedSolomonCode


class _Layout(NamedTuple):
    """The polynomial that defines a standard's GF(256), and the first root α^c of its words."""

    polynomial: int
    first_root: int


class _Shape(NamedTuple):
    """A length of block, and how many of a symbol's blocks have it."""

    length: int
    blocks: int


_QR_LAYOUT = _Layout(polynomial=0x11D, first_root=0)
_DATA_MATRIX_LAYOUT = _Layout(polynomial=0x12D, first_root=1)

# By level, for versions 1 to 40.
_QR_CHECK_SYMBOLS = {
    "L": "7 10 15 20 26 18 20 24 30 18 20 24 26 30 22 24 28 30 28 28 "
    "28 28 30 30 26 28 30 30 30 30 30 30 30 30 30 30 30 30 30 30",
    "M": "10 16 26 18 24 16 18 22 22 26 30 22 22 24 24 28 28 26 26 26 "
    "26 28 28 28 28 28 28 28 28 28 28 28 28 28 28 28 28 28 28 28",
    "Q": "13 22 18 26 18 24 18 22 20 24 28 26 24 20 30 24 28 28 26 30 "
    "28 30 30 30 30 28 30 30 30 30 30 30 30 30 30 30 30 30 30 30",
    "H": "17 28 22 16 22 28 26 26 24 28 24 28 22 24 24 30 28 28 26 28 "
    "30 24 30 30 30 30 30 30 30 30 30 30 30 30 30 30 30 30 30 30",
}
_QR_BLOCKS = {
    "L": "1 1 1 1 1 2 2 2 2 4 4 4 4 4 6 6 6 6 7 8 "
    "8 9 9 10 12 12 12 13 14 15 16 17 18 19 19 20 21 22 24 25",
    "M": "1 1 1 2 2 4 4 4 5 5 5 8 9 9 10 10 11 13 14 16 "
    "17 17 18 20 21 23 25 26 28 29 31 33 35 37 38 40 43 45 47 49",
    "Q": "1 1 2 2 4 4 6 6 8 8 8 10 12 16 12 17 16 18 21 20 "
    "23 23 25 27 29 34 34 35 38 40 43 45 48 51 53 56 59 62 65 68",
    "H": "1 1 2 4 4 4 5 6 8 8 11 11 16 16 18 16 19 21 25 25 "
    "25 34 30 32 35 37 40 42 45 48 51 54 57 60 63 66 70 74 77 81",
}
# By rows x columns: the data bytes, the check bytes, and the blocks that share them.
DATA_MATRIX_SIZES = {
    "10x10": (3, 5, 1), "12x12": (5, 7, 1), "14x14": (8, 10, 1), "16x16": (12, 12, 1),
    "18x18": (18, 14, 1), "20x20": (22, 18, 1), "22x22": (30, 20, 1), "24x24": (36, 24, 1),
    "26x26": (44, 28, 1), "32x32": (62, 36, 1), "36x36": (86, 42, 1), "40x40": (114, 48, 1),
    "44x44": (144, 56, 1), "48x48": (174, 68, 1), "52x52": (204, 84, 2), "64x64": (280, 112, 2),
    "72x72": (368, 144, 4), "80x80": (456, 192, 4), "88x88": (576, 224, 4), "96x96": (696, 272, 4),
    "104x104": (816, 336, 6), "120x120": (1050, 408, 6), "132x132": (1304, 496, 8),
    "144x144": (1558, 620, 10),
    "8x18": (5, 7, 1), "8x32": (10, 11, 1), "12x26": (16, 14, 1), "12x36": (22, 18, 1),
    "16x36": (32, 24, 1), "16x48": (49, 28, 1),
    # The further rectangles of ISO/IEC 21471.
    "8x48": (18, 15, 1), "8x64": (24, 18, 1), "8x80": (32, 22, 1), "8x96": (38, 28, 1),
    "8x120": (49, 32, 1), "8x144": (63, 36, 1), "12x64": (43, 27, 1), "12x88": (64, 36, 1),
    "16x64": (62, 36, 1), "20x36": (44, 28, 1), "20x44": (56, 34, 1), "20x64": (84, 42, 1),
    "22x48": (72, 38, 1), "24x48": (80, 41, 1), "24x64": (108, 46, 1), "26x40": (70, 38, 1),
    "26x48": (90, 42, 1), "26x64": (118, 50, 1),
}  # fmt: skip


def qr_blocks(name: str) -> list[tuple[LinearCode, int]]:
    """Return each block shape of a symbol such as "5-Q", with its count; "5-Q:2" picks one."""
    match = re.fullmatch(r"([1-9]|[1-3][0-9]|40)-([LMQH])(?::([12]))?", name.upper())
    if not match:
        raise InputError(
            f"qr:{name} is no QR symbol: give a version from 1 to 40 and a level "
            "L, M, Q or H, as in qr:5-Q"
        )
    version = int(match[1])
    level = match[2]
    checks = int(_QR_CHECK_SYMBOLS[level].split()[version - 1])
    blocks = int(_QR_BLOCKS[level].split()[version - 1])
    shapes = _shapes(_qr_bytes(version), blocks)
    return _blocks(f"qr:{version}-{level}", shapes, checks, _QR_LAYOUT, chosen=match[3])


def _qr_bytes(version: int) -> int:
    """Return how many bytes fit in the modules that the fixed patterns leave."""
    side = 17 + 4 * version
    finders = 3 * 8 * 8
    format_bits = 2 * 15 + 1  # twice, and one module that is always dark
    timing = 2 * (side - 16)
    modules = side**2 - finders - format_bits - timing
    if version >= 2:
        per_side = version // 7 + 2  # alignment patterns; those on a timing line overlap it
        modules -= 25 * (per_side**2 - 3) - 10 * (per_side - 2)
    if version >= 7:
        modules -= 36  # the version number, twice
    return modules // 8


def data_matrix_blocks(name: str) -> list[tuple[LinearCode, int]]:
    """Return each block shape of a size such as "16x16", with its count, as `qr_blocks` does."""
    size, _, chosen = name.lower().partition(":")
    if size not in DATA_MATRIX_SIZES or chosen not in ("", "1", "2"):
        raise InputError(
            f"datamatrix:{name} is no Data Matrix size: choose from {', '.join(DATA_MATRIX_SIZES)}"
        )
    data, checks, blocks = DATA_MATRIX_SIZES[size]
    longer_first = _shapes(data + checks, blocks)[::-1]
    return _blocks(
        f"datamatrix:{size}", longer_first, checks // blocks, _DATA_MATRIX_LAYOUT, chosen=chosen
    )


def _shapes(total_bytes: int, blocks: int) -> list[_Shape]:
    """Return the one or two shapes, shorter first, of blocks that share the bytes evenly."""
    length, left_over = divmod(total_bytes, blocks)
    if left_over == 0:
        return [_Shape(length, blocks)]
    return [_Shape(length, blocks - left_over), _Shape(length + 1, left_over)]


def _blocks(
    symbol: str, shapes: list[_Shape], checks: int, layout: _Layout, *, chosen: str | None
) -> list[tuple[LinearCode, int]]:
    """Return the code of each shape with its count, or one block of the `chosen` shape."""
    field = field_on(256, layout.polynomial)
    found: list[tuple[LinearCode, int]] = []
    for number, shape in enumerate(shapes, start=1):
        name = symbol if len(shapes) == 1 else f"{symbol}:{number}"
        block = ReedSolomonCode(shape.length, shape.length - checks, field, name, layout.first_root)
        block.symbol = symbol
        found.append((block, shape.blocks))
    if not chosen:
        return found
    if int(chosen) > len(found):
        raise InputError(f"{symbol} has only one block shape")
    chosen_block, _ = found[int(chosen) - 1]
    return [(chosen_block, 1)]
