"""Hot loops in machine code."""

from collections.abc import Callable
from typing import Any, TypeVar, cast

import numba

Function = TypeVar("Function", bound=Callable[..., Any])


def compiled(function: Function, **options: Any) -> Function:
    """Compile with numba on the first call, and cache. It releases the GIL, so threads scale."""
    try:
        return cast(Function, numba.njit(cache=True, nogil=True, **options)(function))
    except RuntimeError:  # nowhere to keep the cache, as in a read-only install with no home
        return cast(Function, numba.njit(nogil=True, **options)(function))
