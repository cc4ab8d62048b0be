"""The whole set of optimal strategies, where a solver returns only one."""

from dataclasses import dataclass, field
from fractions import Fraction
from typing import Any, TypeAlias

from ..game import MatrixGame, as_game, brief
from ..output.reports import Report, Result, Table, show
from ..solution import check_exactly
from ..solvers.rational import LinearProgram
from ..support.checks import Array
from .dominance import require_analysable

Ranges: TypeAlias = tuple[tuple[Fraction, Fraction], ...]


@dataclass(frozen=True)
class OptimalStrategies(Result):
    """Each action's least and greatest probability over all optimal strategies."""

    value: Fraction
    row_ranges: Ranges
    column_ranges: Ranges
    game: MatrixGame = field(repr=False, compare=False)

    @property
    def is_unique(self) -> bool:
        return all(low == high for low, high in self.row_ranges + self.column_ranges)

    def report(self) -> Report:
        verdict = "is unique" if self.is_unique else "is not unique: any optimal pair will do"
        report: Report = [f"Value {show(brief(self.value))}. The equilibrium {verdict}."]
        for player, labels, ranges in (
            ("maximiser", self.game.row_labels, self.row_ranges),
            ("minimiser", self.game.column_labels, self.column_ranges),
        ):
            rows = [[label, *map(brief, ends)] for label, ends in zip(labels, ranges, strict=True)]
            report.append(Table([f"{player} plays", "at least", "at most"], rows))
        return report


def optimal_strategies(game: Any) -> OptimalStrategies:
    """Whether the equilibrium is unique, and how far each probability can move. Exact.

    >>> optimal_strategies([[1, 0], [0, 1], [0, 1]]).row_ranges[1]
    (Fraction(0, 1), Fraction(1, 2))
    """
    game = as_game(game)
    require_analysable(game, "solve it for one equilibrium")
    rows, columns = _extreme_optima(-game.exact_payoffs.T), _extreme_optima(game.exact_payoffs)
    for row_strategy, column_strategy in zip(
        rows + rows[:1] * len(columns), columns[:1] * len(rows) + columns, strict=True
    ):
        value = check_exactly(game, row_strategy, column_strategy, "native").value
    return OptimalStrategies(Fraction(value), _ranges(rows), _ranges(columns), game)


def _extreme_optima(payoffs: Array) -> list[tuple[Fraction, ...]]:
    """Optimal column strategies, among them one at each end of every range."""
    rows, columns = payoffs.shape
    program = LinearProgram(
        [Fraction(1)] * columns, payoffs - payoffs.min() + 1, [Fraction(1)] * rows
    )
    optima = set(map(tuple, program.solved_tableau().optimal_face()))
    return [tuple(weight / total for weight in each) for each in optima if (total := sum(each))]


def _ranges(strategies: list[tuple[Fraction, ...]]) -> Ranges:
    return tuple((min(weights), max(weights)) for weights in zip(*strategies, strict=True))
