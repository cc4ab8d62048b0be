"""Guards on targets, where the defender's payoffs are not just the attacker's negated."""

from dataclasses import dataclass
from typing import Any

import numpy as np

from gametoolkit import SolverError
from gametoolkit.kit import Array, argument

# Rounding in floats, with room for sums over a million targets.
TOLERANCE = 1e-9
# A payoff near 0 may be the difference of large ones, and is then off by this share of them.
_CANCELLATION = 1e-13


@dataclass(frozen=True)
class Stakes:
    """What an attack on each target gives one player, if it is not guarded and if it is."""

    uncovered: Array
    covered: Array

    def __neg__(self) -> "Stakes":
        return Stakes(-self.uncovered, -self.covered)

    def at(self, coverage: Array) -> Array:
        """Return the expected payoff of an attack on each target under this coverage."""
        return np.asarray(self.uncovered * (1 - coverage) + self.covered * coverage)

    def needed(self, level: Any) -> Array:
        """Return the least coverage that brings each target down to a `level` that is in reach."""
        drop = self.uncovered - self.covered
        zeros = 0 * drop  # floats or fractions, as the payoffs are
        excess = np.maximum(self.uncovered - level, zeros)
        return np.asarray(excess / np.where(drop > 0, drop, 1))

    def slack(self, value: Any) -> Any:
        """Return what rounding can do to a payoff near this value; 0 in fractions."""
        if self.uncovered.dtype == object:
            return 0
        largest_covered = np.abs(self.covered[self.uncovered >= value]).max(initial=0)
        return TOLERANCE * abs(value) + _CANCELLATION * largest_covered


def with_spare_guards(coverage: Array, guards: int, order: Array) -> Array:
    """Fill the targets up, in this order, with the guards that are left over."""
    room = 1 - coverage[order]
    room_before = room.cumsum() - room
    left = guards - coverage.sum() - room_before
    filled = coverage.copy()
    filled[order] += np.minimum(np.maximum(left, 0 * room), room)
    return filled


def commitment(attacker: Stakes, defender: Stakes, level: Any, guards: int) -> tuple[Array, int]:
    """Return the strong Stackelberg coverage, and the target that is then attacked.

    No coverage holds the attacker below her minimax `level`. So a target that she attacks is never
    guarded more than that level needs, and the best of these bounds is all the defender can get.
    """
    needed = np.minimum(attacker.needed(level), 1)
    slack = attacker.slack(level)
    spare = min(max(guards - needed.sum(), 0 * level), 1)
    # Where a guard makes no difference to the attacker, a spare one does not drive her off.
    most = np.where(attacker.uncovered > attacker.covered, needed, spare)
    can_tempt = np.flatnonzero(attacker.uncovered >= level - slack)
    target = int(can_tempt[defender.at(most)[can_tempt].argmax()])
    needed[target] = most[target]
    # A spare guard on that target would send her elsewhere, so it goes to another, or home.
    order = np.argsort(defender.uncovered, kind="stable")
    coverage = with_spare_guards(needed, guards, order[order != target])
    tempting = attacker.at(coverage)
    prefers_another = tempting.max() > tempting[target] + 2 * slack  # both may be off by the slack
    most_guards = guards + TOLERANCE * guards if slack else guards
    if prefers_another or coverage.sum() > most_guards:
        raise SolverError(
            f"floats do not settle which target is attacked: give {argument('exact', True)}"
        )
    return coverage, target
