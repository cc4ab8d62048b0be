"""Long work says how far it is; the command line shows that as a bar."""

import sys
import time
from collections.abc import Callable, Iterator
from contextlib import ExitStack, contextmanager
from contextvars import ContextVar
from typing import Any

_QUIET_SECONDS = 0.5

_listener: ContextVar[Callable[[float], None] | None] = ContextVar("listener", default=None)


def report_progress(share: float) -> None:
    """Announce how much of the current job is done, for the command line's progress bar.

    The bar appears on a terminal once a command has run for half a second. Anywhere else the call
    does nothing, and costs next to nothing. Call it from the command's own thread, since a call
    from another is not heard.

    Parameters
    ----------
    share : float
        The finished share of the job, from 0 to 1.
    """
    if listener := _listener.get():
        listener(share)


@contextmanager
def progress_bar() -> Iterator[None]:
    """Show the progress of the work inside on a terminal, once it has lasted half a second."""
    if not sys.stderr.isatty():
        yield
        return
    started = time.monotonic()
    bar: Any = None

    def advance(share: float) -> None:
        nonlocal bar
        if time.monotonic() - started <= _QUIET_SECONDS:
            return
        if bar is None:
            bar = cleanup.enter_context(_new_bar())
        bar.update(bar.task_ids[0], completed=share)

    with ExitStack() as cleanup:
        token = _listener.set(advance)
        cleanup.callback(_listener.reset, token)
        yield


def _new_bar() -> Any:
    from rich.console import Console
    from rich.progress import Progress

    bar = Progress(console=Console(stderr=True), transient=True, redirect_stdout=False)
    bar.add_task("Working", total=1)
    return bar
