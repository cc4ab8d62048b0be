"""A matrix times a vector, without the threads of NumPy's BLAS."""

import numpy as np

from .checks import Floats

_UNTHREADED_ENTRIES = 9_000  # OpenBLAS starts no threads for fewer
ORDERED_ENTRIES = 40_000  # up to so many, `weighted_sum` adds in order


def product(matrix: Floats, vector: Floats) -> Floats:
    """Return matrix @ vector.

    NumPy and SciPy each bring a BLAS, whose threads spin for a while after a call. If a solver
    uses SciPy's, one large product in NumPy's can hold it up for thirty milliseconds.
    """
    if matrix.size < _UNTHREADED_ENTRIES:
        return np.asarray(matrix @ vector)
    return np.asarray(np.einsum("ij,j->i", matrix, vector))


def weighted_sum(weights: Floats, rows: Floats) -> Floats:
    """Return weights @ rows. Few rows are added in order, to round as a compiled loop does."""
    if rows.size > ORDERED_ENTRIES and rows.ndim == 2:
        return product(rows.T, weights)
    return np.asarray((rows.T * weights).cumsum(axis=-1)[..., -1])
