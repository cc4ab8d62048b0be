"""What the models share: an attacker is a source of rows for the detection game."""

from abc import ABC, abstractmethod
from collections.abc import Callable, Iterator, Mapping, Sequence
from dataclasses import dataclass, field
from typing import Any, TypeAlias

import numpy as np

from gametoolkit import DetectionGame, OracleStep, Response, SolverError, double_oracle
from gametoolkit.kit import Array, Floats

from ..game import RoadSignGame
from .rounding import is_tight

Rule: TypeAlias = tuple[float, ...]
Word: TypeAlias = tuple[int, ...]


@dataclass(frozen=True)
class Row:
    reward: float
    observations: tuple[float, ...]
    origin: Any = field(default=None, compare=False)  # lets the attacker say what the row is


@dataclass(frozen=True)
class Attack:
    """With this `probability`, edit the codeword `sign` into `word`.

    `kind` is the paper's: C0 changes nothing, C1 stays decodable to the sign, C2 is undecodable,
    and C3 decodes to another sign. The payoff counts the codewords in `distances`: all there
    are, or else only those listed in `counted`, which can but understate it.
    """

    probability: float
    kind: str
    sign: Word
    word: Word
    edits: int
    distances: tuple[int, ...]
    counted: tuple[Word, ...] = ()


@dataclass(frozen=True)
class RelaxedAttack:
    """A column of Λ: an imagined word `nearest` from the code, with the rest at `piled_at`."""

    probability: float
    column: int
    nearest: int
    piled_at: int


@dataclass(frozen=True)
class Outcome:
    rule: Floats
    lower: float
    upper: float
    attacks: tuple[Attack, ...] | tuple[RelaxedAttack, ...]
    method: str


class Model(ABC):
    """One view of what the attacker can do, for one code, noise and set of weights."""

    def __init__(self, game: RoadSignGame) -> None:
        self.game = game

    @abstractmethod
    def solve(self, game: RoadSignGame, solver: str | None) -> Outcome:
        """`game` is this model's own, perhaps with another false-alarm budget."""

    @abstractmethod
    def attack_bounds(self, rule: Floats) -> tuple[float, float]:
        """Bounds on what the best attack earns against `rule`."""


class OracleModel(Model):
    """A model that knows the attacker's best response to every rule."""

    rows: list[Row]  # where the search starts

    @abstractmethod
    def respond(self, rule: Floats) -> Response[Row]: ...

    @abstractmethod
    def describe(self, row: Row, probability: float) -> Attack: ...

    def attack_bounds(self, rule: Floats) -> tuple[float, float]:
        return (value := self.respond(rule).value), value

    def solve(self, game: RoadSignGame, solver: str | None) -> Outcome:
        *_, step = rounds(game, self.rows, self.respond, solver, tolerance=1e-9)
        if not is_tight(game, step.lower, step.upper, 1e-8):
            raise SolverError(f"the search stopped between {step.lower:.12g} and {step.upper:.12g}")
        self.rows = list(dict.fromkeys([*self.rows, *step.row_strategy]))
        attacks = tuple(self.describe(*played) for played in step.row_strategy.items())
        return Outcome(rule_of(step), step.lower, step.upper, attacks, "enumeration")


def rounds(
    game: RoadSignGame,
    rows: Sequence[Row],
    respond: Callable[[Floats], Response[Row]],
    solver: str | None,
    *,
    tolerance: float,
    max_steps: int = 500,
) -> Iterator[OracleStep[Row, Rule]]:
    """Double oracle, with every rule open to the detector in each restricted game."""

    def restricted(
        rows: Sequence[Row], _: Sequence[Rule]
    ) -> tuple[dict[Row, float], dict[Rule, float]]:
        solution = detection_game(game, rows).solve(solver)
        mix = dict(zip(rows, solution.attack_strategy, strict=True))
        return mix, {tuple(solution.rule.tolist()): 1.0}

    def best_attack(rules: Mapping[Rule, float]) -> Response[Row]:
        rule = np.array(next(iter(rules)))
        response = respond(rule)
        return Response(response.value + game._false_alarm_term(rule), response.actions)

    def best_rule(attacks: Mapping[Row, float]) -> Response[Rule]:
        mix = np.minimum(list(attacks.values()), 1)
        return Response(detection_game(game, list(attacks)).best_rule(mix)[1], [])

    never: Rule = (0.0,) * (game.radius + 1)
    return double_oracle(
        best_attack,
        best_rule,
        rows,
        [never],
        solve_restricted=restricted,
        tolerance=tolerance,
        max_steps=max_steps,
    )


def rule_of(step: OracleStep[Row, Rule]) -> Floats:
    return np.array(next(iter(step.column_strategy)))


def detection_game(game: RoadSignGame, rows: Sequence[Row]) -> DetectionGame:
    return game._detection_game([row.reward for row in rows], [row.observations for row in rows])


def payoff(game: RoadSignGame, row: Row, rule: Floats) -> float:
    return row.reward + game.weights.miss * float((1 - rule) @ row.observations)


def word_row(game: RoadSignGame, distances: Sequence[int], origin: Any) -> Row:
    """The row of a word with these distance counts, edited from the best sign for it."""
    counts = np.array(distances, dtype=object)
    reward = float(game.edit_rewards[game._best_edits(counts != 0)])
    return Row(reward, tuple(game._observations(counts).tolist()), origin)


def real_attack(
    game: RoadSignGame,
    probability: float,
    word: Array,
    distances: Sequence[int],
    find_sign: Callable[[int], Array],
    counted: tuple[Word, ...] = (),
) -> Attack:
    """`find_sign` gives a codeword at the distance that it is asked for."""
    edits = int(game._best_edits(np.array(distances, dtype=object) != 0))
    if edits <= game.radius:
        kind = "C1" if edits else "C0"
    else:
        kind = "C3" if any(distances[: game.radius + 1]) else "C2"
    sign = tuple(find_sign(edits).tolist())
    return Attack(probability, kind, sign, tuple(word.tolist()), edits, tuple(distances), counted)


def real_attacks(attacks: Sequence[Attack | RelaxedAttack]) -> list[Attack]:
    return [attack for attack in attacks if isinstance(attack, Attack)]


def class_shares(attacks: Sequence[Attack | RelaxedAttack]) -> dict[tuple[int, ...], float]:
    """The probability of each attacked class, by its distance counts."""
    return {each.distances: each.probability for each in real_attacks(attacks)}
