"""AprilTag and ArUco dictionaries from OpenCV, as codebooks."""

import re
from collections import Counter
from collections.abc import Sequence

import numpy as np

from gametoolkit import InputError
from gametoolkit.kit import Array, blaming, import_extra, note

from ..codebook import Codebook

# OpenCV's and AprilTag's own names, as in DICT_4X4_50 and tag16h5.
LIBRARY_NAME = re.compile(r"(?:cv2?\W+aruco\W+)?dict_\w+|tag\d+h\d+", re.IGNORECASE)
# A key and its value, as in `key: "value"` or `<key>value<`.
_KEY_AND_VALUE = re.compile(r"""\b(\w++)["']?\s*+[:>]\s*+["']?([^\s"'<,]++)""")


def marker_codebook(name: str) -> Codebook:
    """Return the dictionary that a spec or a library's name stands for."""
    aruco = import_extra("cv2", "markers").aruco
    constants = [constant for constant in dir(aruco) if constant.startswith("DICT_")]
    numbers = {_spec(constant): getattr(aruco, constant) for constant in constants}
    spec = _spec(name)
    if spec not in numbers:
        family = spec.partition(":")[0]
        choices = ", ".join(known for known in numbers if known.startswith(family))
        raise InputError(f"OpenCV has no dictionary {name[:40]}: choose from {choices}")
    dictionary = aruco.getPredefinedDictionary(numbers[spec])
    unpack = aruco.Dictionary.getBitsFromByteList
    markers = [unpack(stored[None], dictionary.markerSize) for stored in dictionary.bytesList]
    return _with_rotations(markers, spec)


def _spec(name: str) -> str:
    """Return a dictionary's name in the form "aruco:4x4_50" or "apriltag:16h5"."""
    short = re.sub(r"^(.*:)?(.*dict_)?(aruco_|apriltag_|tag)?", "", name.lower())
    if re.fullmatch(r"\d+h\d+", short) or name.lower().startswith("apriltag"):
        return f"apriltag:{short}"
    return f"aruco:{short}"


def read_dictionary(text: str, name: str) -> Codebook:
    """Read what OpenCV's `Dictionary.writeDictionary` saves, as YAML, JSON or XML."""
    without_comments = re.sub("#.*", "", text)
    entries = _KEY_AND_VALUE.findall(without_comments)
    values = dict(entries)
    count = _whole_number(values, "nmarkers")
    side = _whole_number(values, "markersize")
    listed = sum(key.startswith("marker_") for key, _ in entries)
    if listed != count:
        raise InputError(f"nmarkers is {count}, but the file lists {listed} markers")
    markers = [_marker(values, f"marker_{index}", side) for index in range(count)]
    note(f"Read {count} markers of {side} x {side} bits; each rotation is a codeword.", warn=False)
    return _with_rotations(markers, name)


def _whole_number(values: dict[str, str], key: str) -> int:
    if not re.fullmatch("[0-9]{1,6}", values.get(key, "")):
        raise InputError("a marker dictionary gives nmarkers and markersize as whole numbers")
    return int(values[key])


def _marker(values: dict[str, str], key: str, side: int) -> Array:
    """Return the square of bits that a dictionary's file has under `key`."""
    bits = values.get(key, "")
    if len(bits) != side**2 or not set(bits) <= {"0", "1"}:
        raise InputError(f"{key} must be {side**2} bits, not {bits[:60]!r}")
    return np.array([int(bit) for bit in bits]).reshape(side, side)


def _with_rotations(markers: Sequence[Array], name: str) -> Codebook:
    """Return the codebook in which codeword 4·i + r is marker i turned r quarter turns.

    The bits go row by row. A marker that equals its own half turn has fewer codewords, which
    moves the later numbers.
    """
    codewords: list[tuple[int, ...]] = []
    priors: list[int] = []
    for bits in markers:
        rotations = Counter(tuple(np.rot90(bits, turns).ravel().tolist()) for turns in range(4))
        codewords.extend(rotations.keys())
        priors.extend(rotations.values())
    with blaming(f"{name}, with each rotation as a codeword"):
        return Codebook(np.array(codewords), priors=priors, name=name)
