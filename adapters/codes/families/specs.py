"""From a CODE spec such as "rs:7,3,8" to the code."""

import os
import re
from collections.abc import Callable
from functools import lru_cache
from typing import Any

from gametoolkit import InputError
from gametoolkit.kit import Dialect, note

from ..base import BlockCode
from . import barcodes, classical, markers
from .code_files import KINDS, read_code

_PAPER_SPELLING = re.compile(r"\[(\d{1,9}),(\d{1,9}),(\d{1,9})\]_\{?(\d{1,9})\}?")
_LIBRARY_SPELLING = re.compile(r"RS\((\d{1,9}),(\d{1,9})\)", re.IGNORECASE)
_LAYOUT_OPTION = re.compile(r"(first|step|poly)=(0x[0-9a-f]{1,8}|[0-9]{1,9})", re.IGNORECASE)
_FAMILIES: dict[str, tuple[Callable[..., BlockCode], str]] = {
    "rs": (classical.reed_solomon, "N,K,Q"),
    "hamming": (classical.hamming, "N,K or N,K,Q"),
    "simplex": (classical.simplex, "N,K or N,K,Q"),
    "bch": (classical.bch, "N,K"),
    "golay": (classical.golay, "N"),
    "rm": (classical.reed_muller, "R,M"),
}
_EXAMPLES = (
    "rs:7,3,8, [7,3,5]_8, hamming:7,4, bch:15,7, golay:23, rm:1,4, simplex:7,3, qr:1-M, "
    "datamatrix:16x16, apriltag:16h5, aruco:4x4_50"
)


def load_code(code: Any, dialect: Dialect | None = None) -> BlockCode:
    """Turn a spec, a file's path or a galois code into a code. A code is returned as it is.

    A `dialect` says how a file was saved.

    >>> code = load_code("golay:23")
    >>> code.length, code.dimension, code.distance
    (23, 12, 7)
    """
    blocks = load_blocks(code, dialect)
    if len(blocks) > 1:
        choices = " or ".join(block.name for block, _ in blocks)
        raise InputError(f"{code} has two block shapes: choose {choices}")
    return blocks[0][0]


def load_blocks(code: Any, dialect: Dialect | None = None) -> list[tuple[BlockCode, int]]:
    """Like `load_code`, for symbols of several blocks: each block shape, with its count.

    >>> [(block.length, count) for block, count in load_blocks("qr:5-Q")]
    [(33, 2), (34, 2)]
    """
    if isinstance(code, BlockCode):
        return [(code, 1)]
    if hasattr(code, "G") and hasattr(code, "field"):
        return [(classical.from_galois(code), 1)]
    if not isinstance(code, str | os.PathLike):
        raise InputError(f"expected a code or a spec such as 'rs:7,3,8', not {code!r:.40}")
    spec = os.fspath(code)
    if named := _named_blocks(_usual_spelling(spec)):
        return list(named)
    kind, _, path = spec.partition(":")
    if kind in KINDS:
        return [(read_code(path, kind, dialect or Dialect()), 1)]
    if not os.path.exists(spec):  # noqa: PTH110 (pathlib raises on an overlong name)
        raise InputError(f"{spec[:80]!r} is neither a file nor a known code, such as {_EXAMPLES}")
    return [(read_code(spec, None, dialect or Dialect()), 1)]


def _usual_spelling(given: str) -> str:
    spec = "".join(given.split())
    if os.path.exists(given):  # noqa: PTH110
        return spec
    if match := _LIBRARY_SPELLING.fullmatch(spec):
        order = max(4, 2 ** int(match[1]).bit_length())
        usual = f"rs:{match[1]},{match[2]},{order},first=0"
        note(f"Read {spec} as {usual}: over GF({order}), data first, first root α^0.", warn=False)
        return usual
    return f"aruco:{spec}" if markers.LIBRARY_NAME.fullmatch(spec) else spec


@lru_cache(maxsize=32)  # a code keeps its class table, so one spec must give one object
def _named_blocks(spec: str) -> tuple[tuple[BlockCode, int], ...]:
    if match := _PAPER_SPELLING.fullmatch(spec):
        return ((classical.from_parameters(*map(int, match.groups())), 1),)
    family, colon, details = spec.partition(":")
    family = family.lower() if colon else ""
    if family == "qr":
        return tuple(barcodes.qr_blocks(details))
    if family == "datamatrix":
        return tuple(barcodes.data_matrix_blocks(details))
    if family in ("apriltag", "aruco"):
        return ((markers.marker_codebook(spec), 1),)
    if family not in _FAMILIES:
        return ()
    build, forms = _FAMILIES[family]
    numbers, options = details.split(","), {}
    while family == "rs" and numbers and (match := _LAYOUT_OPTION.fullmatch(numbers[-1])):
        if match[1].lower() in options:
            raise InputError(f"{spec[:80]!r} gives {match[1]} twice")
        options[match[1].lower()] = int(match[2], 16 if "x" in numbers.pop().lower() else 10)
    fits = any(len(form.split(",")) == len(numbers) for form in forms.split(" or "))
    if not fits or not all(re.fullmatch(r"[0-9]{1,9}", number) for number in numbers):
        raise InputError(
            f"{spec[:80]!r}: after '{family}:' give the whole numbers {forms}"
            + ", and then perhaps first=F, step=S and poly=P" * (family == "rs")
        )
    return ((build(*map(int, numbers), **options), 1),)
