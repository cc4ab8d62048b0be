"""What the reads of one code show, and what they prove of the false-alarm rate."""

from bisect import bisect_left
from collections import Counter
from collections.abc import Sequence

import numpy as np

from gametoolkit import InputError
from gametoolkit.kit import Floats, clopper_pearson, note, worst_case_shares

from ...codes.base import BlockCode
from .reads import NO_SYMBOL, SymbolRead, as_inspected, block_lengths, symbol_of


class Evidence:
    """`counts[read, block]` for the reads of this code; `radius` + 1 stands for undecodable.

    `lengths` has the length of each of those blocks.
    """

    def __init__(
        self, reads: Sequence[SymbolRead], blocks: Sequence[tuple[BlockCode, int]], radius: int
    ) -> None:
        code, self.radius = blocks[0][0], radius
        self.symbol = symbol_of(code)
        reads = as_inspected(reads, [self.symbol])
        own = [read for read in reads if read.symbol == self.symbol]
        strays = [read for read in reads if read.symbol != self.symbol]
        others = Counter(read.symbol for read in strays if read.symbol != NO_SYMBOL)
        listed = ", ".join(f"{symbol} ({count})" for symbol, count in others.most_common())
        if not own:
            raise InputError(f"the log has no read of {self.symbol}, only of {listed or 'nothing'}")
        if others:
            note(f"These alarm as reads of other shapes: {listed}.")

        lengths = block_lengths(code)
        sizes = {len(read.corrected) for read in own}
        wanted = np.flatnonzero(np.isin(lengths, [each.length for each, _ in blocks]))
        if sizes == {1} and len(lengths) > 1:
            note(
                f"The log has one count a read, and {self.symbol} has {len(lengths)} blocks. The "
                "promise holds for a whole symbol only if each count is that of its worst block."
            )
            lengths, wanted = [code.length], np.arange(1)
        elif sizes != {len(lengths)}:
            odd = next(read for read in own if len(read.corrected) != len(lengths))
            raise InputError(
                f"{self.symbol} has {len(lengths)} block(s), but the log has a read of it with "
                f"{len(odd.corrected)} ({odd.counts_text})"
            )
        counts = np.array([[-1 if c is None else c for c in read.corrected] for read in own])
        if counts.max() > code.capacity:
            raise InputError(
                f"the log has a count of {counts.max()}, but {code.name} corrects at most "
                f"{code.capacity}: is it the log of another code?"
            )
        self.counts = np.where((counts < 0) | (counts > radius), radius + 1, counts)[:, wanted]
        self.lengths = np.array(lengths)[wanted]
        self.reads = len(own)
        # The share of reads whose worst block has each count, the last being undecodable.
        self.worst_shares = np.bincount(self.counts.max(axis=1), minlength=radius + 2) / self.reads
        self.other_shapes, self.unread = others.total(), len(strays) - others.total()
        self._worst = np.append(self.counts.max(axis=1), [radius + 1] * len(strays)).astype(int)
        numbers: dict[object, int] = {}
        self._labels = np.array(
            [
                numbers.setdefault(read.label or at, len(numbers))
                for at, read in enumerate(own + strays)
            ]
        )
        self.labels = len({*self._labels[: self.reads]})  # a read without one counts as its own
        self.label_names = list(dict.fromkeys(read.label for read in reads if read.label))
        self.is_by_label = len(numbers) < len(reads)  # whether any label was read twice

    def worst_case_shares(self, confidence: float) -> Floats:
        """Of this code's reads, by their worst count."""
        return self._bounded(self.reads, self.radius + 1, confidence)

    def alarm_bound(self, rule: Floats, confidence: float) -> float:
        """On all alarms of a rising rule: what always alarms is one more count, above the rest."""
        shares = self._bounded(len(self._worst), self.radius + 2, confidence)
        return min(float(shares @ np.append(rule, 1)), 1)

    def alarm_parts(self, rule: Floats) -> dict[str, float]:
        """The share of the whole log that alarms for each reason."""
        hits = {
            "rule": self.reads * float(self.worst_shares[:-1] @ rule),
            "undecodable": self.reads * float(self.worst_shares[-1]),
            "other_shape": self.other_shapes,
            "no_symbol": self.unread,
        }
        return {reason: count / len(self._worst) for reason, count in hits.items()}

    def _bounded(self, reads: int, width: int, confidence: float) -> Floats:
        """Each label is one trial, whose outcome is the share of its reads at each count.

        By Bentkus's inequality the binomial bound holds for such shares too, if their sum is
        rounded up and the risk divided by e.
        """
        labels = self._labels[:reads]
        trials, weights = len({*labels}), 1 / np.bincount(labels)[labels]
        hits = np.bincount(self._worst[:reads], weights, self.radius + 2)[:width]
        tails = np.ceil(np.cumsum(hits[::-1])[::-1] - 1e-9)
        risk = (1 - confidence) / (1 if trials == reads else np.e)
        return worst_case_shares(tails - np.append(tails[1:], 0), trials, 1 - risk)

    def reads_needed(self, budget: float, confidence: float, share: float) -> int:
        """The reads or labels with which a rule can spend this share of its budget."""
        risk = (1 - confidence) / max(self.radius, 1) / (np.e if self.labels < self.reads else 1)

        def suffices(reads: int) -> bool:
            return bool(clopper_pearson(np.floor(share * budget * reads), reads, risk) <= budget)

        return bisect_left(range(10**15), True, lo=1, key=suffices)
