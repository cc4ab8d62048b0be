"""Real words, whose payoffs bound the game's value from below."""

from dataclasses import dataclass

import numpy as np

from gametoolkit.kit import Array, Floats

from ...codes.linear import LinearCode
from ...codes.sampling import some_codewords
from ..attacks import Attack
from ..game import RoadSignGame
from .rows import Row, RowMaker

_CHEAP_LISTING = 2**26  # symbols compared to get a word's true counts
_MAX_CLIMB_TABLE = 300_000
_CLIMB_NEIGHBOURS = 4096
_CLIMBS = 18
_COUNTED = 16


@dataclass(frozen=True, eq=False)
class _Witness:
    word: Array
    distances: tuple[int, ...]
    counted: Array | None  # the codewords behind `distances`, unless those are the true counts


class Witnesses:
    def __init__(self, game: RoadSignGame, code: LinearCode) -> None:
        self._game, self._code, self._maker = game, code, RowMaker(game)
        self._random = np.random.default_rng(0)
        self._thorough = False
        zero = _Witness(np.zeros(self._code.length, int), self._code.weight_distribution, None)
        self.rows = [self._maker.row(zero.distances, zero)]
        self._add_simple()

    def _add_simple(self) -> None:
        """Words part of the way from the zero codeword to its nearest neighbour."""
        known = some_codewords(
            self._code.systematic, is_mds=self._code.is_mds, thorough=self._thorough
        )
        self._pool, self._distances = known.words, known.distances
        self._keep([self._row(word) for word in self._on_the_way(self._pool[1])])

    def be_thorough(self) -> None:
        """Know more codewords, and use true counts wherever they are cheap."""
        if not self._thorough:
            self._thorough = True
            self._add_simple()

    def _on_the_way(self, neighbour: Array, shuffled: bool = False) -> list[Array]:
        places = np.flatnonzero(neighbour)
        places = self._random.permutation(places) if shuffled else places
        kept = (
            np.isin(np.arange(len(neighbour)), places[:size])
            for size in range(1, len(places) // 2 + 1)
        )
        return [neighbour * mask for mask in kept]

    def _keep(self, rows: list[Row]) -> None:
        self.rows = list(dict.fromkeys([*self.rows, *rows]))

    def _row(self, word: Array) -> Row:
        code, counted = self._code, None
        if len(self._pool) == code.size or (
            self._thorough and code.systematic.listing_cost <= _CHEAP_LISTING
        ):
            counts = code.distance_counts(word)
        else:
            # Few enough for a user to check: the nearest codewords, and the best sign.
            distances = self._distances(word)
            edits = self._maker.best_edits(np.bincount(distances, minlength=code.length + 1) > 0)
            near = np.argsort(distances, kind="stable")[:_COUNTED]
            matters = self._game.read_probabilities[distances[near]].sum(axis=1) > 1e-15
            chosen = np.union1d([near[0], *near[matters]], (distances == edits).argmax())
            counted = self._pool[chosen]
            counts = tuple(np.bincount(distances[chosen], minlength=code.length + 1).tolist())
        return self._maker.row(counts, _Witness(word, counts, counted))

    def best_payoff(self, rule: Floats) -> float:
        return max(self._maker.payoff(row, rule) for row in self.rows)

    def search(self, rule: Floats) -> list[Row]:
        """Climb from a few words, one edit at a time; keep what beats all known words."""
        if self._code.length**2 * self._code.alphabet_size > _MAX_CLIMB_TABLE:
            return []
        neighbours = self._random.integers(1, min(len(self._pool), 200), 3)
        starts = [word for at in neighbours for word in self._on_the_way(self._pool[at], True)]
        starts = [starts[at] for at in self._random.permutation(len(starts))[:_CLIMBS]]
        peaks = sorted((self._climb(word, rule) for word in starts), key=lambda peak: -peak[0])
        to_beat = self.best_payoff(rule)
        rows = [self._row(word) for _, word in peaks[:4]]
        better = [
            row for row in rows if self._maker.payoff(row, rule) > to_beat + 1e-10 * abs(to_beat)
        ]
        self._keep(better)
        return better

    def _climb(self, start: Array, rule: Floats) -> tuple[float, Array]:
        game, length, order = self._game, self._code.length, self._code.alphabet_size
        near = np.argsort(self._distances(start), kind="stable")[:_CLIMB_NEIGHBOURS]
        codewords, word = self._pool[near], start.copy()
        missed = game.weights.miss * game.read_probabilities @ (1 - rule)
        slots = (np.arange(length) * order + codewords) * (length + 1)
        for _ in range(length):
            differs = codewords != word
            elsewhere = differs.sum(axis=1, keepdims=True) - differs
            # [place, symbol, m]: codewords with that symbol there, at distance m elsewhere.
            agreeing = np.bincount(
                (slots + elsewhere).ravel(), minlength=length * order * (length + 1)
            )
            agreeing = agreeing.reshape(length, order, length + 1)
            counts = agreeing + np.roll(agreeing.sum(axis=1, keepdims=True) - agreeing, 1, axis=2)
            scores = counts @ missed + np.where(counts > 0, game.edit_rewards, -np.inf).max(axis=2)
            score = float(scores[0, word[0]])
            if scores.max() <= score + 1e-12 * abs(score):
                break
            place, symbol = np.unravel_index(scores.argmax(), scores.shape)
            word[place] = symbol
        return score, word

    def describe(self, row: Row, probability: float) -> Attack:
        witness: _Witness = row.origin

        def find_sign(word: Array, edits: int) -> Array:
            if not edits:
                return word
            known = self._pool if witness.counted is None else witness.counted
            for index in np.flatnonzero((known != word).sum(axis=1) == edits):
                return np.asarray(known[index])
            return self._code.codeword_at(word.astype(int), edits)

        counted = () if witness.counted is None else tuple(map(tuple, witness.counted.tolist()))
        return self._maker.attack(probability, witness.word, witness.distances, find_sign, counted)
