"""zxing-cpp finds a symbol and samples its modules; we decode them to get true counts."""

from collections.abc import Iterable, Mapping
from dataclasses import dataclass, replace
from pathlib import Path
from typing import Any

import numpy as np

from gametoolkit import InputError
from gametoolkit.kit import Array, Report, Result, Table, import_extra, note, report_progress

from ....codes.decoding import UNDECODABLE, decode
from ....codes.families.specs import load_blocks
from ..reads import NO_SYMBOL, UNKNOWN, SymbolRead, shown_text
from .data_matrix import data_matrix_layouts
from .layout import Layout
from .locating import FAMILIES, dark_modules, family_of, kind_of, locate
from .pixels import named_images, views_of
from .qr import qr_layouts

# The flags that add up to the state of a module in `SymbolRead.modules`.
DARK = 1
CORRECTED = 2
LOST = 4
LAYOUTS = {"qr": qr_layouts, "datamatrix": data_matrix_layouts}


@dataclass(frozen=True)
class Scan(Result):
    """The symbols that were found in some images.

    Attributes
    ----------
    reads : tuple of SymbolRead
        One for each symbol of each image.
    problems : mapping of str to str
        For each image that gave no read, why not.
    """

    reads: tuple[SymbolRead, ...]
    problems: Mapping[str, str]

    def logged(self, *, by_folder: bool = False) -> list[SymbolRead]:
        """Return the reads as a log for `calibrate`, with a stand-in for each image without one.

        With `by_folder`, the photos in one folder are taken to show one physical label.
        """
        stand_ins = [SymbolRead(NO_SYMBOL, corrected=(None,), file=file) for file in self.problems]
        reads = [*self.reads, *stand_ins]
        if not by_folder:
            return reads
        return [replace(read, label=str(Path(read.file or "").parent)) for read in reads]

    def report(self) -> Report:
        rows = [[read.file, read.symbol, read.counts_text, shown_text(read)] for read in self.reads]
        lost = sum(read.worst is None for read in self.reads)
        summary = f"Symbols found: {len(rows):,}, of which {lost:,} could not be decoded."
        problems = [f"{file}: {problem}." for file, problem in self.problems.items()]
        if not rows:
            return [summary, *problems]
        headers = ["file", "symbol", "corrected in each block", "text"]
        return [summary, Table(headers, rows, max_rows=None), *problems]


def scan(images: Any, *, families: Iterable[str] = FAMILIES) -> Scan:
    """Count the corrected bytes in every QR and Data Matrix symbol of one image, or of several.

    Parameters
    ----------
    images : image or iterable of images
        An image is a file, a folder of them, a file's bytes, a Pillow image, or an array in grey,
        RGB or RGBA.
    families : str or iterable of str
        Narrows the search to "qr" or "datamatrix".

    Returns
    -------
    Scan
        An image that cannot be read is among its `problems`, and the others are still read.

    Examples
    --------
    >>> [(read.symbol, read.corrected) for read in scan("examples/photos/worn.png").reads]
    [('qr:3-H', (2, 1))]
    """
    import_extra("zxingcpp", "images")
    families = [families] if isinstance(families, str) else list(families)
    if not families or not set(families) <= set(FAMILIES):
        raise InputError(f"the families are {' and '.join(FAMILIES)}, not {families!r:.60}")
    sources = named_images(images)
    if not sources:
        raise InputError("there is no image to scan")
    reads: list[SymbolRead] = []
    problems = {}
    for done, (name, source) in enumerate(sources):
        report_progress(done / len(sources))
        try:
            reads += _reads_in(source, name, families)
        except InputError as error:
            problems[name] = str(error)
    return Scan(tuple(reads), problems)


def _reads_in(source: Any, name: str, families: list[str]) -> list[SymbolRead]:
    """Return the reads in one image, or raise an InputError that says why there is none."""
    reads = []
    unsupported = set()
    for barcode in _barcodes_in(source, families):
        if barcode.valid and family_of(barcode) is None:
            unsupported.add(kind_of(barcode))
        else:
            reads.append(_read(barcode, name))
    kinds = " and ".join(sorted(unsupported))
    if not reads:
        sought = "" if len(families) > 1 else f" of the family {families[0]}"
        raise InputError(f"{kinds} is unsupported" if kinds else f"no symbol{sought} was found")
    if kinds:
        note(f"Left out a symbol of {name}: {kinds} is unsupported.")
    return reads


def _barcodes_in(source: Any, families: list[str]) -> list[Any]:
    """Return what zxing finds in the first view of the image in which it finds anything."""
    for view in views_of(source):
        barcodes = locate(view, families)
        if barcodes:
            return barcodes
    return []


def _read(barcode: Any, file: str) -> SymbolRead:
    try:
        dark = dark_modules(barcode)
    except (ValueError, RuntimeError):  # it gave up before it had a grid
        dark = np.zeros((0, 0), bool)
    family = family_of(barcode)
    layouts = () if family is None else LAYOUTS[family](dark)
    return replace(
        read_grid(dark, layouts), file=file, text=barcode.text if barcode.valid else None
    )


def read_grid(dark: Array, layouts: Iterable[Layout]) -> SymbolRead:
    """Return the read of a grid by the layout under which most blocks decode; of equals, the first.

    The search ends at the first layout under which all of them do.
    """
    failures = []
    for layout in layouts:
        read = _decoded(dark, layout)
        if read.worst is not None:
            return read
        failures.append(read)
    if not failures:
        return SymbolRead(UNKNOWN, corrected=(None,), modules=dark.astype(int))
    return max(failures, key=lambda read: sum(count is not None for count in read.corrected))


def _decoded(dark: Array, layout: Layout) -> SymbolRead:
    """Decode each block of the grid, and mark its modules with what became of them."""
    bits = dark.ravel() ^ layout.mask
    modules = np.where(dark.ravel(), DARK, 0)
    corrected: list[int | None] = []
    for code, blocks in load_blocks(layout.symbol):
        first = len(corrected)
        places = np.array(layout.blocks[first : first + blocks])  # [block, byte, bit]
        words = np.packbits(bits[places], axis=2)[..., 0]
        codewords, counts = decode(code, words)
        errors = (codewords ^ words).astype(np.uint8)
        is_corrected = np.unpackbits(errors[..., None], axis=2) > 0
        modules[places[is_corrected]] += CORRECTED
        modules[places[counts == UNDECODABLE]] += LOST
        corrected += [None if count == UNDECODABLE else count for count in counts.tolist()]
    return SymbolRead(layout.symbol, tuple(corrected), modules=modules.reshape(dark.shape))
