"""What a detector made of a batch of reads."""

from collections.abc import Sequence
from dataclasses import dataclass, field
from typing import Any

import numpy as np

from gametoolkit.kit import Array, Report, Result, Table, note

from ...codes.families.layouts import fitting_layout
from ...codes.symbols import spaced
from .detector import Detector, Verdict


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
            Table(["read", "verdict", "corrected", "alarm probability", last], rows, None),
        ]


def inspect_words(detector: Detector, words: Sequence[Array]) -> Inspection:
    """With a hint if the words seem to come from an encoder with another layout."""
    verdicts = detector.inspect_many(words)
    for code in (block.code for block in detector.blocks):
        own = [(w, v) for w, v in zip(words, verdicts, strict=True) if len(w) == code.length]
        failed = [word for word, verdict in own if verdict.corrected is None]
        if 3 * len(failed) > len(own) and (other := fitting_layout(code, np.array(failed))):
            note(f"These words fit the layout {other}, not {code.name}: solve for that code.")
    return Inspection(verdicts, detector)
