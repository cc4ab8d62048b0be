"""One look at one symbol."""

from collections.abc import Collection, Sequence
from dataclasses import dataclass, field

from gametoolkit.kit import Array, note

from ...codes.base import BlockCode
from ...codes.families.specs import load_blocks

UNKNOWN, NO_SYMBOL = "unknown", "none"
_BLOCKS_SHOWN = 4


@dataclass(frozen=True)
class SymbolRead:
    """`corrected` has a count for each block of the `symbol`, or None for an undecodable block.

    `symbol` is a spec such as "qr:3-H", or "unknown". From an image, `modules` is the grid as
    it was seen: 1 where dark, plus 2 where corrected, or plus 4 in an undecodable block.
    `label` names the physical label, if that is known.
    """

    symbol: str
    corrected: tuple[int | None, ...]
    file: str | None = None
    text: str | None = None
    modules: Array | None = field(default=None, repr=False, compare=False)
    label: str | None = None

    @property
    def worst(self) -> int | None:
        """The count of the worst block."""
        return None if None in self.corrected else max(filter(None, self.corrected), default=0)

    @property
    def counts_text(self) -> str:
        if len(self.corrected) > _BLOCKS_SHOWN:
            worst = "undecodable" if self.worst is None else self.worst
            return f"{worst} (worst of {len(self.corrected)})"
        return " ".join("undecodable" if each is None else str(each) for each in self.corrected)


def family(symbol: str) -> str:
    return symbol.partition(":")[0]


def as_inspected(reads: Sequence[SymbolRead], symbols: Collection[str]) -> list[SymbolRead]:
    """Without the symbols of other families that share a photo with one of ours."""
    families = {*map(family, symbols)}
    photos = {read.file for read in reads if read.file and family(read.symbol) in families}
    judged = {*families, UNKNOWN, NO_SYMBOL}  # joined logs may use a file's name twice
    kept = [read for read in reads if read.file not in photos or family(read.symbol) in judged]
    if len(kept) < len(reads):
        note(f"Left out {len(reads) - len(kept):,} symbols of other families beside ours.")
    return kept


def symbol_of(code: BlockCode) -> str:
    """What a read calls the code."""
    return code.symbol or code.name.lower()


def block_lengths(code: BlockCode) -> list[int]:
    """Of every block of the symbol that the code belongs to, in their order."""
    blocks = load_blocks(code.symbol or code)
    return [block.length for block, count in blocks for _ in range(count)]
