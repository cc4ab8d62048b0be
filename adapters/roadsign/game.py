"""The road-sign game: a code, a noisy channel, and the detector's four concerns."""

import copy
from collections.abc import Iterable
from functools import cached_property
from math import inf, log
from typing import Any, NamedTuple

import numpy as np

from gametoolkit import DetectionGame, InputError, LimitError
from gametoolkit.kit import LARGEST, Array, Floats, read_only, real, show

from ..codes import noise as channel
from ..codes.codebook import Codebook
from ..codes.families.specs import load_code
from ..codes.linear import LinearCode


class Weights(NamedTuple):
    """The paper's γ1 to γ4."""

    miss: float  # an attack raises no alarm
    failure: float  # an attacked sign is decoded wrongly, or not at all
    false_alarm: float
    edit: float  # what the attacker pays for each symbol changed

    def with_attack_prior(self, prior: float) -> "Weights":
        """Scale by the chance that a sign is attacked, or for false alarms that it is not."""
        prior = real("the attack prior", prior, 0, 1)
        return Weights(
            self.miss * prior,
            self.failure * prior,
            self.false_alarm * (1 - prior),
            self.edit * prior,
        )


class RoadSignGame:
    """One setting of the game.

    `code` is anything that `load_code` takes, and `noise` the chance that a symbol is misread.
    `weights` default to the paper's (100, 100, q^k, 100). `radius` is the most symbols that the
    decoder corrects, d_o by default. `max_false_alarm` replaces the false-alarm weight by a
    budget. `trials` estimates ρ by Monte Carlo, as the paper did, in place of the closed form.
    """

    def __init__(
        self,
        code: Any,
        noise: float,
        weights: Iterable[float] | None = None,
        *,
        radius: int | None = None,
        max_false_alarm: float | None = None,
        attack_prior: float | None = None,
        trials: int | None = None,
        seed: int = 0,
    ) -> None:
        self.code = load_code(code)
        self.noise = real("noise", noise, 0, 1)
        self.max_false_alarm = None
        if max_false_alarm is not None:
            self.max_false_alarm = real("the false-alarm budget", max_false_alarm, 0, 1)
        self.weights = self._default_weights() if weights is None else _checked_weights(weights)
        if attack_prior is not None:
            self.weights = self.weights.with_attack_prior(attack_prior)
        if self.max_false_alarm is not None:
            self.weights = self.weights._replace(false_alarm=0.0)
        self.radius = self.code._checked_radius(radius)
        self.trials = trials

        shape = self.code.length, self.code.alphabet_size, self.noise
        if trials is None:
            self._log_reads = channel.log_transitions(*shape, self.radius)
            self._failures = channel.failure_probabilities(*shape, self.radius)
        else:
            sampled = channel.distance_transitions(*shape, trials=trials, seed=seed)
            self._failures = sampled[:, self.radius + 1 :].sum(axis=1)
            with np.errstate(divide="ignore"):
                self._log_reads = np.log(sampled[:, : self.radius + 1])

    def _default_weights(self) -> Weights:
        if self.max_false_alarm is not None:
            return Weights(100.0, 100.0, 0.0, 100.0)
        if self.code.size > LARGEST:
            raise LimitError(
                f"the paper's default false-alarm weight γ3 = q^k is past {LARGEST:g} for "
                f"{self.code.name}: set γ3 (G3), as in --weights 100,100,200,2, or give "
                "--max-false-alarm"
            )
        return Weights(100.0, 100.0, float(self.code.size), 100.0)

    @property
    def read_probabilities(self) -> Floats:
        """The paper's R: [m, j] is the chance of reading at distance j ≤ radius from distance m."""
        return np.exp(self._log_reads)

    @property
    def edit_rewards(self) -> Floats:
        """What changing h symbols earns the attacker, alarms aside: γ2·P(failure | h) − γ4·h."""
        edits = np.arange(self.code.length + 1)
        return np.asarray(self.weights.failure * self._failures - self.weights.edit * edits)

    @cached_property
    def _sign_distances(self) -> Array:
        """The paper's A: the distance counts of a benign sign, on average."""
        if isinstance(self.code, Codebook):
            return np.asarray(self.code.priors @ self.code._own_distance_counts)
        assert isinstance(self.code, LinearCode)
        return np.array(self.code.weight_distribution, dtype=object)

    @cached_property
    def benign(self) -> Floats:
        """The chance of each number of corrected symbols on a sign that nobody touched."""
        return read_only(self._observations(self._sign_distances))

    @property
    def decoding_failure(self) -> float:
        """The chance that noise alone makes a read fail, or decode to another sign."""
        return float(self._failures[0])

    @property
    def undecodable(self) -> float:
        """The chance that a benign read cannot be decoded. These always alarm."""
        miscorrected = self._observations([0, *self._sign_distances[1:]]).sum()
        left = self.decoding_failure - float(miscorrected)
        return left if left > 1e-12 * self.decoding_failure else 0.0  # a perfect code leaves dust

    def _observations(self, distance_counts: Any) -> Floats:
        """δ'R, for one δ or a matrix of them. Through logarithms, since counts can pass 10^308."""
        counts = np.asarray(distance_counts, dtype=getattr(distance_counts, "dtype", object))
        if counts.dtype != object:
            return np.asarray(counts @ self.read_probabilities)
        return np.asarray(np.exp(logarithms(counts)[..., None] + self._log_reads).sum(axis=-2))

    def _best_edits(self, present: Array) -> Array:
        """The most rewarding of the distances present; of equal ones, the smallest."""
        rewards = np.where(present, self.edit_rewards, -inf)
        enough = rewards.max(axis=-1, keepdims=True)
        return np.asarray((rewards >= enough - 1e-14 * np.abs(enough)).argmax(axis=-1))

    def _false_alarm(self, rule: Floats) -> float:
        """Of a rule that a solver has checked against the budget, so any excess is rounding."""
        return min(
            float(self.benign @ rule), 1 if self.max_false_alarm is None else self.max_false_alarm
        )

    def _false_alarm_term(self, rule: Floats) -> float:
        return self.weights.false_alarm * float(self.benign @ rule)

    def _detection_game(self, rewards: Any, rows: Any, labels: Any = None) -> DetectionGame:
        return DetectionGame(
            rewards,
            rows,
            self.benign,
            miss_cost=self.weights.miss,
            false_alarm_cost=self.weights.false_alarm if self.max_false_alarm is None else None,
            max_false_alarm=self.max_false_alarm,
            attack_labels=labels,
            relaxed=True,
        )

    def _with_budget(self, budget: float) -> "RoadSignGame":
        game = copy.copy(self)
        game.max_false_alarm = real("the false-alarm budget", budget, 0, 1)
        game.weights = self.weights._replace(false_alarm=0.0)
        return game

    def _require_closed_form(self, user: str) -> None:
        if self.trials is not None:
            raise InputError(
                f"{user} needs ρ in closed form: drop --trials, or choose --model relaxed"
            )

    def __repr__(self) -> str:
        code = self.code
        weights = ", ".join(f"{weight:g}" for weight in self.weights)
        budget = "" if self.max_false_alarm is None else f", budget {show(self.max_false_alarm)}"
        sampled = "" if self.trials is None else f", ρ from {self.trials:,} trials"
        return (
            f"{code.name} (n = {code.length}, d = {code.distance}, corrects {self.radius}), "
            f"noise {self.noise:g}, weights ({weights}){budget}{sampled}"
        )


def logarithms(counts: Any) -> Floats:
    """Of non-negative integers of any size."""
    logs = np.frompyfunc(lambda count: log(count) if count else -inf, 1, 1)
    return np.asarray(logs(np.asarray(counts, dtype=object)), dtype=float)


def _checked_weights(weights: Iterable[float]) -> Weights:
    values = list(weights) if isinstance(weights, Iterable) else [weights]
    if len(values) != 4:
        raise InputError(
            f"weights must be four numbers (miss, failure, false alarm, edit), not {len(values)}"
        )
    return Weights(
        *(
            real(f"weight γ{number} (G{number})", value, 0, LARGEST if number == 3 else 1e100)
            for number, value in enumerate(values, start=1)
        )
    )
