"""How far floating-point rounding can have moved a cost."""

from ..game import RoadSignGame

ROUNDING = 1e-10  # the relative error allowed for in every computed coefficient


def allowance(game: RoadSignGame, value: float) -> float:
    """A cost is a sum of non-negative terms less γ4·h, and a useful attack has γ4·h ≤ γ1 + γ2.

    Moving a budget by a small share moves the value by at most that share of γ1.
    """
    weights = game.weights
    edits = min(weights.edit * game.code.length, weights.miss + weights.failure)
    budget = 0 if game.max_false_alarm is None else weights.miss
    return ROUNDING * (abs(value) + 2 * edits + budget)


def widened(game: RoadSignGame, lower: float, upper: float) -> tuple[float, float]:
    """Bounds that hold despite rounding. Changing nothing never earns less than 0."""
    lower = min(lower, upper)
    return max(0.0, lower - allowance(game, lower)), upper + allowance(game, upper)


def is_tight(game: RoadSignGame, lower: float, upper: float, tolerance: float) -> bool:
    """Whether the bounds meet within the relative tolerance, rounding aside."""
    rounding = 3 * allowance(game, upper) + 1e-13 * game.weights.miss
    return upper - lower <= tolerance * abs(upper) + rounding
