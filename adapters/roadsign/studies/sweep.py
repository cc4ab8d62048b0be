"""The gap over many settings."""

import itertools
from collections.abc import Iterable, Sequence
from dataclasses import dataclass, replace
from decimal import Decimal
from typing import Any

from gametoolkit import InputError, LimitError
from gametoolkit.kit import Formula, Report, Result, Table

from ...codes.base import BlockCode
from ...codes.classes.search import known_table, remember_table
from ...codes.classes.table import ClassTable
from ...codes.compute import Compute, map_in_order
from ...codes.families.specs import load_blocks
from ..attackers.effort import CHEAP_SECONDS
from ..attackers.kinds import kind_of
from ..game import RoadSignGame, Weights
from ..solution import RoadSignSolution, setting_dict, value_text
from ..solving import solve, solve_against
from .gap import Gap, gap_of, real_side, real_side_dict
from .typesetting import WEIGHT_SYMBOLS, code_formula, condensed

MAX_SETTINGS = 20_000
_FIGURES = (
    "relaxed",
    "exact",
    "gap",
    "ratio",
    "relaxed_rule_cost",
    "exact_lower",
    "tight",
    "method",
)
_RELAXED_KEYS = ("relaxed", "gap", "ratio", "relaxed_rule", "relaxed_false_alarm")


@dataclass(frozen=True, eq=False)
class NoRelaxation(Result):
    """Stands for a `Gap` where the relaxed game is undefined or too large, for this `reason`."""

    exact: RoadSignSolution
    reason: str
    relaxed = gap = ratio = relaxed_rule_cost = None
    flag = finding = "undefined"

    def as_dict(self) -> dict[str, Any]:
        missing = dict.fromkeys([*_RELAXED_KEYS, "relaxed_rule_cost", "relaxed_rule_lower"])
        findings = {"guarantee_broken": False, "trivial": False, "notes": [self.reason]}
        return setting_dict(self.exact.game) | missing | real_side_dict(self.exact) | findings

    def report(self) -> Report:
        return [self.reason, self.exact]


class Sweep(list[Gap | NoRelaxation], Result):
    """A list with a result for each setting. `pandas.DataFrame(sweep.records())` is its table."""

    def records(self) -> list[dict[str, Any]]:
        """A flat record for each setting."""
        return [_flat(each.as_dict(), each.flag) for each in self]

    def as_dict(self) -> dict[str, Any]:
        rows = [each.as_dict() for each in self]
        records = [_flat(row, each.flag) for row, each in zip(rows, self, strict=True)]
        return {"rows": rows, "records": records}

    def table(self) -> Table:
        rows = [
            [
                each.exact.game.code.name,
                _noise_of(each.exact.game),
                ",".join(f"{weight:g}" for weight in each.exact.game.weights),
                each.relaxed and each.relaxed.value,
                each.exact.value if each.exact.tight else value_text(each.exact),
                each.ratio,
                each.exact.method,
                each.finding,
            ]
            for each in self
        ]
        headers = ["code", "noise", "weights", "relaxed", "exact", "ratio", "method", "flag"]
        return Table(headers, rows, None, compared=["relaxed", "exact"])

    def for_print(self) -> Table:
        """What all rows share stands in the caption, and a letter stands for each finding."""
        rows, marks = [], dict[str, str]()
        is_papers = all(e.exact.game.exact_weights[2] == e.exact.game.code.size for e in self)
        decimals = 2 if max(each.ratio or 0 for each in self) > 100 else 5
        for each in self:
            exact, game = each.exact, each.exact.game
            found = [each.finding, "" if exact.tight else "the exact cost is an upper bound"]
            letters = "".join(marks.setdefault(t, "abcdefg"[len(marks)]) for t in found if t)
            costs = [each.relaxed and each.relaxed.value, exact.value]
            ratio = each.ratio and Decimal(f"{each.ratio:.{decimals}f}")
            weights: list[object] = [*game.weights]
            weights[2] = Formula("q^k", "$q^k$") if is_papers else weights[2]
            rows.append(
                [code_formula(game.code), _noise_of(game), *weights, *costs, ratio, letters]
            )
        headers = ["code", "noise", *WEIGHT_SYMBOLS, "relaxed", "exact", "ratio", "note"]
        table = condensed(Table(headers, rows, None, ["relaxed", "exact"]), settings=6)
        caption = ["Relaxed and exact cost", *table.caption, game.other_terms, "."]
        return replace(table, caption=[*caption, *(f" ({s}) {t}." for t, s in marks.items())])

    def _verdict(self) -> str:
        gaps = [each for each in self if isinstance(each, Gap)]
        if not gaps:
            return "The relaxation is undefined in every setting."
        low, high = (f"{pick(each.ratio for each in gaps):,.5g}" for pick in (min, max))
        return (
            f"In {len(gaps):,} settings the relaxed value is from {low} to {high} times the exact "
            f"one. It is below it in {sum(each.is_below for each in gaps):,}."
        )

    def report(self) -> Report:
        reasons = dict.fromkeys(each.reason for each in self if isinstance(each, NoRelaxation))
        broken = any(isinstance(each, Gap) and each.guarantee_broken for each in self)
        meaning = "A guarantee is broken where a real attack on the relaxed rule beats its value."
        scaled = any(each.exact.game.attack_prior is not None for each in self)
        prior = "The weights are shown after the attack prior has scaled them."
        return [self._verdict(), self.table(), *[meaning] * broken, *[prior] * scaled, *reasons]


