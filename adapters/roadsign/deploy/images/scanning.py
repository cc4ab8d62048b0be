"""zxing-cpp finds a symbol and samples its modules; we decode them to get true counts."""

import os
from collections.abc import Iterable, Mapping
from dataclasses import dataclass, replace
from typing import Any

import numpy as np

from gametoolkit import InputError
from gametoolkit.kit import Array, PathLike, Report, Result, Table, import_extra, report_progress

from ....codes.decoding import UNDECODABLE, decode
from ....codes.families.specs import load_blocks
from ..reads import UNKNOWN, SymbolRead
from .data_matrix import data_matrix_layouts
from .layout import Layout
from .pixels import image_files, views_of
from .qr import qr_layouts

DARK, CORRECTED, LOST = 1, 2, 4
_LAYOUTS = {"QRCode": qr_layouts, "QRCodeModel2": qr_layouts, "DataMatrix": data_matrix_layouts}


@dataclass(frozen=True)
class Scan(Result):
    """`problems` says, for each image that gave no read, why not."""

    reads: tuple[SymbolRead, ...]
    problems: Mapping[str, str]

    def report(self) -> Report:
        rows = [
            [each.file, each.symbol, each.counts_text, (each.text or "")[:40]]
            for each in self.reads
        ]
        lost = sum(each.worst is None for each in self.reads)
        return [
            f"Symbols found: {len(rows):,}, of which {lost:,} could not be decoded.",
            *(
                [Table(["file", "symbol", "corrected in each block", "text"], rows, None)]
                if rows
                else []
            ),
            *(f"{file}: {problem}." for file, problem in self.problems.items()),
        ]


def scan(images: PathLike | Iterable[PathLike]) -> Scan:
    """Count the corrected bytes in every QR and Data Matrix symbol of these files or folders.

    >>> [(read.symbol, read.corrected) for read in scan("examples/photos/worn.png").reads]
    [('qr:3-H', (2, 1))]
    """
    zxing = import_extra("zxingcpp", "images")
    files = image_files([images] if isinstance(images, str | os.PathLike) else images)
    if not files:
        raise InputError("there is no image to scan")
    reads, problems = [], {}
    for done, path in enumerate(files):
        report_progress(done / len(files))
        try:
            found = next(filter(None, (_locate(zxing, view) for view in views_of(path))), [])
        except InputError as error:
            problems[str(path)] = str(error)
            continue
        reads += [_read(barcode, str(path)) for barcode in found]
        if not found:
            problems[str(path)] = "no symbol was found"
    return Scan(tuple(reads), problems)


def _locate(zxing: Any, image: Any) -> list[Any]:
    """Each symbol once. zxing also reports failed tries at a symbol that another try has read."""
    formats = (zxing.BarcodeFormat.QRCode, zxing.BarcodeFormat.DataMatrix)
    tries = zxing.read_barcodes(image, formats, text_mode=zxing.TextMode.Plain, return_errors=True)
    kept: list[Any] = []
    for barcode in sorted(tries, key=lambda each: not each.valid):
        if barcode.valid or not any(_overlap(barcode, other) for other in kept):
            kept.append(barcode)
    return sorted(kept, key=tries.index)


def _overlap(*barcodes: Any) -> bool:
    """Whether the centre of either lies well inside the other."""
    names = ("top_left", "top_right", "bottom_right", "bottom_left")
    points = [[getattr(barcode.position, name) for name in names] for barcode in barcodes]
    corners = np.array([[complex(point.x, point.y) for point in each] for each in points])
    sides = np.abs(corners - np.roll(corners, 1, axis=1)).min(axis=1)
    return bool(abs(np.diff(corners.mean(axis=1))[0]) <= sides.max() / 2)


def _read(barcode: Any, file: str) -> SymbolRead:
    try:
        dark = np.array(barcode.to_image(scale=1, add_quiet_zones=False)) < 128
    except (ValueError, RuntimeError):  # it gave up before it had a grid
        dark = np.zeros((0, 0), bool)
    layouts = _LAYOUTS.get(barcode.format.name)
    read = read_grid(dark, layouts(dark) if layouts else ())
    return replace(read, file=file, text=barcode.text if barcode.valid else None)


def read_grid(dark: Array, layouts: Iterable[Layout]) -> SymbolRead:
    """By the layout under which most blocks decode; of equals, the first."""
    tried = []
    for layout in layouts:
        tried.append(_decoded(dark, layout))
        if tried[-1].worst is not None:
            return tried[-1]
    unknown = SymbolRead(UNKNOWN, (None,), modules=dark.astype(int))
    return max(
        tried, key=lambda read: len(read.corrected) - read.corrected.count(None), default=unknown
    )


def _decoded(dark: Array, layout: Layout) -> SymbolRead:
    bits, modules = dark.ravel() ^ layout.mask, DARK * dark.ravel()
    corrected: list[int | None] = []
    for code, count in load_blocks(layout.symbol):
        places = np.array(layout.blocks[len(corrected) : len(corrected) + count])
        words = np.packbits(bits[places], axis=2)[..., 0]
        codewords, counts = decode(code, words)
        changed = np.unpackbits((codewords ^ words).astype(np.uint8)[..., None], axis=2)
        modules[places] += CORRECTED * changed + LOST * (counts == UNDECODABLE)[:, None, None]
        corrected += [None if each == UNDECODABLE else each for each in counts.tolist()]
    return SymbolRead(layout.symbol, tuple(corrected), modules=modules.reshape(dark.shape))
