"""What edits cost the attacker."""

from fractions import Fraction
from itertools import takewhile
from math import inf
from typing import Any

import numpy as np

from gametoolkit import InputError
from gametoolkit.kit import rational


def checked_edit_costs(given: Any, length: int) -> list[Fraction]:
    """The costs of 1, 2, ... edits, as far as she can reach."""
    if callable(given):
        given = [given(edits) for edits in range(1, length + 1)]
    elif isinstance(given, str):
        given = given.strip("()[] ").split(",")
    elif not isinstance(given, list | tuple) and np.ndim(given) != 1:
        raise InputError(f"the edit costs must be a list or a function, not {given!r:.40}")
    if len(given) > length:
        raise InputError(f"there are costs of up to {len(given)} edits, but only {length} symbols")
    possible = [*takewhile(lambda cost: cost not in (None, inf), given)]
    if any(cost not in (None, inf) for cost in given[len(possible) :]):
        raise InputError(f"{len(possible) + 1} edits are impossible, so more must be too")
    return [
        rational(f"the cost of {edits} edit(s)", cost, 0, 1e100)
        for edits, cost in enumerate(possible, start=1)
    ]
