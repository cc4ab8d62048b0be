"""Rising rules, and the holes of those that do not rise.

A rule is *rising* if it never alarms less on a later observation. Otherwise it has a *hole*: an
observation on which it alarms less than on an earlier one. A hole can be optimal, but it surprises
whoever reads later observations as more suspicious, so reports name it and price the alternative.
"""

import numpy as np

from ..output.reports import show
from ..support.checks import Array, Number


def is_rising(rule: Array) -> bool:
    return bool((rule[1:] >= rule[:-1]).all())


def is_two_sided(rule: Array) -> bool:
    """Return whether a rule rises from its lowest point towards both ends, as for a sensor."""
    lowest = int(rule.argmin())
    return (
        bool(rule[-1] > rule[lowest]) and is_rising(rule[lowest:]) and is_rising(rule[lowest::-1])
    )


def find_holes(rule: Array) -> list[int]:
    """Return the observations on which a rule alarms less than on an earlier one.

    >>> import numpy as np
    >>> find_holes(np.array([0, 1, 0.5, 0.7, 1]))
    [2, 3]
    """
    return np.flatnonzero(rule < np.maximum.accumulate(rule)).tolist()


def rising_cost_text(rising_value: Number, value: Number) -> str:
    """Return the words that compare the best rising rule's cost with the game's `value`.

    >>> rising_cost_text(6.0, 4.5)
    'costs 6, which is 1.5 more'
    """
    extra = max(float(rising_value - value), 0)
    return f"costs {show(rising_value)}, which is {extra:.3g} more"
