"""The Reed-Solomon blocks of QR (ISO/IEC 18004) and Data Matrix (ISO/IEC 16022) symbols."""

import re

from gametoolkit import InputError

from ..field import field_on
from ..linear import LinearCode
from .reed_solomon import ReedSolomonCode

_QR_POLYNOMIAL, _DATA_MATRIX_POLYNOMIAL = 0x11D, 0x12D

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
# (n, k) of every size that has a single block.
DATA_MATRIX_SHAPES = {
    "10x10": (8, 3), "12x12": (12, 5), "14x14": (18, 8), "16x16": (24, 12), "18x18": (32, 18),
    "20x20": (40, 22), "22x22": (50, 30), "24x24": (60, 36), "26x26": (72, 44), "32x32": (98, 62),
    "36x36": (128, 86), "40x40": (162, 114), "44x44": (200, 144), "48x48": (242, 174),
    "8x18": (12, 5), "8x32": (21, 10), "12x26": (30, 16), "12x36": (40, 22), "16x36": (56, 32),
    "16x48": (77, 49),
}  # fmt: skip


def qr_blocks(name: str) -> list[tuple[LinearCode, int]]:
    """Each block shape of a symbol such as "5-Q", with its count; "5-Q:2" picks one shape."""
    match = re.fullmatch(r"([1-9]|[1-3][0-9]|40)-([LMQH])(?::([12]))?", name.upper())
    if not match:
        raise InputError(
            f"qr:{name} is no QR symbol: give a version from 1 to 40 and a level "
            "L, M, Q or H, as in qr:5-Q"
        )
    version, level = int(match[1]), match[2]
    checks = int(_QR_CHECK_SYMBOLS[level].split()[version - 1])
    blocks = int(_QR_BLOCKS[level].split()[version - 1])
    short, longer = divmod(_qr_bytes(version), blocks)
    shapes = [(short, blocks - longer), (short + 1, longer)][: 2 if longer else 1]
    found = []
    for number, (length, count) in enumerate(shapes, start=1):
        label = f"qr:{version}-{level}" + (f":{number}" if longer else "")
        found.append((_block(length, length - checks, _QR_POLYNOMIAL, 0, label), count))
    if not match[3]:
        return found
    if int(match[3]) > len(found):
        raise InputError(f"qr:{version}-{level} has only one block shape")
    return [(found[int(match[3]) - 1][0], 1)]


def _qr_bytes(version: int) -> int:
    """The modules left once the fixed patterns are drawn, in bytes."""
    side = 17 + 4 * version
    finders, format_bits, timing = 3 * 64, 31, 2 * (side - 16)
    modules = side**2 - finders - format_bits - timing
    if version >= 2:
        per_side = version // 7 + 2  # alignment patterns; those on a timing line overlap it
        modules -= 25 * (per_side**2 - 3) - 10 * (per_side - 2)
    if version >= 7:
        modules -= 36  # the version number, twice
    return modules // 8


def data_matrix_block(size: str) -> LinearCode:
    if size.lower() not in DATA_MATRIX_SHAPES:
        raise InputError(
            f"datamatrix:{size} is not a single-block size: choose from "
            + ", ".join(DATA_MATRIX_SHAPES)
        )
    length, dimension = DATA_MATRIX_SHAPES[size.lower()]
    return _block(length, dimension, _DATA_MATRIX_POLYNOMIAL, 1, f"datamatrix:{size}")


def _block(length: int, dimension: int, polynomial: int, first_root: int, name: str) -> LinearCode:
    block = ReedSolomonCode(length, dimension, field_on(256, polynomial), name, first_root)
    block.symbol = ":".join(name.split(":")[:2])
    return block
