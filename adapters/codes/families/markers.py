"""AprilTag and ArUco dictionaries from OpenCV, as codebooks."""

import numpy as np

from gametoolkit import InputError
from gametoolkit.kit import blaming, import_extra

from ..codebook import Codebook


def marker_codebook(family: str, name: str) -> Codebook:
    """Codeword 4·i + r is marker i turned r quarter turns, its bits row by row."""
    aruco = import_extra("cv2", "markers").aruco
    known = {}
    for constant in dir(aruco):
        if constant.startswith("DICT_"):
            short = constant.lower().removeprefix("dict_").removeprefix("aruco_")
            kind = "apriltag" if short.startswith("apriltag_") else "aruco"
            known[f"{kind}:{short.removeprefix('apriltag_')}"] = getattr(aruco, constant)
    spec = f"{family}:{name.lower()}"
    if spec not in known:
        choices = ", ".join(each for each in known if each.startswith(family))
        raise InputError(f"OpenCV has no dictionary {spec}: choose from {choices}")
    dictionary = aruco.getPredefinedDictionary(known[spec])
    codewords = []
    for stored in dictionary.bytesList:
        bits = aruco.Dictionary.getBitsFromByteList(stored[None], dictionary.markerSize)
        codewords += [np.rot90(bits, turns).ravel() for turns in range(4)]
    with blaming(f"{spec}, with each rotation as a codeword"):
        return Codebook(np.array(codewords), name=spec)
