"""A setting in which the relaxed value is too low, sought where one class outdoes every column.

The search is in floats and by rules of thumb. Whatever it finds is then checked in fractions, so
the constants here decide only whether a counterexample is found, and how plain it is.
"""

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

_MISS = 100  # γ1, which only sets the scale of the other weights
_NOISES = (0.4, 0.3, 0.2, 0.1, 0.05, 0.6, 0.8)
_FALSE_ALARM_WEIGHTS = (200, 1000, 10**4, 10**6, 10**12)
_MOST_CLASSES = 12
_MOST_DISTANCES = 3  # a class is tried as an edit of signs at its nearest few distances
_BELOW_ONE = 1 - 1e-11  # a ratio nearer to 1 is rounding
_IMPROVEMENT = 1 - 1e-9  # a setting replaces an earlier, plainer one only if it is really lower
_CLEAR = 1 - 1e-4  # a ratio that shows in a report's digits ends the search
_SOME_MISSES = 1e-9  # with less weight on misses, the other weights cannot be scaled to γ1
_DEARER = 1.1  # edits that cost a little more than they must keep the other groups out


@dataclass(frozen=True)
class Counterexample:
    """A setting, and its two values: the `relaxed` one is below the `exact` one."""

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
    """Return the relaxed value over the exact one."""
    relaxed = RelaxedColumns(game).game_for(Defender.of(game)).solve()
    return relaxed.value / quotient_game(game).solve().value


def find_counterexample(code: BlockCode, suspects: Array) -> Counterexample | None:
    """Return a setting in which the relaxation of `code` is proved too low, if one is found.

    `suspects` are the distance counts of the classes that no proof of safety covers.
    """
    with suppress(LimitError):
        game = _lowest_ratio(_aimed_settings(code, suspects[:_MOST_CLASSES]))
        if game is not None:
            return _proved(game)
    return None


def _lowest_ratio(games: Iterator[RoadSignGame]) -> RoadSignGame | None:
    """Return the first game whose ratio is clearly below 1, or else the lowest that is at all."""
    lowest, best = _BELOW_ONE, None
    for game in games:
        try:
            found = ratio(game)
        except SolverError:
            continue
        if found < lowest * _IMPROVEMENT:
            lowest, best = found, game
        if lowest < _CLEAR:
            break
    return best


def _proved(game: RoadSignGame) -> Counterexample | None:
    """Return the game as a counterexample, if it is one in fractions too."""
    exactly = InFractions(game)
    relaxed = Fraction(exactly.detection_game("relaxed").solve(exact=True).value)
    exact = Fraction(exactly.detection_game("exact").solve(exact=True).value)
    if relaxed >= exact:
        return None
    weights = tuple(map(int, game.weights))
    return Counterexample(noise=float(game.noise), weights=weights, relaxed=relaxed, exact=exact)


def _aimed_settings(code: BlockCode, suspects: Array) -> Iterator[RoadSignGame]:
    """Yield games whose weights favour one of the suspects, at each noise level in turn."""
    pure_noise = 1 - 1 / code.alphabet_size
    for done, noise in enumerate(_NOISES):
        report_progress(done / len(_NOISES))
        if noise >= pure_noise:
            continue
        game = RoadSignGame(code, noise, (_MISS, 0, 0, 0))
        aims = dict.fromkeys(aim for distances in suspects for aim in _aims(game, distances))
        for failure, edit in aims:
            for false_alarm in _FALSE_ALARM_WEIGHTS:
                yield RoadSignGame(code, noise, (_MISS, failure, false_alarm, edit))


def _aims(game: RoadSignGame, distances: Array) -> Iterator[tuple[int, int]]:
    """Yield pairs of γ2 and γ4 at which a class leads every column by the most.

    Its lead is linear in γ2, γ4 and the γ1·(1 − π) of each count. So the largest is the value of
    a small game, which has these as its rows. Its columns are the rivals: each column of Λ, with
    each distance that it may be edited from.
    """
    columns = RelaxedColumns(game)
    relaxed_reads = columns.game_for(Defender.of(game)).attacks
    rival_columns, rival_edits = np.nonzero(columns.occupied_by_column())
    failures = game.channel.failures
    lead_by_count = (game.channel.observations(distances) - relaxed_reads[rival_columns]).T
    lead_without_alarms = lead_by_count.sum(axis=0, keepdims=True)
    for edits in np.flatnonzero(distances)[:_MOST_DISTANCES]:
        lead_in_failures = failures[edits] - failures[rival_edits]
        edits_saved = rival_edits - edits
        for lead_in_misses in (lead_without_alarms, lead_by_count):
            aim = _best_weights(np.vstack([lead_in_failures, edits_saved, lead_in_misses]))
            if aim is not None:
                yield aim


def _best_weights(leads: Array) -> tuple[int, int] | None:
    """Return round γ2 and γ4 from the game of `_aims`, or None if no weights give a lead."""
    try:
        found = solve(leads)
    except SolverError:
        return None
    failure, edit, *misses = found.row_strategy
    if found.value <= 0 or max(misses) <= _SOME_MISSES:
        return None
    failure = _MISS * failure / max(misses)
    edit = _MISS * (_DEARER * edit) / max(misses)
    return round(_two_digits(failure)), math.ceil(_two_digits(edit))


def _two_digits(number: float) -> float:
    return float(f"{number:.2g}")
