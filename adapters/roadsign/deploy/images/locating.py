"""Finding every symbol of an image once, with zxing-cpp."""

from collections.abc import Collection
from typing import Any

import numpy as np

from gametoolkit import InputError
from gametoolkit.kit import Array, import_extra

FAMILIES = {"qr": "QRCode", "datamatrix": "DataMatrix"}
_UNSUPPORTED = {"MicroQRCode": "Micro QR", "RMQRCode": "rMQR", "QRCodeModel1": "QR Model 1"}
_MODEL_1 = "]Q0"
_RIM = 1.04  # a painted patch is this much larger than its symbol


def _format_name(barcode: Any) -> str:
    return "QRCodeModel1" if barcode.symbology_identifier == _MODEL_1 else str(barcode.format.name)


def family_of(barcode: Any) -> str | None:
    """None for a kind whose modules we cannot read."""
    if (name := _format_name(barcode)) in _UNSUPPORTED:
        return None
    return next((key for key, usual in FAMILIES.items() if usual in name), None)


def kind_of(barcode: Any) -> str:
    name = _format_name(barcode)
    return _UNSUPPORTED.get(name, name.removesuffix("Code"))


def dark_modules(barcode: Any) -> Array:
    return np.asarray(np.array(barcode.to_image(scale=1, add_quiet_zones=False)) < 128)


def locate(image: Any, families: Collection[str]) -> list[Any]:
    """Those that decode, and then those that do not.

    zxing drops a failed read whose bounding box meets that of a good one, as in any tilted photo
    of two labels. So we paint over what it has decoded, and let it look again.
    """
    decoded, failed = list[Any](), list[Any]()
    for family in families:
        while True:
            tries = _tries(image, FAMILIES[family])
            failed += [each for each in tries if not each.valid and _may_be_ours(each)]
            if not (new := [each for each in tries if each.valid and _is_apart(each, decoded)]):
                break
            decoded += new
            image = _painted_over(image, new)
    if failed or not decoded:
        decoded += [each for each in _tries(image, "Aztec", "PDF417") if each.valid]
    for barcode in failed:
        if _is_apart(barcode, decoded):
            decoded.append(barcode)
    return decoded


def _tries(image: Any, *names: str) -> list[Any]:
    zxing = import_extra("zxingcpp", "images")
    formats = tuple(getattr(zxing.BarcodeFormat, name) for name in names)
    try:
        return [
            *zxing.read_barcodes(image, formats, text_mode=zxing.TextMode.Plain, return_errors=True)
        ]
    except ValueError as error:
        raise InputError(
            f"the reader refuses this image of {image.width:,} x {image.height:,} pixels ({error})"
        ) from None


def _may_be_ours(barcode: Any) -> bool:
    """Any finder pattern can start a failed try at a Micro QR or rMQR symbol."""
    return barcode.format.name not in ("MicroQRCode", "RMQRCode") and len({*_corners(barcode)}) == 4


def _corners(barcode: Any) -> Array:
    at = barcode.position
    points = at.top_left, at.top_right, at.bottom_right, at.bottom_left
    return np.array([complex(point.x, point.y) for point in points])


def _is_apart(barcode: Any, others: list[Any]) -> bool:
    """Whether its centre lies in none of the others, and none of theirs in it."""

    def holds(corners: Array, inner: Array) -> bool:
        sides = ((inner.mean() - corners) * np.conj(np.roll(corners, 1) - corners)).imag
        return bool((sides >= 0).all() or (sides <= 0).all())

    own = _corners(barcode)
    return not any(holds(own, each) or holds(each, own) for each in map(_corners, others))


def _painted_over(image: Any, barcodes: list[Any]) -> Any:
    """In the shade of each symbol's margin, so that no new edge appears."""
    painted = image.copy()
    pen = import_extra("PIL.ImageDraw", "images").Draw(painted)
    for corners in map(_corners, barcodes):
        centre = corners.mean()
        rim = [(each.real, each.imag) for each in (centre + _RIM * (corners - centre)).tolist()]
        inside = [
            (min(max(x, 0), image.width - 1), min(max(y, 0), image.height - 1)) for x, y in rim
        ]
        pen.polygon(rim, fill=sorted(map(image.getpixel, inside))[2])
    return painted
