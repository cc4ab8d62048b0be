"""A detection game in exact rationals. Its solution is a proof, since nothing is rounded."""

from collections.abc import Iterable
from dataclasses import dataclass
from fractions import Fraction

import numpy as np

from ..errors import SolverError
from ..rationals import combine
from ..solvers.rational import LinearProgram
from ..solvers.replies import best_reply, with_free_alarms
from ..support.checks import Array

_NEW_ATTACKS_A_ROUND = 5


@dataclass(frozen=True, eq=False)
class ExactGame:
    """The terms of a `DetectionGame`, as Fractions."""

    rewards: Array
    attacks: Array
    benign: Array
    miss_cost: Fraction
    false_alarm_cost: Fraction
    budget: Fraction | None

    def attack_payoffs(self, rule: Array) -> Array:
        missed = combine(self.miss_cost * (1 - rule), self.attacks.T)
        return np.asarray(self.rewards + missed)

    def cost(self, rule: Array) -> Fraction:
        return Fraction(max(self.attack_payoffs(rule)) + self.false_alarm_cost * self.benign @ rule)

    def solve(
        self, likely: Iterable[int], *, rising: bool, fewest: bool
    ) -> tuple[Array, Array, Fraction]:
        """The rule, the mix of attacks and the budget's price, starting from `likely` attacks."""
        chosen = list(likely)
        while True:
            rule, shares, price = self._solve_among(chosen, rising, fewest)
            payoffs = self.attack_payoffs(rule)
            better = np.flatnonzero(payoffs > max(payoffs[chosen])).tolist()
            if not better:
                mix = np.full(len(payoffs), Fraction(0))
                mix[chosen] = shares
                return rule, mix, price
            chosen += sorted(better, key=payoffs.__getitem__)[-_NEW_ATTACKS_A_ROUND:]

    def _solve_among(
        self, chosen: list[int], rising: bool, fewest: bool
    ) -> tuple[Array, Array, Fraction]:
        """The variables are the rule, a score that breaks ties, and the fall of the best pay."""
        width, misses = len(self.benign), self.miss_cost * self.attacks[chosen]
        paid, each = self.rewards[chosen] + misses.sum(axis=1), np.eye(width, dtype=int).tolist()
        rows = [[*-row, 0, 1, max(paid) + 1 - pay] for row, pay in zip(misses, paid, strict=True)]
        rows.append(
            [*self.benign, 0, 0, sum(self.benign) + 1 if self.budget is None else self.budget]
        )
        rows += [[*unit, 0, 0, 1] for unit in each]
        rows.append([*self.benign, 1, 0, sum(self.benign)] if fewest else [*[-1] * width, 1, 0, 0])
        if rising:
            rows += [[*step, 0, 0, 0] for step in (-np.diff(each, axis=0)).tolist()]
        table = np.array([[*map(Fraction, row)] for row in rows])
        gains = [*(-self.false_alarm_cost * self.benign), Fraction(0), Fraction(1)]
        tableau = LinearProgram(gains, table[:, :-1], [*table[:, -1]]).solved_tableau()
        _, prices = tableau.solution()
        tableau.optimise(width, frozen=tableau.costly())  # of the best rules, the best score
        values, _ = tableau.solution()
        rule = np.array(values[:width])
        rule = with_free_alarms(rule, self.benign, rising=rising) if fewest else rule
        return rule, np.array(prices[: len(chosen)]), prices[len(chosen)]

    def proven_value(self, rule: Array, mix: Array, price: Fraction, *, rising: bool) -> Fraction:
        """The rule's cost, if it is allowed and no allowed rule costs less against `mix`.

        Selling the budget at any `price` can only help the detector, so that bound needs no LP.
        """
        misses = self.miss_cost * np.array(combine(mix, self.attacks))
        alarms = (self.false_alarm_cost + price) * self.benign
        reply = best_reply(misses, alarms, self.benign, None, rising=rising).astype(bool)
        lower = mix @ self.rewards + np.where(reply, alarms, misses).sum()
        lower -= price * (self.budget or 0)
        is_allowed = (
            0 <= min(rule) <= max(rule) <= 1
            and (self.benign @ rule <= self.budget if self.budget is not None else price == 0)
            and (not rising or [*rule] == sorted(rule))
        )
        upper = self.cost(rule)
        if not (is_allowed and sum(mix) == 1 and min(*mix, price) >= 0 and lower == upper):
            raise SolverError("the exact answer is no equilibrium of the detection game")
        return upper
