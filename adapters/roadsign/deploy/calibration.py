"""A rule from a log of benign reads, with a false-alarm promise that rests on the counts alone."""

import os
from collections.abc import Callable, Iterable, Sequence
from dataclasses import dataclass, field, replace
from functools import cached_property, partial
from typing import Any, SupportsIndex, TypeAlias, Unpack

import numpy as np

from gametoolkit.kit import (
    ColumnChoices,
    Details,
    Dialect,
    Floats,
    NumberLike,
    PathLike,
    Report,
    Table,
    VectorLike,
    argument,
    checked_confidence,
)

from ...codes.base import checked_radius
from ...codes.compute import Compute
from ...codes.decoding import UNDECODABLE
from ...codes.families.specs import CodeLike, load_blocks
from ...codes.noise import NoiseLike
from ..attackers.base import Attacker, Outcome
from ..attackers.effort import CONFIDENCE, Effort
from ..defender import Defender
from ..game import RoadSignGame, TermsWithRadius
from ..solving import solution_of, two_sides
from ..symbol import SymbolSolution
from .comparison import Comparison, compared
from .evidence import Evidence
from .fitting import Fit
from .images.scanning import Scan
from .logs import read_log
from .reads import SymbolRead, checked_count, percent, symbol_of

_Count: TypeAlias = SupportsIndex | None
_LogEntry: TypeAlias = SymbolRead | Iterable[_Count] | _Count

_REASONS = {
    "rule": "by the rule",
    "undecodable": "undecodable",
    "other_shape": "another shape",
    "no_symbol": "photo without a symbol",
}
_FEW_LABELS = 10  # with fewer, a bound at 95% confidence is above a third
_ROUNDING = 1e-9  # a rate that passes its bound by less is equal to it
_LEAST_SHOWN = 1e-6  # a smaller share under a fitted law is printed as 0%


