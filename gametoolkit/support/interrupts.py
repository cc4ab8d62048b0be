"""Ctrl-C for compiled libraries that ignore it: they run in a process that can be killed."""

import os
import pickle
import sys
import warnings
from collections.abc import Callable
from concurrent.futures import Future, wait
from subprocess import DEVNULL, PIPE, Popen
from typing import Any, NamedTuple, TypeVar, cast

from ..errors import SolverError
from .progress import report_progress
from .threads import in_background

Answer = TypeVar("Answer")

_CHILD = (
    "import pickle, sys; sys.path[:] = pickle.load(sys.stdin.buffer); "
    f"from {__name__} import _serve; _serve()"
)
# The child may be too busy to notice our end. A second one only waits for our pipe to close.
_WATCHDOG = "import os, sys; sys.stdin.read(); os.kill(int(sys.argv[1]), 9)"
_ANSWER_FOLLOWS = b"\0the answer follows\0"  # whatever was printed while Python started
_SECONDS_BETWEEN_REPORTS = 0.1
_HALFWAY_SECONDS = 10  # how long the job needs is not known, so the bar only creeps towards its end


class _Outcome(NamedTuple):
    """What the child sends back."""

    answer: Any
    error: Exception | None
    warned: list[tuple[str, type[Warning], str, int]]  # the arguments of `warn_explicit`


def interruptibly(function: Callable[..., Answer], *arguments: object, long: bool = True) -> Answer:
    """Call a function so that Ctrl-C stops it, even inside a compiled library.

    The call runs in a child process, which takes about a second to start and ends with this one.
    What the function prints there is not shown, and what it changes there is lost.

    Parameters
    ----------
    function : callable
        What to call. It must stand at the top level of a module that the child can import, so a
        lambda or a function of the running script or notebook will not do.
    *arguments : object
        Its positional arguments. They and the answer must be picklable.
    long : bool, default True
        Whether the call may last. With False it is an ordinary call in this process, which spares a
        small job the wait.

    Returns
    -------
    object
        The function's answer. Its errors and warnings are raised here.

    Raises
    ------
    SolverError
        If the child process dies.
    """
    if not long or not sys.executable:
        return function(*arguments)
    outcome = _run_in_child(pickle.dumps(sys.path) + pickle.dumps((function, arguments)))
    for warning in outcome.warned:
        warnings.warn_explicit(*warning)
    if outcome.error:
        raise outcome.error
    return cast(Answer, outcome.answer)


def _run_in_child(job: bytes) -> _Outcome:
    with (
        Popen([sys.executable, "-P", "-c", _CHILD], stdin=PIPE, stdout=PIPE, stderr=PIPE) as child,
        Popen(
            [sys.executable, "-I", "-S", "-c", _WATCHDOG, str(child.pid)],
            stdin=PIPE,
            stderr=DEVNULL,
        ) as watchdog,
    ):
        try:
            output, complaint = _awaited(in_background(child.communicate, job))
        finally:
            child.kill()
            watchdog.kill()
    _, _, pickled = output.partition(_ANSWER_FOLLOWS)
    if not pickled:
        last_words = complaint.decode(errors="replace").strip().split("\n")[-1]
        raise SolverError(f"the solver's process ended with status {child.returncode} {last_words}")
    return cast(_Outcome, pickle.loads(pickled))


def _awaited(future: Future[Answer]) -> Answer:
    """Wait for an answer, and report progress meanwhile."""
    seconds = 0.0
    while not wait([future], timeout=_SECONDS_BETWEEN_REPORTS).done:
        seconds += _SECONDS_BETWEEN_REPORTS
        report_progress(seconds / (seconds + _HALFWAY_SECONDS))
    return future.result()


def _serve() -> None:
    """Do the child's part: read the job, run it, and write its outcome."""
    # The answer gets the real output to itself, whatever a library prints.
    with os.fdopen(os.dup(1), "wb") as output, warnings.catch_warnings(record=True) as caught:
        os.dup2(2, 1)
        warnings.simplefilter("default")
        answer = None
        failure = None
        try:
            function, arguments = pickle.load(sys.stdin.buffer)
            answer = function(*arguments)
        except Exception as error:
            failure = error
        warned = [
            (str(warning.message), warning.category, warning.filename, warning.lineno)
            for warning in caught
        ]
        output.write(_ANSWER_FOLLOWS + pickle.dumps(_Outcome(answer, failure, warned)))
