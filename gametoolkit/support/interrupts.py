"""Ctrl-C for compiled libraries that ignore it: they run in a process that can be killed."""

import os
import pickle
import sys
import warnings
from collections.abc import Callable
from concurrent.futures import ThreadPoolExecutor, wait
from subprocess import DEVNULL, PIPE, Popen
from typing import Any, TypeVar, cast

from ..errors import SolverError
from .progress import report_progress

Answer = TypeVar("Answer")

_CHILD = (
    "import pickle, sys; sys.path[:] = pickle.load(sys.stdin.buffer); "
    f"from {__name__} import _serve; _serve()"
)
# The child may be too busy to notice our end. A second one only waits for our pipe to close.
_WATCHDOG = "import os, sys; sys.stdin.read(); os.kill(int(sys.argv[1]), 9)"
_ANSWER_FOLLOWS = b"\0the answer follows\0"  # whatever was printed while Python started


def interruptibly(function: Callable[..., Answer], *arguments: Any, long: bool = True) -> Answer:
    """`function(*arguments)`, in a child process if it may be `long`. Starting one takes a second.

    The function, its arguments and its answer must be picklable. The child's warnings are raised
    here, and it ends with this process.
    """
    if not long or not sys.executable:
        return function(*arguments)
    job = pickle.dumps(sys.path) + pickle.dumps((function, arguments))
    with (
        ThreadPoolExecutor(1) as listener,
        Popen([sys.executable, "-P", "-c", _CHILD], stdin=PIPE, stdout=PIPE, stderr=PIPE) as child,
        Popen(
            [sys.executable, "-I", "-S", "-c", _WATCHDOG, str(child.pid)],
            stdin=PIPE,
            stderr=DEVNULL,
        ) as watchdog,
    ):
        try:
            finished, waits = listener.submit(child.communicate, job), 0
            while not wait([finished], timeout=0.1).done:
                waits += 1
                report_progress(waits / (waits + 100))  # how long it needs is not known
        finally:
            child.kill()
            watchdog.kill()
    output, complaint = finished.result()
    if not (outcome := output.partition(_ANSWER_FOLLOWS)[2]):
        last_words = complaint.decode(errors="replace").strip().rpartition("\n")[2]
        raise SolverError(f"the solver's process ended with status {child.returncode} {last_words}")
    answer, error, warned = pickle.loads(outcome)
    for warning in warned:
        warnings.warn_explicit(*warning)
    if error:
        raise error
    return cast(Answer, answer)


def _serve() -> None:
    # The answer gets the real output to itself, whatever a library prints.
    with os.fdopen(os.dup(1), "wb") as output, warnings.catch_warnings(record=True) as caught:
        os.dup2(2, 1)
        warnings.simplefilter("default")
        answer, failure = None, None
        try:
            function, arguments = pickle.load(sys.stdin.buffer)
            answer = function(*arguments)
        except Exception as error:
            failure = error
        warned = [(str(each.message), each.category, each.filename, each.lineno) for each in caught]
        output.write(_ANSWER_FOLLOWS + pickle.dumps((answer, failure, warned)))
