"""The paper's relaxation (its Section IV-C), matrix by matrix."""

from dataclasses import dataclass
from math import inf
from typing import Any

import numpy as np

from gametoolkit import DetectionGame, LimitError, MatrixGame, solve
from gametoolkit.kit import Array, Floats, Rebuildable, real

from ...codes.codebook import Codebook
from ..attacks import RelaxedAttack
from ..defender import Defender
from ..game import RoadSignGame
from ..rows import Row
from .base import Attacker, Outcome
from .columns import RelaxedColumns
from .effort import Effort


@dataclass(frozen=True, eq=False)
class PositiveLP:
    """The paper's LP, max 1'ω with Ξ₊ω ≤ 1, and its dual, min 1'ϑ with Ξ₊'ϑ ≥ 1."""

    positive_matrix: Floats  # Ξ₊ = Ξ + shift
    shift: float
    primal: Floats  # ω*
    dual: Floats  # ϑ*
    value: float
    rule: Floats  # π* = Π·ω*/1'ω*
    attack_strategy: Floats  # β* = ϑ*/1'ϑ*


class Relaxation(Rebuildable):
    """The paper's matrices for a game. docs/model.md has the notation.

    >>> Relaxation(RoadSignGame("rs:7,3,8", 0.05)).matrix_game().shape
    (21, 8)
    """

    _inputs = ("game",)

    def __init__(self, game: RoadSignGame) -> None:
        # The columns are built to refuse a game that has none. They are not kept, so that the
        # matrices follow an assignment to the game.
        RelaxedColumns(game)
        self.game = game

    def _rebuilt_with(self, name: str, value: Any) -> "Relaxation":
        return Relaxation(value)

    @property
    def distance_counts(self) -> Array:
        """Λ, of shape (n + 1) × ν, in Python integers."""
        return RelaxedColumns(self.game).distance_counts()

    @property
    def rewards(self) -> Floats:
        """s: the attacker's reward for each distance from the word to the code."""
        return RelaxedColumns(self.game).block_rewards()

    @property
    def blocks(self) -> Array:
        """S: entry [i, column] is 1 where that column of Λ belongs to block i."""
        nearest = RelaxedColumns(self.game).nearest
        return np.eye(max(nearest) + 1, dtype=int)[:, nearest]

    @property
    def rules(self) -> Array:
        """Π: the deterministic rules, one a column."""
        return DetectionGame.deterministic_rules(self.game.radius + 1)

    @property
    def sign_observations(self) -> Floats:
        """Φ_o, a row per sign. For a linear code all rows are equal, and a view repeats one."""
        code = self.game.code
        if isinstance(code, Codebook):
            return self.game.channel.observations(code.own_distance_counts)
        if code.size > 2**48:
            raise LimitError("Φ_o has over 2^48 rows: use game.benign, which equals every one")
        return np.broadcast_to(self.game.benign, (code.size, len(self.game.benign)))

    def detection_game(self) -> DetectionGame:
        """The compact form, whose attack rows are Λ'R."""
        columns = RelaxedColumns(self.game)
        if columns.overflow(np.zeros(self.game.radius + 1)):
            raise LimitError(
                f"Λ'R overflows for {self.game.code.name}: use the compact LP of the relaxed model"
            )
        return columns.game_for(Defender.of(self.game))

    def matrix_game(self) -> MatrixGame:
        """Ξ, of shape ν × μ."""
        return self.detection_game().matrix_game()

    def positive_lp(self, margin: float = 1.0) -> PositiveLP:
        """Solve as the paper does; `margin` is its ε, the least entry after a shift."""
        matrix, margin = self.matrix_game().payoffs, real("margin", margin, 1e-9)
        shift = 0.0 if matrix.min() > 0 else margin - float(matrix.min())
        solution = solve(matrix + shift)
        rules, attacks, value = (
            solution.column_strategy,
            solution.row_strategy,
            float(solution.value),
        )
        return PositiveLP(
            matrix + shift,
            shift,
            rules / value,
            attacks / value,
            value - shift,
            self._allowed_rules() @ rules,
            attacks,
        )

    def _allowed_rules(self) -> Array:
        """Return the columns of Π that Ξ has."""
        rules = self.rules
        if self.game.rising:
            return rules[:, (np.diff(rules, axis=0) >= 0).all(axis=0)]
        return rules


class RelaxedAttacker(Attacker):
    name = "relaxed"

    def __init__(self, game: RoadSignGame, effort: Effort) -> None:
        super().__init__(game, effort)
        self._columns = RelaxedColumns(game)

    def meet(self, defender: Defender) -> Outcome:
        solution = defender.solve(game := self._columns.game_for(defender))
        if self._columns.overflow(solution.rule):
            raise LimitError(
                f"the relaxed value of {self.game.code.name} overflows: set a smaller false-alarm "
                "weight γ3 (G3) and no budget, or use the certified model"
            )
        attacks = tuple(
            RelaxedAttack(float(weight), column, *self._columns.places[column])
            for column, weight in enumerate(solution.attack_strategy)
            if weight
        )
        rows = tuple(Row(game.rewards[a.column], tuple(game.attacks[a.column])) for a in attacks)
        return Outcome(solution.rule, solution.lower, solution.upper, attacks, "relaxation", rows)

    def cost_bounds(self, defender: Defender, rule: Floats) -> tuple[float, float]:
        cost = self._columns.game_for(defender).cost(rule)
        return cost, inf if self._columns.overflow(rule) else cost
