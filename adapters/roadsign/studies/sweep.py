"""The gap over many settings."""

import itertools
from collections.abc import Iterable, Sequence
from dataclasses import dataclass, replace
from decimal import Decimal
from string import ascii_lowercase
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
# In print, ratios get many decimals to show how near 1 they are, unless one of them is large.
_LARGE_RATIO = 100
_DECIMALS_NEAR_ONE = 5
_DECIMALS_IF_LARGE = 2
_FIGURES = (
    "relaxed",
    "exact",
    "gap",
    "ratio",
    "relaxed_rule_cost",
    "exact_lower",
    "tight",
    "method",
    "guarantee_broken",
    "trivial",
)
_RELAXED_KEYS = (
    "relaxed",
    "gap",
    "ratio",
    "relaxed_rule",
    "relaxed_false_alarm",
    "relaxed_rule_cost",
    "relaxed_rule_lower",
)


@dataclass(frozen=True, eq=False)
class NoRelaxation(Result):
    """Stands for a `Gap` where the relaxed game is undefined or too large, for this `reason`."""

    exact: RoadSignSolution
    reason: str
    relaxed = gap = ratio = relaxed_rule_cost = None
    flag = finding = "undefined"

    def as_dict(self) -> dict[str, Any]:
        missing = dict.fromkeys(_RELAXED_KEYS)
        findings = {"guarantee_broken": False, "trivial": False, "notes": [self.reason]}
        return setting_dict(self.exact.game) | missing | real_side_dict(self.exact) | findings

    def report(self) -> Report:
        return [self.reason, self.exact]


class Sweep(list[Gap | NoRelaxation], Result):
    """A list with a result for each setting. `pandas.DataFrame(sweep.records())` is its table."""

    def records(self) -> list[dict[str, Any]]:
        """Return a flat record for each setting."""
        return [_flat(result.as_dict(), result.flag) for result in self]

    def as_dict(self) -> dict[str, Any]:
        rows = [result.as_dict() for result in self]
        records = [_flat(row, result.flag) for row, result in zip(rows, self, strict=True)]
        return {"rows": rows, "records": records}

    def table(self) -> Table:
        """Return the table of the report, with a row for each setting."""
        rows = []
        for result in self:
            exact = result.exact
            weights = ",".join(f"{weight:g}" for weight in exact.game.weights)
            setting = [exact.game.code.name, _noise_of(exact.game), weights]
            costs = [_relaxed_value(result), exact.value if exact.tight else value_text(exact)]
            rows.append([*setting, *costs, result.ratio, exact.method, result.finding])
        headers = ["code", "noise", "weights", "relaxed", "exact", "ratio", "method", "flag"]
        return Table(headers, rows, max_rows=None, compared=["relaxed", "exact"])

    def for_print(self) -> Table:
        """Return the table as a paper would set it.

        What all rows share stands in the caption, and a letter stands for each finding.
        """
        games = [result.exact.game for result in self]
        has_papers_weight = all(game.exact_weights.false_alarm == game.code.size for game in games)
        largest = max(0 if result.ratio is None else result.ratio for result in self)
        decimals = _DECIMALS_IF_LARGE if largest > _LARGE_RATIO else _DECIMALS_NEAR_ONE
        findings = dict.fromkeys(text for result in self for text in _footnotes(result))
        letters = dict(zip(findings, ascii_lowercase, strict=False))

        rows = []
        for result, game in zip(self, games, strict=True):
            weights: dict[str, object] = game.weights._asdict()
            if has_papers_weight:
                weights["false_alarm"] = Formula("q^k", "$q^k$")
            setting = [code_formula(game.code), _noise_of(game), *weights.values()]
            costs = [_relaxed_value(result), result.exact.value]
            marks = "".join(letters[text] for text in _footnotes(result))
            rows.append([*setting, *costs, _with_decimals(result.ratio, decimals), marks])

        settings = ["code", "noise", *WEIGHT_SYMBOLS]
        headers = [*settings, "relaxed", "exact", "ratio", "note"]
        table = Table(headers, rows, max_rows=None, compared=["relaxed", "exact"])
        table = condensed(table, settings=len(settings))
        caption = ["Relaxed and exact cost", *table.caption, games[-1].other_terms, "."]
        caption += [f" ({letter}) {text}." for text, letter in letters.items()]
        return replace(table, caption=caption)

    @property
    def _gaps(self) -> list[Gap]:
        return [result for result in self if isinstance(result, Gap)]

    def _verdict(self) -> str:
        gaps = self._gaps
        if not gaps:
            return "The relaxation is undefined in every setting."
        ratios = [gap.ratio for gap in gaps]
        below = sum(gap.is_below for gap in gaps)
        return (
            f"In {len(gaps):,} settings the relaxed value is from {min(ratios):,.5g} to "
            f"{max(ratios):,.5g} times the exact one. It is below it in {below:,}."
        )

    def report(self) -> Report:
        notes = []
        if any(gap.guarantee_broken for gap in self._gaps):
            notes.append(
                "A guarantee is broken where a real attack on the relaxed rule beats its value."
            )
        if any(result.exact.game.attack_prior is not None for result in self):
            notes.append("The weights are shown after the attack prior has scaled them.")
        notes += dict.fromkeys(result.reason for result in self if isinstance(result, NoRelaxation))
        return [self._verdict(), self.table(), *notes]


