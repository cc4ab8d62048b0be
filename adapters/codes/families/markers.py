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


def marker_codebook(name: str) -> Codebook:
    """The dictionary that a spec or a library's name stands for."""
    aruco = import_extra("cv2", "markers").aruco
    known = {_spec(each): getattr(aruco, each) for each in dir(aruco) if each.startswith("DICT_")}
    if (spec := _spec(name)) not in known:
        choices = ", ".join(each for each in known if each[:2] == spec[:2])
        raise InputError(f"OpenCV has no dictionary {name[:40]}: choose from {choices}")
    dictionary = aruco.getPredefinedDictionary(known[spec])
    unpack = aruco.Dictionary.getBitsFromByteList
    markers = [unpack(stored[None], dictionary.markerSize) for stored in dictionary.bytesList]
    return _with_rotations(markers, spec)


def _spec(name: str) -> str:
    short = re.sub(r"^(.*:)?(.*dict_)?(aruco_|apriltag_|tag)?", "", name.lower())
    is_tag = re.fullmatch(r"\d+h\d+", short) or name.lower().startswith("apriltag")
    return f"{'apriltag' if is_tag else 'aruco'}:{short}"


def read_dictionary(text: str, name: str) -> Codebook:
    """What OpenCV's `Dictionary.writeDictionary` saves, as YAML, JSON or XML."""
    entries = re.findall(
        r"""\b(\w++)["']?\s*+[:>]\s*+["']?([^\s"'<,]++)""", re.sub("#.*", "", text)
    )
    values = dict(entries)
    if not all(
        re.fullmatch("[0-9]{1,6}", values.get(key, "")) for key in ("nmarkers", "markersize")
    ):
        raise InputError("a marker dictionary gives nmarkers and markersize as whole numbers")
    count, side = int(values["nmarkers"]), int(values["markersize"])
    if (listed := sum(key.startswith("marker_") for key, _ in entries)) != count:
        raise InputError(f"nmarkers is {count}, but the file lists {listed} markers")
    markers = []
    for key in (f"marker_{index}" for index in range(count)):
        if len(bits := values.get(key, "")) != side**2 or set(bits) - {"0", "1"}:
            raise InputError(f"{key} must be {side**2} bits, not {bits[:60]!r}")
        markers.append(np.array([*map(int, bits)]).reshape(side, side))
    note(f"Read {count} markers of {side} x {side} bits; each rotation is a codeword.", warn=False)
    return _with_rotations(markers, name)


def _with_rotations(markers: Sequence[Array], name: str) -> Codebook:
    """Codeword 4·i + r is marker i turned r quarter turns, its bits row by row.

    A marker that equals its own half turn has fewer codewords, which moves the later numbers.
    """
    codewords, priors = [], list[int]()
    for bits in markers:
        turns = Counter(tuple(np.rot90(bits, turns).ravel().tolist()) for turns in range(4))
        codewords += list(turns)
        priors += turns.values()
    with blaming(f"{name}, with each rotation as a codeword"):
        return Codebook(np.array(codewords), priors=priors, name=name)
