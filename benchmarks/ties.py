"""Textbook games with many ties, beside HiGHS on the plain LP."""

import sys
from pathlib import Path

import numpy as np
from scipy.optimize import linprog
from timing import best_of, describe_machine, heading, row

from gametoolkit import solve

sys.path.append(str(Path(__file__).parents[1] / "tests"))
from textbook import FAMILIES, noisy_copies


def with_highs(payoffs):
    height, width = payoffs.shape
    return linprog(
        np.append(np.zeros(width), 1),
        A_ub=np.column_stack([payoffs, -np.ones(height)]),
        b_ub=np.zeros(height),
        A_eq=[np.append(np.ones(width), 0)],
        b_eq=[1],
        bounds=[(0, None)] * width + [(None, None)],
    ).fun


describe_machine()
heading("game", "actions", "native (s)", "HiGHS (s)", "scaled and shifted: native", "HiGHS")
for name, (build, _, sizes) in FAMILIES.items():
    payoffs, times = build(*sizes), []
    for each in (payoffs, 0.1 * payoffs + 7.3):
        (ours, found), (theirs, value) = best_of(2, solve, each), best_of(2, with_highs, each)
        assert abs(found.value - value) < 1e-6
        times += [ours, theirs]
    row(name, "{} × {}".format(*payoffs.shape), *times)

heading("noisy copies, 600 × 600", "native, slowest of 4 (s)", "HiGHS")
for exponent in range(4, 13):
    times = []
    for seed in range(4):
        payoffs = noisy_copies(600, 10.0**-exponent, seed)
        (ours, found), (theirs, value) = best_of(1, solve, payoffs), best_of(1, with_highs, payoffs)
        assert value is None or abs(found.value - value) < 1e-6  # HiGHS may give up
        times.append((ours, theirs))
    row(f"noise 1e-{exponent}", *np.max(times, axis=0).tolist())
