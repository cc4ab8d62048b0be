"""Why a rule looks as it does, in plain words."""

import math
from collections.abc import Sequence

from gametoolkit.kit import LARGEST, Floats

from .attacks import Attack, RelaxedAttack, real_attacks
from .game import RoadSignGame

DUST = 1e-9  # attacks this rare serve the lower bound, but would clutter a report


def explain(
    game: RoadSignGame, rule: Floats, attacks: Sequence[Attack | RelaxedAttack], *, tight: bool
) -> list[str]:
    miss, _, false_alarm, _ = game.weights
    is_idle = any(each.probability > 1 - DUST and not each.edits for each in real_attacks(attacks))
    notes = []
    if is_idle:
        never = "" if rule.any() else ", and the best rule never alarms"
        notes += [
            f"The best attack{'' if tight else ' found'} is to change nothing{never}: edits cost "
            f"more than they gain.{_cheaper_edits(game)}",
            f"Changing nothing still costs about γ1 = {miss:g}, because the model charges that for "
            "every attack that raises no alarm, and this one looks like a benign sign. So compare "
            "costs with γ1, not with 0.",
        ]
    if not rule.any():
        notes += _why_never(game, is_idle)
    elif rule.min() == 1:
        notes.append(f"The rule always alarms, even on a clean read, because {_why_always(game)}")
    if game.code.symbol and math.isclose(false_alarm, min(game.code.size, LARGEST), rel_tol=1e-9):
        notes.append(
            f"The paper's γ3 = q^k prices one false alarm at {false_alarm:.3g}, the number of "
            "possible blocks. For a printed symbol that means little: give --weights in your own "
            "money, or a budget with --max-false-alarm."
        )
    return notes


def _why_never(game: RoadSignGame, is_idle: bool) -> list[str]:
    miss, _, false_alarm, _ = game.weights
    if game.max_false_alarm == 0:
        return ["The rule never alarms, because the budget allows no false alarm."]
    if is_idle or game.max_false_alarm:
        return []
    return [
        f"The rule never alarms: at every count, false alarms at γ3 = {false_alarm:g} each would "
        f"cost more than alarms could save of misses at γ1 = {miss:g}."
    ]


def _why_always(game: RoadSignGame) -> str:
    miss, _, false_alarm, _ = game.weights
    if game.max_false_alarm is not None:
        return "the budget allows it."
    if false_alarm <= miss:
        return (
            f"a false alarm (γ3 = {false_alarm:g}) costs no more than a miss (γ1 = {miss:g}), and "
            "the game counts every sign as attacked. If attacks are rare, give --attack-prior."
        )
    return "in this model attacks are far likelier than benign signs to show every count."


def _cheaper_edits(game: RoadSignGame) -> str:
    miss, failure, _, edit = game.weights
    cheap = float(f"{failure / (2 * game.code.distance):.2g}")  # a forgery nets half of γ2
    if not 0 < cheap < edit or game.decoding_failure > 0.5:
        return ""
    weights = f"{miss:g},{failure:g},{2 * miss:g},{cheap:g}"
    return f" Cheaper edits, as in --weights {weights}, can give real mixing."
