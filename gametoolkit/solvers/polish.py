"""Iterative refinement: remove the rounding errors that a long run of pivots has gathered."""

import numpy as np
from scipy.linalg.lapack import dgetrf, dgetrs

from ..support.checks import Floats
from .simplex import Program, Vertex


def polished(program: Program, vertex: Vertex) -> Vertex:
    """The same vertex, recomputed from the program's own numbers."""
    rows, columns = vertex.tight_rows, vertex.basic_columns
    if not rows:
        return vertex
    primal = _corrected(program.matrix[rows], program.limits[rows], vertex.primal, columns)
    dual = _corrected(program.matrix.T[columns], program.gains[columns], vertex.dual, rows)
    return vertex._replace(primal=primal, dual=dual)


def _corrected(equations: Floats, targets: Floats, start: Floats, free: list[int]) -> Floats:
    """Move the `free` entries of `start` to fit the equations; give up if a sign would change."""
    # In units of each unknown and of each equation's terms, every error counts as a relative one.
    largest = 1 / np.abs(equations[:, free]).max(axis=0)
    units = np.where(start[free] > 0, start[free], largest)
    square = equations[:, free] * units
    sizes = np.abs(square).max(axis=1)
    factors, order, _ = dgetrf(square / sizes[:, None])
    found = start.copy()
    for _ in range(2):
        residuals = (targets - equations.astype(np.longdouble) @ found).astype(float)
        found[free] += units * dgetrs(factors, order, residuals / sizes)[0]
    return np.maximum(found, 0) if (found[free] >= -1e-12 * largest).all() else start
