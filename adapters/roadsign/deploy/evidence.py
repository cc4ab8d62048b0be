"""What the reads of one code show, and what they prove of the false-alarm rate."""

from bisect import bisect_left
from collections import Counter
from collections.abc import Sequence

import numpy as np

from gametoolkit import InputError
from gametoolkit.kit import Floats, clopper_pearson, note, worst_case_shares

from ...codes.base import BlockCode
from .reads import SymbolRead, block_lengths, symbol_of


class Evidence:
    """`counts[read, block]` for the reads of this code; `radius` + 1 stands for undecodable.

    `lengths` has the length of each of those blocks.
    """

    def __init__(
        self, reads: Sequence[SymbolRead], blocks: Sequence[tuple[BlockCode, int]], radius: int
    ) -> None:
        code, self.radius = blocks[0][0], radius
        self.symbol = symbol_of(code)
        own = [read for read in reads if read.symbol == self.symbol]
        others = Counter(read.symbol for read in reads if read.symbol != self.symbol)
        listed = ", ".join(f"{symbol} ({count})" for symbol, count in others.most_common())
        if not own:
            raise InputError(f"the log has no read of {self.symbol}, only of {listed or 'nothing'}")
        if others:
            note(f"Left out the reads of other shapes: {listed}.")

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

    def worst_case_shares(self, confidence: float) -> Floats:
        return worst_case_shares(
            np.rint(self.reads * self.worst_shares[:-1]), self.reads, confidence
        )

    def reads_needed(self, budget: float, confidence: float, share: float) -> int:
        """The reads with which a rule can spend this share of its budget on real alarms."""
        risk = (1 - confidence) / max(self.radius, 1)

        def suffices(reads: int) -> bool:
            return bool(clopper_pearson(np.floor(share * budget * reads), reads, risk) <= budget)

        return bisect_left(range(10**15), True, lo=1, key=suffices)
