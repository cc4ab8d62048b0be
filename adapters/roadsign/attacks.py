"""Attacks, as a solution reports them."""

from collections.abc import Sequence
from dataclasses import dataclass
from typing import TypeAlias

Word: TypeAlias = tuple[int, ...]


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


def real_attacks(attacks: Sequence[Attack | RelaxedAttack]) -> list[Attack]:
    """Return the attacks that are real words, which is none in the relaxed model."""
    return [attack for attack in attacks if isinstance(attack, Attack)]


def class_shares(attacks: Sequence[Attack | RelaxedAttack]) -> dict[tuple[int, ...], float]:
    """Return the probability of each attacked class, by its distance counts."""
    return {attack.distances: attack.probability for attack in real_attacks(attacks)}
