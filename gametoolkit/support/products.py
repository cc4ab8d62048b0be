"""A matrix times a vector, without the threads of NumPy's BLAS."""

import numpy as np

from .checks import Floats

_UNTHREADED_ENTRIES = 9_000  # OpenBLAS starts no threads for fewer


def product(matrix: Floats, vector: Floats) -> Floats:
    """Return matrix @ vector.

    NumPy and SciPy each bring a BLAS, whose threads spin for a while after a call. If a solver
    uses SciPy's, one large product in NumPy's can hold it up for thirty milliseconds.
    """
    if matrix.size < _UNTHREADED_ENTRIES:
        return np.asarray(matrix @ vector)
    return np.asarray(np.einsum("ij,j->i", matrix, vector))
