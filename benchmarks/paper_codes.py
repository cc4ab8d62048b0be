"""The exact game on the paper's six codes, by enumeration beside certified bounds. Unix only.

It takes about six minutes. The first argument may be a folder in which to keep the tables.
"""

import math
import resource
import sys
import tempfile
from pathlib import Path

from timing import best_of, describe_machine, heading, row

from gametoolkit_adapters import load_code
from gametoolkit_adapters.codes import Compute, class_table, save_classes
from gametoolkit_adapters.codes.classes.agreement import estimate_seconds
from gametoolkit_adapters.roadsign import RoadSignGame, check_assumptions, solve

CODES = ["rs:7,5,8", "rs:7,3,8", "rs:11,5,16", "rs:11,3,16", "rs:15,5,16", "rs:15,3,16"]
NOISES = [0.01, 0.05, 0.1, 0.2]
# From another program: the classes by their distance from the code, those that break contiguity,
# and the values in two settings.
SETTINGS = [(0.05, (100, 100, 200, 2)), (0.5, (100, 100, 50, 1))]
KNOWN = {
    "rs:15,5,16": (
        [1, 1, 3, 52, 385, 1584, 3760, 4344, 1422, 10, 1],
        2969,
        [178.4319523, 99.6902318],
    ),
    "rs:15,3,16": (
        [1, 1, 2, 12, 67, 230, 652, 1523, 2560, 2121, 639, 51, 1],
        3609,
        [174.4418077, 105.3678579],
    ),
}


def require_known_figures(code, broken):
    counts, known_broken, values = KNOWN[code.name]
    nearest = class_table(code).nearest.tolist()
    assert [nearest.count(distance) for distance in range(len(counts))] == counts
    assert (len(nearest), broken) == (sum(counts), known_broken)
    for setting, value in zip(SETTINGS, values, strict=True):
        assert math.isclose(solve(RoadSignGame(code, *setting), "exact").value, value, rel_tol=1e-8)


def enumerate_all(folder):
    """Return the codes as their files give them back, which checks moments and representatives."""
    class_table(load_code("rs:9,3,8"), engine="agreement")  # warm-up: load the compiled loops
    heading("code", "classes", "not contiguous", "estimate (s)", "search (s)", "load (s)", "MB")
    codes = []
    for spec in CODES:
        code, path = load_code(spec), folder / f"{spec.replace(':', '_')}.json"
        searching, table = best_of(1, class_table, code, Compute(max_seconds=math.inf))
        save_classes(code, path)
        loading, loaded = best_of(1, load_code, path)
        broken = len(check_assumptions(loaded).missing)
        if spec in KNOWN:
            require_known_figures(loaded, broken)
        peak = resource.getrusage(resource.RUSAGE_SELF).ru_maxrss // 1024
        row(spec, len(table), broken, estimate_seconds(code), searching, loading, peak)
        codes.append(loaded)
    return codes


def solve_all(codes):
    heading("code", "noise", "enumerated", "certified from", "certified to")
    for code in codes:
        for noise in NOISES:
            game = RoadSignGame(code, noise)
            value = solve(game, "exact").value
            bounds = solve(game, "certified", may_enumerate=False)
            assert bounds.lower <= value <= bounds.upper
            lower = math.floor(bounds.lower * 1e8) / 1e8
            upper = math.ceil(bounds.upper * 1e8) / 1e8
            row(f"`{code.name}`", noise, *(f"{each:.8f}" for each in (value, lower, upper)))


describe_machine()
with tempfile.TemporaryDirectory() as scratch:
    solve_all(enumerate_all(Path(sys.argv[1] if len(sys.argv) > 1 else scratch)))
