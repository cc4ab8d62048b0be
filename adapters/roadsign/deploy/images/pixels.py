"""Images, as a person would see them."""

import glob
import io
import os
import warnings
from collections.abc import Iterable
from pathlib import Path
from typing import TYPE_CHECKING, Any, TypeAlias

import numpy as np

from gametoolkit import InputError, LimitError
from gametoolkit.kit import Array, InputFile, PathLike, import_extra, note

if TYPE_CHECKING:
    from PIL.Image import Image

_Bytes = bytes | bytearray | memoryview
_ImageLike: TypeAlias = "PathLike | _Bytes | Image | Array"
ImagesLike: TypeAlias = "_ImageLike | Iterable[_ImageLike]"
"""The type of one image or several: paths, the bytes of files, Pillow images or arrays."""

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
_MOST_CHANNELS = 4  # red, green, blue and alpha
_MOST_LISTED = 10  # of the files that a note names
_DARKEST_WHITE = 1e-9  # levels are divided by the highest, which is 0 in a black image


def named_images(images: Any) -> list[tuple[str, Any]]:
    """Return each image with a name: that of its file, or else its number."""
    named: list[tuple[str, Any]] = []
    for number, image in enumerate(images if _is_several(images) else [images], start=1):
        if isinstance(image, str | os.PathLike):
            named += [(str(path), path) for path in _files(Path(image))]
        elif isinstance(image, _Bytes) or hasattr(image.__class__, "__array_interface__"):
            named.append((f"image {number}", image))
        else:
            raise InputError(
                f"an image is a path, bytes, a Pillow image or an array, not {type(image).__name__}"
            )
    return named


def _is_several(images: Any) -> bool:
    if isinstance(images, np.ndarray):  # a stack of frames, unless its third axis is the colours
        return images.ndim > 3 or (images.ndim == 3 and images.shape[-1] > _MOST_CHANNELS)
    return isinstance(images, Iterable) and not isinstance(images, str | _Bytes)


def _files(path: Path) -> list[Path]:
    """Return what a path stands for: itself, a folder's images, or a pattern's matches."""
    if path.is_dir():
        return _images_below(path)
    if not path.exists():
        matches = sorted(glob.glob(str(path)))  # noqa: PTH207 (Windows leaves a * for us to expand)
        if matches:
            return [Path(match) for match in matches]
    return [path]


def _images_below(folder: Path) -> list[Path]:
    files = [path for path in sorted(folder.rglob("*")) if path.is_file()]
    skipped = [file.name for file in files if file.suffix.lower() not in _ENDINGS]
    if skipped:
        listed = ", ".join(skipped[:_MOST_LISTED])
        if len(skipped) > _MOST_LISTED:
            listed += ", ..."
        note(f"Skipped {len(skipped)} files in {folder} that are no images we read: {listed}.")
    return [file for file in files if file.suffix.lower() in _ENDINGS]


def _opened(pillow: Any, source: Any) -> Any:
    """Return a Pillow image of our own, from another, from a file's bytes or from an array."""
    if isinstance(source, pillow.Image):
        return source.copy()
    if not isinstance(source, np.ndarray):
        return pillow.open(io.BytesIO(source), formats=_FORMATS)
    has_one_channel = source.shape[2:] == (1,)
    levels = source[..., 0] if has_one_channel else source
    return pillow.fromarray(levels if levels.dtype == np.uint8 else _in_8_bits(levels))


def _in_8_bits(image: Any) -> Array:
    """Return the levels scaled so that the highest is 255."""
    levels = np.asarray(image, float)
    white = max(levels.max(), _DARKEST_WHITE)
    return np.asarray((255 * levels / white).clip(0), np.uint8)


def views_of(source: Any) -> list[Any]:
    """Return the image upright, in 8-bit grey. A transparent one comes on white, then on black."""
    pillow = import_extra("PIL.Image", "images")
    data = InputFile(source).data if isinstance(source, Path) else source
    try:
        with warnings.catch_warnings(action="ignore"):  # of odd metadata, and of size
            image = _opened(pillow, data)
            if image.width * image.height > MAX_PIXELS:
                raise pillow.DecompressionBombError
            # A camera's MPO file is one photo, whose further frames are previews.
            frames = 1 if image.format == "MPO" else getattr(image, "n_frames", 1)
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
    if image.mode != "RGB":
        image = image.convert("RGB")
    return image.convert("L", _LUMA)
