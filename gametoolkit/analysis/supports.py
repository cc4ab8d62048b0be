"""Which actions some equilibrium plays, and how the optimal strategies can vary, in floats.

Every game has a *strict* equilibrium: each action either has a chance or is worse than the value.
Its supports are all the actions that any equilibrium plays. An optimal strategy must tie the other
player's support, so it can move only in directions that keep those ties. The equilibrium is unique
just if neither player has such a direction.
"""

from collections.abc import Iterator
from contextlib import suppress
from dataclasses import dataclass, field
from typing import Any

import numpy as np

from ..errors import LimitError, SolverError
from ..game import MatrixGame, as_game
from ..output.reports import MAX_ROWS, Report, Result, show
from ..solution import Solution, check
from ..solvers import interior, solve
from ..support.checks import Floats
from .dominance import MAX_ANALYSED_ENTRIES
from .optimal import OptimalStrategies, optimal_strategies
from .optimal_set import OptimalSet, sets_in_floats

MAX_ENTRIES = 4_000_000  # Ctrl-C cannot stop a decomposition, which here takes a few seconds


@dataclass(frozen=True)
class Supports(Result):
    """A strict equilibrium, and both players' sets of optimal strategies."""

    solution: Solution
    rows: OptimalSet = field(repr=False)
    columns: OptimalSet = field(repr=False)

    @property
    def is_unique(self) -> bool:
        return self.rows.directions.size == self.columns.directions.size == 0

    def as_dict(self) -> dict[str, Any]:
        return {
            "value": self.solution.value,
            "unique": self.is_unique,
            "played_rows": self.rows.support,
            "played_columns": self.columns.support,
        }

    def report(self) -> Report:
        game = self.solution.game
        verdict = "is unique" if self.is_unique else "is not unique"
        report: Report = [
            f"Value {show(self.solution.value)}. The equilibrium {verdict}, as computed in floats."
        ]
        for player, labels, optimal in (
            ("maximiser", game.row_labels, self.rows),
            ("minimiser", game.column_labels, self.columns),
        ):
            named = [labels[action] for action in optimal.support[:MAX_ROWS]]
            if len(optimal.support) > MAX_ROWS:
                named.append("and more")
            report.append(
                f"Of the {player}'s {len(labels):,} actions, some equilibrium plays "
                f"{len(optimal.support):,}: {', '.join(named)}."
            )
        return report


def supports(game: Any) -> Supports:
    """Return the optimal sets of a game, or raise SolverError if floats cannot tell them."""
    game = as_game(game)
    if game.payoffs.size > MAX_ENTRIES:
        raise LimitError(
            f"the set of all equilibria is found for up to {MAX_ENTRIES:,} payoffs, and this game "
            f"has {game.payoffs.size:,}: solve it for one equilibrium"
        )
    for solution in _candidates(game):
        if sets := sets_in_floats(solution):
            return Supports(solution, *sets)
    if game.payoffs.size <= MAX_ANALYSED_ENTRIES:
        exactly = optimal_strategies(game)
        if exactly.is_unique:
            return _of_the_only_equilibrium(exactly)
    raise SolverError(
        "floats cannot tell which actions an equilibrium of this game may play: some are nearly "
        "tied, or the payoffs differ hugely in size. Give rounded payoffs exactly, as in 1/3, or "
        "solve for any one equilibrium"
    )


def _candidates(game: MatrixGame) -> Iterator[Solution]:
    """Yield equilibria that may be strict. Without ties, any equilibrium is."""
    yield solve(game)
    estimate = interior.estimate(game.payoffs, careful=True)
    if estimate is not None:
        with suppress(SolverError):
            yield check(game, estimate.rows, estimate.columns, "native")


def _of_the_only_equilibrium(exactly: OptimalStrategies) -> Supports:
    def only(mix: Floats) -> OptimalSet:
        support = np.flatnonzero(mix)
        nothing = np.empty((0, len(support)))
        return OptimalSet(support, mix[support], directions=nothing.T, leads=nothing)

    rows = np.array([least for least, _ in exactly.row_ranges], float)
    columns = np.array([least for least, _ in exactly.column_ranges], float)
    return Supports(check(exactly.game, rows, columns, "native"), only(rows), only(columns))
