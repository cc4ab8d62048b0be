"""How the agreement search goes about a code, and how long that takes.

A word's check symbols fall into a *prefix*, a middle and an *ending*. Only one prefix of each orbit
is searched, the middle takes every value, and all endings are counted together.
"""

import math
from functools import lru_cache
from typing import NamedTuple

import numpy as np

from gametoolkit.kit import Array

from ..systematic import SystematicForm
from .packing import MOST_LEVELS
from .symmetries import Shuffles, best_kept_places, prefix_maps, suggested_shuffles

# A shorter search keeps the places in order, so that each class is shown by its first word.
_SECONDS_WORTH_REORDERING = 5.0
_MOST_WORDS_A_PREFIX = 2**25  # a shard has whole prefixes, and Ctrl-C waits for its end
_MOST_SETS_OF_PLACES = 250_000

# The model of the running time, in nanoseconds on one core. It was fitted to 38 codes.
_CORES = 2
_TO_START = 3e6
_TO_LIST = 20  # a candidate, once
_TO_SORT = 30  # it, for each level
_TO_SCAN = 1  # it, for each level of each table of endings
_TO_UPDATE_A_LEVEL = 5.5
_TO_UPDATE_A_PLANE = 2.1
_A_PREFIX = 300  # to see whether it is the least of its orbit
_A_TABLE = 110
_A_PLANE = 60
_A_WORD = 0.6
_A_REPEATED_KEY = 2.7  # its count must wait for the one before


class Plan(NamedTuple):
    """The code with its `places` in the order of the search, and the lengths of a word's parts."""

    form: SystematicForm
    places: Array
    maps: Array  # of the prefixes, one for each symmetry; none if there is only the identity
    prefix: int
    ending: int
    seconds: float

    @property
    def symmetries(self) -> int:
        return max(len(self.maps), 1)


@lru_cache(maxsize=8)
def quickest_plan(form: SystematicForm) -> Plan:
    """Return the plan with the least estimated time, for an MDS code with n − k ≥ 2."""
    order, length, redundancy = form.field.order, form.length, form.redundancy
    counts = [count for count in range(2, redundancy + 1) if order**count <= _MOST_WORDS_A_PREFIX]
    plans = [_plan(form, np.arange(length), np.empty(0), redundancy - count) for count in counts]
    if min(plan.seconds for plan in plans) > _SECONDS_WORTH_REORDERING:
        shuffles = suggested_shuffles(form)
        for count in counts:
            if len(shuffles.sources) > 1 and math.comb(length, count) <= _MOST_SETS_OF_PLACES:
                plans.append(plan_with_symmetries(form, shuffles, count))
    return min(plans, key=lambda plan: plan.seconds)


def plan_with_symmetries(form: SystematicForm, shuffles: Shuffles, count: int) -> Plan:
    """Return the plan that puts those `count` places last which the most shuffles keep."""
    last_places = best_kept_places(shuffles, count)
    places = np.argsort(np.isin(np.arange(form.length), last_places), kind="stable")
    reordered = SystematicForm(form.field, form.generator[:, places])
    prefix = form.redundancy - count
    maps = prefix_maps(reordered, shuffles.keeping(last_places).reordered(places), prefix)
    return _plan(reordered, places, maps, prefix)


def _plan(form: SystematicForm, places: Array, maps: Array, prefix: int) -> Plan:
    """Return the plan with the quickest length of ending."""
    longest = min(form.redundancy - prefix, 2 + MOST_LEVELS)
    seconds, ending = min(
        (_seconds(form, max(len(maps), 1), prefix, ending), ending)
        for ending in range(2, longest + 1)
    )
    return Plan(form, places, maps, prefix, ending, seconds)


def _seconds(form: SystematicForm, symmetries: int, prefix: int, ending: int) -> float:
    order, redundancy = form.field.order, form.redundancy
    levels = ending - 2
    listed = sum(candidates_by_slack(form.dimension, redundancy, order, 0))
    in_reach = candidates_by_slack(form.dimension, redundancy, order, redundancy - ending)
    level_updates = sum(
        count * math.comb(axes, spent)
        for axes in range(2, ending)
        for slack, count in enumerate(in_reach)
        for spent in range(slack)
    )
    # Words differ less in their keys, the fewer codewords agree with them in k + 1 places.
    repeated = 1 / (1 + math.comb(form.length, form.dimension + 1) / order)
    a_table = (
        _A_TABLE
        + _TO_SCAN * listed * (levels + 1)
        + _TO_UPDATE_A_LEVEL * level_updates
        + _TO_UPDATE_A_PLANE * (sum(in_reach) + order * sum(in_reach[1:]))
        + _A_PLANE * order**levels
        + (_A_WORD + _A_REPEATED_KEY * repeated) * order**ending
    )
    prefixes = count_prefixes(order, prefix)
    tables = order ** (redundancy - prefix - ending) * math.ceil(prefixes / symmetries / _CORES)
    once = _TO_START + (_TO_LIST + _TO_SORT * levels) * listed + _A_PREFIX * prefixes
    return float(once + tables * a_table) * 1e-9


def count_prefixes(order: int, length: int) -> int:
    """Return the number of prefixes that are zero, or whose first non-zero symbol is 1."""
    return int(1 + (order**length - 1) // (order - 1))


def candidates_by_slack(dimension: int, redundancy: int, order: int, depth: int) -> list[float]:
    """Return how many codewords are expected to have each slack after `depth` check symbols."""
    wrongs = range(redundancy - 1, -1, -1)
    return [
        math.comb(dimension + depth, wrong) * (order - 1) ** wrong / order**depth
        for wrong in wrongs
    ]
