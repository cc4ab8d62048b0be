"""Labels as they were printed: from their photos, or from their texts."""

from collections.abc import Sequence
from dataclasses import dataclass, field
from typing import Any

import numpy as np

from gametoolkit import InputError
from gametoolkit.kit import Array, import_extra, note, report_progress

from ....codes.families.barcodes import DATA_MATRIX_SIZES
from ....codes.families.specs import load_blocks
from ..reads import family
from .layout import Layout
from .locating import FAMILIES, dark_modules
from .scanning import CORRECTED, DARK, LAYOUTS, read_grid, scan


@dataclass(frozen=True, eq=False)
class Label:
    """`dark` has its modules without errors, and `blocks` the bytes under the mask."""

    text: str
    symbol: str
    dark: Array = field(repr=False)
    layout: Layout = field(repr=False)
    blocks: tuple[Array, ...] = field(repr=False)

    @classmethod
    def of(cls, text: str, symbol: str, dark: Array) -> "Label":
        for layout in LAYOUTS[family(symbol)](dark):
            if layout.symbol == symbol and read_grid(dark, [layout]).worst == 0:
                bits = dark.ravel() ^ layout.mask
                blocks = tuple(np.packbits(bits[places]) for places in layout.blocks)
                return cls(text, symbol, dark, layout, blocks)
        raise InputError(f"zxing-cpp cannot write {text!r:.60} as {symbol}")


def picture(dark: Array) -> Array:
    """Grey levels, with a margin."""
    return np.kron(np.pad(~dark, 4, constant_values=True), np.full((4, 4), 255, np.uint8))


def labels_in(images: Any) -> list[Label]:
    """Each once, however many photos show it."""
    found, labels = scan(images), dict[tuple[str, bytes], Label]()
    for file, problem in found.problems.items():
        note(f"Left out {file}: {problem}.")
    for read in found.reads:
        if read.worst is None or read.text is None or read.modules is None:
            note(f"Left out a symbol of {read.file}: it cannot be decoded.")
            continue
        dark = (read.modules & DARK > 0) ^ (read.modules & CORRECTED > 0)
        label = Label.of(read.text, read.symbol, dark)
        labels.setdefault((read.symbol, np.concatenate(label.blocks).tobytes()), label)
    return [*labels.values()]


def labels_of(texts: Sequence[str], specs: Sequence[str]) -> list[Label]:
    """As zxing-cpp encodes them. A symbol that is too small for a text is left out."""
    labels, distinct = list[Label](), [*dict.fromkeys(texts)]
    if len(distinct) < len(texts):
        note(f"Left out {len(texts) - len(distinct):,} texts that stand twice.")
    for done, spec in enumerate(dict.fromkeys(specs)):
        if not (symbol := load_blocks(spec)[0][0].symbol):
            raise InputError(f"{spec!r:.40} is no symbol, such as qr:3-H or datamatrix:16x16")
        report_progress(done / len(specs))
        try:
            labels += [Label.of(text, symbol, _written(text, symbol)) for text in distinct]
        except InputError as error:
            if len(specs) == 1:
                raise
            note(f"Left out {symbol}: {error}.")
    return labels


def _written(text: str, symbol: str) -> Array:
    zxing = import_extra("zxingcpp", "images")
    kind, _, shape = symbol.partition(":")
    version, _, level = shape.partition("-")
    options: dict[str, Any] = (
        {"version": int(version), "ec_level": level}
        if kind == "qr"
        else {"version": [*DATA_MATRIX_SIZES].index(shape) + 1}
    )
    try:
        code = zxing.create_barcode(text, getattr(zxing.BarcodeFormat, FAMILIES[kind]), **options)
    except (ValueError, RuntimeError):
        raise InputError(f"{text!r:.60} does not fit in {symbol}") from None
    return dark_modules(code)
