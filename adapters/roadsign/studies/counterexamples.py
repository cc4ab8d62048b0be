"""A setting in which the relaxed value is too low, sought where one class outdoes every column."""

import math
from collections.abc import Iterator
from contextlib import suppress
from dataclasses import dataclass
from fractions import Fraction

import numpy as np

from gametoolkit import LimitError, SolverError, solve
from gametoolkit.kit import Array, argument, report_progress

from ...codes.base import BlockCode
from ..attackers.columns import RelaxedColumns
from ..attackers.exact import quotient_game
from ..defender import Defender
from ..game import RoadSignGame
from .rational import InFractions

_NOISES = (0.4, 0.3, 0.2, 0.1, 0.05, 0.6, 0.8)
_FALSE_ALARM_WEIGHTS = (200, 1000, 10**4, 10**6, 10**12)
_CLEAR = 1 - 1e-4  # a ratio that shows in a report's digits ends the search
_MOST_CLASSES = 12


@dataclass(frozen=True)
class Counterexample:
    noise: float
    weights: tuple[int, ...]
    relaxed: Fraction
    exact: Fraction

    def setting_text(self) -> str:
        """Return the setting as a report shows it: as arguments, or in a command as flags."""
        return f"{argument('noise', self.noise)} {argument('weights', self.weights)}"

    def options(self) -> str:
        """Return the setting as text to put on a command line."""
        return f"--noise {self.noise} --weights {','.join(map(str, self.weights))}"


def ratio(game: RoadSignGame) -> float:
    """The relaxed value over the exact one."""
    relaxed = RelaxedColumns(game).game_for(Defender.of(game)).solve()
    return relaxed.value / quotient_game(game).solve().value


def find_counterexample(code: BlockCode, suspects: Array) -> Counterexample | None:
    """`suspects` are the distance counts of classes that no proof covers."""
    lowest, best = 1 - 1e-11, None
    with suppress(LimitError):
        for game in _aimed_settings(code, suspects[:_MOST_CLASSES]):
            with suppress(SolverError):
                if (found := ratio(game)) < lowest * (1 - 1e-9):
                    lowest, best = found, game
            if lowest < _CLEAR:
                break
        if best:
            games = map(InFractions(best).detection_game, ("relaxed", "exact"))
            relaxed, exact = (Fraction(each.solve(exact=True).value) for each in games)
            if relaxed < exact:
                return Counterexample(float(best.noise), (*map(int, best.weights),), relaxed, exact)
    return None


def _aimed_settings(code: BlockCode, suspects: Array) -> Iterator[RoadSignGame]:
    for done, noise in enumerate(_NOISES):
        report_progress(done / len(_NOISES))
        if noise < 1 - 1 / code.alphabet_size:
            game = RoadSignGame(code, noise, (100, 0, 0, 0))
            aims = (each for distances in suspects for each in _aims(game, distances))
            for failure, edit in dict.fromkeys(aims):
                for false_alarm in _FALSE_ALARM_WEIGHTS:
                    yield RoadSignGame(code, noise, (100, failure, false_alarm, edit))


def _aims(game: RoadSignGame, distances: Array) -> Iterator[tuple[int, int]]:
    """γ2 and γ4 at which the class leads every column by the most, for γ1 = 100.

    Its lead is linear in these and in the rule, so the largest is the value of a small game.
    """
    columns = RelaxedColumns(game)
    relaxed = columns.game_for(Defender.of(game)).attacks
    column, edits = np.nonzero([*map(columns.occupied, columns.nearest)])
    reads = (game.channel.observations(distances) - relaxed[column]).T
    for own in np.flatnonzero(distances)[:3]:
        rewards = [game.channel.failures[own] - game.channel.failures[edits], edits - own]
        for accepted in (reads.sum(axis=0, keepdims=True), reads):  # never alarm; or any rule
            with suppress(SolverError):
                found = solve(np.vstack([rewards, accepted]))
                failure, edit, *rule = found.row_strategy
                if found.value > 0 and max(rule) > 1e-9:
                    # Dearer edits keep other blocks out, and round weights read better.
                    failure, edit = (100 * each / max(rule) for each in (failure, 1.1 * edit))
                    yield round(float(f"{failure:.2g}")), math.ceil(float(f"{edit:.2g}"))
