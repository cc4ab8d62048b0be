"""How far floating-point rounding can have moved a cost."""

from dataclasses import dataclass

from .game import Weights

ROUNDING = 1e-10  # the relative error allowed for in every computed coefficient


@dataclass(frozen=True)
class Rounding:
    weights: Weights
    dearest_edit: float
    has_budget: bool

    def allowance(self, value: float) -> float:
        """A cost is non-negative terms less that of the edits, which γ1 + γ2 must repay.

        Moving a budget by a small share moves the value by at most that share of γ1.
        """
        weights = self.weights
        edits = min(self.dearest_edit, weights.miss + weights.failure)
        return ROUNDING * (abs(value) + 2 * edits + self.has_budget * weights.miss)

    def widened(self, lower: float, upper: float) -> tuple[float, float]:
        """Bounds that hold despite rounding. Changing nothing never earns less than 0."""
        lower = min(lower, upper)
        return max(0.0, lower - self.allowance(lower)), upper + self.allowance(upper)

    def is_tight(self, lower: float, upper: float, tolerance: float) -> bool:
        """Whether the bounds meet within the relative tolerance, rounding aside."""
        rounding = 3 * self.allowance(upper) + 1e-13 * self.weights.miss
        return upper - lower <= tolerance * abs(upper) + rounding
