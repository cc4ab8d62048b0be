"""`solve_many` beside loops over QuantEcon's `minmax` and nashpy. Needs the extra benchmark."""

import statistics
from contextlib import suppress

import nashpy
import numpy as np
from families import families
from quantecon.optimize import minmax
from timing import best_of, describe_machine, heading, row

from gametoolkit import solve_many


def with_quantecon(stack):
    return [minmax(game)[0] for game in stack]


def with_nashpy(stack):
    for game in stack:
        with suppress(TypeError):  # how nashpy reports a failed LP
            nashpy.Game(game).linear_program()


describe_machine()
solve_many(np.ones((1, 2, 2)))  # both compile
minmax(np.eye(2))
for size, count in [(10, 5000), (100, 100)]:
    drawn = [families(size, seed) for seed in range(count)]
    heading(f"{count} games of size {size}", "ours (µs a game)", "QuantEcon", "nashpy", "apart")
    ratios = []
    for name in drawn[0]:
        stack = np.array([each[name] for each in drawn])
        ours, found = best_of(5, solve_many, stack)
        theirs, values = best_of(5, with_quantecon, stack)
        times = ours / count, theirs / count, best_of(1, with_nashpy, stack[:20])[0] / 20
        row(name, *(1e6 * each for each in times), f"{np.abs(found.values - values).max():.0e}")
        ratios.append(theirs / ours)
    print(f"\n{statistics.geometric_mean(ratios):.2g} times QuantEcon's speed (geometric mean).")