@dataclass(frozen=True, eq=False)
class Calibration(SymbolSolution):
    """A rule that was made from a log of benign reads, with the promise that the log backs.

    `calibrate` returns it, and `Detector` puts it to work. All blocks of a label share one rule,
    `blocks[0].rule`, and a read is judged once, by the count of its worst block.

    The promise consists of two bounds: `false_alarm_bound` on the rule's own alarms, and
    `alarm_bound` on all alarms. They assume that the logged reads are benign, independent, and like
    those to come. If the log says which physical label each read shows, both bounds are on the mean
    over labels of the share of a label's reads that alarm.

    Here `false_alarm` and `alarm_rate` are measured on the log's reads of this code, and do not
    come from a law of noise.

    Attributes
    ----------
    blocks : tuple of RoadSignSolution
        For each block shape, the shared rule and what it costs there.
    counts : tuple of int
        How many blocks of each shape the label has, in the same order.
    false_alarm_bound : float
        The rule alarms on at most this share of the benign reads of this code, apart from those
        that are undecodable. It is within the budget, if there is one.
    confidence : float
        The confidence with which each of the two bounds holds.
    evidence : Evidence
        The counts in the log, for the package's own use.
    fit : Fit
        The two laws of noise that were fitted to those counts, for the package's own use. `as_dict`
        has their figures, and `plots.fitted_counts` draws them.
    comparison : Comparison or None
        The rule beside plainer ones, such as the best fixed threshold. It prints as a table.
    """

    false_alarm_bound: float
    confidence: float
    evidence: Evidence = field(repr=False)
    fit: Fit = field(repr=False)
    comparison: Comparison | None = field(default=None, repr=False)

    _assumption = "The attacker is assumed to go for one block. The budget is for a whole read."

    @property
    def reads(self) -> int:
        """The number of the log's reads that are of this code."""
        return self.evidence.reads

    @property
    def undecodable(self) -> float:
        """The share of the log's reads of this code in which some block is undecodable."""
        return float(self.evidence.worst_shares[-1])

    @cached_property
    def alarm_bound(self) -> float:
        """The promised bound on the share of benign reads that alarm for any reason.

        Beside the rule's own alarms it covers undecodable reads, reads of labels of another shape,
        and photos in which no label was found, as far as the log kept those.
        """
        return self.evidence.alarm_bound(self._rule, self.confidence)

    @property
    def _rule(self) -> Floats:
        return self.blocks[0].rule

    def _in_any_block(self, *, undecodable: bool) -> float:
        own_alarms = self.blocks[0].false_alarm
        return own_alarms + self.undecodable if undecodable else own_alarms

    def as_dict(self) -> dict[str, Any]:
        """Return the rule, the promise and the fitted noise, as the data for JSON.

        Returns
        -------
        dict
            It has the keys of `SymbolSolution.as_dict`, and these:

            - "false_alarm_bound", "alarm_bound", "confidence" and "reads", as the attributes;
            - "undecodable_reads", which is the attribute `undecodable`;
            - "labels", the number of physical labels, where a read that names none counts as one;
            - "alarm_parts", the share of the log that alarms for each of the reasons "rule",
              "undecodable", "other_shape" and "no_symbol";
            - "rules", the rules of the `comparison`;
            - "fit", with the fitted laws as "one_rate" and "varying_rate", and under "shares" the
              share of blocks at each count, both "observed" and under each law.
        """
        data = super().as_dict()
        fit = self.fit
        notes = [
            *self._useless(),
            *data["notes"],
            self._promise(),
            self._budget_note(),
            self._assumptions_note(),
            *self._warnings(),
        ]
        return data | {
            "false_alarm_bound": self.false_alarm_bound,
            "alarm_bound": self.alarm_bound,
            "alarm_parts": self.evidence.alarm_parts(self._rule),
            "rules": None if self.comparison is None else self.comparison.rules,
            "labels": self.evidence.labels,
            "confidence": self.confidence,
            "reads": self.reads,
            "undecodable_reads": self.undecodable,
            "fit": {
                "one_rate": fit.steady.spec,
                "varying_rate": fit.varying.spec,
                "shares": {
                    "observed": fit.observed_shares(),
                    "one_rate": fit.shares_under(fit.steady),
                    "varying_rate": fit.shares_under(fit.varying),
                },
            },
            "notes": notes,
        }

    def report(self) -> Report:
        report: Report = [
            *self._useless(),
            self._promise(),
            self._reasons_table(),
            self._budget_note(),
            *self._warnings(),
        ]
        if self.comparison is not None:
            report = [*report, self.comparison]
        units = (
            "False-alarm rates are for whole reads of the log. The benign shares and undecodable "
            "reads are for one block, under the law of noise."
        )
        fits = (
            f"The log has {self.reads:,} reads of {self.evidence.symbol}. Shares of their blocks, "
            "beside the two fitted laws of noise:"
        )
        details = Details([self._assumptions_note(), units, fits, self._fits_table()])
        return [*report, *self._block_report(), details]

    def _reasons_table(self) -> Table:
        parts = self.evidence.alarm_parts(self._rule)
        rows = [[_REASONS[reason], percent(share)] for reason, share in parts.items()]
        return Table(["alarms on the log", "share"], rows)

    def _fits_table(self) -> Table:
        columns = self.fit.shares()
        names = [*map(str, range(self.evidence.radius + 1)), "undecodable"]
        rows = []
        for count, name in enumerate(names):
            shares = [column[count] for column in columns.values()]
            cells = [percent(share) if share >= _LEAST_SHOWN else "0%" for share in shares]
            rows.append([name, *cells])
        return Table(["corrected", *columns], rows, max_rows=None)

    def _promise(self) -> str:
        evidence = self.evidence
        bound = percent(self.alarm_bound)
        promise = f"Promise: with {100 * self.confidence:g}% confidence, "
        if evidence.is_by_label:
            promise += (
                f"at most {bound} of a benign label's reads alarm, for any reason, on average "
                "over labels. Each label counts once, however often it is read; the log has "
                f"{evidence.labels:,}."
            )
        else:
            promise += f"at most {bound} of benign reads alarm, for any reason."
        if not evidence.unread:
            promise += " That holds if the log kept the photos without a symbol."
        return promise

    def _budget_note(self) -> str:
        if self.evidence.is_by_label:
            reads = f"a label's reads of {self.evidence.symbol}, on average over labels"
        else:
            reads = f"the reads of {self.evidence.symbol}"
        bound = percent(self.false_alarm_bound)
        return f"The budget is for the rule's own alarms: at most {bound} of {reads}."

    def _assumptions_note(self) -> str:
        return (
            "The promise rests on the counts, not on a fit. It assumes that the logged reads are "
            "benign, independent, and like those to come: the same reader, cameras and wear. Many "
            "photos of one label are not independent, so say which they are "
            f"({argument('by_folder', True)} when a scan is logged)."
        )

    def _warnings(self) -> list[str]:
        # A log of a few labels is short too, but more reads of them would not help.
        too_little = self._few_labels_warning()
        if too_little is None:
            too_little = self._short_log_warning()
        return [warning for warning in (self._high_rate_warning(), too_little) if warning]

    def _high_rate_warning(self) -> str | None:
        """Warn if the log's own alarms pass a bound, as they can one on a mean over labels."""
        on_the_log = sum(self.evidence.alarm_parts(self._rule).values())
        if on_the_log > self.alarm_bound + _ROUNDING:
            found = f"{percent(on_the_log)} of the log's reads alarm, which is above the promise"
        elif self.false_alarm > self.false_alarm_bound + _ROUNDING:
            rate = percent(self.false_alarm)
            found = f"the rule's own alarms are {rate} of the log's reads, which is above its bound"
        else:
            return None
        return (
            f"Warning: {found}. The labels that alarm were read more often than the others. If "
            "they will be in use too, expect that rate, or replace those labels."
        )

    def _few_labels_warning(self) -> str | None:
        evidence = self.evidence
        if evidence.labels == evidence.reads or evidence.labels >= _FEW_LABELS:
            return None
        names = ", ".join(repr(name[:30]) for name in evidence.label_names[:3])
        return (
            f"The log's {evidence.reads:,} reads come from only {evidence.labels} label(s), such "
            f"as {names}, which prove next to nothing. The column 'label' must say which physical "
            "label was read. If it means something else, leave it out with "
            f"{argument('columns', {'label': None})}. Otherwise photograph many more labels."
        )

    def _short_log_warning(self) -> str | None:
        evidence = self.evidence
        budget = self.blocks[0].game.max_false_alarm
        if not budget or self._rule[-1] >= 1:
            return None
        least = evidence.reads_needed(budget, self.confidence, share=0)
        enough = evidence.reads_needed(budget, self.confidence, share=0.5)
        is_timid = evidence.labels < enough and self.false_alarm < budget / 2
        if evidence.labels >= least and not is_timid:
            return None
        unit = "labels" if evidence.labels < evidence.reads else "reads"
        return (
            f"The log is short for this budget, so the rule is timid. With {least:,} {unit} it "
            f"could always alarm on counts that the log never shows, and with about {enough:,} "
            "spend half of the budget."
        )


