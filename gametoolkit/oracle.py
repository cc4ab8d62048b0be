"""Double oracle: solve a game too large to write down, given only best responses."""

import math
from collections.abc import Callable, Hashable, Iterable, Iterator, Mapping, Sequence
from dataclasses import dataclass
from functools import cache
from typing import Any, Generic, TypeAlias, TypeVar

from .errors import InputError, SolverError
from .output.reports import Report, Result, Table, show
from .rounding import typical_size
from .solvers import solve
from .support.checks import real, whole

_ROUNDING = 1e-12  # of a typical payoff

Action = TypeVar("Action", bound=Hashable)
Row = TypeVar("Row", bound=Hashable)
Column = TypeVar("Column", bound=Hashable)
RestrictedSolver: TypeAlias = Callable[
    [Sequence[Row], Sequence[Column]], tuple[Mapping[Row, float], Mapping[Column, float]]
]


@dataclass(frozen=True)
class Response(Generic[Action]):
    """An oracle's answer: the best payoff against a mix, and actions worth adding.

    `value` may be a bound that no action beats, in place of an attained payoff.
    """

    value: float
    actions: Sequence[Action]


@dataclass(frozen=True)
class OracleStep(Result, Generic[Row, Column]):
    """The best strategies so far: the rows' wins `lower`, and the columns' holds to `upper`."""

    iteration: int
    lower: float
    upper: float
    row_strategy: Mapping[Row, float]
    column_strategy: Mapping[Column, float]
    converged: bool

    def as_dict(self) -> dict[str, Any]:
        mixes: dict[str, Mapping[Any, float]]
        mixes = {"row_strategy": self.row_strategy, "column_strategy": self.column_strategy}
        return super().as_dict() | {
            name: [{"action": action, "probability": share} for action, share in mix.items()]
            for name, mix in mixes.items()
        }

    def report(self) -> Report:
        return [
            f"After round {self.iteration} of double oracle the value lies between "
            f"{show(self.lower)} and {show(self.upper)}.",
            Table(["maximiser plays", "probability"], list(self.row_strategy.items())),
            Table(["minimiser plays", "probability"], list(self.column_strategy.items())),
        ]


def double_oracle(
    best_row: Callable[[Mapping[Column, float]], Response[Row]],
    best_column: Callable[[Mapping[Row, float]], Response[Column]],
    rows: Iterable[Row],
    columns: Iterable[Column],
    *,
    payoff: Callable[[Row, Column], float] | None = None,
    solve_restricted: RestrictedSolver[Row, Column] | None = None,
    tolerance: float = 1e-9,
    max_steps: int = 10_000,
) -> Iterator[OracleStep[Row, Column]]:
    """Yield a step per round, starting from the given actions. Rows maximise.

    Each round solves the game restricted to the actions found so far, then adds both oracles'
    responses. Give `payoff` to solve it as a matrix game, or `solve_restricted` to do it your
    way. The steps end when the bounds meet within the relative `tolerance`, when no oracle has
    a new action, or at `max_steps`; `converged` tells the first from the others. Bounds
    near 0 meet within rounding of the payoffs, which without `payoff` are taken to be about 1.

    >>> def hide(looks):  # the hider earns 1 unless the seeker picks the same of three boxes
    ...     box = min(range(3), key=lambda box: looks.get(box, 0))
    ...     return Response(1 - looks.get(box, 0), [box])
    >>> def seek(hides):
    ...     return Response(1 - max(hides.values()), [max(hides, key=hides.get)])
    >>> *_, last = double_oracle(hide, seek, [0], [0], payoff=lambda a, b: a != b)
    >>> last.converged, round(last.upper, 3)
    (True, 0.667)
    """
    known_rows, known_columns = dict.fromkeys(rows), dict.fromkeys(columns)
    if not known_rows or not known_columns:
        raise InputError("double oracle needs at least one starting action for each player")
    restricted = None
    if solve_restricted is None and payoff is not None:
        solve_restricted = restricted = _Restricted(payoff)
    elif solve_restricted is None or payoff is not None:
        raise InputError("give exactly one of payoff and solve_restricted")
    tolerance = real("tolerance", tolerance, 0)

    lower, upper = -math.inf, math.inf
    for iteration in range(1, whole("max_steps", max_steps, 1) + 1):
        mixes = solve_restricted(list(known_rows), list(known_columns))
        row_mix, column_mix = _support(mixes[0]), _support(mixes[1])
        row_response, column_response = best_row(column_mix), best_column(row_mix)
        if not math.isfinite(row_response.value - column_response.value):
            raise SolverError("an oracle returned a value that is not finite")
        if column_response.value > lower:
            lower, row_strategy = float(column_response.value), row_mix
        if row_response.value < upper:
            upper, column_strategy = float(row_response.value), column_mix
        before = len(known_rows) + len(known_columns)
        known_rows.update(dict.fromkeys(row_response.actions))
        known_columns.update(dict.fromkeys(column_response.actions))
        is_stalled = len(known_rows) + len(known_columns) == before

        # A value near 0 is no measure of rounding errors; the payoffs are.
        size = max(abs(lower), abs(upper))
        unit = (restricted.typical_payoff or size) if restricted else 1
        if lower - upper > 1e-6 * size + 1e-9 * max(unit, 1):
            raise SolverError(
                f"the lower bound {lower:g} passed the upper bound {upper:g}: "
                "an oracle did not return a best response"
            )
        converged = (
            upper - lower <= tolerance * size
            or size <= _ROUNDING * min(unit, 1)
            or (is_stalled and restricted is not None and upper - lower <= _ROUNDING * unit)
        )
        yield OracleStep(
            iteration, min(lower, upper), upper, row_strategy, column_strategy, converged
        )
        if converged or is_stalled:
            return


def _support(mix: Mapping[Action, float]) -> dict[Action, float]:
    return {action: float(weight) for action, weight in mix.items() if weight}


class _Restricted(Generic[Row, Column]):
    """Solves each restricted game as a matrix."""

    def __init__(self, payoff: Callable[[Row, Column], float]) -> None:
        self._payoff, self.typical_payoff = cache(payoff), 0.0

    def __call__(
        self, rows: Sequence[Row], columns: Sequence[Column]
    ) -> tuple[Mapping[Row, float], Mapping[Column, float]]:
        solution = solve([[float(self._payoff(row, column)) for column in columns] for row in rows])
        self.typical_payoff = typical_size(solution.game.payoffs)
        return (
            dict(zip(rows, solution.row_strategy, strict=True)),
            dict(zip(columns, solution.column_strategy, strict=True)),
        )
