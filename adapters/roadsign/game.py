"""The road-sign game: a code, a noisy channel, and the detector's four concerns."""

from collections.abc import Iterable
from fractions import Fraction
from functools import cached_property
from typing import Any, NamedTuple

import numpy as np

from gametoolkit import InputError, LimitError
from gametoolkit.kit import LARGEST, Floats, rational, read_only, show

from ..codes.base import checked_radius
from ..codes.channel import Channel
from ..codes.families.specs import load_code
from ..codes.noise import noise_law
from .edits import checked_edit_costs


class Weights(NamedTuple):
    """The paper's γ1 to γ4."""

    miss: float  # an attack raises no alarm
    failure: float  # an attacked sign is decoded wrongly, or not at all
    false_alarm: float
    edit: float  # what the attacker pays for each symbol changed

    def with_attack_prior(self, prior: float) -> "Weights":
        """Scale by the chance that a sign is attacked, or for false alarms that it is not."""
        return Weights(*map(float, _with_prior(_checked_weights(self), prior)))


class RoadSignGame:
    """One setting of the game.

    `code` is anything that `load_code` takes, and `noise` the chance that a symbol is misread,
    or "beta:A,B" for a chance that each read draws anew. It may also be any law on the number of
    misread symbols: "errors:P0,P1,...", a sequence of chances, or a discrete SciPy distribution.
    `weights` default to the paper's (100, 100, q^k, 100). `radius` is the most symbols that the
    decoder corrects, d_o by default. `max_false_alarm` replaces the false-alarm weight by a
    budget. `trials` estimates ρ by Monte Carlo, as the paper did, in place of the closed form.
    `rising` allows only rules that never alarm less on a higher count. Of equally good rules the
    one that alarms most is chosen, or else one with the `fewest_alarms` on benign signs.

    `edit_costs` replace γ4: the costs of 1, 2, ... edits, or a function of their number. More edits
    than are listed, or than have a finite cost, are impossible. The game keeps their `reach`, and
    in `edit_costs` the cost of 0 to n edits.

    >>> game = RoadSignGame("rs:7,3,8", noise=0.05, weights=(100, 100, 200, 10))
    >>> game.radius, round(game.decoding_failure, 4)
    (2, 0.0038)
    """

    def __init__(
        self,
        code: Any,
        noise: Any,
        weights: Iterable[Any] | None = None,
        *,
        radius: int | None = None,
        max_false_alarm: float | None = None,
        attack_prior: float | None = None,
        trials: int | None = None,
        seed: int = 0,
        rising: bool = False,
        fewest_alarms: bool = False,
        edit_costs: Any = None,
    ) -> None:
        self.rising, self.fewest_alarms = bool(rising), bool(fewest_alarms)
        self.code = load_code(code)
        law = noise_law(noise, self.code.length)
        self.noise = law.spec
        self.exact_budget, self.max_false_alarm = None, None
        if max_false_alarm is not None:
            self.exact_budget = rational("the false-alarm budget", max_false_alarm, 0, 1)
            self.max_false_alarm = float(self.exact_budget)
        exact = _checked_weights(self._default_weights() if weights is None else weights)
        if attack_prior is not None:
            exact = _with_prior(exact, attack_prior)
        if max_false_alarm is not None:
            exact[2] = Fraction(0)
        self.attack_prior, self.has_own_costs = attack_prior, edit_costs is not None
        length = self.code.length
        costs = [exact[3] * edits for edits in range(1, length + 1)]
        if self.has_own_costs:
            attacked = rational("the attack prior", 1 if attack_prior is None else attack_prior)
            costs = [attacked * each for each in checked_edit_costs(edit_costs, length)]
            exact[3] = Fraction(0)
        self.reach, self.exact_edit_costs = len(costs), (Fraction(0), *costs)
        self.edit_costs = read_only(np.array([0, *costs, *[np.inf] * (length - self.reach)], float))
        self.exact_weights, self.weights = tuple(exact), Weights(*map(float, exact))
        self.radius = checked_radius(self.code, radius)
        self.trials = trials
        self.channel = Channel(law, self.code, self.radius, trials, seed)

    def _default_weights(self) -> list[int]:
        if self.max_false_alarm is not None:
            return [100, 100, 0, 100]
        if self.code.size > LARGEST:
            raise LimitError(
                f"the paper's default false-alarm weight γ3 = q^k is past {LARGEST:g} for "
                f"{self.code.name}: set γ3 (G3), as in --weights 100,100,200,2, or give "
                "--max-false-alarm"
            )
        return [100, 100, self.code.size, 100]

    @property
    def read_probabilities(self) -> Floats:
        """The paper's R: [m, j] is the chance of reading at distance j ≤ radius from distance m."""
        return np.exp(self.channel.log_reads)

    @property
    def edit_rewards(self) -> Floats:
        """What h edits earn the attacker, alarms aside: γ2·P(failure | h), less their cost."""
        return np.asarray(self.weights.failure * self.channel.failures - self.edit_costs)

    @property
    def own_edit_costs(self) -> list[float] | None:
        """Those of 1 to `reach` edits, if they replace γ4."""
        return self.edit_costs[1 : self.reach + 1].tolist() if self.has_own_costs else None

    @cached_property
    def benign(self) -> Floats:
        """The chance of each number of corrected symbols on a sign that nobody touched."""
        return read_only(self.channel.observations(self.code.distance_distribution))

    @property
    def decoding_failure(self) -> float:
        """The chance that noise alone makes a read fail, or decode to another sign."""
        return float(self.channel.failures[0])

    @property
    def undecodable(self) -> float:
        """The chance that a benign read cannot be decoded. These always alarm."""
        miscorrected = self.channel.observations([0, *self.code.distance_distribution[1:]]).sum()
        left = self.decoding_failure - float(miscorrected)
        return left if left > 1e-12 * self.decoding_failure else 0.0  # a perfect code leaves dust

    @property
    def other_terms(self) -> str:
        """What the setting has beyond its code, noise and weights, each after a comma."""
        costs = [f"{each:g}" for each in self.own_edit_costs or ()]
        costs[6:-1] = ["..."] if len(costs) > 8 else costs[6:-1]
        terms = {
            f"edit costs ({', '.join(costs)})": self.own_edit_costs,
            f"after the attack prior {self.attack_prior}": self.attack_prior,
            f"budget {show(self.max_false_alarm)}": self.max_false_alarm,
            f"ρ from {self.trials or 0:,} trials": self.trials,
            "rising rules only": self.rising or None,
        }
        return "".join(f", {text}" for text, value in terms.items() if value is not None)

    def __repr__(self) -> str:
        weights = ", ".join(f"{weight:g}" for weight in self.weights)
        return (
            f"{self.code.name} ({self.code.parameters}, corrects {self.radius}), "
            f"noise {self.channel.noise}, weights ({weights}){self.other_terms}"
        )


def _with_prior(weights: list[Fraction], prior: float) -> list[Fraction]:
    attacked = rational("the attack prior", prior, 0, 1)
    shares = attacked, attacked, 1 - attacked, attacked
    return [weight * share for weight, share in zip(weights, shares, strict=True)]


def _checked_weights(weights: Iterable[Any]) -> list[Fraction]:
    values = list(weights) if isinstance(weights, Iterable) else [weights]
    if len(values) != 4:
        raise InputError(
            f"weights must be four numbers (miss, failure, false alarm, edit), not {len(values)}"
        )
    return [
        rational(f"weight γ{number} (G{number})", value, 0, LARGEST if number == 3 else 1e100)
        for number, value in enumerate(values, start=1)
    ]
