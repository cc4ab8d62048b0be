"""The detector's best reply to a known attack. It needs no LP, so it can check one."""

from itertools import pairwise

import numpy as np

from ..support.checks import Array, Floats


def heads(rows: Array) -> Array:
    """[..., j]: the sum of the first j entries, which the threshold rule j accepts."""
    sums = np.zeros((*rows.shape[:-1], rows.shape[-1] + 1), rows.dtype)
    np.cumsum(rows, axis=-1, out=sums[..., 1:])
    return sums


def tails(rows: Array) -> Array:
    """[..., j]: the sum of the entries from j on, where the threshold rule j alarms."""
    return heads(rows[..., ::-1])[..., ::-1]


def with_free_alarms(rule: Array, benign: Array, *, rising: bool) -> Array:
    """Alarm as much as possible on what benign traffic never shows."""
    raised = np.where(benign == 0, 1 + 0 * rule, rule)
    return np.minimum.accumulate(raised[::-1])[::-1] if rising else raised


def best_reply(
    misses: Floats, alarms: Floats, benign: Floats, budget: float | None, *, rising: bool
) -> Floats:
    """The rule that costs least, where accepting j costs misses[j] and alarming alarms[j]."""
    if budget is not None:
        return (_rising_within if rising else _within)(misses, benign, budget)
    if rising:
        return (np.arange(len(misses)) >= (heads(misses) + tails(alarms)).argmin()).astype(float)
    return (misses > alarms).astype(float)


def _within(misses: Floats, benign: Floats, budget: float) -> Floats:
    """A fractional knapsack: the best likelihood ratios get the budget first."""
    rule = (misses > 0).astype(float)
    costly = np.flatnonzero(rule * benign)
    order = costly[np.argsort(np.log(benign[costly]) - np.log(misses[costly]))]
    rule[order] = np.clip(budget - heads(benign[order])[:-1], 0, benign[order]) / benign[order]
    return rule


def _rising_within(misses: Floats, benign: Floats, budget: float) -> Floats:
    """A rising rule mixes thresholds, so only those on the lower convex hull matter."""
    spent, missed = tails(benign), heads(misses)
    hull: list[int] = []
    for new in range(len(misses), -1, -1):
        while hull and spent[hull[-1]] == spent[new]:
            hull.pop()
        while len(hull) > 1:
            first, middle = hull[-2:]
            share = (spent[middle] - spent[first]) / (spent[new] - spent[first])
            if missed[middle] < (1 - share) * missed[first] + share * missed[new]:
                break
            hull.pop()
        hull.append(new)
    rule = np.zeros(len(misses))
    rule[hull[0] :] = 1
    for high, low in pairwise(hull):
        step = spent[low] - spent[high]
        rule[low:high] = np.clip(budget - spent[high], 0, step) / step
    return rule
