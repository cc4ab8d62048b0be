"""How few modules must be flipped for one label to read as another."""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass, field
from functools import cached_property
from typing import Any

import numpy as np

from gametoolkit import InputError, LimitError, SolverError
from gametoolkit.kit import Array, Report, Result, Table, note, report_progress

from ...codes.families.specs import load_blocks
from .images.labels import Label, labels_in, labels_of, picture
from .images.scanning import scan

MAX_LABELS, MAX_PAIRS = 3000, 10_000
_BITS = np.unpackbits(np.arange(256, dtype=np.uint8)[:, None], axis=1).sum(axis=1).astype(np.uint8)


@dataclass(frozen=True)
class Forgery:
    """The fewest `modules`, in so many `bytes`, that make the `original` read as the `target`."""

    original: Label
    target: Label
    modules: int
    bytes: int

    def as_dict(self) -> dict[str, Any]:
        texts = {"from": self.original.text, "to": self.target.text}
        return texts | {
            "symbol": self.original.symbol,
            "modules": self.modules,
            "bytes": self.bytes,
        }

    @cached_property
    def dark(self) -> Array:
        """The forged modules, once the reader has confirmed them."""
        own, forged = self.original, self.original.dark.copy()
        blocks = zip(
            own.layout.blocks, own.blocks, self.target.blocks, _radii(own.symbol), strict=True
        )
        for places, was, wanted, radius in blocks:
            flips = np.asarray(was ^ wanted, np.uint8)
            changed = np.argsort(_BITS[flips])[: len(was) - radius]
            forged.flat[places[changed]] ^= np.unpackbits(flips[changed, None], axis=1) > 0
        texts = [read.text for read in scan(picture(forged)).reads]
        if texts != [self.target.text] or (forged != own.dark).sum() != self.modules:
            raise SolverError(f"the reader does not confirm the forgery of {own.text!r:.60}")
        return forged


@dataclass(frozen=True)
class Audit(Result):
    """`pairs` are the cheapest forgeries, in order. `weakest` has the cheapest of each symbol."""

    pairs: tuple[Forgery, ...] = field(repr=False)
    weakest: tuple[Forgery, ...] = field(repr=False)
    pairs_in_all: int

    @property
    def hardest(self) -> str:
        """The symbol whose cheapest forgery takes the most modules."""
        return max(self.weakest, key=lambda each: each.modules).original.symbol

    def as_dict(self) -> dict[str, Any]:
        return {
            "pairs": [each.as_dict() for each in self.pairs],
            "pairs_in_all": self.pairs_in_all,
            "symbols": [each.as_dict() for each in self.weakest],
            "hardest": self.hardest,
        }

    def report(self) -> Report:
        first, is_several = self.pairs[0], len(self.weakest) > 1
        # A forgery costs the same both ways, so one way is shown.
        one_way = [each for each in self.pairs if each.original.text < each.target.text]
        rows = [
            [
                each.original.symbol,
                each.original.text[:30],
                each.target.text[:30],
                each.modules,
                each.bytes,
            ]
            for each in (self.weakest if is_several else one_way[:10])
        ]
        return [
            f"Flipping {first.modules} modules makes {first.original.text[:40]!r} read as "
            f"{first.target.text[:40]!r}, as the reader confirms. That is the cheapest of "
            f"{self.pairs_in_all:,} forgeries."
            + f" The hardest symbol to forge is {self.hardest}."
            * is_several,
            Table(["symbol", "from", "to", "modules", "bytes"], rows, None),
            "The forger keeps the shape and the mask, and aims at the other label's very bytes. "
            "One who also alters the padding may need fewer modules.",
        ]


def audit(images: Any = None, *, texts: Iterable[str] = (), symbols: Iterable[str] = ()) -> Audit:
    """Compare the labels in `images`, as `scan` takes them, or `texts` in each of the `symbols`.

    >>> found = audit(texts=["SPEED LIMIT 30", "SPEED LIMIT 80"], symbols=["qr:3-H"])
    >>> found.pairs[0].modules
    36
    """
    texts, symbols = ([each] if isinstance(each, str) else [*each] for each in (texts, symbols))
    if (images is None) != bool(symbols) or (texts and not symbols):
        raise InputError("give either images, or texts and the symbols to put them in")
    _require_few(len(texts))
    shapes: dict[str, list[Label]] = {}
    for label in labels_of(texts, symbols) if symbols else labels_in(images):
        shapes.setdefault(label.symbol, []).append(label)
    if len(shapes) > 1 and not symbols:
        note(f"Compared only labels of one shape with each other: {', '.join(shapes)}.")
    found = [each for each in map(_cheapest, shapes.values()) if each[0]]
    if not found:
        raise InputError("an audit needs two labels of one shape with different texts")
    weakest = tuple(pairs[0] for pairs, _ in found)
    for each in weakest:
        _ = each.dark
    pairs = sorted((each for own, _ in found for each in own), key=lambda each: each.modules)
    return Audit(tuple(pairs[:MAX_PAIRS]), weakest, sum(count for _, count in found))


def _require_few(labels: int) -> None:
    if labels > MAX_LABELS:
        raise LimitError(f"{labels:,} labels are past the limit of {MAX_LABELS:,}: audit a sample")


def _radii(symbol: str) -> list[int]:
    return [code.capacity for code, count in load_blocks(symbol) for _ in range(count)]


def _cheapest(labels: Sequence[Label]) -> tuple[list[Forgery], int]:
    """The cheapest forgeries within one shape, and how many there are in all.

    In each block the reader corrects `radius` bytes for free, so the forger leaves it the dearest.
    """
    _require_few(count := len(labels))
    blocks = [*map(np.array, zip(*(label.blocks for label in labels), strict=True))]
    modules, changed = np.zeros((2, count, count), np.int32)
    radii = _radii(labels[0].symbol)
    for at in range(count):
        for words, radius in zip(blocks, radii, strict=True):
            paid = np.sort(_BITS[words[:at] ^ words[at]], kind="stable")[
                :, : words.shape[1] - radius
            ]
            modules[at, :at] += paid.sum(axis=1, dtype=np.int32)
            changed[at, :at] += np.count_nonzero(paid, axis=1)
        report_progress((at / count) ** 2)
    modules, changed = modules + modules.T, changed + changed.T
    numbers: dict[str, int] = {}
    texts = np.array([numbers.setdefault(label.text, len(numbers)) for label in labels])
    pairs = np.argwhere(texts[:, None] != texts)
    order = np.argsort(modules[*pairs.T], kind="stable")[:MAX_PAIRS]
    return [
        Forgery(labels[one], labels[other], int(modules[one, other]), int(changed[one, other]))
        for one, other in pairs[order]
    ], len(pairs)
