"""The detection game as users meet it: an attacker picks an attack, a detector when to alarm.

model.py states the game, expansion.py writes it as a matrix, solving.py solves it, and check.py
and exact.py judge the answer. This file puts them together.
"""

from dataclasses import replace

import numpy as np

from ..errors import InputError
from ..game import MatrixGame
from ..solvers import load_solver
from ..support import checks
from ..support.arguments import argument
from ..support.checks import Array
from .expansion import deterministic_rules, expanded, expansion_obstacle
from .model import DetectionModel, check_rows
from .observations import MAX_READS
from .solution import DetectionSolution
from .solving import solve_exactly, solve_in_floats


class DetectionGame(DetectionModel):
    """The detector picks a rule π in [0, 1]^m, its chance to alarm on each observation, to minimise

        max_i [rewards_i + miss_cost · attacks_i·(1 − π)] + false_alarm_cost · benign·π.

    Parameters
    ----------
    rewards : array_like, shape (k,)
        What each attack gains even if it is caught.
    attacks : array_like, shape (k, m)
        For each attack, the probabilities of the m observations (the paper's Φ). What is missing
        from 1 always alarms.
    benign : array_like, shape (m,)
        The same for benign traffic.
    miss_cost : float or Fraction
        The cost of an attack that raises no alarm.
    false_alarm_cost, max_false_alarm : float or Fraction
        Give one of them. With the budget `max_false_alarm`, the last term of the cost becomes the
        constraint benign·π ≤ max_false_alarm.
    attack_labels, observation_labels : iterable, optional
        Names for reports. By default A1, A2, ... and 0, 1, ...
    relaxed : bool
        Admit rows that add up to more than 1, as those of a relaxation or a sampled estimate do.
    rising : bool
        Allow only rules that never alarm less on a later observation.

    Examples
    --------
    >>> game = DetectionGame([5], [[0.2, 0.8]], [0.9, 0.1], miss_cost=10, false_alarm_cost=20)
    >>> game.solve().rule.tolist(), game.cost([0, 0])
    ([0.0, 1.0], 15.0)
    """

    def solve(
        self, solver: str | None = None, *, exact: bool = False, fewest_alarms: bool = False
    ) -> DetectionSolution:
        """Find the rule with the least worst-case cost, and a mix of attacks that proves it so.

        Of the optimal rules it returns a rising one if there is one, and the one that alarms
        most. So the solver decides the attack and the lower bound, but not the choice of rule.

        Parameters
        ----------
        solver : str, optional
            A solver of matrix games, which is handed Ξ. By default the compact LP does all.
            "native" takes that too where there is no Ξ: with a budget, or past the size limit.
        exact : bool
            Whether to solve in Fractions.
        fewest_alarms : bool
            Of the optimal rules, take one with the fewest alarms on benign traffic instead.

        Returns
        -------
        DetectionSolution

        Raises
        ------
        SolverError
            If no answer passes the check.
        """
        if solver is not None:
            load_solver(solver)  # a wrong name should not wait for the LP
        if solver == "native" and expansion_obstacle(self) is not None:
            solver = None
        if exact:
            return solve_exactly(self, self._exact, solver, fewest=fewest_alarms)
        return solve_in_floats(self, solver, fewest=fewest_alarms)

    def matrix_game(self, *, exact: bool = False) -> MatrixGame:
        """Expand to the paper's Ξ: a row per attack, a column per deterministic rule."""
        return expanded(self, self._exact if exact else None)

    @staticmethod
    def deterministic_rules(observations: int) -> Array:
        """Return the paper's Π: a 0/1 rule a column, from "always alarm" down to "never alarm"."""
        return deterministic_rules(observations)

    def repeated(self, reads: int) -> "DetectionGame":
        """Return the game in which so many independent reads of one signal get one verdict.

        Its observations are multisets. If any read is outside the table, the verdict is an alarm.
        """
        if checks.whole("reads", reads, 1, MAX_READS) == 1:
            return self
        self._require_repeatable()
        rows = np.vstack([self.attacks, self.benign])
        if self.descending:
            rows = rows[:, ::-1]
        # The rows of a relaxation are no chances, so they cannot be multiplied.
        check_rows(rows, [*self.attack_labels, "benign"], self.observation_labels, most=1)
        rows = rows / np.maximum(rows.sum(axis=1, keepdims=True), 1)  # rounded rows may pass 1

        observations = replace(self.observations, reads=reads)
        chances = observations.chances(rows)
        game = DetectionGame(
            self.rewards,
            attacks=chances[:-1],
            benign=chances[-1],
            miss_cost=self.miss_cost,
            false_alarm_cost=self.false_alarm_cost if self.max_false_alarm is None else None,
            max_false_alarm=self.max_false_alarm,
            attack_labels=self.attack_labels,
            observation_labels=observations.labels(),
        )
        game.observations = observations
        game.sampling = self.sampling
        return game

    def _require_repeatable(self) -> None:
        if self.observations.reads > 1:
            raise InputError("this game has several reads already: repeat the game of one read")
        rises_only_against_noise = self.sampling is not None and self.sampling.imposes_rise
        if self.rising and not rises_only_against_noise:
            raise InputError(
                f"several reads have no order to rise in: drop {argument('rising', True)}, and for "
                "counts or samples pass ordered=False"
            )
