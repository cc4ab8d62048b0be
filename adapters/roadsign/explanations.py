"""Why a rule looks as it does, in plain words."""

import math
from collections.abc import Sequence

from gametoolkit.kit import LARGEST, Floats, argument

from .attacks import Attack, RelaxedAttack, real_attacks
from .game import RoadSignGame

DUST = 1e-9  # attacks this rare serve the lower bound, but would clutter a report


def explain(
    game: RoadSignGame, rule: Floats, attacks: Sequence[Attack | RelaxedAttack], *, tight: bool
) -> list[str]:
    miss, _, false_alarm, _ = game.weights
    idle = [a for a in real_attacks(attacks) if a.probability > 1 - DUST and not a.edits]
    is_idle, notes = bool(idle), []
    if idle:
        unnoticed = miss * game.channel.observations(idle[0].distances) @ (1 - rule)
        never = "" if rule.any() else ", and the best rule never alarms"
        notes.append(
            f"The best attack{'' if tight else ' found'} is to change nothing{never}. That still "
            f"costs {game.edit_rewards[0] + unnoticed:,.2f}, since the model charges γ1 = {miss:g} "
            "for each attack that raises no alarm, and γ2 when noise spoils the read."
        )
    if not rule.any():
        notes += _why_never(game, is_idle)
    elif rule.min() == 1:
        notes.append(f"The rule always alarms, even on a clean read, because {_why_always(game)}")
    if game.code.symbol and math.isclose(false_alarm, min(game.code.size, LARGEST), rel_tol=1e-9):
        notes.append(
            f"The paper's γ3 = q^k prices one false alarm at {false_alarm:.3g}, the number of "
            "possible blocks. For a printed symbol that means little: give "
            f"{argument('weights')} in your own money, or a budget with "
            f"{argument('max_false_alarm')}."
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
            "the game counts every sign as attacked. If attacks are rare, give "
            f"{argument('attack_prior')}."
        )
    return "no rule that accepts some count costs less."
