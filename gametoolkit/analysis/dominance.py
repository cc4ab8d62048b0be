"""Iterated elimination of dominated actions, in exact arithmetic."""

from collections.abc import Mapping
from dataclasses import dataclass, field
from fractions import Fraction
from typing import Any, Literal

import numpy as np

from ..errors import LimitError
from ..game import MatrixGame, as_game, brief
from ..output.reports import Report, Result, Table
from ..solvers import solve
from ..solvers.rational import LinearProgram
from ..support.checks import Array

MAX_ANALYSED_ENTRIES = 2_500


@dataclass(frozen=True)
class Elimination:
    """`action` fell to the mix `dominated_by`. Indices are those of the original game."""

    player: Literal["row", "column"]
    action: int
    dominated_by: Mapping[int, Fraction]
    strict: bool


@dataclass(frozen=True, eq=False)
class Dominance(Result):
    steps: tuple[Elimination, ...]
    reduced: MatrixGame
    game: MatrixGame = field(repr=False)

    def report(self) -> Report:
        if not self.steps:
            return ["No action is dominated."]
        rows = []
        for number, step in enumerate(self.steps, start=1):
            labels = self.game.row_labels if step.player == "row" else self.game.column_labels
            mix = " + ".join(
                labels[action] if weight == 1 else f"{brief(weight)} {labels[action]}"
                for action, weight in step.dominated_by.items()
            )
            how = "strictly" if step.strict else "weakly"
            rows.append([number, f"{step.player} {labels[step.action]}", how, mix])
        steps = Table(["step", "removed", "dominated", "by"], rows, max_rows=len(rows))
        return [steps, "What remains:", *self.reduced.report()]


def require_analysable(game: MatrixGame, instead: str) -> None:
    if game.payoffs.size > MAX_ANALYSED_ENTRIES:
        raise LimitError(
            f"this analysis takes up to {MAX_ANALYSED_ENTRIES:,} entries and the game has "
            f"{game.payoffs.size:,}: {instead}"
        )


def eliminate_dominated(game: Any, *, mixed: bool = True, weak: bool = False) -> Dominance:
    """Remove dominated actions one at a time, those that fall to a pure action first.

    `weak` also removes actions that are never better and sometimes worse. That keeps the value,
    but may lose some optimal strategies.

    >>> eliminate_dominated([[3, 0], [0, 3], [1, 1]]).reduced.row_labels
    ('R1', 'R2')
    """
    game = as_game(game)
    if mixed:
        require_analysable(game, "use mixed=False, or solve the game")
    # Ranks compare as the payoffs do, and far faster than Fractions.
    ranks = np.unique(game.exact_payoffs, return_inverse=True)[1].reshape(game.shape)
    alive = {"row": list(range(game.shape[0])), "column": list(range(game.shape[1]))}
    searches = [(_by_pure, ranks), *[(_by_mix, game.exact_payoffs)] * mixed]
    players: tuple[Literal["row", "column"], ...] = ("row", "column")

    def next_step() -> Elimination | None:
        for search, payoffs in searches:
            remaining = payoffs[np.ix_(alive["row"], alive["column"])]
            for player, gains in zip(players, (remaining, -remaining.T), strict=True):
                if len(gains) > 1 and (found := search(gains, weak)):
                    index, mix = found
                    blend = sum(weight * gains[other] for other, weight in mix.items())
                    named = {alive[player][other]: weight for other, weight in mix.items()}
                    return Elimination(
                        player, alive[player][index], named, bool(np.all(blend > gains[index]))
                    )
        return None

    steps = []
    while step := next_step():
        steps.append(step)
        alive[step.player].remove(step.action)
    reduced = MatrixGame(
        game.exact_payoffs[np.ix_(alive["row"], alive["column"])],
        [game.row_labels[row] for row in alive["row"]],
        [game.column_labels[column] for column in alive["column"]],
        title=game.title,
    )
    return Dominance(tuple(steps), reduced, game)


def _by_pure(gains: Array, weak: bool) -> tuple[int, dict[int, Fraction]] | None:
    for index, own in enumerate(gains):
        better = gains > own
        beats = (gains >= own).all(axis=1) & better.any(axis=1) if weak else better.all(axis=1)
        for other in np.flatnonzero(beats):
            return index, {int(other): Fraction(1)}
    return None


def _by_mix(gains: Array, weak: bool) -> tuple[int, dict[int, Fraction]] | None:
    for index, own in enumerate(gains):
        others = [other for other in range(len(gains)) if other != index]
        margins = gains[others] - own
        if (margins < 0).all(axis=0).any():
            continue  # the only best reply to something
        solution = solve(margins, exact=True)
        mix = solution.row_strategy.tolist() if solution.value > 0 else []
        if weak and solution.value == 0:
            mix = _never_worse_mix(margins)
        if any(mix):
            return index, {
                other: weight for other, weight in zip(others, mix, strict=True) if weight
            }
    return None


def _never_worse_mix(margins: Array) -> list[Fraction]:
    """A mix with no negative margin and some positive one, if there is such a mix."""
    count, width = margins.shape
    matrix = np.vstack([-margins.T, np.full(count, Fraction(1))])
    totals = margins.sum(axis=1)
    program = LinearProgram(totals.tolist(), matrix, [*[Fraction(0)] * width, Fraction(1)])
    mix = program.solved_tableau().solution()[0]
    return mix if totals @ np.array(mix) > 0 else []
