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
STATUSES = ("safe", "unsafe", "open", "undefined")
# The ratio is measured at these noise levels and weights (γ2, γ3, γ4), with γ1 = 100; None is q^k.
_NOISES = (0.01, 0.05, 0.1, 0.2, 0.4)
_WEIGHTS = ((100, None, 100), (100, 200, 10), (100, 1000, 2), (10, 200, 100), (0, 200, 0))


@dataclass(frozen=True)
class AtlasRow:
    """The ratios of relaxed to exact value are the extremes over the `settings` that were tried."""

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
    rows: tuple[AtlasRow, ...]

    def table(self, space: str = "_") -> Table:
        names = ["code", "classes", "status", "lowest_ratio", "highest_ratio"]
        rows = [
            [getattr(row, name) for name in names]
            + [row.counterexample.setting_text() if row.counterexample else "", row.reason]
            for row in self.rows
        ]
        headers = [*(name.replace("_", space) for name in names), "counterexample", "reason"]
        return Table(headers, rows, None)

    def for_print(self) -> Table:
        rows = [
            [
                mds_formula(row.code, row.length, row.dimension, row.field),
                row.classes,
                row.status,
                row.reason,
                row.highest_ratio,
            ]
            for row in self.rows
        ]
        caption = "Whether the relaxed value of a Reed-Solomon code bounds the exact one."
        return Table(
            ["code", "classes", "status", "reason", "highest ratio"], rows, caption=[caption]
        )

    def report(self) -> Report:
        statuses = Counter(row.status for row in self.rows)
        reasons = Counter((row.status, row.reason) for row in self.rows)
        rest = [
            [
                row.code,
                row.status,
                row.counterexample.setting_text() if row.counterexample else row.reason,
            ]
            for row in self.rows
            if row.status != "safe"
        ]
        return [
            f"Of the {len(self.rows)} Reed-Solomon codes with n ≤ q + 1, d ≥ 3 and "
            f"q ≤ {self.rows[-1].field}, the relaxation is "
            + ", ".join(f"{name} for {statuses[name]}" for name in STATUSES[:3])
            + f", and undefined for {statuses['undefined']}. Safe means that the relaxed value is "
            "at least the exact one, at any steady noise up to 1 − 1/q.",
            Table(["status", "reason", "codes"], [[*key, n] for key, n in sorted(reasons.items())]),
            *[Table(["code", "status", "shown by"], rest, 12)] * bool(rest),
            Details(
                [
                    "The ratio is the relaxed value over the exact one, on a grid of settings.",
                    self.table(" "),
                ]
            ),
        ]


def atlas(max_field: int = 9, *, compute: Compute | None = None) -> Atlas:
    """Survey every Reed-Solomon code with n ≤ q + 1 and d ≥ 3 over the fields up to `max_field`.

    >>> [row.code for row in atlas(3).rows if row.status == "unsafe"]
    ['rs:4,1,3', 'rs:4,2,3']
    """
    whole("the largest field", max_field, FIELDS[0], FIELDS[-1])
    compute = compute or Compute()
    jobs = [
        (AtlasRow(f"rs:{n},{k},{q}", n, k, q), compute.max_seconds)
        for q in FIELDS
        if q <= max_field
        for n in range(3, q + 2)
        for k in range(1, n - 1)
    ]
    return Atlas(tuple(map_in_order(_survey, jobs, compute)))


def _survey(job: tuple[AtlasRow, float]) -> AtlasRow:
    row, max_seconds = job
    code = load_code(row.code)
    try:
        found = check_assumptions(code, Compute(max_seconds=min(max_seconds, CHEAP_SECONDS)))
    except LimitError:
        return replace(row, reason="too many classes")
    row = replace(
        row, status=found.status, reason=found.reason, counterexample=found.counterexample
    )
    if found.classes:
        row = replace(row, classes=found.classes, contiguous=not found.missing)
    if not found.classes or found.status == "undefined":
        return row
    ratios = [
        ratio(RoadSignGame(code, noise, (100, failure, false_alarm or code.size, edit)))
        for noise, (failure, false_alarm, edit) in itertools.product(_NOISES, _WEIGHTS)
    ]
    ratios += [float(shown.relaxed / shown.exact)] if (shown := found.counterexample) else []
    return replace(row, settings=len(ratios), lowest_ratio=min(ratios), highest_ratio=max(ratios))
