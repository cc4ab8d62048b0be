"""Whether the paper's relaxation is safe on a code, and how its assumptions fare there.

Safe means that the relaxed value is at least the exact one in every setting. The tests are tried
from the cheapest on; docs/safety.md lists them, under "Other codes".
"""

from dataclasses import dataclass, field, replace
from typing import Any

import numpy as np

from gametoolkit import LimitError
from gametoolkit.kit import Details, Report, Result, Table

from ...codes.base import BlockCode
from ...codes.classes.search import class_table
from ...codes.classes.table import ClassTable
from ...codes.compute import Compute
from ...codes.families.specs import load_code
from ...codes.linear import LinearCode
from ...codes.symbols import spaced
from ..attackers.columns import RelaxedColumns, piles
from ..game import RoadSignGame
from .counterexamples import Counterexample, find_counterexample
from .safety import assumed, by_theorem, first_undominated, has_full_tails

_QUICK_SECONDS = 6  # where the theorem decides, only a raised limit buys a slower table
REASONS = {
    "contiguity": "every class has a codeword at each distance that the paper assumes",
    "tails": "every class has enough codewords far away to make up for the distances that it lacks",
    "domination": "a mix of relaxed attacks outdoes each class, as checked in fractions",
    "theorem": "an MDS code with k ≥ 2 is safe unless k = 2 and n = q + 1",
    "counterexample": "in one setting the relaxed value is lower, as checked in fractions",
    "too few codewords": "they cannot fill every distance that the relaxation needs",
    "no proof": "no test shows it safe, and no counterexample was found",
}


@dataclass(frozen=True)
class Assumptions(Result):
    """The verdict on a code: `status` is "safe", "unsafe", "open" or "undefined", for a `reason`.

    `missing` maps each class that breaks contiguity (Step 4) to the distances that it lacks.
    `assumed_covering_radius` is the paper's n − k (Step 2); a codebook has none. Where the classes
    are too many to list, `classes` and `covering_radius` are None, and `missing` is empty.
    """

    classes: int | None
    missing: dict[int, tuple[int, ...]]
    covering_radius: int | None
    assumed_covering_radius: int | None
    code: BlockCode = field(repr=False)
    status: str = "open"
    reason: str = "no proof"
    counterexample: Counterexample | None = None
    _table: ClassTable | None = field(default=None, repr=False, compare=False, kw_only=True)

    @property
    def safe_up_to_noise(self) -> float | None:
        """The most steady noise under which the relaxation is proved safe, if it is."""
        if self.status != "safe":
            return None
        return 1.0 if self.reason == "contiguity" else 1 - 1 / self.code.alphabet_size

    def as_dict(self) -> dict[str, Any]:
        missing = [{"class": index, "distances": gaps} for index, gaps in self.missing.items()]
        return super().as_dict() | {
            "code": self.code.name,
            "missing": missing if self.classes else None,
            "safe_up_to_noise": self.safe_up_to_noise,
        }

    def report(self) -> Report:
        report: list[str | Result] = [
            f"The relaxation of {self.code.name} is {self.status} ({self.reason}): "
            f"{REASONS[self.reason]}."
        ]
        if self.reason == "contiguity":
            report.append("The relaxed value is at least the exact one in every setting.")
        elif self.status == "safe":
            order = self.code.alphabet_size
            report.append(
                "The relaxed value is at least the exact one for all weights and budgets, at any "
                f"steady noise from 0 to {order - 1}/{order} and one price for each edit."
            )
        elif self.counterexample is not None:
            shown = self.counterexample
            report.append(
                f"With {shown.setting_text()} the relaxed value is {float(shown.relaxed):.6g}, "
                f"which is {float(shown.exact - shown.relaxed):.3g} below the exact one."
            )
        if self.classes:
            report += self._classes_report()
        return report

    def _classes_report(self) -> Report:
        bound = self.assumed_covering_radius
        table = class_table(self.code) if self._table is None else self._table
        rows = [
            [index, int(table.cosets[index]), spaced(gaps), spaced(tuple(table.distances[index]))]
            for index, gaps in self.missing.items()
        ]
        headers = ["class", "size", "no codeword at", "codewords at distance 0, 1, ..."]
        allowed = "" if bound is None else f"; the paper allows n − k = {bound}"
        return [
            f"{len(self.missing):,} of {self.classes:,} classes break the contiguity assumption. "
            f"The true covering radius is {self.covering_radius}{allowed}.",
            Details([Table(headers, rows)] if rows else []),
        ]


def check_assumptions(code: Any, compute: Compute | None = None) -> Assumptions:
    """Decide whether the relaxed value of a code is always an upper bound on the exact one.

    Parameters
    ----------
    code
        Anything that `load_code` takes.
    compute : Compute, optional
        Where the classes are listed, and how long that may take.

    Returns
    -------
    Assumptions
        The verdict and its reason, with the classes that break the paper's assumptions.

    Raises
    ------
    LimitError
        If the classes are too many to list, and the theorem does not cover the code.

    Examples
    --------
    >>> found = check_assumptions("rs:6,2,7")
    >>> found.status, found.reason, found.missing
    ('safe', 'tails', {3: (3,)})
    """
    code = load_code(code)
    compute = compute or Compute()
    found = Assumptions(
        classes=None,
        missing={},
        covering_radius=None,
        assumed_covering_radius=code.redundancy if isinstance(code, LinearCode) else None,
        code=code,
    )
    status = by_theorem(code)
    if status is not None:
        found = replace(found, status=status, reason="theorem")
        is_raised = compute.max_seconds > Compute.max_seconds
        if not is_raised:
            compute = replace(compute, max_seconds=min(compute.max_seconds, _QUICK_SECONDS))
    try:
        table = class_table(code, compute)
    except LimitError:
        if status is None:
            raise
        return found
    found = replace(
        found,
        classes=len(table),
        missing=_missing_distances(code, table),
        covering_radius=table.covering_radius,
        _table=table,
    )
    return _judged(found, table)


def _missing_distances(code: BlockCode, table: ClassTable) -> dict[int, tuple[int, ...]]:
    """Return by class the distances at which the paper assumes a codeword, and there is none."""
    lacking = (table.distances == 0) & assumed(code, table.distances)
    return {
        index: tuple(np.flatnonzero(lacking[index]).tolist())
        for index in np.flatnonzero(lacking.any(axis=1)).tolist()
    }


def _judged(found: Assumptions, table: ClassTable) -> Assumptions:
    """Return `found` with the verdict of the classes, or as it is if they give none."""
    code = found.code
    if min(piles(code)) < 0:
        return replace(found, status="undefined", reason="too few codewords")

    suspects = table.distances[~has_full_tails(code, table.distances)]
    if len(suspects) == 0:
        return replace(found, status="safe", reason="tails" if found.missing else "contiguity")

    columns = RelaxedColumns(RoadSignGame(code, 0, (0, 0, 0, 0)))  # Λ is that of any setting
    first = first_undominated(code, columns, suspects)
    if first is None:
        return replace(found, status="safe", reason="domination")

    shown = find_counterexample(code, suspects[first:])
    if shown is not None:
        return replace(found, status="unsafe", reason="counterexample", counterexample=shown)
    return found
