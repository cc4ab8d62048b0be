"""The native solver beside nashpy, QuantEcon and pygambit. Needs the extras gambit, benchmark."""

import math

import nashpy
import numpy as np
import pygambit
from quantecon.optimize import minmax
from timing import best_of, describe_machine, heading, row

from gametoolkit import MatrixGame, solve
from gametoolkit_adapters.roadsign import Relaxation, RoadSignGame

describe_machine()
generator = np.random.default_rng(0)
solve(np.eye(2), exact=True)
minmax(np.eye(2))  # compiles

heading("dense game", "native (s)", "nashpy (s)", "times faster", "QuantEcon (s)")
for size in (500, 1000):
    payoffs = generator.random((size, size))
    ours, solution = best_of(3, solve, payoffs)
    theirs, (rows, columns) = best_of(3, nashpy.Game(payoffs).linear_program)
    tableau, (value, *_) = best_of(3, minmax, payoffs)
    assert math.isclose(rows @ payoffs @ columns, solution.value, rel_tol=1e-6)
    assert math.isclose(value, solution.value, rel_tol=1e-6)
    row(f"{size} × {size}", ours, theirs, round(theirs / ours), tableau)

heading("exact game", "native (s)", "pygambit (s)", "times faster")
for name, payoffs in {
    "60 × 60, integers in ±100": generator.integers(-100, 101, (60, 60)),
    "Ξ of [15,3,13]_16 at noise 0.05, 81 × 128": (
        Relaxation(RoadSignGame("rs:15,3,16", 0.05)).matrix_game().payoffs
    ),
}.items():
    # Our time includes conversion and the check; pygambit's is lp_solve alone.
    ours, solution = best_of(3, solve, payoffs, exact=True)
    theirs, _ = best_of(2, pygambit.nash.lp_solve, MatrixGame(payoffs).to_gambit(), rational=True)
    assert solve(payoffs, "gambit", exact=True).value == solution.value
    row(name, ours, theirs, round(theirs / ours))