def calibrate(
    code: CodeLike,
    log: PathLike | Scan | Iterable[_LogEntry],
    weights: VectorLike | None = None,
    *,
    max_false_alarm: NumberLike | None = None,
    confidence: float = CONFIDENCE,
    sure_from: int | str | None = None,
    noise: NoiseLike | None = None,
    model: str | None = None,
    compute: Compute | None = None,
    columns: ColumnChoices | None = None,
    **terms: Unpack[TermsWithRadius],
) -> Calibration:
    """Find the best rule that keeps a false-alarm budget on the evidence of a log of benign reads.

    The log does two jobs. A law of noise is fitted to it, which attacks are taken to meet. And its
    counts alone, whatever the noise is, back the promise that false alarms stay within the budget.
    The rule is always *rising*: it never alarms less on a higher count. A short log gives a timid
    rule, and a budget of 1% needs some thousands of reads. The manual's page "From photos to a
    verdict" explains the promise.

    Parameters
    ----------
    code : str, path, BlockCode or galois code
        The label that was read, such as "qr:3-H", or anything else that `load_blocks` takes.
    log : path, Scan or iterable
        The benign reads. Give the path of a table (see the manual's page "File formats"), the
        result of `scan`, or an entry for each read. An entry is a `SymbolRead`, a sequence with the
        count of corrections in each block, or the one count of the worst block. A count of None or
        −1 means undecodable.
    weights : Weights or iterable of four numbers, optional
        The costs γ1 to γ4 of a missed attack, a misread sign, a false alarm and one edit, as for
        `RoadSignGame`. Without them the paper's are used.
    max_false_alarm : float, optional
        The budget for the rule's own alarms, as a share of whole reads from 0 to 1. Without it each
        false alarm costs γ3, and the result still bounds their rate.
    confidence : float, default 0.95
        How sure the promise is, from 0.5 to just below 1.
    sure_from : int or "auto", optional
        Make the rule always alarm from this count on, which catches the cheapest forgeries. It is
        from 0 to the radius, or "auto" for the lowest count that the budget allows. It needs a
        budget. Without it the game alone decides.
    noise : float, str, sequence of float or SciPy distribution, optional
        The noise that attacks meet, as for `RoadSignGame`. Without it, it is the beta law that is
        fitted to the log.
    model : {"certified", "exact", "relaxed"}, optional
        Which attacks are possible; `solve` describes the three models. Without it the model is
        "certified", or "exact" for a codebook with short words.
    compute : Compute, optional
        Where an enumeration of the classes of words runs, and how long it may take. Without it, all
        cores are used, and a job that is estimated at over 120 s is refused.
    columns : mapping of str to str, int or None, optional
        Which column of a file holds each of "corrected", "read", "symbol", "block", "file" and
        "label", as in `{"corrected": "fixes"}`. Give a heading, a column's number counted from 1,
        or None for no column. Without it the columns are found by their headings.
    **terms : dict
        The other keywords of `RoadSignGame`: `radius`, `attack_prior`, `trials`, `seed`, `rising`,
        `fewest_alarms` and `edit_costs`. A logged count above the radius is taken as undecodable.

    Returns
    -------
    Calibration
        The rule and its promise. A `Detector` applies it.

    Raises
    ------
    InputError
        If the log cannot be read or has no read of this code, or if a read has the wrong number of
        blocks or a count that the code cannot correct. If `sure_from` has no budget or would break
        it. Also if the confidence is out of range, or `RoadSignGame` or `solve` refuses the
        setting.
    LimitError
        If the file, the code or the model is past its size limit, or the default weight q^k is past
        1e300.
    SolverError
        If a solver fails, or its answer fails the check.

    Warns
    -----
    UserWarning
        If the log has reads of other labels, or only one count a read for a label of several
        blocks.

    Examples
    --------
    >>> counts = [0] * 2900 + [1] * 80 + [2] * 15 + [4] * 5
    >>> found = calibrate("qr:1-M", counts, (100, 100, 0, 10), max_false_alarm=0.01)
    >>> found.reads, round(found.false_alarm_bound, 3), found.false_alarm < 0.01
    (3000, 0.01, True)
    """
    fit = Fit(evidence_of(code, log, terms.get("radius"), columns=columns))
    if noise is None:
        noise = fit.varying.spec
    if weights is not None:
        weights = tuple(weights)  # each block shape reads them
    games = [
        (RoadSignGame(block, noise, weights, max_false_alarm=max_false_alarm, **terms), count)
        for block, count in load_blocks(code)
    ]
    effort = Effort(Compute() if compute is None else compute)
    sides_of = partial(two_sides, model=model, effort=effort)
    return solve_on_evidence(games, fit, confidence, sides_of, sure_from)


