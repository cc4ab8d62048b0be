"""The run-time detector: decode a read, count the corrections, and accept or alarm by the rule."""

import math
from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass, replace
from typing import Any

import numpy as np

from gametoolkit import InputError
from gametoolkit.kit import Decision, StoredRule, probabilities, whole

from ...codes.base import BlockCode, checked_radius
from ...codes.decoding import UNDECODABLE, decode
from ...codes.families import storage
from ..solution import RoadSignSolution
from ..symbol import SymbolSolution
from .calibration import Calibration
from .reads import SymbolRead, block_lengths, symbol_of


@dataclass(frozen=True)
class Verdict(Decision):
    """`corrected` is None for an undecodable read. `codeword` is None unless we decoded one."""

    corrected: int | None
    codeword: tuple[int, ...] | None = None


@dataclass(frozen=True)
class BlockRule:
    """A rule, with the `setting` that it was made for and its `guarantee` there."""

    code: BlockCode
    rule: tuple[float, ...]
    setting: Mapping[str, Any]
    guarantee: Mapping[str, Any]


class Detector(StoredRule):
    """Applies the rule of a solution, or with `load` a saved one.

    Its coin is the system's entropy unless a `seed` is given. Seed it only in tests: whoever
    can predict the coin can time an attack to pass.

    >>> detector = Detector(solve(RoadSignGame("rs:7,3,8", 0.05, (100, 100, 200, 10))))
    >>> verdict = detector.inspect([1, 0, 0, 3, 2, 1, 0])
    >>> verdict.alarm, verdict.corrected
    (False, 1)
    """

    _key = "blocks"

    def __init__(
        self, solution: RoadSignSolution | SymbolSolution, seed: int | None = None
    ) -> None:
        super().__init__(seed)
        if isinstance(solution, RoadSignSolution):
            solution = SymbolSolution((solution,), (1,))
        if not isinstance(solution, SymbolSolution):
            raise InputError(
                f"expected a solution, not {type(solution).__name__}; Detector.load reads a file"
            )
        self.blocks = _block_rules(solution)

    @property
    def blocks(self) -> tuple[BlockRule, ...]:
        """The rule for each block shape.

        Assigned blocks are checked, and then govern both the verdicts and what `save` writes.
        The length of a block's rule sets its radius.
        """
        return self._blocks

    @blocks.setter
    def blocks(self, blocks: Iterable[BlockRule]) -> None:
        if not isinstance(blocks, Iterable):
            raise InputError(f"expected a rule for each block shape, not {type(blocks).__name__}")
        checked = tuple(_checked_block(block) for block in blocks)
        if not checked:
            raise InputError("a detector needs a rule for at least one block shape")
        self._blocks = checked

    def _stored(self) -> tuple[int, dict[str, Any]]:
        blocks = [vars(block) | {"code": storage.to_record(block.code)} for block in self.blocks]
        return max(map(_version, blocks)), {"blocks": blocks}

    def _restore(self, content: dict[str, Any]) -> None:
        blocks = [_loaded_block(record) for record in content["blocks"]]
        if not blocks:
            raise InputError("it holds no rule")
        self.blocks = blocks

    def inspect(self, word: Any) -> Verdict:
        """Judge one received word: a sequence of symbols, or bytes."""
        return self.inspect_many([word])[0]

    def inspect_many(self, words: Iterable[Any]) -> list[Verdict]:
        """Judge a batch. A word's length selects its block shape."""
        listed = list(words)
        by_length: dict[int, list[int]] = {}
        for index, word in enumerate(listed):
            if not hasattr(word, "__len__"):
                raise InputError(f"word {index + 1} is {word!r:.40}, not a sequence of symbols")
            by_length.setdefault(len(word), []).append(index)
        blocks = {
            length: self._block(length, f"word {at[0] + 1} has") for length, at in by_length.items()
        }
        decoded: dict[int, tuple[BlockRule, int, Sequence[int]]] = {}
        for length, indices in by_length.items():
            block, batch = blocks[length], [listed[index] for index in indices]
            arrays = all(isinstance(word, np.ndarray) for word in batch)
            codewords, counts = decode(
                block.code, np.array(batch) if arrays else batch, len(block.rule) - 1
            )
            for index, count, codeword in zip(
                indices, counts.tolist(), codewords.tolist(), strict=True
            ):
                decoded[index] = block, count, codeword
        return [self._judge(*decoded[index]) for index in range(len(listed))]

    def inspect_count(self, corrected: int | None, length: int | None = None) -> Verdict:
        """Judge another reader's count of corrected symbols; None or −1 means it failed.

        `length` selects the block shape, where the rule has two.
        """
        count = (
            UNDECODABLE if corrected is None else whole("the error count", corrected, UNDECODABLE)
        )
        if length is None and len(self.blocks) > 1:
            raise InputError(
                f"this rule has two block shapes: give the block's length, {self._lengths()}"
            )
        return self._judge(
            self.blocks[0] if length is None else self._block(length, "the block has"), count
        )

    def inspect_counts(
        self, counts: Iterable[int | None], length: int | None = None
    ) -> list[Verdict]:
        return [self.inspect_count(count, length) for count in counts]

    def inspect_symbol(self, read: SymbolRead) -> Verdict:
        """Judge a read from `scan`. It alarms if any block does, or if it is of another shape.

        `corrected` is the worst block's count.
        """
        first = self.blocks[0]
        if read.symbol != symbol_of(first.code) or read.worst is None:
            return Verdict(True, 1.0, read.worst)
        lengths = block_lengths(first.code)
        is_calibrated = "false_alarm_bound" in first.guarantee
        if len(read.corrected) != len(lengths) and not (is_calibrated and len(read.corrected) == 1):
            raise InputError(
                f"{read.symbol} has {len(lengths)} block(s), not {len(read.corrected)}"
            )
        chances = [
            _chance(self._block(length, f"a block of {read.symbol} has"), count or 0)
            for length, count in zip(lengths, read.corrected, strict=False)
        ]
        # A calibrated rule's promise is for one coin a read; the others toss one for each block.
        chance = max(chances) if is_calibrated else 1 - math.prod(1 - each for each in chances)
        return Verdict(self._toss(chance), chance, read.worst)

    def _lengths(self) -> str:
        return " or ".join(str(block.code.length) for block in self.blocks)

    def _block(self, length: int, subject: str) -> BlockRule:
        for block in self.blocks:
            if block.code.length == length:
                return block
        raise InputError(f"{subject} length {length}, but the rule is for length {self._lengths()}")

    def _judge(
        self, block: BlockRule, count: int, codeword: Sequence[int] | None = None
    ) -> Verdict:
        if count == UNDECODABLE:
            return Verdict(True, 1.0, None)
        chance = _chance(block, count)
        return Verdict(self._toss(chance), chance, count, tuple(codeword) if codeword else None)


