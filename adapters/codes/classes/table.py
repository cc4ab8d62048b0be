"""The paper's quotient space: words grouped by their distances to all codewords."""

from collections.abc import Iterator
from dataclasses import dataclass
from typing import Any

import numpy as np

from gametoolkit import LimitError
from gametoolkit.kit import Array, Rebuildable, Report, Result, Table, read_only

from ..symbols import spaced

MAX_CLASSES = 2_000_000


@dataclass(frozen=True)
class WordClass:
    """`distances[m]` codewords lie at distance m from each word of the class.

    `cosets` is the size of the class: in cosets for a linear code, in words for a codebook.
    """

    distances: tuple[int, ...]
    cosets: int
    representative: tuple[int, ...]


class ClassTable(Result, Rebuildable):
    """Every class of a code, nearest to the code first. Indexing gives a `WordClass`.

    Assigning to one of the three arrays sorts the classes anew, as the constructor does.

    Parameters
    ----------
    distances : ndarray, shape (classes, n + 1)
        How many codewords lie at each distance from a word of each class.
    cosets : ndarray, shape (classes,)
        The size of each class: in cosets for a linear code, in words for a codebook.
    representatives : ndarray, shape (classes, n)
        A word of each class.
    """

    _inputs = ("distances", "cosets", "representatives")

    def __init__(self, distances: Array, cosets: Array, representatives: Array) -> None:
        order = class_order(distances)
        self.distances = read_only(distances[order])
        self.cosets = read_only(cosets[order])
        self.representatives = read_only(representatives[order])

    def _rebuilt_with(self, name: str, value: Any) -> "ClassTable":
        arrays = {attribute: getattr(self, attribute) for attribute in self._inputs}
        arrays[name] = value
        return ClassTable(**arrays)

    def __len__(self) -> int:
        return len(self.cosets)

    def __getitem__(self, index: int) -> WordClass:
        return WordClass(
            tuple(self.distances[index].tolist()),
            int(self.cosets[index]),
            tuple(self.representatives[index].tolist()),
        )

    def __iter__(self) -> Iterator[WordClass]:
        return map(self.__getitem__, range(len(self)))

    @property
    def nearest(self) -> Array:
        """Each class's distance to the code."""
        return np.asarray((self.distances != 0).argmax(axis=1))

    @property
    def covering_radius(self) -> int:
        return int(self.nearest.max())

    def as_dict(self) -> dict[str, Any]:
        return {
            "covering_radius": self.covering_radius,
            "classes": iter(self),
        }  # there can be millions

    def report(self) -> Report:
        shown = min(len(self), 400)
        rows = [
            [index, spaced(each.distances), each.cosets, spaced(each.representative)]
            for index, each in zip(range(shown), self, strict=False)
        ]
        headers = ["class", "codewords at distance 0, 1, ...", "size", "representative"]
        more = [f"The first {shown} of {len(self):,} classes."] if shown < len(self) else []
        return [Table(headers, rows, max_rows=shown), *more]


def class_order(distances: Array) -> Array:
    return np.asarray(np.lexsort(-distances.T[::-1]))


def require_few_classes(count: int) -> None:
    if count > MAX_CLASSES:
        raise LimitError(
            f"the code has more than {MAX_CLASSES:,} classes, which is the limit: "
            "use the certified model, which needs no list of classes"
        )