def _noise_of(game: RoadSignGame) -> float | str:
    return str(game.channel.noise) if isinstance(game.noise, str) else game.noise


def _flat(row: dict[str, Any], flag: str) -> dict[str, Any]:
    names = [f"{name}_weight" for name in Weights._fields]
    return (
        {"code": row["code"], "noise": row["noise"]}
        | dict(zip(names, row["weights"], strict=True))
        | {name: row[name] for name in (*_FIGURES, "guarantee_broken", "trivial")}
        | {"flag": flag}
    )


def sweep(
    codes: Iterable[Any],
    noises: Iterable[Any],
    weights: Iterable[Sequence[Any] | None] = (None,),
    *,
    compute: Compute | None = None,
    **terms: Any,
) -> Sweep:
    """The gap for every code, noise level and set of weights (None: the paper's), in that order.

    `terms` are keywords of `RoadSignGame`, such as `radius`, and hold for every setting.

    >>> [round(each.ratio, 2) for each in sweep(["rs:7,3,8"], [0.05, 0.1])]
    [1.12, 1.44]
    """
    compute = compute or Compute()
    codes = [codes] if isinstance(codes, str | BlockCode) else codes
    noises = noises if isinstance(noises, Iterable) and not isinstance(noises, str) else [noises]
    blocks = [block for code in codes for block, _ in load_blocks(code)]
    settings = [*itertools.islice(itertools.product(blocks, noises, weights), MAX_SETTINGS + 1)]
    if len(settings) > MAX_SETTINGS:
        raise LimitError(f"a sweep takes up to {MAX_SETTINGS:,} settings: use fewer values")
    games = [RoadSignGame(*each, **terms) for each in settings]
    # Class tables come first, once for each code; they travel to the workers with each game.
    for game in {game.code: game for game in games}.values():
        kind_of(game).enumerates_within(CHEAP_SECONDS, compute)
    return Sweep(map_in_order(_cell, [(game, known_table(game.code)) for game in games], compute))


def _cell(job: tuple[RoadSignGame, ClassTable | None]) -> Gap | NoRelaxation:
    """With no time to enumerate, the real game is exact just where the table came along."""
    game, table = job
    if table:
        remember_table(game.code, table)
    no_time = Compute(max_seconds=0)
    try:
        relaxed = solve(game, "relaxed")
    except InputError as error:
        return NoRelaxation(solve_against(*real_side(game, None, no_time)), f"Note: {error}.")
    return gap_of(relaxed, *real_side(game, None, no_time))
