"""Scanning beside loading the file and reading it with zxing-cpp alone. Give it a folder."""

import sys
from pathlib import Path

import zxingcpp
from PIL import Image
from timing import best_of, describe_machine, heading, row

from gametoolkit_adapters.roadsign import scan

describe_machine()
folder = Path(sys.argv[1] if sys.argv[1:] else Path(__file__).parent.parent / "examples" / "photos")
formats = zxingcpp.BarcodeFormat.QRCode, zxingcpp.BarcodeFormat.DataMatrix
heading("image", "corrected", "scan (ms)", "Pillow and zxing-cpp (ms)", "ratio")
for path in sorted(folder.glob("*.png")):
    ours, found = best_of(30, scan, path)
    theirs, _ = best_of(30, lambda path=path: zxingcpp.read_barcodes(Image.open(path), formats))
    row(path.name, found.reads[0].counts_text, 1e3 * ours, 1e3 * theirs, ours / theirs)