def _chance(block: BlockRule, count: int) -> float:
    return block.rule[count] if count < len(block.rule) else 1.0


def _checked_block(block: BlockRule) -> BlockRule:
    """Return the block with its rule as plain floats, and the radius that this rule implies."""
    if not isinstance(block, BlockRule):
        raise InputError(f"expected one of a detector's blocks, not {type(block).__name__}")
    if not isinstance(block.code, BlockCode):
        raise InputError(f"a block's code must be a loaded code, not {type(block.code).__name__}")
    rule = probabilities("the rule", block.rule)
    radius = checked_radius(block.code, len(rule) - 1)
    return replace(block, rule=tuple(rule.tolist()), setting={**block.setting, "radius": radius})


def _block_rules(solution: SymbolSolution) -> tuple[BlockRule, ...]:
    names = ("false_alarm_bound", "confidence", "reads", "undecodable")
    promise = {name: getattr(solution, name) for name in names if isinstance(solution, Calibration)}
    return tuple(_block_rule(block, promise) for block in solution.blocks)


def _block_rule(solution: RoadSignSolution, promise: dict[str, Any]) -> BlockRule:
    game = solution.game
    setting: dict[str, Any] = {
        "noise": game.noise,
        "weights": list(game.weights),
        "radius": game.radius,
        "max_false_alarm": game.max_false_alarm,
        "trials": game.trials,
    }
    if game.has_own_costs:
        setting["edit_costs"] = game.own_edit_costs
    guarantee = {
        name: getattr(solution, name) for name in ("model", "lower", "upper", "false_alarm")
    }
    return BlockRule(game.code, tuple(solution.rule.tolist()), setting, guarantee | promise)


def _version(block: dict[str, Any]) -> int:
    """The oldest that can hold the block, so that an older release reads what it can."""
    setting = block["setting"]
    is_new = isinstance(setting["noise"], str) or "edit_costs" in setting
    is_new |= "false_alarm_bound" in block["guarantee"]
    return 2 if is_new else storage.format_version(block["code"])


def _loaded_block(record: dict[str, Any]) -> BlockRule:
    code, setting = storage.from_record(record["code"]), dict(record["setting"])
    rule = probabilities("the rule", record["rule"], checked_radius(code, setting["radius"]) + 1)
    return BlockRule(code, tuple(rule.tolist()), setting, dict(record["guarantee"]))
