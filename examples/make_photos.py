"""Make the sample photos and the sample log. Needs segno and Pillow; run it in this folder."""

import csv
from pathlib import Path

import numpy as np
import segno
from PIL import Image, ImageFilter

random = np.random.default_rng(7)


def photo(name, text, smudges, turn):
    """A QR 3-H label with some modules flipped, turned and blurred a little."""
    dark = np.array(segno.make(text, version=3, error="H", boost_error=False).matrix, bool)
    for row, column in smudges:
        dark[row, column] ^= True
    pixels = np.kron(np.pad(np.where(dark, 40, 225), 6, constant_values=225), np.ones((5, 5)))
    image = Image.fromarray(pixels.astype(np.uint8)).rotate(turn, Image.BICUBIC, fillcolor=225)
    image.filter(ImageFilter.GaussianBlur(0.7)).quantize(8).save(Path("photos", name))


Path("photos").mkdir(exist_ok=True)
photo("clean.png", "SPEED LIMIT 30", [], 4)
photo("worn.png", "SPEED LIMIT 30", [(28, 28), (24, 28), (20, 28)], -6)
photo(
    "tampered.png",
    "SPEED LIMIT 80",
    [(row, column) for row in range(9, 20, 2) for column in (10, 14, 18)],
    2,
)

# Simulated, since a promise needs more reads than we could ship as photos.
with Path("reads.csv").open("w", newline="") as file:
    log = csv.writer(file, lineterminator="\n")
    log.writerow(["read", "symbol", "block", "corrected"])
    for read, rate in enumerate(random.beta(0.1, 12, 1000), start=1):
        for block, errors in enumerate(random.binomial(35, rate, 2)):
            log.writerow([read, "qr:3-H", block, errors if errors <= 11 else -1])
