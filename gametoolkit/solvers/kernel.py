"""The first try of the native solver, and the check, compiled for many small games in a row.

Games are reached by their index, since making a view of an array costs as much as a pivot.
"""

from functools import partial

import numpy as np

from ..rounding import EPSILON
from ..solution import TOLERANCE
from ..support.checks import LARGEST, Array, Floats
from ..support.compiling import compiled
from .native import CHEAPLY_REFINED_ENTRIES

_LANES = 8  # the tableau's rows are padded to whole vector registers
_ZERO, _NOISE = 1e-14, 1e-9

_fast = partial(compiled, error_model="numpy", fastmath={"contract"})


@_fast
def solve_stack(
    games: Floats, rounded: bool, values: Floats, rows: Floats, columns: Floats
) -> None:
    """Fill the last three arrays, which come as zeros. A game that fails gets the value NaN."""
    count, height, width = games.shape
    padded = (width + _LANES - 1) // _LANES * _LANES
    tableau, spare = np.zeros((height + 1, padded)), np.zeros((2, padded))
    limits, variables = np.zeros(height + 1), np.zeros(width + height, np.int64)
    for game in range(count):
        values[game] = np.nan
        row, column, floor, ceiling = _security_levels(games, game, spare)
        if floor == ceiling:
            rows[game, row] = columns[game, column] = 1
        elif floor < ceiling:
            _set_up(games, game, floor, ceiling - floor, tableau, limits, variables)
            _optimise(tableau, limits, variables, spare)
            _read_strategies(tableau, limits, variables, game, rows, columns)
        else:
            continue
        values[game] = _checked_value(games, game, rounded, rows, columns, spare)


@_fast
def _security_levels(games: Floats, game: int, spare: Floats) -> tuple[int, int, float, float]:
    """The safest row and column, and what they guarantee; NaN if a payoff is out of range."""
    _, height, width = games.shape
    safest, floor, in_range = 0, -np.inf, True
    for j in range(width):
        spare[0, j] = -np.inf
    for i in range(height):
        least = np.inf
        for j in range(width):
            least = min(least, games[game, i, j])
        for j in range(width):
            spare[0, j] = max(spare[0, j], games[game, i, j])
            in_range &= abs(games[game, i, j]) <= LARGEST
        if least > floor:
            safest, floor = i, least
    column = 0
    for j in range(width):
        column = j if spare[0, j] < spare[0, column] else column
    return safest, column, floor if in_range else np.nan, spare[0, column]


@_fast
def _set_up(
    games: Floats,
    game: int,
    floor: float,
    unit: float,
    tableau: Floats,
    limits: Floats,
    variables: Array,
) -> None:
    """Maximise Σw subject to (A − shift)·w ≤ 1. `variables` lists the nonbasic ones first."""
    _, height, width = games.shape
    scale = 1 / unit
    for i in range(height):
        for j in range(width):
            tableau[i, j] = (games[game, i, j] - floor) * scale + 0.5
        for j in range(width, tableau.shape[1]):
            tableau[i, j] = 0
        limits[i] = 1
    for j in range(tableau.shape[1]):
        tableau[height, j] = -1.0 if j < width else 0.0
    for each in range(width + height):
        variables[each] = each


@_fast
def _optimise(tableau: Floats, limits: Floats, variables: Array, spare: Floats) -> None:
    """spare[0] holds the squared lengths of the edges, and spare[1] the pivot's row."""
    height, padded = len(tableau) - 1, tableau.shape[1]
    width = len(variables) - height
    for j in range(padded):
        spare[0, j] = 1
    for i in range(height):
        for j in range(padded):
            spare[0, j] += tableau[i, j] ** 2
    for _ in range(10 * len(variables)):
        entering, leaving, steepest, soonest = -1, -1, 0.0, 0.0
        for j in range(padded):
            spare[1, j] = tableau[height, j] ** 2 / spare[0, j] * (tableau[height, j] < -_ZERO)
        for j in range(width):
            if spare[1, j] > steepest:
                entering, steepest = j, spare[1, j]
        if entering < 0:
            return
        for i in range(height):
            urgency = (tableau[i, entering] - _NOISE) / max(limits[i], _ZERO)
            if urgency > soonest:
                leaving, soonest = i, urgency
        if leaving < 0:
            return
        _pivot(tableau, limits, spare, leaving, entering)
        basic = width + leaving
        variables[entering], variables[basic] = variables[basic], variables[entering]


@partial(_fast, inline="always")
def _pivot(tableau: Floats, limits: Floats, spare: Floats, leaving: int, entering: int) -> None:
    """One pass updates the tableau and measures its edges anew."""
    height, padded = len(tableau) - 1, tableau.shape[1]
    inverse = 1 / tableau[leaving, entering]
    step = max(limits[leaving], 0) * inverse
    for j in range(padded):
        spare[1, j] = tableau[leaving, j] * inverse + (inverse if j == entering else 0.0)
        spare[0, j] = 1
    for i in range(height + 1):
        factor = tableau[i, entering] - (i == leaving)
        limits[i] -= factor * step
        for j in range(padded):
            entry = tableau[i, j] - factor * spare[1, j]
            tableau[i, j] = entry
            spare[0, j] += entry * entry
    limits[leaving] = step


@_fast
def _read_strategies(
    tableau: Floats, limits: Floats, variables: Array, game: int, rows: Floats, columns: Floats
) -> None:
    height, width = rows.shape[1], columns.shape[1]
    row_sum = column_sum = 0.0
    for j in range(width):
        if variables[j] >= width and tableau[height, j] > _ZERO:
            rows[game, variables[j] - width] = tableau[height, j]
            row_sum += tableau[height, j]
    for i in range(height):
        if variables[width + i] < width and limits[i] > _ZERO:
            columns[game, variables[width + i]] = limits[i]
            column_sum += limits[i]
    for i in range(height):
        rows[game, i] /= row_sum
    for j in range(width):
        columns[game, j] /= column_sum


@partial(compiled, error_model="numpy", fastmath={"contract", "reassoc"})
def _checked_value(
    games: Floats, game: int, rounded: bool, rows: Floats, columns: Floats, spare: Floats
) -> float:
    """The test of `solution.check`, on the original payoffs, but forgiving no rounding."""
    _, height, width = games.shape
    top = left = 0
    for i in range(height):
        top = i if rows[game, i] > rows[game, top] else top
    for j in range(width):
        left = j if columns[game, j] > columns[game, left] else left
        spare[0, j] = 0
    centre = games[game, top, left]
    value = spread = 0.0
    low, high = np.inf, -np.inf
    for i in range(height):
        earned = size = 0.0
        weight = rows[game, i]
        for j in range(width):
            payoff = games[game, i, j] - centre
            earned += payoff * columns[game, j]
            size += abs(payoff) * columns[game, j]
            spare[0, j] += payoff * weight
        high, value, spread = max(high, earned), value + weight * earned, spread + weight * size
    for j in range(width):
        low = min(low, spare[0, j])
    hides_differences = rounded and EPSILON * abs(centre) >= 1e-3 * TOLERANCE * spread
    if hides_differences or not high - low <= TOLERANCE * spread:
        return np.nan
    value, dust = centre + value, 8 * EPSILON * (abs(centre) + spread)
    # Large payoffs that nearly cancel leave the value few right digits; `solve` refines those.
    error = high - low + dust
    if height * width <= CHEAPLY_REFINED_ENTRIES and error > TOLERANCE * abs(value):
        for i in range(height):
            for j in range(width):
                if 0 < TOLERANCE * abs(games[game, i, j]) < error:
                    return np.nan
    return 0.0 if abs(value) <= dust else value
