"""Real words, whose payoffs bound the game's value from below."""

from abc import ABC, abstractmethod
from collections.abc import Iterable
from dataclasses import dataclass

import numpy as np

from gametoolkit.kit import Array, Floats

from ...codes.classes.table import class_order
from ...codes.codebook import Codebook
from ...codes.linear import LinearCode
from ...codes.sampling import some_codewords
from ...codes.symbols import WordList
from ..attacks import Attack
from ..game import RoadSignGame
from ..rows import Row, RowMaker

_CHEAP_LISTING = 2**26  # symbols compared to get a word's true counts
_MAX_CLIMB_TABLE = 300_000
_CLIMB_NEIGHBOURS = 4096
_CLIMBS = 18
_COUNTED = 16
_NEAR_PAIRS = 12


@dataclass(frozen=True, eq=False)
class _Witness:
    word: Array
    distances: tuple[int, ...]
    counted: Array | None  # the codewords behind `distances`, unless those are the true counts


class Witnesses(ABC):
    """`rows` starts with words between near codewords, and grows by local search."""

    _pool: WordList  # the codewords that we know of

    def __init__(self, game: RoadSignGame) -> None:
        self._game, self._maker = game, RowMaker(game)
        self._random = np.random.default_rng(0)
        self.rows: list[Row] = []

    @abstractmethod
    def be_thorough(self) -> None:
        """Spend more on finding words, and on counting their codewords."""

    @abstractmethod
    def _near_pair(self) -> tuple[Array, Array]:
        """Two codewords that are near each other, at random."""

    def _witness(self, word: Array) -> _Witness:
        return _Witness(word, self._game.code.distance_counts(word), None)

    def _row(self, word: Array) -> Row:
        witness = self._witness(word)
        return self._maker.row(witness.distances, witness)

    def _on_the_way(self, start: Array, end: Array, shuffled: bool = False) -> list[Array]:
        """Words up to half of the way from one codeword to another."""
        places = np.flatnonzero(start != end)
        places = self._random.permutation(places) if shuffled else places
        moved = (
            np.isin(np.arange(len(end)), places[:size]) for size in range(1, len(places) // 2 + 1)
        )
        return [np.where(mask, end, start) for mask in moved]

    def _keep(self, rows: Iterable[Row]) -> None:
        self.rows = list(dict.fromkeys([*self.rows, *(r for r in rows if r.reward > -np.inf)]))

    def best_payoff(self, rule: Floats) -> float:
        return max(self._maker.payoff(row, rule) for row in self.rows)

    def search(self, rule: Floats) -> list[Row]:
        """Climb from a few words, one edit at a time; keep what beats all known words."""
        code = self._game.code
        if code.length**2 * code.alphabet_size > _MAX_CLIMB_TABLE:
            return []
        pairs = [self._near_pair() for _ in range(3)]
        starts = [word for pair in pairs for word in self._on_the_way(*pair, shuffled=True)]
        starts = [starts[at] for at in self._random.permutation(len(starts))[:_CLIMBS]]
        peaks = sorted((self._climb(word, rule) for word in starts), key=lambda peak: -peak[0])
        to_beat = self.best_payoff(rule)
        rows = [self._row(word) for _, word in peaks[:4]]
        better = [r for r in rows if self._maker.payoff(r, rule) > to_beat + 1e-10 * abs(to_beat)]
        self._keep(better)
        return better

    def _climb(self, start: Array, rule: Floats) -> tuple[float, Array]:
        game = self._game
        length, order = game.code.length, game.code.alphabet_size
        near = np.argsort(self._pool.distances(start), kind="stable")[:_CLIMB_NEIGHBOURS]
        codewords, word = self._pool.words[near], start.copy()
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
            known = self._pool.words if witness.counted is None else witness.counted
            for index in np.flatnonzero((known != word).sum(axis=1) == edits):
                return np.asarray(known[index])
            return self._game.code.codeword_at(word.astype(int), edits)

        counted = () if witness.counted is None else tuple(map(tuple, witness.counted.tolist()))
        return self._maker.attack(probability, witness.word, witness.distances, find_sign, counted)


class LinearWitnesses(Witnesses):
    """Every codeword has the same surroundings, so the zero word stands for all."""

    def __init__(self, game: RoadSignGame, code: LinearCode) -> None:
        super().__init__(game)
        self._code, self._thorough = code, False
        zero = _Witness(np.zeros(code.length, int), code.weight_distribution, None)
        self._keep([self._maker.row(zero.distances, zero)])
        self._add_simple()

    def _add_simple(self) -> None:
        code = self._code
        self._pool = some_codewords(code.systematic, is_mds=code.is_mds, thorough=self._thorough)
        self._keep(map(self._row, self._on_the_way(*self._pool.words[:2])))

    def be_thorough(self) -> None:
        if not self._thorough:
            self._thorough = True
            self._add_simple()

    def _near_pair(self) -> tuple[Array, Array]:
        words = self._pool.words
        return words[0], words[self._random.integers(1, min(len(words), 200))]

    def _witness(self, word: Array) -> _Witness:
        code = self._code
        is_cheap = self._thorough and code.systematic.listing_cost <= _CHEAP_LISTING
        if is_cheap or len(self._pool.words) == code.size:
            return super()._witness(word)
        # Few enough for a user to check: the nearest codewords, and the best sign.
        distances = self._pool.distances(word)
        edits = self._maker.best_edits(np.bincount(distances, minlength=code.length + 1) > 0)
        near = np.argsort(distances, kind="stable")[:_COUNTED]
        matters = self._game.read_probabilities[distances[near]].sum(axis=1) > 1e-15
        chosen = np.union1d([near[0], *near[matters]], (distances == edits).argmax())
        counts = np.bincount(distances[chosen], minlength=code.length + 1)
        return _Witness(word, tuple(counts.tolist()), self._pool.words[chosen])


class CodebookWitnesses(Witnesses):
    """Codewords differ in their surroundings, and the most crowded suit the attacker."""

    def __init__(self, game: RoadSignGame, code: Codebook) -> None:
        super().__init__(game)
        self._pool = WordList(code.codewords, code.alphabet_size)
        self._most_crowded_first = class_order(code.own_distance_counts)
        self._pairs_used = 0
        self._add_pairs()

    def _pair(self, rank: int) -> tuple[Array, Array]:
        words = self._pool.words
        crowded = words[self._most_crowded_first[rank % len(words)]]
        distances = self._pool.distances(crowded)
        nearest = np.flatnonzero(distances == distances[distances > 0].min())
        return crowded, words[self._random.choice(nearest)]

    def _add_pairs(self) -> None:
        for rank in range(self._pairs_used, self._pairs_used + _NEAR_PAIRS):
            crowded, other = self._pair(rank)
            words = [
                crowded,
                other,
                *self._on_the_way(crowded, other),
                *self._on_the_way(other, crowded),
            ]
            self._keep(map(self._row, words))
        self._pairs_used += _NEAR_PAIRS

    def be_thorough(self) -> None:
        if self._pairs_used == _NEAR_PAIRS:
            self._add_pairs()

    def _near_pair(self) -> tuple[Array, Array]:
        return self._pair(int(self._random.integers(8 * _NEAR_PAIRS)))
