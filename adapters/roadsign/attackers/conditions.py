"""An upper bound on every real attack, from linear conditions on its distance counts δ.

docs/certified.md has the conditions and the proof.
"""

from functools import cached_property

import numpy as np
import scipy  # its optimisers load on first use, and most settings need none

from gametoolkit import Response
from gametoolkit.kit import Array, Floats

from ...codes.caps import sphere_cap
from ...codes.channel import log_landing_within
from ...codes.logarithms import logarithms
from ..game import RoadSignGame
from ..rounding import ROUNDING
from ..rows import Row, RowMaker
from .facts import Facts, Inequalities

_MAX_NOISE_RADIUS = 40
_VIOLATION_PRICE = 1e4
_WHOLE_CAPS = 20  # caps with a smaller logarithm are rounded down, since counts are whole


class Conditions:
    """The `rows` and the `log_caps` that the counts of every word satisfy."""

    def __init__(self, game: RoadSignGame, facts: Facts, *, finer: bool) -> None:
        self.game, self.facts, self._maker = game, facts, RowMaker(game)
        code = game.code
        length, order = code.length, code.alphabet_size
        packing = [np.logaddexp.reduce(game.channel.log_reads, axis=1)]
        if finer:
            radii = range(1, min(length, _MAX_NOISE_RADIUS) + 1)
            packing += [log_landing_within(length, order, each, code.capacity) for each in radii]
        self.rows = facts.moments.joined(Inequalities.at_most_one(np.array(packing)))

        caps = [sphere_cap(length, code.distance, order, each) for each in range(length + 1)]
        self.log_caps = np.minimum(logarithms(caps), -self.rows.logs.max(axis=0))
        small = self.log_caps < _WHOLE_CAPS
        self.log_caps[small] = logarithms(np.floor(np.exp(self.log_caps[small]) * (1 + 1e-9)))
        if finer and (spectrum := facts.spectrum(self.log_caps)):
            self.rows = self.rows.joined(spectrum)

        self._own_rewards = self._maker.rewards(facts.own_counts)
        self._own_reads = game.channel.observations(facts.own_counts)
        self._known: dict[Row, None] = {}
        farthest = min(facts.farthest, game.reach)
        self._shells = [_Shell(self, nearest) for nearest in range(1, farthest + 1)]

    def respond(self, rule: Floats, known: list[Row]) -> Response[Row]:
        """A bound that no real attack beats, and rows that come close to it."""
        own_payoffs = self._own_rewards + self.game.weights.miss * self._own_reads @ (1 - rule)
        found = [self._maker.row(self.facts.own_counts[own_payoffs.argmax()])]
        self._known.update(dict.fromkeys(known + found))
        best = max(self._maker.payoff(row, rule) for row in self._known)
        rough = [(shell.rough_bound(rule), shell) for shell in self._shells]
        for rough_bound, shell in sorted(rough, key=lambda pair: -pair[0]):
            if rough_bound <= best:
                break
            bound, row = shell.bound(rule)
            best = max(best, min(bound, rough_bound))
            found += [row] if row else []
        self._known.update(dict.fromkeys(found))
        # A row may overstep the conditions by the LP's tolerance; the bound must still cover it.
        return Response(max([best, *(self._maker.payoff(row, rule) for row in found)]), found)


class _Shell:
    """The words at one distance from the code: δ = (the nearest codeword) + caps·x, 0 ≤ x ≤ 1."""

    def __init__(self, conditions: Conditions, nearest: int) -> None:
        self._conditions, self._nearest = conditions, nearest
        game = conditions.game
        neighbours = conditions.facts.neighbours(game.code.alphabet_size, nearest)
        self._others = nearest + np.flatnonzero(neighbours != 0)
        self._reward = float(game.edit_rewards[[nearest, *self._others]].max())
        self._own = np.exp(game.channel.log_reads[nearest])
        self._log_caps = conditions.log_caps[self._others]
        if nearest in self._others and self._log_caps[0] < _WHOLE_CAPS:  # one is counted already
            self._log_caps[:1] = logarithms([max(0, round(np.exp(self._log_caps[0])) - 1)])
        self._log_caps = np.minimum(self._log_caps, logarithms(neighbours[neighbours != 0]))
        self._reads = np.exp(self._log_caps[:, None] + game.channel.log_reads[self._others])

    def _payoff(self, rule: Floats, from_others: float) -> float:
        missed = float(self._own @ (1 - rule)) + from_others
        return self._reward + self._conditions.game.weights.miss * missed

    def rough_bound(self, rule: Floats) -> float:
        """From the caps alone, or from the read landing near at most one codeword."""
        elsewhere = self._conditions.game.channel.failures[self._nearest]
        by_caps = self._reads.sum(axis=0) @ (1 - rule)
        return self._payoff(rule, min(by_caps, elsewhere * (1 - rule).max()))

    @cached_property
    def _system(self) -> tuple[Array, Floats, Floats, Floats]:
        """The variables worth keeping, A and b of A·x ≤ b, and the size of each row's terms."""
        conditions = self._conditions.rows
        matrix = conditions.signs[:, self._others] * np.exp(
            conditions.logs[:, self._others] + self._log_caps
        )
        own = conditions.signs[:, self._nearest] * np.exp(
            np.minimum(conditions.logs[:, self._nearest], 30)
        )
        limits = conditions.limits - own
        sizes = np.abs(conditions.limits) + np.abs(own) + np.abs(matrix).sum(axis=1)
        useful = (self._reads.sum(axis=1) > 1e-14) | (matrix < 0).any(axis=0)
        binding = np.maximum(matrix[:, useful], 0).sum(axis=1) > limits
        return useful, matrix[binding], limits[binding], sizes[binding]

    def bound(self, rule: Floats) -> tuple[float, Row | None]:
        """Solve the LP, but trust only its multipliers, and those only after checking them."""
        useful, matrix, limits, sizes = self._system
        gains = self._reads @ (1 - rule)
        shares, prices = useful.astype(float), np.zeros(len(limits))
        feasible = not len(limits)
        if not feasible and (scale := gains.max(initial=0)) > 1e-14:
            # The last variable buys violation, so that an empty shell has multipliers too.
            result = scipy.optimize.linprog(
                np.append(-gains[useful] / scale, _VIOLATION_PRICE),
                A_ub=np.column_stack([matrix[:, useful], -np.ones(len(limits))]),
                b_ub=limits,
                bounds=[(0, 1)] * int(useful.sum()) + [(0, None)],
                options={
                    "primal_feasibility_tolerance": 1e-9,
                    "dual_feasibility_tolerance": 1e-9,
                    "maxiter": 20_000,
                },
            )
            if result.status == 0 and result.x is not None:
                prices = scale * np.maximum(-result.ineqlin.marginals, 0)
                shares[useful], feasible = np.clip(result.x[:-1], 0, 1), result.x[-1] < 1e-9
        from_others = verified_bound(gains, matrix, limits, prices) + ROUNDING * float(
            prices @ sizes
        )
        row = Row(self._reward, tuple((self._own + shares @ self._reads).tolist()))
        return self._payoff(rule, from_others), row if feasible else None


def verified_bound(gains: Floats, matrix: Floats, limits: Floats, prices: Floats) -> float:
    """For any prices ≥ 0, a bound on gains·x over matrix·x ≤ limits and 0 ≤ x ≤ 1."""
    return float(prices @ limits + np.maximum(gains - prices @ matrix, 0).sum())