def evidence_of(
    code: CodeLike,
    log: PathLike | Scan | Iterable[_LogEntry],
    radius: int | None,
    dialect: Dialect | None = None,
    columns: ColumnChoices | None = None,
) -> Evidence:
    """Return the evidence in a log, which may be anything that `calibrate` takes."""
    blocks = load_blocks(code, dialect)
    first_block, _ = blocks[0]
    symbol = symbol_of(first_block)
    if isinstance(log, str | os.PathLike):
        reads = read_log(log, symbol, dialect, columns)
    elif isinstance(log, Scan):
        reads = log.logged()
    else:
        reads = [_as_read(symbol, entry) for entry in log]
    return Evidence(reads, blocks, checked_radius(first_block, radius))


def _as_read(symbol: str, entry: _LogEntry) -> SymbolRead:
    """Return an entry of a log as a read. It is one already, its blocks' counts, or one count."""
    if isinstance(entry, SymbolRead):
        return entry
    given = entry if isinstance(entry, Iterable) else [entry]
    counts = [checked_count("a count", count) for count in given]
    return SymbolRead(symbol, tuple(None if count == UNDECODABLE else count for count in counts))


@dataclass(frozen=True)
class _Shape:
    """The two sides of one block shape's game, and the outcome of their meeting."""

    attacker: Attacker
    defender: Defender
    outcome: Outcome

    def under(self, rule: Floats) -> "_Shape":
        """Return this shape with another rule, and with what that rule can cost here."""
        if np.array_equal(self.outcome.rule, rule):
            return self
        _, upper = self.attacker.cost_bounds(self.defender, rule)
        return replace(self, outcome=replace(self.outcome, rule=rule, upper=upper))


