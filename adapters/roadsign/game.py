"""The road-sign game: a code, a noisy channel, and the detector's four concerns."""

from collections.abc import Iterable
from dataclasses import dataclass
from fractions import Fraction
from functools import cached_property
from typing import Any, NamedTuple

import numpy as np

from gametoolkit import InputError, LimitError
from gametoolkit.kit import (
    LARGEST,
    Floats,
    Rebuildable,
    argument,
    probabilities,
    rational,
    read_only,
    show,
)

from ..codes.base import checked_radius
from ..codes.channel import Channel
from ..codes.families.specs import load_code
from ..codes.noise import CountedNoise, Noise, noise_law
from .edits import checked_edit_costs, starts_at_no_edit

_PAPERS_WEIGHT = 100  # its γ1, γ2 and γ4
_LARGEST_WEIGHT = 1e100  # but for γ3, which has to hold the paper's q^k
_CANCELLATION = 1e-12  # a smaller share that is left of a difference is rounding
_FIRST_COSTS_SHOWN = 6  # of a long list of edit costs; the last one is shown too

# These do not read back as they were given: they are scaled, rounded or laid out anew.
_CONVERTED = (
    "noise",
    "weights",
    "max_false_alarm",
    "edit_costs",
    "exact_weights",
    "exact_budget",
    "exact_edit_costs",
    "channel",
    "benign",
)


class Weights(NamedTuple):
    """The paper's γ1 to γ4."""

    miss: float  # an attack raises no alarm
    failure: float  # an attacked sign is decoded wrongly, or not at all
    false_alarm: float
    edit: float  # what the attacker pays for each symbol changed

    def with_attack_prior(self, prior: float) -> "Weights":
        """Scale by the chance that a sign is attacked, or for false alarms that it is not."""
        weights = _checked_weights(self)
        attacked = rational("the attack prior", prior, 0, 1)
        return Weights(*map(float, _with_prior(weights, attacked)))


class ExactWeights(NamedTuple):
    """The `Weights` as fractions."""

    miss: Fraction
    failure: Fraction
    false_alarm: Fraction
    edit: Fraction


@dataclass(frozen=True)
class _Formula:
    """A caller's function or SciPy law, kept in case the game gets a code of another length.

    A pickle leaves the `source` behind, since a lambda cannot be pickled and a game can.
    """

    source: Any = None

    def __reduce__(self) -> tuple[type["_Formula"], tuple[()]]:
        return _Formula, ()

    def __deepcopy__(self, memo: dict[int, Any]) -> "_Formula":
        return self


