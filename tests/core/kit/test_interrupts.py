import os
import signal
import subprocess
import sys

import numpy as np
import pytest

from gametoolkit import InputError, SolverError
from gametoolkit.kit import interruptibly, whole


def test_answers_and_errors_come_back():
    assert interruptibly(os.getpid) != os.getpid() == interruptibly(os.getpid, long=False)
    assert interruptibly(print, "noise") is None
    with pytest.raises(InputError, match="guards must be a whole number"):
        interruptibly(whole, "guards", -1, 0)
    with pytest.raises(SolverError, match="status 7"):
        interruptibly(os._exit, 7)


# Announces when the solver is at work, then runs a command that would take many minutes.
SCRIPT = """
import signal, sys
from gametoolkit.cli import main
from gametoolkit.kit import progress
signal.signal(signal.SIGINT, signal.default_int_handler)
progress._listener.set(lambda _: print(flush=True))
sys.exit(main(sys.argv[1:]))
"""


@pytest.mark.skipif(sys.platform == "win32", reason="needs POSIX signals")
def test_ctrl_c_stops_pygambit(tmp_path, generator):
    pytest.importorskip("pygambit")
    np.savetxt(path := tmp_path / "game.csv", generator.random((200, 200)), delimiter=",")
    command = [sys.executable, "-c", SCRIPT, "solve", path, "--solver", "gambit"]
    with subprocess.Popen(command, stdout=subprocess.PIPE) as child:
        try:
            child.stdout.readline()
            child.send_signal(signal.SIGINT)
            assert child.wait(timeout=30) == 130
        finally:
            child.kill()
