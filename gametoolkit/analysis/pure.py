"""What pure strategies can guarantee."""

import copy
from dataclasses import dataclass, field
from fractions import Fraction
from typing import Any

import numpy as np

from ..game import MatrixGame, as_game, brief
from ..output.reports import Report, Result, Table
from ..support.checks import to_fraction


@dataclass(frozen=True)
class SecurityLevels(Result):
    """The `rows` win at least `maximin`; the `columns` lose at most `minimax`."""

    maximin: Fraction
    minimax: Fraction
    rows: tuple[int, ...]
    columns: tuple[int, ...]
    game: MatrixGame = field(repr=False, compare=False)

    @property
    def saddle_points(self) -> tuple[tuple[int, int], ...]:
        """Every (row, column) from which neither player wants to move."""
        if self.maximin < self.minimax:
            return ()
        return tuple((row, column) for row in self.rows for column in self.columns)

    def report(self) -> Report:
        rows = ", ".join(self.game.row_labels[row] for row in self.rows)
        columns = ", ".join(self.game.column_labels[column] for column in self.columns)
        verdict = "The levels differ, so there is no saddle point: the players must mix."
        if self.saddle_points:
            verdict = (
                "The levels meet: each of those rows with each of those columns is a saddle point."
            )
        levels = [
            ["maximiser", brief(self.maximin), rows],
            ["minimiser", brief(self.minimax), columns],
        ]
        return [Table(["player", "pure security level", "by playing"], levels), verdict]


def security_levels(game: Any) -> SecurityLevels:
    """Find both pure security levels and the saddle points, by exact comparison.

    Parameters
    ----------
    game : MatrixGame or array_like

    Returns
    -------
    SecurityLevels

    Examples
    --------
    >>> security_levels([[1, 4], [2, 7]]).saddle_points
    ((1, 0),)
    """
    game = copy.copy(as_game(game))
    # Comparing the entries as they were given is exact too, and needs no Fraction for each.
    floors = game.entries.min(axis=1)
    ceilings = game.entries.max(axis=0)
    maximin = floors.max()
    minimax = ceilings.min()
    return SecurityLevels(
        maximin=to_fraction(maximin),
        minimax=to_fraction(minimax),
        rows=tuple(np.flatnonzero(floors == maximin).tolist()),
        columns=tuple(np.flatnonzero(ceilings == minimax).tolist()),
        game=game,
    )
