"""The detection game as users meet it: an attacker picks an attack, a detector when to alarm.

model.py states the game, expansion.py writes it as a matrix, solving.py solves it, and check.py
and exact.py judge the answer. This file puts them together, and keeps a game consistent when one
of its attributes is assigned.
"""

import copy
import pickle
from collections.abc import Mapping
from dataclasses import dataclass, replace
from typing import Any, ClassVar, Protocol, Self

import numpy as np

from ..errors import InputError
from ..game import MatrixGame
from ..solvers import load_solver
from ..support import checks
from ..support.arguments import argument
from ..support.checks import Array
from ..support.rebuilding import Rebuildable
from .assignments import (
    ORIGIN_FIELDS,
    STAKES,
    Origin,
    can_keep_promise,
    changed_terms,
    note_if_budget_is_no_promise,
    origin_after,
    origin_with,
)
from .expansion import deterministic_rules, expanded, expansion_obstacle
from .model import DetectionModel, check_rows
from .observations import MAX_READS
from .solution import DetectionSolution
from .solving import solve_exactly, solve_in_floats


class Recipe(Protocol):
    """How a game was made from data or from another game, so that it can be made on new terms."""

    inputs: ClassVar[tuple[str, ...]]  # the attributes that it can change

    def game_with(self, changes: Mapping[str, Any]) -> "DetectionGame": ...


class DetectionGame(DetectionModel, Rebuildable):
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

    Notes
    -----
    Assigning to an attribute builds the game anew, and leaves earlier solutions as they are. A
    budget takes the place of a false-alarm cost, and the reverse. A game from samples or counts
    is built from those again, so its bins may move. Once it is given rows of your own, it keeps
    its bins, and its solutions have no `cost_bound`.

    Examples
    --------
    >>> game = DetectionGame([5], [[0.2, 0.8]], [0.9, 0.1], miss_cost=10, false_alarm_cost=20)
    >>> game.solve().rule.tolist(), game.cost([0, 0])
    ([0.0, 1.0], 15.0)
    >>> game.miss_cost = 100
    >>> print(game.solve(exact=True).value)
    25
    """

    _inputs = (*STAKES, "attacks", "benign", "observation_labels", "rising", *ORIGIN_FIELDS)
    _recipe: Recipe | None = None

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
        snapshot = copy.copy(self)  # the solution holds this, out of reach of later assignments
        if exact:
            return solve_exactly(snapshot, self._exact, solver, fewest=fewest_alarms)
        return solve_in_floats(snapshot, solver, fewest=fewest_alarms)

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
        origin = Origin(observations, sampling=self.sampling)
        return with_origin(game, origin, _Repetition(copy.copy(self), reads))

    def _require_repeatable(self) -> None:
        if self.observations.reads > 1:
            raise InputError("this game has several reads already: repeat the game of one read")
        if _must_rise(self):
            raise InputError(
                f"several reads have no order to rise in: drop {argument('rising', True)}, and for "
                "counts or samples pass ordered=False"
            )

    def _rebuilt_with(self, name: str, value: Any) -> "DetectionGame":
        if value is getattr(self, name):
            return self  # the attribute is in floats, and must not replace the Fractions given
        changes = changed_terms(self, name, value)
        if self._recipe is not None and name in self._recipe.inputs:
            return self._recipe.game_with(changes)
        if name in ORIGIN_FIELDS:
            return with_origin(DetectionGame(**self._given), origin_with(self, name, value))

        terms = self._given | changes
        game = DetectionGame(**terms)
        origin = origin_after(self, game)
        if origin.promise is not None and not can_keep_promise(game):
            terms["benign"] = origin.promise.shares
            game = DetectionGame(**terms)
            origin = replace(origin, promise=None)
        note_if_budget_is_no_promise(game, origin)
        return with_origin(game, origin)

    def __copy__(self) -> Self:
        twin = object.__new__(type(self))
        vars(twin).update(vars(self))
        return twin

    def __getstate__(self) -> dict[str, Any]:
        """Leave out a recipe whose distribution cannot be pickled. The bins then stay fixed."""
        try:
            pickle.dumps(self._recipe)
        except (pickle.PicklingError, AttributeError, TypeError):
            return vars(self) | {"_recipe": None}
        return vars(self)


def with_origin(game: DetectionGame, origin: Origin, recipe: Recipe | None = None) -> DetectionGame:
    """Tell a game that was just built where it comes from, and return it."""
    vars(game).update(vars(origin), _recipe=recipe)  # an assignment would build it again
    return game


def _must_rise(game: DetectionGame) -> bool:
    """Return whether rules rise for more than to keep the noise of samples out."""
    return game.rising and not (game.sampling is not None and game.sampling.imposes_rise)


@dataclass(frozen=True, eq=False)
class _Repetition:
    """The recipe of a game of several `reads`."""

    inputs: ClassVar[tuple[str, ...]] = STAKES

    one_read: DetectionGame
    reads: int

    def game_with(self, changes: Mapping[str, Any]) -> DetectionGame:
        one_read = copy.copy(self.one_read)
        for name, value in changes.items():
            setattr(one_read, name, value)
        repeatable = copy.copy(one_read)
        if _must_rise(repeatable):  # a new budget has brought a promise, which is for a single read
            repeatable.rising = False
        game = repeatable.repeated(self.reads)
        return with_origin(game, Origin.of(game), replace(self, one_read=one_read))
