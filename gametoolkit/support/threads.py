"""Work in other threads.

Python's `ThreadPoolExecutor` takes no work once the main thread has ended, and cannot even be
imported then. A server's or a simulation's thread may live longer, so these are plain threads.
"""

import threading
from collections.abc import Callable, Generator, Iterable
from concurrent.futures import Future
from contextlib import suppress
from queue import Empty, SimpleQueue
from typing import Any, TypeVar

Item = TypeVar("Item")
Answer = TypeVar("Answer")


def in_background(function: Callable[..., Answer], *arguments: Any) -> Future[Answer]:
    """Start `function(*arguments)` in a thread, and return the future of its answer."""
    future: Future[Answer] = Future()
    try:
        threading.Thread(target=_fulfil, args=(future, function, *arguments)).start()
    except RuntimeError:  # the system has no thread to give
        _fulfil(future, function, *arguments)
    return future


def in_threads(
    function: Callable[[Item], Answer], items: Iterable[Item], workers: int
) -> Generator[Answer, None, None]:
    """Apply a function to each item, in several threads at a time.

    The work starts when the first answer is asked for.

    Parameters
    ----------
    function : callable
        It takes one item. It gains from threads only if it releases the GIL, as `compiled`
        functions do.
    items : iterable
        The items. All are listed before the work starts, so there must be an end to them.
    workers : int
        The most threads to use. A single worker, or a single item, takes the caller's thread.

    Yields
    ------
    object
        The answers in the order of the items. An error of the function is raised in its place.
        After an error, a Ctrl-C or closing the iterator, no further item is started.

    Examples
    --------
    >>> list(in_threads(abs, [-1, 2, -3], workers=2))
    [1, 2, 3]
    """
    items = list(items)
    workers = min(workers, len(items))
    if workers <= 1:
        yield from map(function, items)
        return

    futures: list[Future[Answer]] = [Future() for _ in items]
    waiting: SimpleQueue[int] = SimpleQueue()
    for index in range(len(items)):
        waiting.put(index)

    def work() -> None:
        with suppress(Empty):
            while True:
                index = waiting.get_nowait()
                _fulfil(futures[index], function, items[index])

    running = []
    try:
        for _ in range(workers):
            running.append(in_background(work))
        for future in futures:
            yield future.result()
    finally:
        for future in futures:
            future.cancel()
        for worker in running:
            worker.result()


def _fulfil(future: Future[Answer], function: Callable[..., Answer], *arguments: Any) -> None:
    if not future.set_running_or_notify_cancel():
        return
    try:
        future.set_result(function(*arguments))
    except BaseException as error:  # whoever waits for the future raises it again
        future.set_exception(error)
