"""Image files, as a person would see them."""

import glob
import io
import warnings
from collections.abc import Iterable
from pathlib import Path
from typing import Any

import numpy as np

from gametoolkit import InputError, LimitError
from gametoolkit.kit import InputFile, PathLike, import_extra, note

MAX_PIXELS = 80_000_000
_ENDINGS = {
    ".png",
    ".jpg",
    ".jpeg",
    ".webp",
    ".bmp",
    ".gif",
    ".tif",
    ".tiff",
    ".pgm",
    ".ppm",
    ".pbm",
}
# Rounded down, as libpng and OpenCV do for PNG files. One level of grey can change a count.
_LUMA = (9797 / 2**15, 19234 / 2**15, 3737 / 2**15, -0.5 + 2**-16)
_FORMATS = ("PNG", "JPEG", "WEBP", "BMP", "GIF", "TIFF", "PPM")


def image_files(names: Iterable[PathLike]) -> list[Path]:
    """A folder stands for the images in it and below it. Windows leaves a * for us to expand."""
    files = []
    for path in map(Path, names):
        if path.is_dir():
            found = [each for each in sorted(path.rglob("*")) if each.is_file()]
            files += [each for each in found if each.suffix.lower() in _ENDINGS]
            if others := [each.name for each in found if each.suffix.lower() not in _ENDINGS]:
                listed = ", ".join(others[:10]) + ", ..." * (len(others) > 10)
                note(f"Skipped {len(others)} files in {path} that are no images we read: {listed}.")
        else:
            matches = [] if path.exists() else sorted(glob.glob(str(path)))  # noqa: PTH207
            files += [*map(Path, matches)] or [path]
    return files


def views_of(path: Path) -> list[Any]:
    """The image upright, in 8-bit grey. A transparent one comes on white and then on black."""
    pillow = import_extra("PIL.Image", "images")
    data = InputFile(path).data
    try:
        with warnings.catch_warnings(action="ignore"):  # of odd metadata, and of size
            image = pillow.open(io.BytesIO(data), formats=_FORMATS)
            if image.width * image.height > MAX_PIXELS:
                raise pillow.DecompressionBombError
            frames = getattr(image, "n_frames", 1) if image.format != "MPO" else 1
            import_extra("PIL.ImageOps", "images").exif_transpose(image, in_place=True)
            views = _opaque(pillow, image)
    except pillow.DecompressionBombError:
        raise LimitError(
            f"the image is past the limit of {MAX_PIXELS:,} pixels: shrink it"
        ) from None
    except pillow.UnidentifiedImageError:
        raise InputError(
            f"this is no image in a format that we read ({', '.join(_FORMATS)})"
        ) from None
    except Exception as error:  # each decoder fails in its own way
        raise InputError(f"the image is damaged ({error})") from None
    if frames > 1:
        note(f"Read only the first of the {frames} frames of {path}.")
    return views


def _opaque(pillow: Any, image: Any) -> list[Any]:
    if image.mode.startswith(("I", "F")):  # more than 8 bits, which Pillow would clip
        levels = np.asarray(image, float)
        return [pillow.fromarray((255 * levels / max(levels.max(), 1e-9)).clip(0).astype(np.uint8))]
    if not image.has_transparency_data:
        return [_grey(image)]
    clear = image.convert("RGBA")
    grounds = (pillow.new("RGBA", image.size, colour) for colour in ("white", "black"))
    return [_grey(pillow.alpha_composite(ground, clear)) for ground in grounds]


def _grey(image: Any) -> Any:
    if image.mode in ("1", "L", "P"):
        return image.convert("L")
    return (image if image.mode == "RGB" else image.convert("RGB")).convert("L", _LUMA)
