"""An upper bound on the exact value, by trying a rule against every word."""

from collections.abc import Sequence
from fractions import Fraction as F
from typing import Any

from .game import Game


def exact_upper_bound(game: Game, rule: Sequence[F]) -> F:
    code: Any = game.code
    unnoticed = game.unnoticed(rule)
    in_reach = [counts for counts in code.all_counts if any(counts[: game.reach + 1])]
    best = max(game.payoff(game.word(counts), unnoticed) for counts in in_reach)
    return best + game.alarm_cost(rule)
