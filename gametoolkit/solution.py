"""An equilibrium with its certificate, and the check that every solver's answer must pass."""

from collections.abc import Sequence
from dataclasses import dataclass, field
from fractions import Fraction
from typing import Any

import numpy as np

from .errors import InputError, SolverError
from .game import MatrixGame, exact_part
from .output.reports import Report, Result, Table, show
from .rationals import combine
from .rounding import finest_step, nudged, typical_size
from .support.checks import Array, Floats, Number, read_only, to_fraction

TOLERANCE = 1e-9
EPSILON = float(np.finfo(float).eps)


@dataclass(frozen=True, eq=False)
class Solution(Result):
    """`row_strategy` wins at least `lower`, and `column_strategy` loses at most `upper`.

    Both bounds come from the original matrix. In exact mode every number is a Fraction and
    lower == value == upper.
    """

    value: Number
    row_strategy: Array
    column_strategy: Array
    lower: Number
    upper: Number
    solver: str
    game: MatrixGame = field(repr=False)

    def as_dict(self) -> dict[str, Any]:
        game = self.game
        labels = {"row_labels": game.row_labels, "column_labels": game.column_labels}
        return super().as_dict() | labels | {"shape": game.shape}

    def report(self) -> Report:
        return [
            f"Value {show(self.value)} (solver: {self.solver}). Checked on the matrix: the "
            f"maximiser gets at least {show(self.lower)}, the minimiser pays at most "
            f"{show(self.upper)}.",
            *strategy_tables(self.game, self.row_strategy, self.column_strategy),
        ]


def strategy_tables(game: MatrixGame, row_strategy: Array, column_strategy: Array) -> Report:
    return [
        mix_table("maximiser plays", game.row_labels, row_strategy),
        mix_table("minimiser plays", game.column_labels, column_strategy),
    ]


def mix_table(heading: str, labels: Sequence[str], strategy: Array) -> Table:
    """The actions that a mixed strategy uses."""
    used = [(label, weight) for label, weight in zip(labels, strategy, strict=True) if weight]
    return Table([heading, "probability"], used)


def check(game: MatrixGame, row_strategy: Any, column_strategy: Any, solver: str) -> Solution:
    """Return the solution if the strategies are an equilibrium of `game`; raise if not.

    The gap is judged against the spread of the payoffs in play, so that neither a huge entry
    that nobody plays nor a huge constant added to all entries can hide a wrong answer. That
    spread can be 0, so an answer that fails by a hair is judged again without its rounding errors.
    """
    rows = _distribution(row_strategy, game.shape[0], solver)
    columns = _distribution(column_strategy, game.shape[1], solver)
    play = _Play(game, rows, columns)
    if not (mended := play if play.is_equilibrium else _without_rounding(game, play)):
        raise SolverError(
            f"the answer of {solver} is no equilibrium: it leaves a gap of "
            f"{play.high - play.low:.3g} near {play.centre + play.low:.9g}; use the native "
            "solver or exact mode"
        )
    play = mended
    value, lower, upper = (play.centre + each for each in (play.value, play.low, play.high))
    # A fair game is worth 0, not 10⁻¹⁷.
    dust = 8 * EPSILON * (abs(play.centre) + play.spread)
    if abs(value) <= dust:
        value = 0.0
        lower, upper = (0.0, 0.0) if play.gap <= dust else (min(lower, 0), max(upper, 0))
    return Solution(value, play.rows, play.columns, lower, upper, solver, game)


def _without_rounding(game: MatrixGame, play: "_Play") -> "_Play | None":
    payoffs = play.centred()
    if play.gap > TOLERANCE * typical_size(payoffs):
        return None
    moved = _Play(game, *map(read_only, nudged(payoffs, play.rows, play.columns)))
    if moved.is_equilibrium:
        return moved
    # An equilibrium can need chances such as 2⁻⁶⁰, which a sum of floats does not hold.
    return play if play.gap <= 1e-12 * finest_step(payoffs, play.centre) else None


