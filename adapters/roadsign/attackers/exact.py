"""The exact game: the attacker chooses among the real classes of words."""

import numpy as np

from gametoolkit import DetectionGame, Response
from gametoolkit.kit import Array, Floats

from ...codes.classes.search import class_table
from ...codes.codebook import Codebook
from ...codes.compute import Compute
from ...codes.symbols import digits_of, number_of
from ...codes.words import after_noise, distances_present, nearest_distances
from ..attacks import Attack
from ..defender import Defender
from ..game import RoadSignGame
from ..rows import Row, RowMaker
from .base import OracleAttacker, Outcome
from .effort import Effort

_ROWS_AT_ONCE = 2000
_WORDS_AT_ONCE = 1 << 20


def quotient_game(game: RoadSignGame, compute: Compute | None = None) -> DetectionGame:
    """The exact game with one attack per class in reach; its `matrix_game()` is the exact Ξ.

    >>> quotient_game(RoadSignGame("rs:7,3,8", 0.05)).matrix_game().shape
    (10, 8)
    """
    table, maker = class_table(game.code, compute), RowMaker(game)
    in_reach = table.distances[
        table.nearest <= game.reach
    ]  # the first ones, so they keep their numbers
    parts = np.array_split(in_reach, 1 + len(in_reach) // 4096)
    rewards = np.concatenate([maker.rewards(part) for part in parts])
    rows = np.concatenate([game.channel.observations(part) for part in parts])
    labels = [f"class {index}" for index in range(len(in_reach))]
    return Defender.of(game).game_against(rewards, rows, labels)


class ClassAttacker(OracleAttacker):
    """For linear codes."""

    def __init__(self, game: RoadSignGame, effort: Effort) -> None:
        super().__init__(game, effort)
        self._table = class_table(game.code, effort.compute)
        self._quotient = quotient_game(game)
        self.rows = self._rows(np.arange(min(len(self._quotient.rewards), _ROWS_AT_ONCE)))

    def _rows(self, classes: Array) -> list[Row]:
        rewards, observations = self._quotient.rewards, self._quotient.attacks
        return [Row(float(rewards[at]), tuple(observations[at].tolist()), at) for at in classes]

    def meet(self, defender: Defender) -> Outcome:
        if defender.solver not in (None, "native"):  # it gets all of Ξ, or Ξ is refused
            self.rows = self._rows(np.arange(self._quotient.matrix_game().shape[0]))
        return super().meet(defender)

    def respond(self, rule: Floats) -> Response[Row]:
        payoffs = self._quotient.attack_payoffs(rule)
        return Response(float(payoffs.max()), self._rows(np.argsort(-payoffs)[:20]))

    def describe(self, row: Row, probability: float) -> Attack:
        chosen, find_sign = self._table[row.origin], self.game.code.codeword_at
        word = np.array(chosen.representative)
        return RowMaker(self.game).attack(probability, word, chosen.distances, find_sign)


class WordAttacker(OracleAttacker):
    """For codebooks, whose classes can be nearly as many as their words: score every word."""

    def __init__(self, game: RoadSignGame, effort: Effort, code: Codebook) -> None:
        super().__init__(game, effort)
        game.channel.require_closed_form("the exact model of a codebook")
        self._code, self._maker, self._calls = code, RowMaker(game), 0
        masks = distances_present(code.codewords, code.alphabet_size)
        self._nearest = nearest_distances(masks)
        self._edits = np.empty_like(self._nearest)
        for start in range(0, len(masks), _WORDS_AT_ONCE):
            kinds, inverse = np.unique(masks[start : start + _WORDS_AT_ONCE], return_inverse=True)
            present = kinds[:, None] >> np.arange(code.length + 1) & 1
            self._edits[start : start + _WORDS_AT_ONCE] = self._maker.best_edits(present)[inverse]
        self.rows = [self._row(int(number_of(code.codewords[0], code.alphabet_size)))]

    def _word(self, number: int) -> Array:
        return digits_of(number, self._code.alphabet_size, self._code.length)

    def _row(self, number: int) -> Row:
        return self._maker.row(self._code.distance_counts(self._word(number)), number)

    def _miss_costs(self, rule: Floats) -> Floats:
        """What each word costs the defender in misses, once noise has had its way."""
        game, code = self.game, self._code
        missed = np.pad(game.weights.miss * (1 - rule), (0, code.length - game.radius))
        return after_noise(
            missed[self._nearest], code.length, code.alphabet_size, game.channel.noise
        )

    def respond(self, rule: Floats) -> Response[Row]:
        game, payoffs = self.game, self._miss_costs(rule)
        # The best word at each distance from the code makes a varied set of new rows.
        best: dict[int, tuple[float, int]] = {}
        for start in range(0, len(payoffs), _WORDS_AT_ONCE):
            part = slice(start, start + _WORDS_AT_ONCE)
            scores = payoffs[part] + game.edit_rewards[self._edits[part]]
            groups = np.minimum(self._nearest[part], game.radius + 1)
            for group in range(game.radius + 2):
                if (members := np.flatnonzero(groups == group)).size:
                    index = int(members[scores[members].argmax()])
                    found = float(scores[index]), start + index
                    best[group] = max(found, best.get(group, found))
        self._calls += 1
        self.effort.compute.announce(1 - 0.8**self._calls)  # the rounds are not known ahead
        rows = [self._row(number) for score, number in best.values() if score > -np.inf]
        return Response(max(best.values())[0], rows)

    def describe(self, row: Row, probability: float) -> Attack:
        code, word = self._code, self._word(row.origin)
        return self._maker.attack(probability, word, code.distance_counts(word), code.codeword_at)
