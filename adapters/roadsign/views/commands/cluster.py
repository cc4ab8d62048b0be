"""A Dask cluster as an executor whose failures are one line each."""

import logging
import threading
import time
from collections.abc import Callable, Iterator
from concurrent.futures import Executor, Future, InvalidStateError
from contextlib import ExitStack, contextmanager, suppress
from functools import partial
from importlib.metadata import PackageNotFoundError, version
from typing import Any

from gametoolkit import GameToolkitError
from gametoolkit.kit import import_extra

_PATIENCE = 5  # seconds to wait for a scheduler, or for a worker
_ANSWER_PATIENCE = 6  # times as long for an answer from the workers, which may be busy


@contextmanager
def cluster_at(address: str) -> Iterator[Executor]:
    """Connect to the scheduler at this address, and yield an executor for its workers."""
    distributed = import_extra("distributed", "dask")
    logger = logging.getLogger("distributed")
    with ExitStack() as stack:
        stack.callback(logger.setLevel, logger.level)
        logger.setLevel(logging.CRITICAL + 1)  # it logs whole tracebacks of what we report
        try:
            client = distributed.Client(address, timeout=_PATIENCE, set_as_default=False)
        except (OSError, ValueError) as error:
            raise GameToolkitError(
                f"cannot reach the Dask scheduler at {address}: {error}"
            ) from None
        stack.callback(_close, client)
        trouble = _trouble(client)
        if trouble:
            raise GameToolkitError(f"the Dask cluster at {address} {trouble}")
        yield stack.enter_context(_WatchedExecutor(client, address))


def _close(client: Any) -> None:
    with suppress(Exception):  # a cluster that is gone cannot be left politely
        client.close(timeout=1)


def _trouble(client: Any) -> str | None:
    """Return why the cluster cannot take our jobs, if it cannot."""
    try:
        deadline = time.monotonic() + _PATIENCE
        while not client.nthreads(callback_timeout=_PATIENCE):
            if time.monotonic() > deadline:
                return "has no workers"
            time.sleep(0.2)
        # The standard library's function, since a worker without the package cannot load ours.
        client.run(version, "gametoolkit", callback_timeout=_ANSWER_PATIENCE * _PATIENCE)
    except PackageNotFoundError:
        return "has a worker without gametoolkit: install it on every worker and the scheduler"
    except Exception as error:  # a lost connection comes as many types
        return f"closed ({type(error).__name__})"
    return None


class _WatchedExecutor(Executor):
    """Dask waits for ever on a cluster without workers, so a thread fails the jobs instead."""

    def __init__(self, client: Any, address: str) -> None:
        self._client = client
        self._address = address
        self._jobs = client.get_executor(pure=False)
        self._pending: set[Future[Any]] = set()
        self._finished = threading.Event()
        threading.Thread(target=self._watch, daemon=True).start()

    def submit(
        self, function: Callable[..., Any], /, *arguments: Any, **options: Any
    ) -> Future[Any]:
        try:
            remote = self._jobs.submit(function, *arguments, **options)
        except Exception as error:
            raise self._failure(f"closed ({type(error).__name__})") from None
        ours: Future[Any] = Future()
        self._pending.add(ours)
        ours.add_done_callback(self._pending.discard)
        remote.add_done_callback(partial(self._pass_on, ours))
        return ours

    def shutdown(self, wait: bool = True, *, cancel_futures: bool = False) -> None:
        self._finished.set()  # closing the client cancels what is left

    def _pass_on(self, ours: Future[Any], remote: Future[Any]) -> None:
        with suppress(InvalidStateError):  # cancelled or failed already
            if remote.cancelled():
                ours.set_exception(self._failure("closed before the work was done"))
                return
            error = remote.exception()
            if error is None:
                ours.set_result(remote.result())
            elif isinstance(error, GameToolkitError):
                ours.set_exception(error)
            else:
                ours.set_exception(self._failure(f"failed: {type(error).__name__}: {error}"))

    def _watch(self) -> None:
        while not self._finished.wait(_PATIENCE):
            trouble = _trouble(self._client)
            if trouble:
                for future in list(self._pending):
                    with suppress(InvalidStateError):
                        future.set_exception(self._failure(trouble))

    def _failure(self, what: str) -> GameToolkitError:
        return GameToolkitError(f"the Dask cluster at {self._address} {what}")
