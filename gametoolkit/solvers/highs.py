"""SciPy's HiGHS: the native solver's second opinion, and what nashpy runs on."""

from typing import Any

import numpy as np

from ..errors import SolverError
from ..rounding import typical_size
from ..support.checks import LARGEST, Floats

LONG_FOR_HIGHS = 40_000  # payoffs from which it can ignore Ctrl-C for a second


def is_nearly_constant(payoffs: Floats) -> bool:
    """Whether a large game has only a few payoffs a line that differ from the usual one."""
    if payoffs.size <= LONG_FOR_HIGHS:
        return False
    few = max(4 * max(payoffs.shape), payoffs.size / 80)
    return bool(np.count_nonzero(payoffs != _usual(payoffs)) <= few)


def _usual(payoffs: Floats) -> float:
    return float(np.median(payoffs.flat[:: 1 + payoffs.size // 10_000]))


def standardised(payoffs: Floats) -> Floats:
    """The same game with its value near 0 and payoffs near 1, as HiGHS's tolerances expect."""
    floor, ceiling = payoffs.min(axis=1).max(), payoffs.max(axis=0).min()
    centred = payoffs - np.clip(_usual(payoffs), floor, ceiling)
    with np.errstate(over="ignore"):
        centred /= min(ceiling - floor or np.inf, typical_size(centred) or 1)
    return np.asarray(centred.clip(-LARGEST, LARGEST, out=centred))


def solve_with_highs(payoffs: Floats) -> tuple[Floats, Floats]:
    """Minimise v subject to A·y ≤ v and Σy = 1. The dual solution is the rows' strategy."""
    from scipy.optimize import linprog
    from scipy.sparse import coo_array, hstack

    height, width = payoffs.shape
    matrix: Any = hstack([coo_array(standardised(payoffs)), coo_array(-np.ones((height, 1)))])
    result = linprog(
        np.append(np.zeros(width), 1),
        A_ub=matrix,
        b_ub=np.zeros(height),
        A_eq=np.append(np.ones(width), 0)[None],
        b_eq=[1],
        bounds=[(0, None)] * width + [(None, None)],
        options={"primal_feasibility_tolerance": 1e-10, "dual_feasibility_tolerance": 1e-10},
    )
    if result.status != 0 or result.x is None:
        raise SolverError(f"HiGHS failed: {result.message}")
    rows, columns = np.maximum(-result.ineqlin.marginals, 0), np.maximum(result.x[:-1], 0)
    return rows / rows.sum(), columns / columns.sum()
