"""Every small Reed-Solomon code: is the relaxed value a safe bound on the exact one?"""

import itertools
from collections import Counter
from dataclasses import dataclass, replace

from gametoolkit import LimitError
from gametoolkit.kit import Details, Report, Result, Table, whole

from ...codes.compute import Compute, map_in_order
from ...codes.families.specs import load_code
from ..attackers.effort import CHEAP_SECONDS
from ..game import RoadSignGame
from .assumptions import check_assumptions
from .counterexamples import Counterexample, ratio
from .typesetting import mds_formula

FIELDS = (2, 3, 4, 5, 7, 8, 9, 11, 13, 16)
# The ratio is measured at these noise levels and weights. None stands for the paper's.
_NOISES = (0.01, 0.05, 0.1, 0.2, 0.4)
_WEIGHTS = (None, (100, 100, 200, 10), (100, 100, 1000, 2), (100, 10, 200, 100), (100, 0, 200, 0))
_MOST_EXCEPTIONS_SHOWN = 12


@dataclass(frozen=True)
class AtlasRow:
    """The verdict on one code.

    The ratios of relaxed to exact value are the extremes over the `settings` that were tried.
    """

    code: str
    length: int
    dimension: int
    field: int
    status: str = "open"
    classes: int | None = None
    contiguous: bool | None = None
    settings: int = 0
    lowest_ratio: float | None = None
    highest_ratio: float | None = None
    counterexample: Counterexample | None = None
    reason: str = "no proof"


@dataclass(frozen=True)
class Atlas(Result):
    """A row for each code, in order of field, length and dimension."""

    rows: tuple[AtlasRow, ...]

    def table(self, space: str = "_") -> Table:
        """Return the table of all codes. `space` joins the words of a header."""
        ratios = [f"lowest{space}ratio", f"highest{space}ratio"]
        headers = ["code", "classes", "status", *ratios, "counterexample", "reason"]
        rows = [
            [
                row.code,
                row.classes,
                row.status,
                row.lowest_ratio,
                row.highest_ratio,
                _counterexample(row, otherwise=""),
                row.reason,
            ]
            for row in self.rows
        ]
        return Table(headers, rows, max_rows=None)

    def for_print(self) -> Table:
        """Return the table as a paper would set it."""
        rows = []
        for row in self.rows:
            code = mds_formula(row.code, row.length, row.dimension, row.field)
            rows.append([code, row.classes, row.status, row.reason, row.highest_ratio])
        headers = ["code", "classes", "status", "reason", "highest ratio"]
        caption = "Whether the relaxed value of a Reed-Solomon code bounds the exact one."
        return Table(headers, rows, caption=[caption])

    def report(self) -> Report:
        reasons = Counter((row.status, row.reason) for row in self.rows)
        counts = [[status, reason, codes] for (status, reason), codes in sorted(reasons.items())]
        report: list[str | Result] = [self._verdict(), Table(["status", "reason", "codes"], counts)]
        exceptions = [
            [row.code, row.status, _counterexample(row, otherwise=row.reason)]
            for row in self.rows
            if row.status != "safe"
        ]
        if exceptions:
            headers = ["code", "status", "shown by"]
            report.append(Table(headers, exceptions, max_rows=_MOST_EXCEPTIONS_SHOWN))
        meaning = "The ratio is the relaxed value over the exact one, on a grid of settings."
        return [*report, Details([meaning, self.table(" ")])]

    def _verdict(self) -> str:
        codes = Counter(row.status for row in self.rows)
        return (
            f"Of the {len(self.rows)} Reed-Solomon codes with n ≤ q + 1, d ≥ 3 and "
            f"q ≤ {self.rows[-1].field}, the relaxation is safe for {codes['safe']}, unsafe for "
            f"{codes['unsafe']}, open for {codes['open']}, and undefined for {codes['undefined']}. "
            "Safe means that the relaxed value is at least the exact one, at any steady noise up "
            "to 1 − 1/q."
        )


def _counterexample(row: AtlasRow, *, otherwise: str) -> str:
    return otherwise if row.counterexample is None else row.counterexample.setting_text()


def atlas(max_field: int = 9, *, compute: Compute | None = None) -> Atlas:
    """Survey every Reed-Solomon code with n ≤ q + 1 and d ≥ 3 over the fields up to `max_field`.

    Parameters
    ----------
    max_field : int
        The largest field size q, from 2 to 16.
    compute : Compute, optional
        Where the codes are surveyed, and how long listing the classes of one may take.

    Returns
    -------
    Atlas

    Examples
    --------
    >>> [row.code for row in atlas(3).rows if row.status == "unsafe"]
    ['rs:4,1,3', 'rs:4,2,3']
    """
    whole("the largest field", max_field, FIELDS[0], FIELDS[-1])
    compute = compute or Compute()
    jobs = [
        (AtlasRow(f"rs:{n},{k},{q}", length=n, dimension=k, field=q), compute.max_seconds)
        for q in FIELDS
        if q <= max_field
        for n in range(3, q + 2)
        for k in range(1, n - 1)
    ]
    return Atlas(tuple(map_in_order(_survey, jobs, compute)))


def _survey(job: tuple[AtlasRow, float]) -> AtlasRow:
    """Return the row of one code, filled in as far as the time allows."""
    row, max_seconds = job
    code = load_code(row.code)
    try:
        found = check_assumptions(code, Compute(max_seconds=min(max_seconds, CHEAP_SECONDS)))
    except LimitError:
        return replace(row, reason="too many classes")
    row = replace(
        row, status=found.status, reason=found.reason, counterexample=found.counterexample
    )
    if not found.classes:
        return row
    row = replace(row, classes=found.classes, contiguous=not found.missing)
    if found.status == "undefined":
        return row
    ratios = [
        ratio(RoadSignGame(code, noise, weights))
        for noise, weights in itertools.product(_NOISES, _WEIGHTS)
    ]
    if found.counterexample is not None:
        ratios.append(float(found.counterexample.relaxed / found.counterexample.exact))
    return replace(row, settings=len(ratios), lowest_ratio=min(ratios), highest_ratio=max(ratios))
