"""The paper's relaxation (its Section IV-C), matrix by matrix."""

from dataclasses import dataclass
from functools import cached_property
from math import inf, log

import numpy as np

from gametoolkit import DetectionGame, InputError, LimitError, MatrixGame, solve
from gametoolkit.kit import LARGEST, Array, Floats, real

from ...codes.codebook import Codebook
from ...codes.linear import LinearCode
from ...codes.words import distances_present, nearest_distances
from ..game import RoadSignGame
from .base import Model, Outcome, RelaxedAttack

MAX_RELAXED_ENTRIES = 5_000_000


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


class Relaxation:
    """The attacker who may choose any distance counts that pass the paper's Steps 2 to 4.

    There is a block of columns for each distance i from the word to the code. In each column one
    codeword lies at every allowed distance, except for one distance that gets all the rest.
    """

    def __init__(self, game: RoadSignGame) -> None:
        self.game, code = game, game.code
        if isinstance(code, LinearCode):
            farthest = code._redundancy
        else:  # a codebook has no k, so its true covering radius stands in for n − k
            assert isinstance(code, Codebook)
            farthest = int(nearest_distances(distances_present(code)).max())
        self._starts = [max(code.distance - nearest, nearest) for nearest in range(farthest + 1)]
        self._piles = [
            code.size - (code.length - start) - (nearest <= code.capacity)
            for nearest, start in enumerate(self._starts)
        ]
        if min(self._piles) < 0:
            raise InputError(
                f"the relaxed model is undefined for {code.name}: its {code.size} codewords cannot "
                f"fill every distance, so λ = {min(self._piles)} is negative; use the exact model"
            )
        self._columns = [
            (nearest, piled_at)
            for nearest, start in enumerate(self._starts)
            for piled_at in range(start, code.length + 1)
        ]
        if len(self._columns) * (game.radius + 1) > MAX_RELAXED_ENTRIES:
            raise LimitError(
                f"the relaxation of {code.name} has {len(self._columns):,} attacks, past the limit "
                f"of {MAX_RELAXED_ENTRIES:,} attacks × observations: use the certified model"
            )

    def _occupied(self, nearest: int) -> Array:
        distances = np.arange(self.game.code.length + 1)
        return np.asarray((distances == nearest) | (distances >= self._starts[nearest]))

    @property
    def distance_counts(self) -> Array:
        """Λ, of shape (n + 1) × ν, in Python integers."""
        counts = np.array([self._occupied(nearest) for nearest, _ in self._columns], int).T
        counts = counts.astype(object)
        for column, (nearest, piled_at) in enumerate(self._columns):
            counts[piled_at, column] = self._piles[nearest]
        return counts

    @property
    def rewards(self) -> Floats:
        """s: the attacker's reward for each distance from the word to the code."""
        rewards = self.game.edit_rewards
        return np.array([rewards[self._occupied(each)].max() for each in range(len(self._starts))])

    @property
    def blocks(self) -> Array:
        """S: entry [i, column] is 1 where that column of Λ belongs to block i."""
        return np.eye(len(self._starts), dtype=int)[:, [nearest for nearest, _ in self._columns]]

    @property
    def rules(self) -> Array:
        """Π: the deterministic rules, one a column."""
        return DetectionGame.deterministic_rules(self.game.radius + 1)

    @property
    def sign_observations(self) -> Floats:
        """Φ_o, a row per sign. For a linear code all rows are equal, and a view repeats one."""
        code = self.game.code
        if isinstance(code, Codebook):
            return self.game._observations(code._own_distance_counts)
        if code.size > 2**48:
            raise LimitError("Φ_o has over 2^48 rows: use game.benign, which equals every one")
        return np.broadcast_to(self.game.benign, (code.size, len(self.game.benign)))

    @cached_property
    def _ceiling(self) -> float:
        return LARGEST / 10 / max(1.0, self.game.weights.miss) / (self.game.radius + 1)

    @cached_property
    def _compact(self) -> tuple[Floats, Floats]:
        """S's and Λ'R, with entries too large for floats held at a ceiling."""
        log_reads, reads = self.game._log_reads, self.game.read_probabilities
        rows = []
        for nearest, (start, pile) in enumerate(zip(self._starts, self._piles, strict=True)):
            others = np.maximum(reads[self._occupied(nearest)].sum(axis=0) - reads[start:], 0)
            piled = (log(pile) if pile else -inf) + log_reads[start:]
            rows.append(np.minimum(others + np.exp(np.minimum(piled, 700)), self._ceiling))
        return self.rewards[[nearest for nearest, _ in self._columns]], np.vstack(rows)

    def _overflows(self, rule: Floats) -> bool:
        """The ceiling is harmless only where the rule always alarms."""
        held = (self._compact[1] == self._ceiling).any(axis=0)
        return bool(self.game.weights.miss and (rule[held] < 1).any())

    def _detection_game(self, game: RoadSignGame) -> DetectionGame:
        labels = [f"nearest {nearest} rest at {piled_at}" for nearest, piled_at in self._columns]
        return game._detection_game(*self._compact, labels)

    def detection_game(self) -> DetectionGame:
        """The compact form, whose attack rows are Λ'R."""
        if self._overflows(np.zeros(self.game.radius + 1)):
            raise LimitError(
                f"Λ'R overflows for {self.game.code.name}: use the compact LP of the relaxed model"
            )
        return self._detection_game(self.game)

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
            self.rules @ rules,
            attacks,
        )


class RelaxedModel(Model):
    def __init__(self, game: RoadSignGame) -> None:
        super().__init__(game)
        self._relaxation = Relaxation(game)

    def solve(self, game: RoadSignGame, solver: str | None) -> Outcome:
        solution = self._relaxation._detection_game(game).solve(solver)
        if self._relaxation._overflows(solution.rule):
            raise LimitError(
                f"the relaxed value of {game.code.name} overflows: set a smaller false-alarm "
                "weight γ3 (G3) and no budget, or use the certified model"
            )
        attacks = tuple(
            RelaxedAttack(float(weight), column, *self._relaxation._columns[column])
            for column, weight in enumerate(solution.attack_strategy)
            if weight
        )
        return Outcome(solution.rule, solution.lower, solution.upper, attacks, "relaxation")

    def attack_bounds(self, rule: Floats) -> tuple[float, float]:
        value = float(self._relaxation._detection_game(self.game).attack_payoffs(rule).max())
        return value, inf if self._relaxation._overflows(rule) else value