class RoadSignGame(Rebuildable):
    """One setting of the game.

    Parameters
    ----------
    code
        Anything that `load_code` takes.
    noise
        The chance that a symbol is misread, or "beta:A,B" for a chance that each read draws anew.
        It may also be any law on the number of misread symbols: "errors:P0,P1,...", a sequence
        of chances, or a discrete SciPy distribution.
    weights : four numbers, optional
        The `Weights` γ1 to γ4. The default is the paper's (100, 100, q^k, 100).
    radius : int, optional
        The most symbols that the decoder corrects. The default is all that it can, d_o.
    max_false_alarm : float, optional
        A budget for false alarms, in place of γ3.
    attack_prior : float, optional
        The chance that a sign is attacked. It scales the weights and the edit costs.
    trials : int, optional
        Estimate ρ by Monte Carlo, as the paper did, in place of the closed form.
    seed : int
        The seed of those trials.
    rising : bool
        Allow only rules that never alarm less on a higher count.
    fewest_alarms : bool
        Of equally good rules, choose one with the fewest alarms on benign signs, and not the one
        that alarms most.
    edit_costs : list or function, optional
        The costs of 1, 2, ... edits, or a function of their number, in place of γ4. More edits
        than are listed, or than have a finite cost, are impossible.

    Attributes
    ----------
    weights : Weights
        The weights in force: after the attack prior, and with 0 for one that is replaced.
    edit_costs : array, shape (n + 1,)
        The costs in force of 0 to n edits, infinite where they are impossible.
    reach : int
        The most edits that are possible.

    Notes
    -----
    Assigning to a parameter's name gives the game that the constructor builds with that value and
    the other arguments as they were given. So new weights are scaled by the attack prior, and
    default weights and a default radius follow a new code. Assigning an attribute to itself
    changes nothing.

    Examples
    --------
    >>> game = RoadSignGame("rs:7,3,8", noise=0.05, weights=(100, 100, 200, 10))
    >>> game.radius, round(game.decoding_failure, 4)
    (2, 0.0038)
    """

    _inputs = (
        "code",
        "radius",
        "attack_prior",
        "trials",
        "seed",
        "rising",
        "fewest_alarms",
        *_CONVERTED,
    )
    _derived = ("reach", "has_own_costs")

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
        self.code = load_code(code)
        law = _checked_noise(noise, self.code.length)
        self.noise = law.spec

        budget = None
        if max_false_alarm is not None:
            budget = rational("the false-alarm budget", max_false_alarm, 0, 1)
        self.exact_budget = budget
        self.max_false_alarm = None if budget is None else float(budget)

        given_weights = _checked_weights(self._default_weights() if weights is None else weights)
        self.attack_prior = attack_prior
        attacked = _prior_shares(attack_prior)[0]
        given_costs = None
        if edit_costs is not None:
            given_costs = checked_edit_costs(edit_costs, self.code.length)
        self.has_own_costs = given_costs is not None
        self.exact_weights = self._weights_in_force(given_weights)
        self.weights = Weights(*map(float, self.exact_weights))

        if given_costs is None:
            cost_of_one = self.exact_weights.edit
            costs = [cost_of_one * edits for edits in range(1, self.code.length + 1)]
        else:
            costs = [attacked * cost for cost in given_costs]
        self.reach = len(costs)
        self.exact_edit_costs = (Fraction(0), *costs)
        impossible = [np.inf] * (self.code.length - self.reach)
        self.edit_costs = read_only(np.array([0, *costs, *impossible], float))

        self.radius = checked_radius(self.code, radius)
        self.trials = trials
        self.seed = seed
        self.channel = Channel(law, self.code, self.radius, trials, seed)
        self.rising = bool(rising)
        self.fewest_alarms = bool(fewest_alarms)

        # What an assignment starts from. Nothing in it is an object that the caller can change.
        self._arguments: dict[str, Any] = {
            "code": self.code,
            "noise": law,
            "weights": None if weights is None else given_weights,
            "radius": None if radius is None else self.radius,
            "max_false_alarm": budget,
            "attack_prior": attack_prior,
            "trials": trials,
            "seed": seed,
            "rising": self.rising,
            "fewest_alarms": self.fewest_alarms,
            "edit_costs": given_costs,
        }
        self._formulas: dict[str, _Formula] = {}
        if hasattr(noise, "pmf"):
            self._formulas["noise"] = _Formula(noise)
        if callable(edit_costs):
            self._formulas["edit_costs"] = _Formula(edit_costs)
        self._own_benign: Floats | None = None

    def _default_weights(self) -> list[int]:
        false_alarm = self.code.size if self.max_false_alarm is None else 0
        if false_alarm > LARGEST:
            raise LimitError(
                f"the paper's default false-alarm weight γ3 = q^k is past {LARGEST:g} for "
                f"{self.code.name}: set γ3 (G3), as in {argument('weights', (100, 100, 200, 2))}, "
                f"or give {argument('max_false_alarm')}"
            )
        return [_PAPERS_WEIGHT, _PAPERS_WEIGHT, false_alarm, _PAPERS_WEIGHT]

    def _weights_in_force(self, given: list[Fraction]) -> ExactWeights:
        weights = ExactWeights(*_with_prior(given, self.attack_prior))
        if self.max_false_alarm is not None:
            weights = weights._replace(false_alarm=Fraction(0))
        if self.has_own_costs:
            weights = weights._replace(edit=Fraction(0))
        return weights

    def _rebuilt_with(self, name: str, value: Any) -> "RoadSignGame":
        if name in _CONVERTED and value is getattr(self, name):
            return self
        changes = self._as_arguments(name, value)
        rebuilt = RoadSignGame(**(self._arguments | changes))
        for kept, formula in self._formulas.items():
            if kept not in changes:
                rebuilt._formulas[kept] = formula

        reads_alike = rebuilt.code is self.code and rebuilt.radius == self.radius
        if name == "benign":
            shares = probabilities("the benign shares", value, self.radius + 1)
            rebuilt._own_benign = read_only(shares.copy())
        elif reads_alike and "noise" not in changes:
            rebuilt._own_benign = self._own_benign
        return rebuilt

    def _as_arguments(self, name: str, value: Any) -> dict[str, Any]:
        """Return the arguments of the constructor that change with this assignment."""
        match name:
            case "code":
                code = load_code(value)
                return {"code": code, **self._formulas_for(code.length)}
            case "exact_weights":
                shares = _prior_shares(self.attack_prior)
                return {"weights": list(map(_unscaled, _checked_weights(value), shares))}
            case "exact_budget":
                return {"max_false_alarm": value}
            case "exact_edit_costs":
                return {"edit_costs": self._costs_before_prior(value)}
            case "edit_costs" if starts_at_no_edit(value) and len(value) == self.code.length + 1:
                # One entry too long for the constructor: this is the form that it reads back in.
                return {"edit_costs": self._costs_before_prior(value)}
            case "channel":
                if not isinstance(value, Channel):
                    raise InputError(f"expected the channel of a game, not {value!r:.40}")
                value.require_closed_form("a channel that is assigned")
                radius = value.log_reads.shape[1] - 1
                return {"noise": value.noise, "radius": radius, "trials": None}
            case "benign":
                return {}
        return {name: value}

    def _formulas_for(self, length: int) -> dict[str, Any]:
        """Return the arguments that have to be worked out again for a code of this length."""
        if length == self.code.length:
            return {}
        for name, formula in self._formulas.items():
            if formula.source is None:
                raise AttributeError(
                    f"a pickled game knows its {name} only for length {self.code.length}: assign "
                    f"to {name} first, or make a new RoadSignGame"
                )
        return {name: formula.source for name, formula in self._formulas.items()}

    def _costs_before_prior(self, in_force: Any) -> list[Fraction]:
        """Turn the costs in force of 0, 1, ... edits into the constructor's `edit_costs`."""
        if not starts_at_no_edit(in_force):
            raise InputError("the costs of 0, 1, ... edits must be a list that starts with 0")
        attacked = _prior_shares(self.attack_prior)[0]
        costs = checked_edit_costs(in_force[1:], self.code.length)
        return [_unscaled(cost, attacked) for cost in costs]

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
        """The costs of 1 to `reach` edits if they replace γ4, or else None."""
        return self.edit_costs[1 : self.reach + 1].tolist() if self.has_own_costs else None

    @property
    def has_own_benign(self) -> bool:
        """Whether `benign` was assigned, and so does not follow from the noise."""
        return self._own_benign is not None

    @cached_property
    def benign(self) -> Floats:
        """The chance of each number of corrected symbols on a sign that nobody touched.

        Shares that are assigned here hold until the code, the noise or the radius changes.
        """
        if self._own_benign is not None:
            return self._own_benign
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
        # For a perfect code the two are equal, but for rounding.
        return left if left > _CANCELLATION * self.decoding_failure else 0.0

    @property
    def other_terms(self) -> str:
        """What the setting has beyond its code, noise and weights, each after a comma."""
        terms = []
        if self.own_edit_costs is not None:
            terms.append(f"edit costs ({_shortened(self.own_edit_costs)})")
        if self.attack_prior is not None:
            terms.append(f"after the attack prior {self.attack_prior}")
        if self.max_false_alarm is not None:
            terms.append(f"budget {show(self.max_false_alarm)}")
        if self.trials is not None:
            terms.append(f"ρ from {self.trials:,} trials")
        if self.has_own_benign:
            terms.append("benign shares as assigned")
        if self.rising:
            terms.append("rising rules only")
        return "".join(f", {term}" for term in terms)

    def __repr__(self) -> str:
        weights = ", ".join(f"{weight:g}" for weight in self.weights)
        return (
            f"{self.code.name} ({self.code.parameters}, corrects {self.radius}), "
            f"noise {self.channel.noise}, weights ({weights}){self.other_terms}"
        )


