"""Proof scripts: the time to write and to check one, beside the certified model in floats."""

import re
import subprocess
import sys
import tempfile
from pathlib import Path

from timing import best_of, describe_machine, heading, row

from gametoolkit_adapters.roadsign import RoadSignGame, gap, solve
from gametoolkit_adapters.roadsign.studies.paper import NOISES

PAPERS_CODES = ["rs:7,5,8", "rs:7,3,8", "rs:11,5,16", "rs:11,3,16", "rs:15,5,16", "rs:15,3,16"]
LONG_CODES = ["qr:40-L:1", "rs:255,223,256", "rs:255,127,256", "rs:1023,1001,1024"]


def measure(game):
    """Return the seconds in floats, to write and to check, the relative width, and the verdict."""
    in_floats, certified = best_of(1, solve, game, may_enumerate=False)
    with tempfile.TemporaryDirectory() as folder:
        path = Path(folder, "proof.py")
        writing, _ = best_of(1, gap(game).write_proof, path)
        command = [sys.executable, "-I", "-S", path]
        checking, printed = best_of(1, subprocess.check_output, command, text=True)
    lower, upper = map(float, re.search(r"exact value is from (\S+) to (\S+)\.", printed).groups())
    assert max(lower, certified.lower) <= min(upper, certified.upper)
    verdict = re.search(r"is (above|below) the exact", printed)
    return in_floats, writing, checking, (upper - lower) / upper, verdict[1] if verdict else "open"


describe_machine()
heading("code", "certified (s)", "write (s)", "check (s)", "relative width", "verdict")
for code in PAPERS_CODES:
    *figures, verdicts = zip(*(measure(RoadSignGame(code, p)) for p in NOISES), strict=True)
    row(code, *map(max, figures), ", ".join(sorted(set(verdicts))))
for code in LONG_CODES:
    row(code, *measure(RoadSignGame(code, 0.01, (100, 100, 200, 2))))
