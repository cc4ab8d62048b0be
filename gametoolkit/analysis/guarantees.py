"""What a given mix is worth against an opponent who knows it."""

from dataclasses import dataclass
from fractions import Fraction
from typing import Any

from ..errors import InputError
from ..game import as_game, brief
from ..output.reports import Report, Result, show
from ..rationals import combine
from ..solvers import solve
from ..support.checks import fractions, one_row
from ..support.ledger import note


@dataclass(frozen=True)
class Guarantee(Result):
    """Against its `best_replies` a mix gets `payoff`, which is `shortfall` worse than the value."""

    player: str
    payoff: Fraction
    best_replies: tuple[str, ...]
    shortfall: Fraction

    def report(self) -> Report:
        verb = "wins at least" if self.player == "rows" else "pays at most"
        verdict = (
            f"{show(brief(self.shortfall))} worse than the value" if self.shortfall else "optimal"
        )
        return [
            f"The {self.player}' mix {verb} {show(brief(self.payoff))}, which is {verdict}. The "
            f"best reply to it: {' or '.join(self.best_replies[:8])}."
        ]


def guarantee(game: Any, strategy: Any, player: str = "rows") -> Guarantee:
    """Judge a mix of the "rows" or of the "columns", exactly. Rounded chances are scaled to 1.

    >>> found = guarantee([[3, -1], [-2, 4]], ["1/2", "1/2"])
    >>> print(found.payoff, found.shortfall, *found.best_replies)
    1/2 1/2 C1
    """
    if player not in ("rows", "columns"):
        raise InputError(f"the player must be rows or columns, not {player!r:.40}")
    game, name = as_game(game), f"the {player}' strategy"
    own, pick = (game, min) if player == "rows" else (game.transposed(), max)
    (mix,) = fractions(name, one_row(name, strategy))
    if len(mix) != own.shape[0]:
        raise InputError(
            f"{name} needs a chance for each of {own.shape[0]} actions, not {len(mix)}"
        )
    if min(mix) < 0 or abs((total := sum(mix)) - 1) > min(0.05, 0.0051 * len(mix)):
        raise InputError(f"{name} must be chances that add up to 1, not to {float(sum(mix)):g}")
    if abs(total - 1) > 1e-9:
        note(f"Scaled {name}, which adds up to {float(total):g}.")
    earned = combine(mix / total, own.exact_payoffs)
    worst = pick(earned)
    replies = (
        label for label, each in zip(own.column_labels, earned, strict=True) if each == worst
    )
    return Guarantee(
        player, worst, tuple(replies), abs(Fraction(solve(game, exact=True).value) - worst)
    )
