"""Where long work runs, how long it may take, and who hears of its progress."""

import itertools
import os
from collections.abc import Callable, Iterable, Iterator, Sequence
from concurrent.futures import FIRST_COMPLETED, Executor, Future, ThreadPoolExecutor, wait
from contextlib import ExitStack
from dataclasses import dataclass
from functools import partial
from typing import TypeVar

from gametoolkit import kit  # lazily, so that --help can read the default without NumPy

Job = TypeVar("Job")
Answer = TypeVar("Answer")

_IN_FLIGHT = 512  # enough to feed a cluster, few enough to cancel at once


@dataclass(frozen=True)
class Compute:
    """`executor` runs shards and sweeps (default: a thread per core).

    An enumeration estimated to take over `max_seconds` on two cores is refused.
    `progress` is called with the finished share of the current job, from 0 to 1.
    """

    executor: Executor | None = None
    max_seconds: float = 120.0
    progress: Callable[[float], None] | None = None

    def __post_init__(self) -> None:
        kit.real("max_seconds", self.max_seconds, 0, float("inf"))

    def announce(self, share: float) -> None:
        if self.progress:
            self.progress(share)


def cores() -> int:
    return len(os.sched_getaffinity(0)) if hasattr(os, "sched_getaffinity") else os.cpu_count() or 1


def run_all(
    function: Callable[[Job], Answer], jobs: Iterable[Job], executor: Executor | None
) -> Iterator[tuple[Job, Answer]]:
    """Yield each job with its result as it finishes. Any exit cancels what has not started."""
    waiting = iter(jobs)
    running: dict[Future[Answer], Job] = {}
    with ExitStack() as stack:
        pool = executor or stack.enter_context(ThreadPoolExecutor(cores()))
        window = _IN_FLIGHT if executor else 2 * cores()
        try:
            while True:
                for job in itertools.islice(waiting, window - len(running)):
                    running[pool.submit(function, job)] = job
                if not running:
                    return
                # The timeout lets Ctrl-C through on Windows.
                for future in wait(running, timeout=0.5, return_when=FIRST_COMPLETED).done:
                    yield running.pop(future), future.result()
        finally:
            for future in running:
                future.cancel()


def map_in_order(
    function: Callable[[Job], Answer], jobs: Sequence[Job], compute: Compute
) -> list[Answer]:
    """On the executor if there is one, else in this thread; with progress."""
    numbered, call = list(enumerate(jobs)), partial(_call_numbered, function)
    if compute.executor:
        finished = run_all(call, numbered, compute.executor)
    else:
        finished = ((job, call(job)) for job in numbered)
    found = {}
    for (index, _), answer in finished:
        found[index] = answer
        compute.announce(len(found) / len(jobs))
    return [found[index] for index in range(len(jobs))]


def _call_numbered(function: Callable[[Job], Answer], numbered: tuple[int, Job]) -> Answer:
    return function(numbered[1])
