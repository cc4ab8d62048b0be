"""The game's rule beside plainer ones, and what each does to the cheapest forgery."""

from dataclasses import dataclass, replace

import numpy as np

from gametoolkit.kit import Floats, Report, Result, Table

from ..attackers.base import Attacker
from ..defender import Defender


@dataclass(frozen=True)
class Candidate:
    """The cheapest forgery stops as far from another codeword as the decoder can correct.

    `caught` is the share of its decodable reads that alarm.
    """

    name: str
    rule: tuple[float, ...]
    false_alarm: float
    cost: float
    caught: float


@dataclass(frozen=True)
class Comparison(Result):
    """The first of the `rules` is the one chosen."""

    rules: tuple[Candidate, ...]

    def report(self) -> Report:
        rows = [
            [each.name, f"{100 * each.false_alarm:.3g}%", each.cost, f"{100 * each.caught:.3g}%"]
            for each in self.rules
        ]
        rows[0][0] = f"{self.rules[0].name} (chosen)"
        headers = ["rule", "false alarms", "worst-case cost", "cheapest forgeries caught"]
        return [Table(headers, rows, compared=["worst-case cost"])]


def compared(attacker: Attacker, defender: Defender, chosen: Floats, shares: Floats) -> Comparison:
    """False alarms are on the benign `shares`."""
    free, counts = replace(defender, sure_from=None), np.arange(len(chosen))
    steps = np.triu(np.ones((len(counts) + 1, len(counts))))  # row j alarms from j on
    start = defender.lowest_threshold
    rules = {"the game's": chosen}
    if defender.sure_from is not None:
        rules = {f"sure from {defender.sure_from}": chosen, "the game's": attacker.meet(free).rule}
    elif defender.budget is None:
        start = int(np.argmin([attacker.cost_bounds(free, step)[1] for step in steps]))
    elif start < len(counts):
        rules[f"sure from {start}"] = attacker.meet(defender.surely_from(start)).rule
    rules[f"only from {start}" if start < len(counts) else "never"] = steps[start]
    forged = attacker.game.channel.log_reads[counts[-1]]
    forged = np.exp(forged - forged.max())
    return Comparison(
        tuple(
            Candidate(
                name,
                tuple(rule.tolist()),
                float(shares @ rule),
                attacker.cost_bounds(free, rule)[1],
                float(forged @ rule / forged.sum()),
            )
            for name, rule in rules.items()
        )
    )
