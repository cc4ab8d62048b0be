"""The paper's relaxation (its Section IV-C), matrix by matrix.

The attacker chooses among the imagined words in `columns`, which are few whatever the code. That
makes a detection game with the rows Λ'R. `Relaxation` shows its matrices under the paper's names,
and `RelaxedAttacker` solves it. The value is the paper's: often far above the exact one, and on
some codes below it (docs/safety.md).
"""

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

_MOST_SIGNS = 2**48  # even a view that repeats one row must have a size that NumPy can count
_LEAST_MARGIN = 1e-9  # HiGHS takes a smaller entry for 0, and Ξ₊ must be positive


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

    Parameters
    ----------
    game : RoadSignGame
        The matrices are those of the game as it is when they are asked for.

    Raises
    ------
    InputError
        If the code has too few codewords to fill every distance that the relaxation assumes.

    Examples
    --------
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
        if code.size > _MOST_SIGNS:
            raise LimitError("Φ_o has over 2^48 rows: use game.benign, which equals every one")
        return np.broadcast_to(self.game.benign, (code.size, len(self.game.benign)))

    def detection_game(self) -> DetectionGame:
        """Return the game in its compact form, whose attack rows are Λ'R."""
        columns = RelaxedColumns(self.game)
        never_alarm = np.zeros(self.game.radius + 1)
        if columns.overflow(never_alarm):
            raise LimitError(
                f"Λ'R overflows for {self.game.code.name}: use the compact LP of the relaxed model"
            )
        return columns.game_for(Defender.of(self.game))

    def matrix_game(self) -> MatrixGame:
        """Return Ξ, of shape ν × μ: a row for each attack, and a column for each rule."""
        return self.detection_game().matrix_game()

    def positive_lp(self, margin: float = 1.0) -> PositiveLP:
        """Solve as the paper does, by the LP of a matrix that is shifted to be positive.

        Parameters
        ----------
        margin : float
            The paper's ε: the least entry after the shift. A positive Ξ is not shifted.

        Returns
        -------
        PositiveLP
            The shifted matrix, the solutions of the LP and its dual, and the equilibrium.
        """
        matrix = self.matrix_game().payoffs
        margin = real("margin", margin, _LEAST_MARGIN)
        shift = 0.0 if matrix.min() > 0 else margin - float(matrix.min())
        positive_matrix = matrix + shift
        solution = solve(positive_matrix)
        shifted_value = float(solution.value)
        return PositiveLP(
            positive_matrix=positive_matrix,
            shift=shift,
            primal=solution.column_strategy / shifted_value,
            dual=solution.row_strategy / shifted_value,
            value=shifted_value - shift,
            rule=self._allowed_rules() @ solution.column_strategy,
            attack_strategy=solution.row_strategy,
        )

    def _allowed_rules(self) -> Array:
        """Return the columns of Π that Ξ has."""
        rules = self.rules
        if self.game.rising:
            return rules[:, (np.diff(rules, axis=0) >= 0).all(axis=0)]
        return rules


class RelaxedAttacker(Attacker):
    """Chooses among the columns of Λ. They are all listed, so one LP gives the equilibrium."""

    name = "relaxed"

    def __init__(self, game: RoadSignGame, effort: Effort) -> None:
        super().__init__(game, effort)
        self._columns = RelaxedColumns(game)

    def meet(self, defender: Defender) -> Outcome:
        game = self._columns.game_for(defender)
        solution = defender.solve(game)
        if self._columns.overflow(solution.rule):
            raise LimitError(
                f"the relaxed value of {self.game.code.name} overflows: set a smaller false-alarm "
                "weight γ3 (G3) and no budget, or use the certified model"
            )
        attacks, rows = [], []
        for column in np.flatnonzero(solution.attack_strategy).tolist():
            place = self._columns.places[column]
            probability = float(solution.attack_strategy[column])
            attacks.append(RelaxedAttack(probability, column, place.nearest, place.piled_at))
            rows.append(Row(game.rewards[column], tuple(game.attacks[column])))
        return Outcome(
            rule=solution.rule,
            lower=solution.lower,
            upper=solution.upper,
            attacks=tuple(attacks),
            method="relaxation",
            rows=tuple(rows),
        )

    def cost_bounds(self, defender: Defender, rule: Floats) -> tuple[float, float]:
        cost = self._columns.game_for(defender).cost(rule)
        if self._columns.overflow(rule):
            return cost, inf
        return cost, cost
