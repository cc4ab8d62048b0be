"""How a proof script will know its code, and what it can do with it in well under a minute.

It knows a Reed-Solomon code by its parity checks, and any other by a list of its codewords. To
bound the exact value from above, it either tries every word or checks the certified model's
conditions. Those need a linear code.
"""

from dataclasses import dataclass
from math import comb
from typing import Literal

from gametoolkit import InputError, LimitError
from gametoolkit.kit import argument

from ....codes.base import BlockCode
from ....codes.families.reed_solomon import ReedSolomonCode
from ....codes.linear import LinearCode
from ...attackers.exact import classes_in_reach
from ...game import RoadSignGame

MAX_ENTRIES = 500_000  # of a game in fractions: attacks times distances, each a long integer
_MOST_CODEWORD_SYMBOLS = 20_000_000
_MOST_CODEWORD_BITS = 2 * 10**9  # the script gives each place of a codeword q bits
_MOST_COMPARISONS = 150_000_000  # of a word with a codeword
_A_WORD_COSTS = 100  # comparisons' worth of time, to make it and keep its counts
_MOST_ERASURES = 300_000  # sets of places tried, to count all codewords around one word


@dataclass(frozen=True)
class Plan:
    """The parts of a script that define the code, and that bound the exact value from above."""

    code: Literal["reed_solomon", "erasing", "span", "codebook"]
    upper_bound: Literal["conditions", "all_words"]


def require_provable(game: RoadSignGame, *, in_fractions: bool) -> None:
    """Refuse a game that no script can check. This is quick, so call it before solving."""
    if game.has_own_benign:
        raise InputError(
            "a proof script works from the noise, so it takes no assigned benign shares"
        )
    if game.trials is not None:
        raise InputError(f"a sampled ρ cannot be proved: drop {argument('trials')}")
    code = game.code
    if isinstance(code, ReedSolomonCode):
        return
    is_linear = isinstance(code, LinearCode)
    if not _can_list_codewords(code) or not (is_linear or _can_list_words(code)):
        raise LimitError(
            f"no proof script can be written for {code.name}: it is no Reed-Solomon code, and a "
            f"script would take minutes to list its {'codewords' if is_linear else 'words'}. "
            "The result is checked all the same, but only by this package"
        )
    if not is_linear and not in_fractions:
        raise InputError(
            f"the proof for a codebook lists all words, and takes {fractions_argument()}"
        )


def plan_for(code: BlockCode, *, in_fractions: bool, needs_all_counts: bool) -> Plan:
    """Return the plan for a provable code.

    `needs_all_counts` says that the lower bound counts all codewords around some word.
    """
    if not isinstance(code, LinearCode):
        return Plan("codebook", "all_words")
    can_list = _can_list_codewords(code)
    if in_fractions and can_list and _can_list_words(code):
        return Plan("span", "all_words")
    if not isinstance(code, ReedSolomonCode):
        return Plan("span", "conditions")
    if needs_all_counts and _can_count_by_erasing(code):
        return Plan("erasing", "conditions")
    if needs_all_counts and can_list:
        return Plan("span", "conditions")
    return Plan("reed_solomon", "conditions")


def can_prove_in_full(game: RoadSignGame) -> bool:
    """Return whether the game can be solved in fractions, and a script then tries every word."""
    code = game.code
    if not (_can_list_codewords(code) and _can_list_words(code)):
        return False
    return classes_in_reach(game).size <= MAX_ENTRIES  # so few words are soon enumerated


def fractions_argument() -> str:
    """Return how the caller asks for fractions: by a flag, or in Python by a class."""
    flag = argument("fractions")
    return flag if flag.startswith("-") else "`InFractions`"


def _can_count_by_erasing(code: LinearCode) -> bool:
    """Return whether a script can try each set of fewer than n − k places on a word."""
    return sum(comb(code.length, erased) for erased in range(code.redundancy)) <= _MOST_ERASURES


def _can_list_codewords(code: BlockCode) -> bool:
    symbols = code.size * code.length
    return symbols <= _MOST_CODEWORD_SYMBOLS and symbols * code.alphabet_size <= _MOST_CODEWORD_BITS


def _can_list_words(code: BlockCode) -> bool:
    """Return whether the script can compare a word of every class with every codeword."""
    words: int = code.alphabet_size**code.length
    if isinstance(code, LinearCode):
        words //= code.size  # one of each coset
    return words * (code.size + _A_WORD_COSTS) <= _MOST_COMPARISONS
