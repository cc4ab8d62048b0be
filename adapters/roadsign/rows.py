"""From a crafted word to its row of the detection game."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass, field
from math import inf
from typing import Any

import numpy as np

from gametoolkit.kit import Array, Floats

from .attacks import Attack, Word
from .game import RoadSignGame


@dataclass(frozen=True)
class Row:
    reward: float
    observations: tuple[float, ...]
    origin: Any = field(default=None, compare=False)  # lets the attacker say what the row is


class RowMaker:
    """Prices words by their distance counts, for one code, noise and set of weights."""

    def __init__(self, game: RoadSignGame) -> None:
        self._channel, self._radius, self._miss_cost = game.channel, game.radius, game.weights.miss
        self._edit_rewards = game.edit_rewards

    def best_edits(self, present: Array) -> Array:
        """The most rewarding of the distances present; of equal ones, the smallest."""
        present = present.astype(bool)
        rewards = np.where(present, self._edit_rewards, -inf)
        enough = rewards.max(axis=-1, keepdims=True)
        return np.asarray((present & (rewards >= enough - 1e-14 * np.abs(enough))).argmax(axis=-1))

    def rewards(self, distance_counts: Array) -> Floats:
        """Of words that are each edited from the best sign for them."""
        return np.asarray(self._edit_rewards[self.best_edits(distance_counts != 0)])

    def row(self, distances: Sequence[int], origin: Any = None) -> Row:
        counts = np.array(distances, dtype=object)
        observations = tuple(self._channel.observations(counts).tolist())
        return Row(float(self.rewards(counts)), observations, origin)

    def payoff(self, row: Row, rule: Floats) -> float:
        return row.reward + self._miss_cost * float((1 - rule) @ row.observations)

    def attack(
        self,
        probability: float,
        word: Array,
        distances: Sequence[int],
        find_sign: Callable[[Array, int], Array],
        counted: tuple[Word, ...] = (),
    ) -> Attack:
        """`find_sign` gives a codeword at a given distance from the word."""
        edits = int(self.best_edits(np.array(distances, dtype=object) != 0))
        if edits <= self._radius:
            kind = "C1" if edits else "C0"
        else:
            kind = "C3" if any(distances[: self._radius + 1]) else "C2"
        sign, shown = tuple(find_sign(word, edits).tolist()), tuple(word.tolist())
        return Attack(probability, kind, sign, shown, edits, tuple(distances), counted)
