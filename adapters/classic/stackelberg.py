"""Guards on targets, where the defender's payoffs are not just the attacker's negated."""

from dataclasses import dataclass
from typing import Any

import numpy as np

from gametoolkit import SolverError
from gametoolkit.kit import Array


@dataclass(frozen=True)
class Stakes:
    """What an attack on each target gives one player, if it is not guarded and if it is."""

    uncovered: Array
    covered: Array

    def __neg__(self) -> "Stakes":
        return Stakes(-self.uncovered, -self.covered)

    def at(self, coverage: Array) -> Array:
        return np.asarray(self.uncovered * (1 - coverage) + self.covered * coverage)

    def needed(self, level: Any) -> Array:
        """The least coverage that brings each target down to a `level` that is in reach."""
        drop = self.uncovered - self.covered
        return np.asarray(
            np.maximum(self.uncovered - level, 0 * drop) / np.where(drop > 0, drop, 1)
        )

    def slack(self, value: Any) -> Any:
        """What rounding can do to a payoff near this value."""
        if self.uncovered.dtype == object:
            return 0
        return 1e-9 * abs(value) + 1e-13 * np.abs(self.covered[self.uncovered >= value]).max(
            initial=0
        )


def with_spare_guards(coverage: Array, guards: int, order: Array) -> Array:
    """Fill the targets up, in this order, with the guards that are left over."""
    room, filled = 1 - coverage[order], coverage.copy()
    left = guards - coverage.sum() - (room.cumsum() - room)
    filled[order] += np.minimum(np.maximum(left, 0 * room), room)
    return filled


def commitment(attacker: Stakes, defender: Stakes, level: Any, guards: int) -> tuple[Array, int]:
    """The strong Stackelberg coverage, and the target that is then attacked.

    No coverage holds the attacker below her minimax `level`. So a target that she attacks is never
    guarded more than that level needs, and the best of these bounds is all the defender can get.
    """
    needed, slack = np.minimum(attacker.needed(level), 1), attacker.slack(level)
    spare = min(max(guards - needed.sum(), 0 * level), 1)
    most = np.where(attacker.uncovered > attacker.covered, needed, spare)
    can_tempt = np.flatnonzero(attacker.uncovered >= level - slack)
    target = int(can_tempt[defender.at(most)[can_tempt].argmax()])
    needed[target] = most[target]
    # A spare guard on that target would send her elsewhere, so it goes to another, or home.
    order = np.argsort(defender.uncovered, kind="stable")
    coverage = with_spare_guards(needed, guards, order[order != target])
    tempting = attacker.at(coverage)
    if (
        tempting.max() > tempting[target] + 2 * slack
        or coverage.sum() > guards + bool(slack) * 1e-9 * guards
    ):
        raise SolverError("floats do not settle which target is attacked: ask for an exact answer")
    return coverage, target
