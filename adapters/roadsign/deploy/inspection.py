"""What a detector made of a batch of reads."""

import math
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field
from typing import Any

import numpy as np

from gametoolkit import InputError
from gametoolkit.kit import Array, Details, Report, Result, Summary, Table, clopper_pearson, note

from ...codes.families.layouts import fitting_layout
from ...codes.symbols import spaced
from .detector import Detector, Verdict
from .reads import NO_SYMBOL, UNKNOWN, SymbolRead, as_inspected, block_lengths, symbol_of

_AUDIT_RISK = 0.01  # of calling a rule out of line that keeps its promise
_FEW_READS = 20  # with fewer, "in line" would say nothing


@dataclass(frozen=True)
class Inspection(Result):
    verdicts: Sequence[Verdict]
    detector: Detector = field(repr=False)

    @property
    def alarms(self) -> int:
        return sum(each.alarm for each in self.verdicts)

    def as_dict(self) -> dict[str, Any]:
        return {"alarms": self.alarms, "verdicts": [vars(each) for each in self.verdicts]}

    def report(self) -> Report:
        rows = [
            [
                number,
                "ALARM" if each.alarm else "accept",
                "undecodable" if each.corrected is None else each.corrected,
                each.alarm_probability,
                spaced(each.codeword or ()),
            ]
            for number, each in enumerate(self.verdicts, start=1)
        ]
        names = " and ".join(block.code.name for block in self.detector.blocks)
        last = "codeword" if any(each.codeword for each in self.verdicts) else ""
        return [
            f"Rule for {names}: {self.alarms} of {len(rows)} reads alarmed.",
            *_shortened(["read", "verdict", "corrected", "alarm probability", last], rows),
        ]


def inspect_reads(
    detectors: Sequence[Detector], reads: Sequence[SymbolRead], problems: Mapping[str, str]
) -> Result:
    """Each read goes to the rule for its shape. The first rule gets the rest, and alarms."""
    symbols = [symbol_of(each.blocks[0].code) for each in detectors]
    if twice := [symbol for symbol in symbols if symbols.count(symbol) > 1]:
        raise InputError(f"two rules are for {twice[0]}: give one for each shape")
    shares: dict[str, list[SymbolRead]] = {symbol: [] for symbol in symbols}
    for read in as_inspected(reads, symbols):
        shares.get(read.symbol, shares[symbols[0]]).append(read)
    first, *others = (
        SymbolInspection(own, [*map(each.inspect_symbol, own)], each, {} if at else problems)
        for at, (each, own) in enumerate(zip(detectors, shares.values(), strict=True))
    )
    if not others:
        return first
    rules = [each.as_dict() for each in (first, *others)]
    whole = {
        "alarms": sum(each["alarms"] for each in rules),
        "out_of_line": any(each["out_of_line"] for each in rules),
        **{
            key: [item for each in rules for item in each.pop(key)] for key in ("verdicts", "notes")
        },
    }
    by_symbol = dict(zip(symbols, rules, strict=True))
    return Summary([first, *others], rules[0] | whole | {"rules": by_symbol})


def _shortened(headers: list[str], rows: Sequence[Sequence[object]]) -> Report:
    """A screenful of the rows, and the rest as details."""
    first, rest = (Table(headers, part, None) for part in (rows[:20], rows[20:]))
    return [first, Details([rest] * bool(rest.rows))]


def inspect_words(detector: Detector, words: Sequence[Array]) -> Inspection:
    """With a hint if the words seem to come from an encoder with another layout."""
    verdicts = detector.inspect_many(words)
    for code in (block.code for block in detector.blocks):
        own = [(w, v) for w, v in zip(words, verdicts, strict=True) if len(w) == code.length]
        failed = [word for word, verdict in own if verdict.corrected is None]
        if 3 * len(failed) > len(own) and (other := fitting_layout(code, np.array(failed))):
            note(f"These words fit the layout {other}, not {code.name}: solve for that code.")
    return Inspection(verdicts, detector)


