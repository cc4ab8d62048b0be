"""Where long work runs, how long it may take, and who hears of its progress."""

import itertools
import os
from collections.abc import Callable, Generator, Iterable, Iterator, Sequence
from concurrent.futures import FIRST_COMPLETED, Executor, Future, ThreadPoolExecutor, wait
from contextlib import ExitStack, closing
from dataclasses import dataclass
from functools import partial
from typing import TypeVar

from gametoolkit import InputError, kit  # kit loads lazily, so the default limit needs no NumPy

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
) -> Generator[tuple[Job, Answer], None, None]:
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
    """Return the answer to each job, in the order of the jobs, and announce the progress.

    The jobs run on the executor if there is one, and otherwise in this thread.
    """
    answers: dict[int, Answer] = {}
    for index, answer in _numbered_answers(function, jobs, compute.executor):
        answers[index] = answer
        compute.announce(len(answers) / len(jobs))
    return [answers[index] for index in range(len(jobs))]


def _numbered_answers(
    function: Callable[[Job], Answer], jobs: Sequence[Job], executor: Executor | None
) -> Iterator[tuple[int, Answer]]:
    """Yield the index of each job with its answer, as they finish."""
    if executor is None:
        yield from enumerate(map(function, jobs))
        return
    with closing(run_all(partial(_attempt, function), enumerate(jobs), executor)) as finished:
        for (index, job), answer in finished:
            if isinstance(answer, _Refusal):
                # A worker does not know whether its caller reads parameters or flags.
                # Run here, the job raises its error in the caller's words.
                yield index, function(job)
            else:
                yield index, answer


class _Refusal:
    """Comes back from a worker in place of an InputError."""


def _attempt(function: Callable[[Job], Answer], numbered: tuple[int, Job]) -> Answer | _Refusal:
    _, job = numbered
    try:
        return function(job)
    except InputError:
        return _Refusal()
