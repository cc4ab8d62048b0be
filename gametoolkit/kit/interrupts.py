"""Ctrl-C for compiled libraries that ignore it: they run in a process that can be killed."""

import os
import pickle
import subprocess
import sys
from collections.abc import Callable
from concurrent.futures import ThreadPoolExecutor, wait
from typing import Any, TypeVar, cast

from ..errors import SolverError
from .progress import report_progress

Answer = TypeVar("Answer")

_CHILD = (
    "import pickle, sys; sys.path[:] = pickle.load(sys.stdin.buffer); "
    f"from {__name__} import _serve; _serve()"
)


def interruptibly(function: Callable[..., Answer], *arguments: Any, long: bool = True) -> Answer:
    """`function(*arguments)`, in a child process if it may be `long`. Starting one takes a second.

    The function, its arguments and its answer must be picklable.
    """
    if not long or not sys.executable:
        return function(*arguments)
    job = pickle.dumps(sys.path) + pickle.dumps((function, arguments))
    pipe = subprocess.PIPE
    with (
        ThreadPoolExecutor(1) as listener,
        subprocess.Popen(
            [sys.executable, "-P", "-c", _CHILD], stdin=pipe, stdout=pipe, stderr=pipe
        ) as child,
    ):
        try:
            finished, waits = listener.submit(child.communicate, job), 0
            while not wait([finished], timeout=0.1).done:
                waits += 1
                report_progress(waits / (waits + 100))  # how long it needs is not known
        finally:
            child.kill()
    output, complaint = finished.result()
    if not output:
        last_words = complaint.decode(errors="replace").strip().rpartition("\n")[2]
        raise SolverError(f"the solver's process ended with status {child.returncode} {last_words}")
    answer, error = pickle.loads(output)
    if error:
        raise error
    return cast(Answer, answer)


def _serve() -> None:
    # The answer gets the real output to itself, whatever a library prints.
    with os.fdopen(os.dup(1), "wb") as output:
        os.dup2(2, 1)
        outcome: tuple[Any, Exception | None]
        try:
            function, arguments = pickle.load(sys.stdin.buffer)
            outcome = function(*arguments), None
        except Exception as error:
            outcome = None, error
        pickle.dump(outcome, output)
