"""Coverage in closed form, beside HiGHS on the compact LP, which gives no schedule."""

import numpy as np
from scipy import sparse
from scipy.optimize import linprog
from timing import best_of, describe_machine, heading, row

from gametoolkit_adapters.classic import solve_coverage


def ours(values, guards):
    found = solve_coverage(values, guards)
    assert len(found.schedule[0].targets) == guards
    return found.value


def highs(values, guards):
    count = len(values)
    attacks = sparse.hstack([sparse.diags(-values), -np.ones((count, 1))])
    bounds = [(0, 1)] * count + [(0, None)]
    return linprog([0] * count + [1], attacks, -values, [[1] * count + [0]], [guards], bounds).fun


describe_machine()
heading("targets", "guards", "ours (s)", "HiGHS (s)")
for targets, guards in [(30, 6), (10_000, 500)]:
    values = np.random.default_rng(0).uniform(1, 1000, targets)
    (own, value), (peer, expected) = (best_of(2, each, values, guards) for each in (ours, highs))
    assert np.isclose(value, expected)
    row(targets, guards, own, peer)
