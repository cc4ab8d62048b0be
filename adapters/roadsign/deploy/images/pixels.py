"""Images, as a person would see them."""

import glob
import io
import os
import warnings
from collections.abc import Iterable
from pathlib import Path
from typing import Any

import numpy as np

from gametoolkit import InputError, LimitError
from gametoolkit.kit import Array, InputFile, import_extra, note

MAX_PIXELS = 80_000_000
_Bytes = bytes | bytearray | memoryview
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


def named_images(images: Any) -> list[tuple[str, Any]]:
    """Each image with a name: that of its file, or else its number."""
    is_many = isinstance(images, Iterable) and not isinstance(images, str | _Bytes)
    if isinstance(images, np.ndarray):  # a stack of frames, unless its third axis is the colours
        is_many = images.ndim > 3 or (images.ndim == 3 and images.shape[-1] > 4)
    named: list[tuple[str, Any]] = []
    for number, each in enumerate(images if is_many else [images], start=1):
        if isinstance(each, str | os.PathLike):
            named += [(str(path), path) for path in _files(Path(each))]
        elif isinstance(each, _Bytes) or hasattr(each.__class__, "__array_interface__"):
            named.append((f"image {number}", each))
        else:
            raise InputError(
                f"an image is a path, bytes, a Pillow image or an array, not {type(each).__name__}"
            )
    return named


def _files(path: Path) -> list[Path]:
    """A folder stands for the images in it and below it. Windows leaves a * for us to expand."""
    if not path.is_dir():
        matches = [] if path.exists() else sorted(glob.glob(str(path)))  # noqa: PTH207
        return [*map(Path, matches)] or [path]
    found = [each for each in sorted(path.rglob("*")) if each.is_file()]
    if others := [each.name for each in found if each.suffix.lower() not in _ENDINGS]:
        listed = ", ".join(others[:10]) + ", ..." * (len(others) > 10)
        note(f"Skipped {len(others)} files in {path} that are no images we read: {listed}.")
    return [each for each in found if each.suffix.lower() in _ENDINGS]


def _opened(pillow: Any, source: Any) -> Any:
    if isinstance(source, pillow.Image):
        return source.copy()
    if not isinstance(source, np.ndarray):
        return pillow.open(io.BytesIO(source), formats=_FORMATS)
    levels = source[..., 0] if source.shape[2:] == (1,) else source
    return pillow.fromarray(levels if levels.dtype == np.uint8 else _in_8_bits(levels))


def _in_8_bits(image: Any) -> Array:
    levels = np.asarray(image, float)
    return np.asarray((255 * levels / max(levels.max(), 1e-9)).clip(0), np.uint8)


def views_of(source: Any) -> list[Any]:
    """The image upright, in 8-bit grey. A transparent one comes on white and then on black."""
    pillow = import_extra("PIL.Image", "images")
    data = InputFile(source).data if isinstance(source, Path) else source
    try:
        with warnings.catch_warnings(action="ignore"):  # of odd metadata, and of size
            image = _opened(pillow, data)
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
        name = source if isinstance(source, Path) else "an image"
        note(f"Read only the first of the {frames} frames of {name}.")
    return views


def _opaque(pillow: Any, image: Any) -> list[Any]:
    if image.mode.startswith(("I", "F")):  # more than 8 bits, which Pillow would clip
        return [pillow.fromarray(_in_8_bits(image))]
    if not image.has_transparency_data:
        return [_grey(image)]
    clear = image.convert("RGBA")
    grounds = (pillow.new("RGBA", image.size, colour) for colour in ("white", "black"))
    return [_grey(pillow.alpha_composite(ground, clear)) for ground in grounds]


def _grey(image: Any) -> Any:
    if image.mode in ("1", "L", "P"):
        return image.convert("L")
    return (image if image.mode == "RGB" else image.convert("RGB")).convert("L", _LUMA)
