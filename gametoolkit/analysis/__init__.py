"""Tools for understanding a matrix game, beyond one equilibrium."""

from .dominance import Dominance, Elimination, eliminate_dominated
from .entropy import max_entropy
from .guarantees import Guarantee, guarantee
from .learning import (
    Step,
    fictitious_play,
    matrix_double_oracle,
    multiplicative_weights,
    regret_matching,
)
from .optimal import OptimalStrategies, optimal_strategies
from .pure import SecurityLevels, security_levels

__all__ = [
    "Dominance",
    "Elimination",
    "Guarantee",
    "OptimalStrategies",
    "SecurityLevels",
    "Step",
    "eliminate_dominated",
    "fictitious_play",
    "guarantee",
    "matrix_double_oracle",
    "max_entropy",
    "multiplicative_weights",
    "optimal_strategies",
    "regret_matching",
    "security_levels",
]
