"""Ties: rules that cost the same in the worst case, but differ in their false alarms.

Of the optimal rules, a solve takes the one that alarms most. Its report therefore says if the
same cost can be had with clearly fewer false alarms.
"""

from ..output.reports import show
from ..support.arguments import argument
from ..support.checks import Number

# A rate above this share of another may be the same rate, found along another path of rounding.
CLEARLY_FEWER = 0.999


def is_clearly_fewer(other_rate: Number, rate: Number) -> bool:
    """Return whether one false-alarm rate is so far below `rate` that it is worth a mention.

    >>> is_clearly_fewer(0.05, 0.1), is_clearly_fewer(0.09999, 0.1)
    (True, False)
    """
    return bool(other_rate < CLEARLY_FEWER * rate)


def tie_notes(least_rate: Number, rate: Number) -> list[str]:
    """Return the note that the same cost can be had at `least_rate`, or no note if it is no gain.

    >>> tie_notes(0.05, 0.1)
    ['The same cost can be had at a false-alarm rate of 0.05 (`fewest_alarms=True`).']
    """
    if not is_clearly_fewer(least_rate, rate):
        return []
    return [
        f"The same cost can be had at a false-alarm rate of {show(least_rate)} "
        f"({argument('fewest_alarms', True)})."
    ]
