"""Hot loops in machine code."""

from collections.abc import Callable
from typing import Any, TypeVar, cast

import numba

Function = TypeVar("Function", bound=Callable[..., Any])


def compiled(function: Function, **options: object) -> Function:
    """Compile a function to machine code with numba, when it is first called.

    Use it as a decorator on a hot loop. The machine code is kept on disk for later runs, if there
    is a folder in which to keep it. It releases the GIL, so `in_threads` can run it on several
    cores. It ignores Ctrl-C until it returns.

    Parameters
    ----------
    function : callable
        A function that numba can compile in its nopython mode.
    **options : object
        Further keywords of `numba.njit`, such as `fastmath` or `error_model`, but not `cache` or
        `nogil`. In a decorator, pass them with `functools.partial`.

    Returns
    -------
    callable
        The compiled function, which takes the same arguments.
    """
    further: dict[str, Any] = options  # numba knows more of them than its type hints list
    try:
        return cast(Function, numba.njit(cache=True, nogil=True, **further)(function))
    except RuntimeError:  # nowhere to keep the cache, as in a read-only install with no home
        return cast(Function, numba.njit(nogil=True, **further)(function))