def solve_on_evidence(
    games: Sequence[tuple[RoadSignGame, int]],
    fit: Fit,
    confidence: float,
    sides_of: Callable[[RoadSignGame], tuple[Attacker, Defender]],
    sure_from: int | str | None,
) -> Calibration:
    """Return one rising rule for all block shapes, which keeps its budget in the worst case.

    `games` has each shape's game and number of blocks. The worst case is the most alarms that the
    fit's evidence leaves possible at the `confidence`.
    """
    confidence = checked_confidence(confidence)
    evidence = fit.evidence
    worst_case = evidence.worst_case_shares(confidence)
    observed = evidence.worst_shares[:-1]

    sides = []
    for game, _ in games:
        attacker, defender = sides_of(game)
        if defender.budget is not None:
            defender = replace(defender, benign=worst_case)
        sides.append((attacker, replace(defender, rising=True).surely_from(sure_from)))
    shapes = _with_one_rule(
        [_Shape(attacker, defender, attacker.meet(defender)) for attacker, defender in sides]
    )
    costliest = _costliest(shapes)
    rule = costliest.outcome.rule

    bound = float(worst_case @ rule)
    if costliest.defender.budget is not None:
        # The solver has checked the rule against the budget, so any excess is rounding.
        bound = min(bound, costliest.defender.budget)
    blocks = [
        replace(
            solution_of(shape.attacker, shape.defender, shape.outcome, observed),
            logged_undecodable=float(evidence.worst_shares[-1]),
        )
        for shape in shapes
    ]
    return Calibration(
        blocks=tuple(blocks),
        counts=tuple(count for _, count in games),
        false_alarm_bound=bound,
        confidence=confidence,
        evidence=evidence,
        fit=fit,
        comparison=compared(costliest.attacker, costliest.defender, rule, observed),
    )


def _with_one_rule(shapes: list[_Shape]) -> list[_Shape]:
    """Give all shapes the one of their rules that costs least on the costliest shape.

    The bound is on a read's worst block, whichever shape that has, so it needs a single rule.
    """
    rules = [shape.outcome.rule for shape in shapes]
    candidates = [[shape.under(rule) for shape in shapes] for rule in rules]
    return min(candidates, key=lambda shared: _costliest(shared).outcome.upper)


def _costliest(shapes: list[_Shape]) -> _Shape:
    return max(shapes, key=lambda shape: shape.outcome.upper)
