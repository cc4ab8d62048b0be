"""How the assumptions behind the paper's relaxation fare on a real code."""

from dataclasses import dataclass, field
from typing import Any

import numpy as np

from gametoolkit.kit import Report, Result, Table

from ...codes.base import BlockCode
from ...codes.classes.search import class_table
from ...codes.compute import Compute
from ...codes.families.specs import load_code
from ...codes.linear import LinearCode
from ...codes.symbols import spaced


@dataclass(frozen=True)
class Assumptions(Result):
    """`missing` maps each class that breaks contiguity (Step 4) to the distances that it lacks.

    `assumed_covering_radius` is the paper's n − k (Step 2); a codebook has none.
    """

    classes: int
    missing: dict[int, tuple[int, ...]]
    covering_radius: int
    assumed_covering_radius: int | None
    code: BlockCode = field(repr=False)

    def as_dict(self) -> dict[str, Any]:
        missing = [{"class": index, "distances": gaps} for index, gaps in self.missing.items()]
        return super().as_dict() | {"code": self.code.name, "missing": missing}

    def report(self) -> Report:
        bound = self.assumed_covering_radius
        report: Report = [
            f"{self.code.name}: the true covering radius is {self.covering_radius}"
            + ("." if bound is None else f"; the paper allows n − k = {bound}."),
            f"{len(self.missing):,} of {self.classes:,} classes break the contiguity assumption. "
            + (
                "The relaxed value is therefore not sure to be an upper bound."
                if self.missing
                else "The relaxed value is therefore an upper bound on the exact one."
            ),
        ]
        table = class_table(self.code)
        rows = [
            [index, int(table.cosets[index]), spaced(gaps), spaced(tuple(table.distances[index]))]
            for index, gaps in self.missing.items()
        ]
        headers = ["class", "size", "no codeword at", "codewords at distance 0, 1, ..."]
        return [*report, Table(headers, rows)] if rows else report


def check_assumptions(code: Any, compute: Compute | None = None) -> Assumptions:
    """Find the classes of a code that break the paper's contiguity assumption.

    >>> check_assumptions("rs:6,2,7").missing
    {3: (3,)}
    """
    code = load_code(code)
    table = class_table(code, compute)
    starts = np.maximum(code.distance - table.nearest, table.nearest)
    lacking = (table.distances == 0) & (np.arange(code.length + 1) >= starts[:, None])
    missing = {
        index: tuple(np.flatnonzero(lacking[index]).tolist())
        for index in np.flatnonzero(lacking.any(axis=1)).tolist()
    }
    bound = code.redundancy if isinstance(code, LinearCode) else None
    return Assumptions(len(table), missing, table.covering_radius, bound, code)