def _relaxed_value(result: Gap | NoRelaxation) -> float | None:
    return result.relaxed.value if isinstance(result, Gap) else None


def _footnotes(result: Gap | NoRelaxation) -> list[str]:
    texts = [result.finding] if result.finding else []
    if not result.exact.tight:
        texts.append("the exact cost is an upper bound")
    return texts


def _with_decimals(ratio: float | None, decimals: int) -> Decimal | float | None:
    """Return a ratio in a form that a table prints with its trailing zeros."""
    if not ratio:
        return ratio
    return Decimal(f"{ratio:.{decimals}f}")


def _noise_of(game: RoadSignGame) -> float | str:
    return str(game.channel.noise) if isinstance(game.noise, str) else game.noise


def _flat(row: dict[str, Any], flag: str) -> dict[str, Any]:
    """Return a result's JSON as a record that has only numbers and text."""
    names = [f"{name}_weight" for name in Weights._fields]
    weights = dict(zip(names, row["weights"], strict=True))
    figures = {name: row[name] for name in _FIGURES}
    return {"code": row["code"], "noise": row["noise"], **weights, **figures, "flag": flag}


def sweep(
    codes: Iterable[Any],
    noises: Iterable[Any],
    weights: Iterable[Sequence[Any] | None] = (None,),
    *,
    compute: Compute | None = None,
    **terms: Any,
) -> Sweep:
    """Measure the gap for every code, noise level and set of weights.

    Parameters
    ----------
    codes : iterable
        Codes or specs, or a single one. A label counts as each of its block shapes.
    noises : iterable
        Noise levels or laws, or a single one.
    weights : iterable
        Sets of four weights. None stands for the paper's.
    compute : Compute, optional
        Where the settings are solved, and how long listing a code's classes may take.
    **terms
        Keywords of `RoadSignGame`, such as `radius`. They hold for every setting.

    Returns
    -------
    Sweep
        A result for each setting. The weights vary fastest, and the codes slowest.

    Examples
    --------
    >>> [round(result.ratio, 2) for result in sweep(["rs:7,3,8"], [0.05, 0.1])]
    [1.12, 1.44]
    """
    compute = compute or Compute()
    if isinstance(codes, str | BlockCode):
        codes = [codes]
    if isinstance(noises, str) or not isinstance(noises, Iterable):
        noises = [noises]
    blocks = [block for code in codes for block, _ in load_blocks(code)]
    settings = [*itertools.islice(itertools.product(blocks, noises, weights), MAX_SETTINGS + 1)]
    if len(settings) > MAX_SETTINGS:
        raise LimitError(f"a sweep takes up to {MAX_SETTINGS:,} settings: use fewer values")
    games = [RoadSignGame(code, noise, chosen, **terms) for code, noise, chosen in settings]

    # Class tables come first, once for each code; they travel to the workers with each game.
    one_for_each_code = {game.code: game for game in games}
    for game in one_for_each_code.values():
        kind_of(game).enumerates_within(CHEAP_SECONDS, compute)
    jobs = [(game, known_table(game.code)) for game in games]
    return Sweep(map_in_order(_cell, jobs, compute))


def _cell(job: tuple[RoadSignGame, ClassTable | None]) -> Gap | NoRelaxation:
    """Solve one setting: by enumeration if its code's table came along, and else by bounds."""
    game, table = job
    if table is not None:
        remember_table(game.code, table)
    attacker, defender = real_side(game, None, Compute(max_seconds=0))
    try:
        relaxed = solve(game, "relaxed")
    except InputError as error:
        return NoRelaxation(solve_against(attacker, defender), f"Note: {error}.")
    return gap_of(relaxed, attacker, defender)
