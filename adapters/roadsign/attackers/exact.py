"""The unrelaxed game: the attacker chooses among the real classes of words."""

from functools import partial

import numpy as np

from gametoolkit import DetectionGame, Response
from gametoolkit.kit import Array, Floats

from ...codes.classes.search import class_table
from ...codes.codebook import Codebook
from ...codes.compute import Compute
from ...codes.field import digits_of, number_of
from ...codes.linear import LinearCode
from ...codes.sampling import codeword_at_distance
from ...codes.words import after_noise, distances_present, nearest_distances
from ..game import RoadSignGame
from .base import Attack, OracleModel, Outcome, Row, real_attack, word_row

_ROWS_AT_ONCE = 2000
_WORDS_AT_ONCE = 1 << 20


def quotient_game(game: RoadSignGame, compute: Compute | None = None) -> DetectionGame:
    """The unrelaxed game with one attack per class; its `matrix_game()` is the exact Ξ."""
    table = class_table(game.code, compute)
    parts = np.array_split(table.distances, 1 + len(table) // 4096)
    edits = np.concatenate([game._best_edits(part != 0) for part in parts])
    rows = np.concatenate([game._observations(part) for part in parts])
    labels = [f"class {index}" for index in range(len(table))]
    return game._detection_game(game.edit_rewards[edits], rows, labels)


class ClassModel(OracleModel):
    """For linear codes."""

    def __init__(self, game: RoadSignGame, compute: Compute) -> None:
        super().__init__(game)
        self._table = class_table(game.code, compute)
        self._quotient = quotient_game(game)
        self.rows = self._rows(np.arange(min(len(self._table), _ROWS_AT_ONCE)))

    def _rows(self, classes: Array) -> list[Row]:
        rewards, observations = self._quotient.rewards, self._quotient.attacks
        return [Row(float(rewards[at]), tuple(observations[at].tolist()), at) for at in classes]

    def solve(self, game: RoadSignGame, solver: str | None) -> Outcome:
        if solver not in (None, "native"):  # the named solver gets all of Ξ, or refuses it
            if obstacle := self._quotient._expansion_obstacle():
                raise obstacle
            self.rows = self._rows(np.arange(len(self._table)))
        return super().solve(game, solver)

    def respond(self, rule: Floats) -> Response[Row]:
        payoffs = self._quotient.attack_payoffs(rule)
        return Response(float(payoffs.max()), self._rows(np.argsort(-payoffs)[:20]))

    def describe(self, row: Row, probability: float) -> Attack:
        assert isinstance(self.game.code, LinearCode)
        chosen = self._table[row.origin]
        word = np.array(chosen.representative)
        find_sign = partial(codeword_at_distance, self.game.code, word)
        return real_attack(self.game, probability, word, chosen.distances, find_sign)


class WordModel(OracleModel):
    """For codebooks, whose classes can be nearly as many as their words: score every word."""

    def __init__(self, game: RoadSignGame, compute: Compute) -> None:
        super().__init__(game)
        assert isinstance(game.code, Codebook)
        game._require_closed_form("the exact model of a codebook")
        self._code, self._compute, self._calls = game.code, compute, 0
        masks = distances_present(game.code)
        self._nearest = nearest_distances(masks)
        self._edits = np.empty_like(self._nearest)
        for start in range(0, len(masks), _WORDS_AT_ONCE):
            kinds, inverse = np.unique(masks[start : start + _WORDS_AT_ONCE], return_inverse=True)
            present = kinds[:, None] >> np.arange(game.code.length + 1) & 1
            self._edits[start : start + _WORDS_AT_ONCE] = game._best_edits(present)[inverse]
        self.rows = [self._row(int(number_of(game.code.codewords[0], game.code.alphabet_size)))]

    def _word(self, number: int) -> Array:
        return digits_of(number, self._code.alphabet_size, self._code.length)

    def _row(self, number: int) -> Row:
        return word_row(self.game, self._code.distance_counts(self._word(number)), number)

    def respond(self, rule: Floats) -> Response[Row]:
        game, code = self.game, self._code
        missed = np.pad(game.weights.miss * (1 - rule), (0, code.length - game.radius))
        payoffs = after_noise(missed[self._nearest], code.length, code.alphabet_size, game.noise)
        # The best word at each distance from the code makes a varied set of new rows.
        best: dict[int, tuple[float, int]] = {}
        for start in range(0, len(payoffs), _WORDS_AT_ONCE):
            part = slice(start, start + _WORDS_AT_ONCE)
            scores, nearest = (
                payoffs[part] + game.edit_rewards[self._edits[part]],
                self._nearest[part],
            )
            groups = np.minimum(nearest, game.radius + 1)
            for group in range(game.radius + 2):
                if (members := np.flatnonzero(groups == group)).size:
                    index = int(members[scores[members].argmax()])
                    found = float(scores[index]), start + index
                    best[group] = max(found, best.get(group, found))
        self._calls += 1
        self._compute._report(1 - 0.8**self._calls)  # the number of rounds is not known ahead
        return Response(max(best.values())[0], [self._row(number) for _, number in best.values()])

    def describe(self, row: Row, probability: float) -> Attack:
        code, word = self._code, self._word(row.origin)

        def find_sign(edits: int) -> Array:
            return np.asarray(code.codewords[(code._distances(word) == edits).argmax()])

        return real_attack(self.game, probability, word, code.distance_counts(word), find_sign)
