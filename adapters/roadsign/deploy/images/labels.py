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
from .pixels import ImagesLike
from .scanning import CORRECTED, DARK, LAYOUTS, read_grid, scan

_MARGIN = 4  # modules: the quiet zone that a QR symbol needs
_MODULE_PIXELS = 4


@dataclass(frozen=True, eq=False)
class Label:
    """A symbol without errors. `dark` has its modules, and `blocks` the bytes under the mask."""

    text: str
    symbol: str
    dark: Array = field(repr=False)
    layout: Layout = field(repr=False)
    blocks: tuple[Array, ...] = field(repr=False)

    @classmethod
    def of(cls, text: str, symbol: str, dark: Array) -> "Label":
        """Return the label with these modules, which must be a flawless `symbol`."""
        for layout in LAYOUTS[family(symbol)](dark):
            if layout.symbol == symbol and read_grid(dark, [layout]).worst == 0:
                bits = dark.ravel() ^ layout.mask
                blocks = tuple(np.packbits(bits[places]) for places in layout.blocks)
                return cls(text, symbol, dark, layout, blocks)
        raise InputError(f"zxing-cpp cannot write {text!r:.60} as {symbol}")


def picture(dark: Array) -> Array:
    """Return the modules as an image in grey levels, with a margin, for a reader to scan."""
    light = np.pad(~dark, _MARGIN, constant_values=True)
    return np.kron(light, np.full((_MODULE_PIXELS, _MODULE_PIXELS), 255, np.uint8))


def labels_in(images: ImagesLike) -> list[Label]:
    """Return the labels that the images show, each once however many photos it is in."""
    found = scan(images)
    for file, problem in found.problems.items():
        note(f"Left out {file}: {problem}.")
    labels: dict[tuple[str, bytes], Label] = {}
    for read in found.reads:
        if read.worst is None or read.text is None or read.modules is None:
            note(f"Left out a symbol of {read.file}: it cannot be decoded.")
            continue
        seen_dark = (read.modules & DARK) > 0
        is_corrected = (read.modules & CORRECTED) > 0
        label = Label.of(read.text, read.symbol, seen_dark ^ is_corrected)
        labels.setdefault((read.symbol, np.concatenate(label.blocks).tobytes()), label)
    return list(labels.values())


def labels_of(texts: Sequence[str], specs: Sequence[str]) -> list[Label]:
    """Return each text in each symbol, as zxing-cpp encodes it.

    Of several symbols, one that is too small for a text is left out.
    """
    distinct = list(dict.fromkeys(texts))
    if len(distinct) < len(texts):
        note(f"Left out {len(texts) - len(distinct):,} texts that stand twice.")
    labels: list[Label] = []
    for done, spec in enumerate(dict.fromkeys(specs)):
        symbol = _symbol_named(spec)
        report_progress(done / len(specs))
        try:
            labels += [Label.of(text, symbol, _written(text, symbol)) for text in distinct]
        except InputError as error:
            if len(specs) == 1:
                raise
            note(f"Left out {symbol}: {error}.")
    return labels


def _symbol_named(spec: str) -> str:
    code, _ = load_blocks(spec)[0]
    if not code.symbol:
        raise InputError(f"{spec!r:.40} is no symbol, such as qr:3-H or datamatrix:16x16")
    return code.symbol


def _written(text: str, symbol: str) -> Array:
    """Return the dark modules of the text in this symbol."""
    zxing = import_extra("zxingcpp", "images")
    kind, _, shape = symbol.partition(":")
    options: dict[str, Any]
    if kind == "qr":
        version, _, level = shape.partition("-")
        options = {"version": int(version), "ec_level": level}
    else:
        options = {"version": list(DATA_MATRIX_SIZES).index(shape) + 1}
    try:
        code = zxing.create_barcode(text, getattr(zxing.BarcodeFormat, FAMILIES[kind]), **options)
    except (ValueError, RuntimeError):
        raise InputError(f"{text!r:.60} does not fit in {symbol}") from None
    return dark_modules(code)
