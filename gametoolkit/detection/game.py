"""The detection game: an attacker picks an attack, a detector picks when to alarm."""

from collections.abc import Iterable
from contextlib import suppress
from dataclasses import replace
from fractions import Fraction
from functools import cached_property
from typing import Any

import numpy as np

from ..errors import InputError, LimitError, SolverError
from ..game import MatrixGame
from ..solution import TOLERANCE
from ..solvers import load_solver, solve
from ..solvers.compact import proposals
from ..solvers.replies import best_reply
from ..support import checks
from ..support.checks import Array, Floats, read_only
from .exact import ExactGame
from .holes import is_rising
from .observations import MAX_READS, Observations
from .sampling import Sampling
from .solution import DetectionSolution, Promise

MAX_EXPANDED_ENTRIES = 1_000_000
ROUNDING = 1e-14  # what storing a rule in floats can change
_ROW_SUM_SLACK = 1e-6  # tables are saved with rounded probabilities


class DetectionGame:
    """The detector picks a rule π in [0, 1]^m, its chance to alarm on each observation, to minimise

        max_i [rewards_i + miss_cost · attacks_i·(1 − π)] + false_alarm_cost · benign·π.

    Each row of `attacks` (the paper's Φ), and `benign`, holds the probabilities of the m
    observations; what is missing from 1 always alarms. With `max_false_alarm`, the last term
    becomes the constraint benign·π ≤ max_false_alarm. `relaxed` admits rows that add up to
    more than 1, as those of a relaxation or a sampled estimate do. `rising` allows only rules
    that never alarm less on a later observation.

    >>> game = DetectionGame([5], [[0.2, 0.8]], [0.9, 0.1], miss_cost=10, false_alarm_cost=20)
    >>> game.solve().rule.tolist(), game.cost([0, 0])
    ([0.0, 1.0], 15.0)
    """

    def __init__(
        self,
        rewards: Any,
        attacks: Any,
        benign: Any,
        *,
        miss_cost: float | Fraction,
        false_alarm_cost: float | Fraction | None = None,
        max_false_alarm: float | Fraction | None = None,
        attack_labels: Iterable[object] | None = None,
        observation_labels: Iterable[object] | None = None,
        relaxed: bool = False,
        rising: bool = False,
    ) -> None:
        self.rising = bool(rising)
        rewards, benign = checks.one_row("rewards", rewards), checks.one_row("benign", benign)
        attacks = checks.rectangle("attacks", attacks)
        self._unrounded = rewards, attacks, benign, miss_cost, false_alarm_cost, max_false_alarm
        self.attacks = checks.as_floats("attacks", attacks)
        count, width = self.attacks.shape
        self.rewards = checks.float_vector("rewards", rewards[0], count)
        self.benign = checks.float_vector("benign", benign[0], width)
        self.attack_labels = checks.checked_labels("attack_labels", attack_labels, count, "A")
        self.observation_labels = checks.checked_labels(
            "observation_labels",
            range(width) if observation_labels is None else observation_labels,
            width,
            "",
        )
        self.observations = Observations(self.observation_labels)
        self.descending = False  # whether the columns run through those observations backwards
        self.promise: Promise | None = None
        self.sampling: Sampling | None = None
        most = np.inf if relaxed else 1
        self._check_rows(self.attacks, self.attack_labels, most)
        self._check_rows(self.benign[None], ["benign"], most)

        if (false_alarm_cost is None) == (max_false_alarm is None):
            raise InputError("give exactly one of a false-alarm cost and a false-alarm budget")
        self.miss_cost = checks.real("the miss cost", miss_cost, 0)
        self.false_alarm_cost = checks.real("the false-alarm cost", false_alarm_cost or 0, 0)
        self.max_false_alarm = None
        if max_false_alarm is not None:
            self.max_false_alarm = checks.real("the false-alarm budget", max_false_alarm, 0, 1)
        if self.miss_cost * float(self.attacks.max()) > checks.LARGEST:
            raise LimitError("the miss cost times an attack's entry overflows: lower the miss cost")

    def _check_rows(self, rows: Floats, labels: Any, most: float) -> None:
        if rows.min() >= 0 and rows.sum(axis=1).max() <= most + _ROW_SUM_SLACK:
            return
        for row, column in np.argwhere((rows < 0) | (rows > most + _ROW_SUM_SLACK)):
            raise InputError(
                f"row {labels[row]!r}, column {self.observation_labels[column]!r}: "
                f"{rows[row, column]:g} is not a probability"
            )
        running = rows.cumsum(axis=1)
        for row, column in np.argwhere(running > most + _ROW_SUM_SLACK):
            raise InputError(
                f"row {labels[row]!r}: the probabilities add up to {running[row, -1]:.8g}; "
                f"they pass 1 at column {self.observation_labels[column]!r}"
            )

    @property
    def benign_shares(self) -> Floats:
        """`benign`, or where that is a bound from counts, the shares that were observed."""
        return self.promise.shares if self.promise else self.benign

    def repeated(self, reads: int) -> "DetectionGame":
        """The game in which so many independent reads of one signal get one verdict.

        Its observations are multisets. If any read is outside the table, the verdict is an alarm.
        """
        if checks.whole("reads", reads, 1, MAX_READS) == 1:
            return self
        if self.observations.reads > 1:
            raise InputError("this game has several reads already: repeat the game of one read")
        if self.rising and not (self.sampling and self.sampling.imposes_rise):
            raise InputError(
                "several reads have no order to rise in: drop --rising, and for counts or samples "
                "pass ordered=False"
            )
        rows = np.vstack([self.attacks, self.benign])[:, :: -1 if self.descending else 1]
        self._check_rows(rows, [*self.attack_labels, "benign"], 1)  # a relaxation's are no chances
        observations = replace(self.observations, reads=reads)
        *attacks, benign = observations.chances(rows / np.maximum(rows.sum(axis=1), 1)[:, None])
        game = DetectionGame(
            self.rewards,
            np.array(attacks),
            benign,
            miss_cost=self.miss_cost,
            false_alarm_cost=self.false_alarm_cost if self.max_false_alarm is None else None,
            max_false_alarm=self.max_false_alarm,
            attack_labels=self.attack_labels,
            observation_labels=observations.labels(),
        )
        game.observations, game.sampling = observations, self.sampling
        return game

    @cached_property
    def _exact(self) -> ExactGame:
        *tables, miss_cost, false_alarm_cost, budget = self._unrounded
        rewards, attacks, benign = (checks.fractions("the game", each) for each in tables)
        miss_cost, false_alarm_cost = map(checks.to_fraction, (miss_cost, false_alarm_cost or 0))
        budget = None if budget is None else checks.to_fraction(budget)
        return ExactGame(rewards[0], attacks, benign[0], miss_cost, false_alarm_cost, budget)

    def attack_payoffs(self, rule: Any) -> Floats:
        """What each attack earns against `rule`, false alarms aside."""
        return self.rewards + self.miss_cost * (self.attacks @ (1 - self._checked(rule)))

    def best_attack(self, rule: Any) -> int:
        """The index of the attacker's best response to `rule`."""
        return int(self.attack_payoffs(rule).argmax())

    def false_alarm(self, rule: Any) -> float:
        """How often `rule` alarms on benign traffic."""
        return float(self.benign @ self._checked(rule))

    def cost(self, rule: Any, *, exact: bool = False) -> Any:
        """The worst-case cost of any rule. A budget adds nothing to it, and is not enforced."""
        if exact:
            self._checked(rule)
            return self._exact.cost(checks.fractions("the rule", checks.one_row("", rule))[0])
        worst = float(self.attack_payoffs(rule).max())
        return worst + self.false_alarm_cost * self.false_alarm(rule)

    def best_rule(self, attack_strategy: Any) -> tuple[Floats, float]:
        """The detector's best response to a mix of attacks, and its expected cost."""
        mix = checks.probabilities("attack_strategy", attack_strategy, len(self.rewards))
        if abs(mix.sum() - 1) > TOLERANCE:
            raise InputError(f"attack_strategy must add up to 1, not {mix.sum():g}")
        return self._best_reply(mix, self.rising)

    def _best_reply(self, mix: Floats, rising: bool) -> tuple[Floats, float]:
        misses, alarms = self.miss_cost * (mix @ self.attacks), self.false_alarm_cost * self.benign
        rule = best_reply(misses, alarms, self.benign, self.max_false_alarm, rising=rising)
        return rule, float(mix @ self.rewards + misses @ (1 - rule) + alarms @ rule)

    def matrix_game(self, *, exact: bool = False) -> MatrixGame:
        """Expand to the paper's Ξ: a row per attack, a column per deterministic rule."""
        if obstacle := self._expansion_obstacle():
            raise obstacle
        rules = self.deterministic_rules(len(self.benign))
        rules = rules[:, (np.diff(rules, axis=0) >= 0).all(axis=0)] if self.rising else rules
        terms: Any = self._exact if exact else self
        payoffs = (
            terms.rewards[:, None]
            + terms.miss_cost * (terms.attacks @ (1 - rules))
            + terms.false_alarm_cost * (terms.benign @ rules)
        )
        labels = ["alarm " + "".join(map(str, column)) for column in rules.T]
        return MatrixGame(payoffs, self.attack_labels, labels)

    @staticmethod
    def deterministic_rules(observations: int) -> Array:
        """The paper's Π: one 0/1 rule a column, from "always alarm" down to "never alarm"."""
        if 2**observations > MAX_EXPANDED_ENTRIES:
            raise LimitError(f"2^{observations} rules are too many to list: use the compact LP")
        numbers = np.arange(2**observations)[::-1]
        return (numbers >> np.arange(observations)[::-1, None]) & 1

    def _expansion_obstacle(self) -> InputError | None:
        count, width = self.attacks.shape
        advice = "use the compact LP (leave the solver out, or choose native)"
        if self.max_false_alarm is not None:
            return InputError(f"a false-alarm budget has no matrix form: {advice}")
        if count << width > MAX_EXPANDED_ENTRIES:
            return LimitError(
                f"the matrix Ξ would be {count:,} x 2^{width}, past the limit of "
                f"{MAX_EXPANDED_ENTRIES:,} entries: {advice}"
            )
        return None

    def solve(
        self, solver: str | None = None, *, exact: bool = False, fewest_alarms: bool = False
    ) -> DetectionSolution:
        """Solve the compact LP, or hand Ξ to the named solver. With `exact`, in Fractions.

        Of the optimal rules it returns a rising one if there is one, and the one that alarms
        most; or else one with the `fewest_alarms` on benign traffic. So the solver decides the
        attack and the lower bound, but not the choice of rule.
        "native" takes the compact LP where there is no Ξ: with a budget, or past the size limit.
        """
        if solver is not None:
            load_solver(solver)
        solver = None if solver == "native" and self._expansion_obstacle() else solver
        if exact:
            return self._solve_exactly(solver, fewest_alarms)
        best = self._solve_compact(self.rising, fewest_alarms)
        if solver is not None:
            mix = solve(self.matrix_game(), solver).row_strategy
            best = self._checked_solution(best.rule, mix, solver, self.rising)
        if is_rising(best.rule) or self.observations.reads > 1:
            return best
        rising = self._solve_compact(True, fewest_alarms)
        if not (fewest_alarms and rising.false_alarm > best.false_alarm * (1 + TOLERANCE)):
            with suppress(SolverError):
                return self._checked_solution(rising.rule, best.attack_strategy, best.solver, False)
        return replace(best, best_rising=rising)

    def _solve_exactly(self, solver: str | None, fewest: bool) -> DetectionSolution:
        if self.promise or self.observations.reads > 1:
            raise InputError("a bound from counts, and several reads, rest on floats: drop exact")
        game = self._exact
        likely = np.flatnonzero(self._solve_compact(self.rising, fewest).attack_strategy).tolist()

        def proven(rule: Any, mix: Any, price: Any, rising: bool) -> DetectionSolution:
            value: Any = game.proven_value(rule, mix, price, rising=rising)
            name = solver or "compact LP"
            return DetectionSolution(value, value, value, rule, game.benign @ rule, mix, name, self)

        rule, mix, price = game.solve(likely, rising=self.rising, fewest=fewest)
        if solver is not None:
            mix = solve(self.matrix_game(exact=True), solver, exact=True).row_strategy
        best = proven(rule, mix, price, self.rising)
        if is_rising(rule):
            return best
        rising = proven(*game.solve(likely, rising=True, fewest=fewest), True)
        if rising.value == best.value and not (fewest and rising.false_alarm > best.false_alarm):
            return proven(rising.rule, mix, price, False)
        return replace(best, best_rising=rising)

    def _solve_compact(self, rising: bool, fewest: bool) -> DetectionSolution:
        failure = SolverError("the compact LP gave no finite answer")
        for rule, mix in proposals(self, rising=rising, fewest=fewest):
            try:
                return self._checked_solution(rule, mix, "compact LP", rising)
            except SolverError as error:
                failure = error
        raise failure

    def _checked_solution(
        self, rule: Floats, mix: Floats, solver: str, rising: bool
    ) -> DetectionSolution:
        upper, (_, lower) = self.cost(rule), self._best_reply(mix, rising)
        allowed = TOLERANCE * (abs(upper) + mix @ np.abs(self.rewards)) + ROUNDING * self.miss_cost
        spent = self.false_alarm(rule)
        budget = np.inf if self.max_false_alarm is None else self.max_false_alarm
        is_allowed = spent <= budget * (1 + ROUNDING) and (not rising or is_rising(rule))
        if not (is_allowed and upper - lower <= allowed):
            raise SolverError(
                f"the answer of {solver} is no equilibrium of the detection game: it only "
                f"bounds the value between {lower:.12g} and {upper:.12g}"
            )
        rule, mix = read_only(rule + 0.0), read_only(mix + 0.0)
        return DetectionSolution(
            upper, min(lower, upper), upper, rule, min(spent, budget), mix, solver, self
        )

    def _checked(self, rule: Any) -> Floats:
        return checks.probabilities("the rule", rule, len(self.benign))