def was_rounded(entries: Array) -> bool:
    """Whether floats may differ from these numbers."""
    kind = entries.dtype.kind
    return kind == "O" or (kind in "iu" and max(int(entries.max()), -int(entries.min())) >= 2**53)


class _Play:
    """What two strategies earn, measured from `centre`, the payoff of their likeliest actions."""

    def __init__(self, game: MatrixGame, rows: Floats, columns: Floats) -> None:
        self.rows, self.columns = rows, columns
        self._origin = int(rows.argmax()), int(columns.argmax())
        self.centre = float(game.payoffs[self._origin])
        self._measure(game.payoffs, rows, columns)
        last_digit = EPSILON * abs(self.centre)
        if last_digit >= 1e-3 * TOLERANCE * self.spread and was_rounded(game.entries):
            # Rounding the entries to floats may have erased the differences that decide the game.
            self._measure(game.exact_payoffs, rows, columns)
        # A gap below the last digit of the value counts only if the payoffs hardly differ at all.
        reach = float(np.abs(self.centred(self._origin[0])).max())
        allowed = TOLERANCE * self.spread + min(4 * last_digit, 1e-13 * reach)
        self.is_equilibrium = self.gap <= allowed

    def centred(self, part: Any = ...) -> Floats:
        return np.asarray(self._payoffs[part] - self._payoffs[self._origin], float)

    def _measure(self, payoffs: Array, rows: Floats, columns: Floats) -> None:
        self._payoffs = payoffs
        used_rows, used_columns = np.flatnonzero(rows), np.flatnonzero(columns)
        rows, columns = rows[used_rows], columns[used_columns]
        across, down = self.centred(used_rows), self.centred(np.s_[:, used_columns])
        row_payoffs, column_payoffs = down @ columns, rows @ across
        self.low, self.high = sorted([float(column_payoffs.min()), float(row_payoffs.max())])
        self.value = min(max(float(rows @ row_payoffs[used_rows]), self.low), self.high)
        row_sizes, column_sizes = np.abs(down) @ columns, rows @ np.abs(across)
        self.spread = float(rows @ row_sizes[used_rows])
        # Each reply is forgiven its own rounding, which must not excuse any other.
        self.gap = float(
            (row_payoffs - 8 * EPSILON * row_sizes).max()
            - (column_payoffs + 8 * EPSILON * column_sizes).min()
        )


def check_exactly(
    game: MatrixGame, row_strategy: Any, column_strategy: Any, solver: str
) -> Solution:
    """Like `check`, in Fractions and with no tolerance."""
    rows, columns = (
        read_only(np.array([_exactly(weight) for weight in strategy], dtype=object))
        for strategy in (row_strategy, column_strategy)
    )
    if (len(rows), len(columns)) != game.shape or any(
        min(mix) < 0 or sum(mix) != 1 for mix in (rows, columns)
    ):
        raise SolverError(f"{solver} did not return exact probabilities; use the native solver")
    used_rows, used_columns = np.flatnonzero(rows).tolist(), np.flatnonzero(columns).tolist()
    lower = min(combine(rows[used_rows], exact_part(game, used_rows, range(len(columns)))))
    upper = max(combine(columns[used_columns], exact_part(game, range(len(rows)), used_columns).T))
    if lower != upper:
        raise SolverError(f"the answer of {solver} is no exact equilibrium; use the native solver")
    return Solution(lower, rows, columns, lower, upper, solver, game)


def _exactly(weight: Any) -> Fraction:
    """What is no number becomes −1, which the check then rejects."""
    try:
        return to_fraction(weight)
    except InputError:
        return Fraction(-1)


def _distribution(strategy: Any, length: int, solver: str) -> Floats:
    try:
        weights = np.array(strategy, dtype=float)
    except (TypeError, ValueError):
        weights = np.empty(0)
    if weights.shape != (length,) or not (weights.min() > -1e-6 and abs(weights.sum() - 1) < 1e-6):
        raise SolverError(f"{solver} did not return a probability for each of {length} actions")
    weights = np.maximum(weights, 0)
    return read_only(weights / weights.sum())
