"""An upper bound on the exact value of a linear code, without a list of words.

A word at distance w > 0 from the code has a codeword at w, and x[m] others at each m >= w. These
meet 0 <= x <= caps and some conditions A x <= b. If they let g . x pass unnoticed, then for any
multipliers y >= 0,

    g . x  <=  y . b + sum_m caps[m] * max(0, g[m] - (y A)[m]).

Taken on trust:
- No word is farther from the code than n - k, or than the number of the dual's weights (Delsarte).
- Below the dual distance, any i places take each value on q^(k - i) codewords (Delsarte).
- Johnson's and Singleton's bounds on the number of codewords at one distance from a word.
- For any word, sum_m counts[m] * K_j(m) / q^k is a sum of characters over the B_j dual words of
  weight j (MacWilliams). For j > 0 it therefore lies between -B_j / (q - 1) and B_j.
"""

from collections.abc import Mapping, Sequence
from fractions import Fraction as F
from math import comb
from typing import Any, NamedTuple

from .game import Game, require, transitions
from .krawtchouk import krawtchouk


class Condition(NamedTuple):
    """The counts of every word have sum_m counts[m] * terms[m] / scale <= limit."""

    terms: Sequence[int]
    scale: int
    limit: F = F(1)


def condition(game: Game, kind: str, index: int) -> Condition:
    code: Any = game.code
    n, q, distances = code.n, code.q, range(code.n + 1)
    if kind == "noise":  # a read is near at most one codeword
        return Condition([sum(row) for row in game.R], game.unit)
    if kind == "errors":  # and so is a read with just this many errors
        R, unit = transitions(code, [F(e == index) for e in distances], (code.d - 1) // 2)
        return Condition([sum(row) for row in R], unit)
    if kind == "moment":  # pairs of a codeword and so many places where it equals the word
        require(not any(code.dual_weights[1 : index + 1]), "a moment reaches the dual distance")
        pairs = comb(n, index) * q ** (code.k - index)
        return Condition([comb(n - m, index) for m in distances], pairs)
    values = [krawtchouk(n, q, m)[index] for m in distances]
    if kind == "dual above":
        return Condition(values, code.size, F(code.dual_weights[index]))
    require(kind == "dual below", f"there is no condition {kind}")
    least = F(-code.dual_weights[index], q - 1) if index else F(1)  # K_0 is 1
    return Condition([-value for value in values], code.size, -least)


def cap(game: Game, m: int, conditions: Sequence[Condition]) -> int:
    """Return the most codewords at distance m from a word. No condition may have a term < 0."""
    n, q, d = game.code.n, game.code.q, game.code.d
    if m < d:  # Johnson: two of them differ from the word in at most 2m - d common places
        most = 1
        for dropped in range(2 * m - d, -1, -1):
            most = most * (n - dropped) // (m - dropped)
    else:  # Singleton: on each set of m places they form a code over q - 1 values
        most = comb(n, m) * (q - 1) ** (m - d + 1)
    return min([most, *(c.limit * c.scale // c.terms[m] for c in conditions if c.terms[m])])


def exact_upper_bound(
    game: Game,
    rule: Sequence[F],
    kinds: Mapping[str, int],
    multipliers: Mapping[int, Mapping[tuple[str, int], F]],
) -> F:
    """Bound the rule's cost by so many conditions of each kind, and multipliers for each w."""
    code: Any = game.code
    conditions = {(kind, i): condition(game, kind, i) for kind in kinds for i in range(kinds[kind])}
    positive = [c for c in conditions.values() if min(c.terms) >= 0]
    caps = [cap(game, m, positive) for m in range(code.n + 1)]
    around = [0, *code.sign_counts[1:]]  # the other codewords, seen from the nearest one
    step = 2 if code.q == 2 else 1  # between bits, distances keep their parity
    unnoticed = game.unnoticed(rule)

    payoffs = [game.payoff(game.word(code.sign_counts), unnoticed)]  # of a codeword
    dual_weights = sum(count > 0 for count in code.dual_weights[1:])
    for w in range(1, min(code.n - code.k, dual_weights, game.reach) + 1):
        priced = []
        for name, multiplier in multipliers.get(w, {}).items():
            require(multiplier >= 0 and name in conditions, f"the multiplier of {name} is invalid")
            priced.append((conditions[name], multiplier * game.unit / conditions[name].scale))
        missed = unnoticed[w] + sum(y * (c.limit * c.scale - c.terms[w]) for c, y in priced)
        possible = [w]
        for m in range(w, code.n + 1):
            # A codeword at m from the word is m - w to m + w from the nearest one.
            if neighbours := sum(around[m - w : m + w + 1 : step]):
                possible.append(m)
                most = min(neighbours, max(0, caps[m] - 1) if m == w else caps[m])
                gain: F = unnoticed[m] - sum(y * c.terms[m] for c, y in priced)
                missed += most * max(gain, F(0))
        payoffs.append(game.reward(possible) + game.miss * missed / game.unit)
    return max(payoffs) + game.alarm_cost(rule)
