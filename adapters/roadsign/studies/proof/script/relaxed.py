"""The paper's relaxed game, whose attacker invents words.

Such a word has a codeword at its distance w from the code, and one at each distance from
max(d - w, w) to n. All the other codewords are piled at one of the latter distances.
"""

from collections.abc import Sequence
from fractions import Fraction as F

from .game import Attack, Game, require


def far_distances(game: Game, w: int) -> range:
    return range(max(game.code.d - w, w), game.code.n + 1)


def invented(game: Game, nearest: int, piled_at: int) -> Attack:
    far = far_distances(game, nearest)
    require(0 <= nearest <= game.code.farthest and piled_at in far, "no invented word is like this")
    occupied = {nearest, *far}
    counts = [int(m in occupied) for m in range(game.code.n + 1)]
    counts[piled_at] += game.code.size - len(occupied)
    require(counts[piled_at] >= 0, "the code has too few words for the relaxed game")
    return Attack(game.reward(occupied), counts)


def relaxed_upper_bound(game: Game, rule: Sequence[F]) -> F:
    unnoticed = game.unnoticed(rule)
    payoffs = []
    for w in range(min(game.code.farthest, game.reach) + 1):
        # The pile adds to one count, or takes 1 from it. So it is best at one of these two.
        for extreme in (min, max):
            piled_at = extreme(far_distances(game, w), key=unnoticed.__getitem__)
            payoffs.append(game.payoff(invented(game, w, piled_at), unnoticed))
    return max(payoffs) + game.alarm_cost(rule)
