"""Hot loops in machine code."""

from collections.abc import Callable
from contextlib import suppress
from typing import Any, TypeVar, cast

import numba
from numba.core.caching import FunctionCache

Function = TypeVar("Function", bound=Callable[..., Any])


class _OptionalCache(FunctionCache):
    """numba's cache on disk, which here may be damaged or unwritable: that only costs time."""

    def load_overload(self, sig: Any, target_context: Any) -> Any:
        with suppress(Exception):
            return super().load_overload(sig, target_context)  # type: ignore[no-untyped-call]
        with suppress(OSError):
            self.flush()  # type: ignore[no-untyped-call]  # so that the new code can be saved
        return None

    def save_overload(self, sig: Any, data: Any) -> None:
        with suppress(Exception):
            super().save_overload(sig, data)  # type: ignore[no-untyped-call]


def compiled(function: Function, **options: object) -> Function:
    """Compile a function to machine code with numba, when it is first called.

    Use it as a decorator on a hot loop. The machine code is kept on disk for later runs, if it can
    be written there. It releases the GIL, so `in_threads` can run it on several cores. It ignores
    Ctrl-C until it returns.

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
    dispatcher: Any = numba.njit(nogil=True, **further)(function)
    with suppress(RuntimeError):  # nowhere to keep it, as in a read-only install with no home
        cache = _OptionalCache(function)  # type: ignore[no-untyped-call]
        dispatcher._cache = cache  # noqa: SLF001  (numba has no public hook)
    return cast(Function, dispatcher)
