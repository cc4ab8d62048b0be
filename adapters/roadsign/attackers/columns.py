"""The columns of the paper's Λ: every set of distance counts that passes its Steps 2 to 4."""

from functools import cached_property
from math import inf, log

import numpy as np

from gametoolkit import DetectionGame, InputError, LimitError
from gametoolkit.kit import LARGEST, Array, Floats

from ...codes.base import BlockCode
from ..defender import Defender
from ..game import RoadSignGame

MAX_RELAXED_ENTRIES = 5_000_000


def start_distance(code: BlockCode, nearest: int | Array) -> Array:
    """Return the paper's max(d − w, w), for a word whose `nearest` codeword is w away.

    No other codeword is nearer than w, nor by the triangle inequality nearer than d − w.
    """
    return np.asarray(np.maximum(code.distance - nearest, nearest))


def _starts(code: BlockCode) -> list[int]:
    starts: list[int] = start_distance(code, np.arange(code.covering_bound + 1)).tolist()
    return starts


def piles(code: BlockCode) -> list[int]:
    """The paper's λ: how many codewords each block has left to pile at one distance."""
    return [
        code.size - (code.length - start) - (nearest <= code.capacity)
        for nearest, start in enumerate(_starts(code))
    ]


class RelaxedColumns:
    """There is a block of columns for each distance from the word to the code, within reach.

    In each column one codeword lies at every allowed distance, except for one distance that gets
    all the rest. `places` has the two distances of each column: the nearest, and the piled one.
    """

    def __init__(self, game: RoadSignGame) -> None:
        self._game, code = game, game.code
        self._starts, self._piles = _starts(code)[: game.reach + 1], piles(code)[: game.reach + 1]
        if min(self._piles) < 0:
            raise InputError(
                f"the relaxed model is undefined for {code.name}: its {code.size} codewords cannot "
                f"fill every distance, so λ = {min(self._piles)} is negative; use the exact model"
            )
        self.places = [
            (nearest, piled_at)
            for nearest, start in enumerate(self._starts)
            for piled_at in range(start, code.length + 1)
        ]
        self.nearest = [nearest for nearest, _ in self.places]
        if len(self.places) * (game.radius + 1) > MAX_RELAXED_ENTRIES:
            raise LimitError(
                f"the relaxation of {code.name} has {len(self.places):,} attacks, past the limit "
                f"of {MAX_RELAXED_ENTRIES:,} attacks × observations: use the certified model"
            )
        self._ceiling = LARGEST / 10 / max(1.0, game.weights.miss) / (game.radius + 1)

    def occupied(self, nearest: int) -> Array:
        """Which distances count towards the reward of a block."""
        distances = np.arange(self._game.code.length + 1)
        return np.asarray((distances == nearest) | (distances >= self._starts[nearest]))

    def distance_counts(self) -> Array:
        counts = np.array([self.occupied(each) for each in self.nearest], int).T.astype(object)
        for column, (nearest, piled_at) in enumerate(self.places):
            counts[piled_at, column] = self._piles[nearest]
        return counts

    def block_rewards(self) -> Floats:
        rewards = self._game.edit_rewards
        return np.array([rewards[self.occupied(each)].max() for each in range(len(self._starts))])

    @cached_property
    def _rows(self) -> Floats:
        """Λ'R, with entries too large for floats held at a ceiling."""
        log_reads, reads = self._game.channel.log_reads, self._game.read_probabilities
        rows = []
        for nearest, (start, pile) in enumerate(zip(self._starts, self._piles, strict=True)):
            others = np.maximum(reads[self.occupied(nearest)].sum(axis=0) - reads[start:], 0)
            piled = (log(pile) if pile else -inf) + log_reads[start:]
            rows.append(np.minimum(others + np.exp(np.minimum(piled, 700)), self._ceiling))
        return np.vstack(rows)

    def overflow(self, rule: Floats) -> bool:
        """The ceiling is harmless only where the rule always alarms."""
        held = (self._rows == self._ceiling).any(axis=0)
        return bool(self._game.weights.miss and (rule[held] < 1).any())

    def labels(self) -> list[str]:
        return [f"nearest {nearest} rest at {piled_at}" for nearest, piled_at in self.places]

    def game_for(self, defender: Defender) -> DetectionGame:
        return defender.game_against(self.block_rewards()[self.nearest], self._rows, self.labels())