@dataclass(frozen=True)
class SymbolInspection(Result):
    """A verdict for each read. An image with one of the `problems` has none, and so alarms."""

    reads: Sequence[SymbolRead]
    verdicts: Sequence[Verdict]
    detector: Detector = field(repr=False)
    problems: Mapping[str, str] = field(default_factory=dict)

    @property
    def _symbol(self) -> str:
        return symbol_of(self.detector.blocks[0].code)

    def _records(self) -> list[dict[str, Any]]:
        unread = [SymbolRead(UNKNOWN, (), file) for file in self.problems]
        verdicts = [*self.verdicts, *[Verdict(True, 1.0, None)] * len(unread)]
        return [
            vars(verdict)
            | {"file": read.file, "symbol": read.symbol, "blocks": read.corrected}
            | {"text": read.text, "reason": self._reason(read)}
            for read, verdict in zip([*self.reads, *unread], verdicts, strict=True)
        ]

    def _reason(self, read: SymbolRead) -> str | None:
        """Why it alarms whatever the rule says."""
        if not read.corrected:
            return self.problems[str(read.file)]
        if read.symbol == NO_SYMBOL:
            return "no symbol was read"
        if read.symbol not in (self._symbol, UNKNOWN):
            return f"not {self._symbol}"
        return "undecodable" if read.worst is None else None

    def _audit(self) -> dict[str, Any]:
        """The rule's own alarms on reads of its shape, beside what it promised."""
        blocks, pairs = self.detector.blocks, zip(self.reads, self.verdicts, strict=True)
        own = [verdict for read, verdict in pairs if read.symbol == self._symbol]
        # The chances, not the tosses, so that the finding does not depend on the coin.
        radius = len(blocks[0].rule) - 1
        alarms = sum(
            v.alarm_probability for v in own if v.corrected is not None and v.corrected <= radius
        )
        at_most = max(each.guarantee["false_alarm"] for each in blocks) * len(
            block_lengths(blocks[0].code)
        )
        promised = blocks[0].guarantee.get("false_alarm_bound", min(at_most, 1))
        least = 1 - clopper_pearson(len(own) - math.floor(alarms), len(own), _AUDIT_RISK)
        return {
            "alarm_rate": alarms / len(own) if own else None,
            "promised": promised,
            "out_of_line": bool(least > promised),
        }

    def as_dict(self) -> dict[str, Any]:
        records = self._records()
        alarms = sum(each["alarm"] for each in records)
        return {"alarms": alarms, "verdicts": records, **self._audit(), "notes": self._notes()}

    def _notes(self) -> list[str]:
        audit = self._audit()
        own = [read for read in self.reads if read.symbol == self._symbol]
        if len(self.reads) < _FEW_READS and not audit["out_of_line"]:
            return []
        lost = sum(read.worst is None for read in own)
        expected = self.detector.blocks[0].guarantee.get("undecodable")
        said = [
            f"Of {len(self.reads):,} reads, {len(self.reads) - len(own):,} are not {self._symbol} "
            f"and {lost:,} more are undecodable. Those always alarm."
        ]
        if expected is not None and own:
            said[0] += (
                f" Undecodable: {100 * lost / len(own):.3g}% of its reads now, "
                f"{100 * expected:.3g}% when the rule was made."
            )
        if not own:
            return said
        if audit["out_of_line"]:
            finding = (
                "That is out of line with the promise: these reads are unlike those that the rule "
                "was made for, through wear, another camera, or attacks."
            )
        elif audit["alarm_rate"] > audit["promised"] or len(own) < _FEW_READS:
            finding = "These are too few reads to tell whether the promise holds."
        else:
            finding = "That is in line with the promise."
        return [
            *said,
            f"The rule itself alarms on {100 * audit['alarm_rate']:.3g}% of the {len(own):,} reads "
            f"of {self._symbol}; it promised at most {100 * audit['promised']:.3g}%. {finding}",
        ]

    def report(self) -> Report:
        records = self._records()
        rows = [
            [
                each["file"] or number,
                "ALARM" if each["alarm"] else "accept",
                SymbolRead(each["symbol"], each["blocks"]).counts_text,
                each["alarm_probability"],
                each["reason"] or (each["text"] or "")[:40],
            ]
            for number, each in enumerate(records, start=1)
        ]
        alarms = sum(each["alarm"] for each in records)
        headers = ["read", "verdict", "corrected", "alarm probability", "text or reason"]
        summary = f"Rule for {self._symbol}: {alarms} of {len(rows)} reads alarmed."
        return [summary, *self._notes(), *_shortened(headers, rows)]
