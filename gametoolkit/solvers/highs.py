"""SciPy's HiGHS: the native solver's second opinion, and what nashpy runs on."""

import numpy as np

from ..errors import SolverError
from ..kit.checks import Floats
from ..rounding import typical_size

LONG_FOR_HIGHS = 40_000  # payoffs from which it can ignore Ctrl-C for a second


def standardised(payoffs: Floats) -> Floats:
    """The same game with its value near 0 and payoffs near 1, as HiGHS's tolerances expect."""
    floor, ceiling = payoffs.min(axis=1).max(), payoffs.max(axis=0).min()
    centred = payoffs - np.clip(np.median(payoffs), floor, ceiling)
    unit = min(ceiling - floor or np.inf, typical_size(centred) or 1)
    with np.errstate(over="ignore"):
        return np.asarray(centred / unit)


def solve_with_highs(payoffs: Floats) -> tuple[Floats, Floats]:
    """Minimise v subject to A·y ≤ v and Σy = 1. The dual solution is the rows' strategy."""
    from scipy.optimize import linprog

    height, width = payoffs.shape
    result = linprog(
        np.append(np.zeros(width), 1),
        A_ub=np.column_stack([standardised(payoffs).clip(-1e300, 1e300), -np.ones(height)]),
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