def _shortened(costs: list[float]) -> str:
    texts = [f"{cost:g}" for cost in costs]
    short = [*texts[:_FIRST_COSTS_SHOWN], "...", *texts[-1:]]
    return ", ".join(short if len(short) < len(texts) else texts)


def _checked_noise(noise: Any, length: int) -> Noise:
    if isinstance(noise, CountedNoise):  # the one law that is made for a single length
        return noise_law(noise.spec, length)
    return noise if isinstance(noise, Noise) else noise_law(noise, length)


def _prior_shares(prior: float | Fraction | None) -> list[Fraction]:
    """Return the factor by which an attack prior scales each of the four weights."""
    if prior is None:
        return [Fraction(1)] * 4
    attacked = rational("the attack prior", prior, 0, 1)
    return [attacked, attacked, 1 - attacked, attacked]


def _with_prior(weights: list[Fraction], prior: float | Fraction | None) -> list[Fraction]:
    return [weight * share for weight, share in zip(weights, _prior_shares(prior), strict=True)]


def _unscaled(cost: Fraction, share: Fraction) -> Fraction:
    return cost / share if share else cost


def _checked_weights(weights: Iterable[Any]) -> list[Fraction]:
    values = list(weights) if isinstance(weights, Iterable) else [weights]
    if len(values) != 4:
        raise InputError(
            f"weights must be four numbers (miss, failure, false alarm, edit), not {len(values)}"
        )
    limits = Weights(_LARGEST_WEIGHT, _LARGEST_WEIGHT, LARGEST, _LARGEST_WEIGHT)
    return [
        rational(f"weight γ{number} (G{number})", value, 0, limit)
        for number, (value, limit) in enumerate(zip(values, limits, strict=True), start=1)
    ]
