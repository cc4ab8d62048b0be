"""Every small Reed-Solomon code: is the relaxed value a safe bound on the exact one?"""

import itertools
from collections.abc import Iterator
from dataclasses import dataclass, replace
from fractions import Fraction
from typing import Any

from gametoolkit import InputError
from gametoolkit.kit import Report, Result, Table, whole

from ...codes.base import BlockCode
from ...codes.compute import Compute, map_in_order
from ...codes.families.specs import load_code
from ..attackers.columns import RelaxedColumns
from ..attackers.defender import Defender
from ..attackers.effort import CHEAP_SECONDS
from ..attackers.exact import quotient_game
from ..attackers.kinds import kind_of
from ..game import RoadSignGame
from .assumptions import check_assumptions
from .rational import InFractions

FIELDS = (2, 3, 4, 5, 7, 8, 9, 11, 13, 16)
MEANINGS = {
    "safe": "contiguity holds, which proves the relaxed value an upper bound",
    "unsafe": "at the setting shown the relaxed value is lower, as proved in fractions",
    "open": "neither a proof nor a counterexample was found",
    "undefined": "the code has too few codewords for the relaxation",
}
# Every code is tried at these noise levels and weights (γ2, γ3, γ4), with γ1 = 100; None is q^k.
_NOISES = (0.01, 0.05, 0.1, 0.2, 0.4)
_WEIGHTS = ((100, None, 100), (100, 200, 10), (100, 1000, 2), (10, 200, 100), (0, 200, 0))
# A code that breaks contiguity gets these too.
_MORE_NOISES = (0.02, 0.15, 0.3, 0.5, 0.6, 0.7)
_MORE_WEIGHTS = tuple(itertools.product((0, 100), (100, 400, 10_000), (0, 10, 100)))


@dataclass(frozen=True)
class Counterexample:
    noise: float
    weights: tuple[int, ...]
    relaxed: Fraction
    exact: Fraction

    def options(self) -> str:
        return f"--noise {self.noise} --weights {','.join(map(str, self.weights))}"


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


@dataclass(frozen=True)
class Atlas(Result):
    rows: tuple[AtlasRow, ...]

    def table(self, space: str = "_") -> Table:
        names = ["code", "classes", "status", "lowest_ratio", "highest_ratio"]
        rows = [
            [getattr(row, name) for name in names]
            + [row.counterexample.options() if row.counterexample else ""]
            for row in self.rows
        ]
        return Table([*(name.replace("_", space) for name in names), "counterexample"], rows, None)

    def report(self) -> Report:
        statuses = [row.status for row in self.rows]
        skipped = sum(row.classes is None for row in self.rows)
        return [
            f"Reed-Solomon codes with n ≤ q + 1 and d ≥ 3, up to q = {self.rows[-1].field}: "
            f"{len(statuses)}. The ratio is the relaxed value over the exact one, on a grid of "
            "noise levels and weights; other settings may reach further.",
            self.table(space=" "),
            Table(
                ["status", "codes", "meaning"],
                [[name, statuses.count(name), meaning] for name, meaning in MEANINGS.items()],
            ),
            *[f"{skipped} codes are open because they take too long to enumerate."] * bool(skipped),
        ]


def atlas(max_field: int = 9, *, compute: Compute | None = None) -> Atlas:
    """Survey every Reed-Solomon code with n ≤ q + 1 and d ≥ 3 over the fields up to `max_field`.

    >>> [row.code for row in atlas(3).rows if row.status == "unsafe"]
    ['rs:4,2,3']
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
    any_game = RoadSignGame(code, 0)
    if not kind_of(any_game).enumerates_within(CHEAP_SECONDS, Compute(max_seconds=max_seconds)):
        return row
    found = check_assumptions(code)
    row = replace(row, classes=found.classes, contiguous=not found.missing)
    try:
        RelaxedColumns(any_game)
    except InputError:
        return replace(row, status="undefined")
    games = list(_games(code, search=not row.contiguous))
    ratios = [*map(_ratio, games)]
    lowest, game = min(zip(ratios, games, strict=True), key=lambda pair: pair[0])
    row = replace(row, settings=len(games), lowest_ratio=lowest, highest_ratio=max(ratios))
    if lowest < 1 - 1e-8:
        exactly = InFractions(game)
        relaxed, exact = (exactly.solve(model).value for model in ("relaxed", "exact"))
        if relaxed < exact:
            shown = Counterexample(float(game.noise), tuple(map(int, game.weights)), relaxed, exact)
            return replace(row, status="unsafe", counterexample=shown)
    return replace(row, status="safe" if row.contiguous else "open")


def _games(code: BlockCode, *, search: bool) -> Iterator[RoadSignGame]:
    settings: list[Any] = [*itertools.product(_NOISES, _WEIGHTS)]
    settings += itertools.product(_MORE_NOISES, _MORE_WEIGHTS) if search else ()
    for noise, (failure, false_alarm, edit) in settings:
        yield RoadSignGame(code, noise, (100, failure, false_alarm or code.size, edit))


def _ratio(game: RoadSignGame) -> float:
    relaxed = RelaxedColumns(game).game_for(Defender.of(game)).solve()
    return relaxed.value / quotient_game(game).solve().value
