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
    """Say whether one false-alarm rate is so far below another that it is worth a mention.

    Two solves can find the same rate with different rounding, so a plain comparison would mislead.

    Parameters
    ----------
    other_rate : float or Fraction
        The rate that may be the lower one.
    rate : float or Fraction
        The rate to compare it with.

    Returns
    -------
    bool
        Whether `other_rate` is below 99.9% of `rate`.

    Examples
    --------
    >>> is_clearly_fewer(0.05, 0.1), is_clearly_fewer(0.09999, 0.1)
    (True, False)
    """
    return bool(other_rate < CLEARLY_FEWER * rate)


def tie_notes(least_rate: Number, rate: Number) -> list[str]:
    """Return a report's note that the same cost can be had with fewer false alarms, if it can.

    The note names the argument `fewest_alarms`, or inside a command its flag.

    Parameters
    ----------
    least_rate : float or Fraction
        The lowest false-alarm rate of any optimal rule.
    rate : float or Fraction
        The false-alarm rate of the rule that is reported.

    Returns
    -------
    list of str
        One sentence, or none unless `is_clearly_fewer` holds for the two rates. So it can be
        unpacked into a report either way.

    Examples
    --------
    >>> tie_notes(0.05, 0.1)
    ['The same cost can be had at a false-alarm rate of 0.05 (`fewest_alarms=True`).']
    """
    if not is_clearly_fewer(least_rate, rate):
        return []
    return [
        f"The same cost can be had at a false-alarm rate of {show(least_rate)} "
        f"({argument('fewest_alarms', True)})."
    ]
