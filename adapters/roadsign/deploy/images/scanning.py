"""zxing-cpp finds a symbol and samples its modules; we decode them to get true counts."""

from collections.abc import Iterable, Mapping
from dataclasses import dataclass, replace
from itertools import compress
from pathlib import Path
from typing import Any

import numpy as np

from gametoolkit import InputError
from gametoolkit.kit import Array, Report, Result, Table, import_extra, note, report_progress

from ....codes.decoding import UNDECODABLE, decode
from ....codes.families.specs import load_blocks
from ..reads import NO_SYMBOL, UNKNOWN, SymbolRead
from .data_matrix import data_matrix_layouts
from .layout import Layout
from .locating import FAMILIES, dark_modules, family_of, kind_of, locate
from .pixels import named_images, views_of
from .qr import qr_layouts

DARK, CORRECTED, LOST = 1, 2, 4
LAYOUTS = {"qr": qr_layouts, "datamatrix": data_matrix_layouts}


@dataclass(frozen=True)
class Scan(Result):
    """`problems` says, for each image that gave no read, why not."""

    reads: tuple[SymbolRead, ...]
    problems: Mapping[str, str]

    def logged(self, *, by_folder: bool = False) -> list[SymbolRead]:
        """The reads, and a stand-in for each image without one. A folder may stand for a label."""
        unread = (SymbolRead(NO_SYMBOL, (None,), file) for file in self.problems)
        return [
            replace(read, label=str(Path(read.file or "").parent)) if by_folder else read
            for read in (*self.reads, *unread)
        ]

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


def scan(images: Any, *, families: Iterable[str] = FAMILIES) -> Scan:
    """Count the corrected bytes in every QR and Data Matrix symbol of one image, or of several.

    An image is a file, a folder of them, a file's bytes, a Pillow image, or an array in grey, RGB
    or RGBA. `families` narrows the search to "qr" or "datamatrix".

    >>> [(read.symbol, read.corrected) for read in scan("examples/photos/worn.png").reads]
    [('qr:3-H', (2, 1))]
    """
    import_extra("zxingcpp", "images")
    families = [families] if isinstance(families, str) else [*families]
    if not families or not {*families} <= {*FAMILIES}:
        raise InputError(f"the families are {' and '.join(FAMILIES)}, not {families!r:.60}")
    if not (sources := named_images(images)):
        raise InputError("there is no image to scan")
    reads, problems = [], {}
    for done, (name, source) in enumerate(sources):
        report_progress(done / len(sources))
        try:
            reads += _reads_in(source, name, families)
        except InputError as error:
            problems[name] = str(error)
    return Scan(tuple(reads), problems)


def _reads_in(source: Any, name: str, families: list[str]) -> list[SymbolRead]:
    found = next(filter(None, (locate(view, families) for view in views_of(source))), [])
    is_foreign = [each.valid and not family_of(each) for each in found]
    reads = [
        _read(each, name) for each, foreign in zip(found, is_foreign, strict=True) if not foreign
    ]
    kinds = " and ".join(sorted({*map(kind_of, compress(found, is_foreign))}))
    if not reads:
        sought = "" if len(families) > 1 else f" of the family {families[0]}"
        raise InputError(f"{kinds} is unsupported" if kinds else f"no symbol{sought} was found")
    if kinds:
        note(f"Left out a symbol of {name}: {kinds} is unsupported.")
    return reads


def _read(barcode: Any, file: str) -> SymbolRead:
    try:
        dark = dark_modules(barcode)
    except (ValueError, RuntimeError):  # it gave up before it had a grid
        dark = np.zeros((0, 0), bool)
    family = family_of(barcode)
    read = read_grid(dark, LAYOUTS[family](dark) if family else ())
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
