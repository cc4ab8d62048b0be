"""Many games of one shape at once, for simulations and value iteration."""

import math
from collections.abc import Iterable, Iterator
from contextlib import closing, contextmanager, suppress
from dataclasses import dataclass
from typing import Any

import numpy as np
from numba.core import config

from ..errors import GameToolkitError, InputError
from ..game import MatrixGame, as_game
from ..output.reports import MAX_ROWS, Report, Result, Table
from ..solution import was_rounded
from ..support.checks import Array, Floats, read_only
from ..support.progress import report_progress
from ..support.threads import in_threads
from . import solve
from .kernel import solve_stack

_MOST_COMPILED_ENTRIES = 250_000  # a larger game would keep Ctrl-C waiting, and gain little
_LEAST_SHARED_WORK, _MOST_WORK_A_BATCH = 2e6, 5e7  # updates of a tableau's entry


@dataclass(frozen=True, eq=False)
class Solutions(Result):
    """Entry or row i of each array belongs to game i."""

    values: Floats
    row_strategies: Floats
    column_strategies: Floats

    def report(self) -> Report:
        count, rows = self.row_strategies.shape
        return [
            f"{count:,} games of {rows} x {self.column_strategies.shape[1]}, each checked."
            + f" The first {MAX_ROWS}:" * (count > MAX_ROWS),
            Table(["game", "value"], [*enumerate(self.values[:MAX_ROWS].tolist())]),
        ]


def solve_many(stack: Any) -> Solutions:
    """Solve an array of shape (games, rows, columns), or a list of games of one shape.

    Rows maximise. Each answer is checked as those of `solve` are. The first call ever compiles
    for a few seconds.

    >>> solve_many([[[3, -1], [-2, 4]], [[1, 4], [2, 7]]]).values.round(9).tolist()
    [1.0, 2.0]
    """
    games, payoffs, rounded = _stacked(stack)
    count, height, width = payoffs.shape
    values = np.full(count, np.nan)
    rows, columns = np.zeros((count, height)), np.zeros((count, width))

    def solve_batch(part: slice) -> None:
        if height <= width:
            batch = read_only(np.ascontiguousarray(payoffs[part], float))
            solve_stack(batch, rounded, values[part], rows[part], columns[part])
        else:  # the compiled loops are fastest on long rows
            batch = read_only(np.negative(payoffs[part].mT, dtype=float, order="C"))
            solve_stack(batch, rounded, values[part], columns[part], rows[part])
            values[part] = 0 - values[part]

    cores = config.NUMBA_NUM_THREADS  # type: ignore[attr-defined]
    parts = _batches(count, height, width, cores)
    with closing(in_threads(solve_batch, parts, cores)) as finished:
        for done, _ in enumerate(finished, start=1):
            report_progress(done / len(parts))
    for index in np.flatnonzero(np.isnan(values)).tolist():
        report_progress(index / count)
        with _naming(index):
            found = solve(games[index])
        values[index], rows[index] = found.value, found.row_strategy
        columns[index] = found.column_strategy
    return Solutions(*map(read_only, (values, rows, columns)))


def _batches(count: int, height: int, width: int, cores: int) -> list[slice]:
    if not count or height * width > _MOST_COMPILED_ENTRIES:
        return []
    work = count * (height * width * (min(height, width) + 10) + 1000)
    shares = min(cores, math.ceil(work / _LEAST_SHARED_WORK))
    size = math.ceil(count / shares / math.ceil(work / shares / _MOST_WORK_A_BATCH))
    return [slice(start, start + size) for start in range(0, count, size)]


def _stacked(stack: Any) -> tuple[Any, Array, bool]:
    """The games, their payoffs in one array of numbers, and whether floats may round those."""
    expected = "expected an array of shape (games, rows, columns) or a list of games"
    if isinstance(stack, np.ndarray) and stack.ndim != 3 and stack.dtype != object:
        raise InputError(f"{expected}, not the shape {stack.shape}; `solve` takes a single game")
    if isinstance(stack, str) or not isinstance(stack, Iterable):
        raise InputError(f"{expected}, not {stack!r:.40}")
    given = stack if isinstance(stack, np.ndarray) else list(stack)
    with suppress(ValueError):  # ragged
        payoffs = np.asarray(given)
        if payoffs.ndim == 3 and payoffs.dtype.kind in "fiub" and all(payoffs.shape[1:]):
            is_long = not isinstance(stack, np.ndarray) and np.abs(payoffs).max() >= 2**53
            return given, payoffs, bool(is_long or (payoffs.size and was_rounded(payoffs)))
    games: list[MatrixGame] = []
    for index, each in enumerate(given):
        with _naming(index):
            games.append(as_game(each))
            if games[-1].shape != games[0].shape:
                raise InputError(f"its shape is {games[-1].shape}, and game 0's {games[0].shape}")
    payoffs = np.array([game.payoffs for game in games]) if games else np.empty((0, 0, 0))
    return games, payoffs, any(was_rounded(game.entries) for game in games)


@contextmanager
def _naming(index: int) -> Iterator[None]:
    try:
        yield
    except GameToolkitError as error:
        raise type(error)(f"game {index} of the stack: {error}") from None
