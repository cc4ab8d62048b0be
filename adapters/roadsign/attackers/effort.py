"""How hard to search for the attacker's best. The command line imports this, so it stays light."""

from dataclasses import dataclass

from ...codes.compute import Compute

TOLERANCE = 1e-7  # the relative width at which an interval counts as a value
CONFIDENCE = 0.95  # of a false-alarm promise
CHEAP_SECONDS = 20.0  # an enumeration estimated at less is started unasked


@dataclass(frozen=True)
class Effort:
    compute: Compute
    tolerance: float = TOLERANCE
    may_enumerate: bool = True
