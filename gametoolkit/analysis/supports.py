"""Which actions some equilibrium plays, and how the optimal strategies can vary, in floats.

Every game has a *strict* equilibrium: each action either has a chance or is worse than the value.
Its supports are all the actions that any equilibrium plays. An optimal strategy must tie the other
player's support, so it can move only in directions that keep those ties. The equilibrium is unique
just if neither player has such a direction.

Payoffs that differ by less than about 10⁻¹¹ of their size count as tied.
"""

from collections.abc import Iterator
from contextlib import suppress
from dataclasses import dataclass, field
from typing import Any

import numpy as np
from scipy.linalg import orth, svd

from ..errors import LimitError, SolverError
from ..game import MatrixGame, as_game
from ..output.reports import MAX_ROWS, Report, Result, show
from ..solution import Solution, check
from ..solvers import interior, solve
from ..support.checks import Array, Floats
from .dominance import MAX_ANALYSED_ENTRIES
from .optimal import OptimalStrategies, optimal_strategies

MAX_ENTRIES = 4_000_000  # Ctrl-C cannot stop a decomposition, which here takes a few seconds
# Each is relative. What lies between the two may be either a tie or a real difference.
_ROUNDING = 1e-11
_CLEAR = 1e-9


@dataclass(frozen=True)
class OptimalSet:
    """One player's optimal strategies: `centre` + `directions`·t, while no reply beats the value.

    All arrays are over the actions in `support`.
    """

    support: Array
    centre: Floats
    directions: Floats  # orthonormal columns
    leads: Floats  # [reply, action]: what the action keeps beyond the value, for each idle reply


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
        excess = _excess(solution)
        rows = _optimal_set(excess, solution.row_strategy, solution.column_strategy)
        columns = _optimal_set(-excess.T, solution.column_strategy, solution.row_strategy)
        if rows is not None and columns is not None:
            return Supports(solution, rows, columns)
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


def _excess(solution: Solution) -> Floats:
    """Return the payoffs less the value. One that equals it but for rounding gives just 0."""
    rows, columns = solution.row_strategy, solution.column_strategy
    payoffs = solution.game.payoffs
    # The value itself has lost the digits that a huge constant in all payoffs would hide.
    centred = payoffs - payoffs[rows.argmax(), columns.argmax()]
    excess = centred - rows @ centred @ columns
    error = _ROUNDING * (rows @ np.abs(centred) @ columns)
    return np.where(np.abs(excess) > error, excess, 0)


def _of_the_only_equilibrium(exactly: OptimalStrategies) -> Supports:
    def only(mix: Floats) -> OptimalSet:
        support = np.flatnonzero(mix)
        nothing = np.empty((0, len(support)))
        return OptimalSet(support, mix[support], directions=nothing.T, leads=nothing)

    rows = np.array([least for least, _ in exactly.row_ranges], float)
    columns = np.array([least for least, _ in exactly.column_ranges], float)
    return Supports(check(exactly.game, rows, columns, "native"), only(rows), only(columns))


def _optimal_set(excess: Floats, mix: Floats, other_mix: Floats) -> OptimalSet | None:
    """Return the rows' optimal set, or None unless the two mixes are clearly strict.

    `excess` is what the rows win beyond the value.
    """
    support = np.flatnonzero(mix)
    centre = mix[support]
    terms = excess[support].T * centre  # [reply, action]
    sizes = np.abs(terms).sum(axis=1)
    is_played = other_mix > 0
    is_worse = terms.sum(axis=1) > _CLEAR * sizes
    if (is_worse == is_played).any():
        return None

    # In units of each chance and of each equation's terms, every error counts as a relative one.
    is_tie = is_played & (sizes > 0)
    ties = np.vstack([terms[is_tie] / sizes[is_tie, np.newaxis], centre])
    if np.abs(ties).max(axis=0).min() < _CLEAR:  # a chance that matters nowhere may be a rounded 0
        return None
    _, strengths, axes = svd(ties, full_matrices=len(ties) < len(support))
    strengths /= strengths[0]
    if ((strengths > _ROUNDING) & (strengths < _CLEAR)).any():
        return None
    free_axes = axes[np.count_nonzero(strengths > _ROUNDING) :]
    directions = orth((free_axes * centre).T) if len(free_axes) else free_axes.T
    return OptimalSet(support, centre, directions, leads=excess[support].T[~is_played])
