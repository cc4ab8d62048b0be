"""The gap over many settings."""

import itertools
from collections.abc import Iterable, Sequence
from typing import Any

from gametoolkit.kit import blaming

from ...codes.base import BlockCode
from ...codes.classes.search import known_table, remember_table
from ...codes.classes.table import ClassTable
from ...codes.compute import Compute, map_in_order
from ...codes.families.specs import load_blocks
from ..attackers.effort import CHEAP_SECONDS
from ..attackers.kinds import kind_of
from ..attackers.relaxed import Relaxation
from ..game import RoadSignGame
from .gap import Gap, gap


def sweep(
    codes: Iterable[Any],
    noises: Iterable[float | str],
    weights: Iterable[Sequence[Any] | None] = (None,),
    *,
    compute: Compute | None = None,
    **terms: Any,
) -> list[Gap]:
    """The gap for every code, noise level and set of weights (None: the paper's), in that order.

    `terms` are keywords of `RoadSignGame`, such as `radius`, and hold for every setting.

    >>> [round(each.ratio, 2) for each in sweep(["rs:7,3,8"], [0.05, 0.1])]
    [1.12, 1.44]
    """
    compute = compute or Compute()
    codes = [codes] if isinstance(codes, str | BlockCode) else codes
    noises = noises if isinstance(noises, Iterable) and not isinstance(noises, str) else [noises]
    blocks = [block for code in codes for block, _ in load_blocks(code)]
    games = [RoadSignGame(*each, **terms) for each in itertools.product(blocks, noises, weights)]
    # Class tables come first, once for each code; they travel to the workers with each game.
    one_game_a_code = {game.code: game for game in games}
    for code, game in one_game_a_code.items():
        with blaming(f"leave {code.name} out of the sweep"):
            Relaxation(game)
    for game in one_game_a_code.values():
        kind_of(game).enumerates_within(CHEAP_SECONDS, compute)
    return map_in_order(_cell, [(game, known_table(game.code)) for game in games], compute)


def _cell(job: tuple[RoadSignGame, ClassTable | None]) -> Gap:
    """With no time to enumerate, `gap` is exact just where the table came along."""
    game, table = job
    if table:
        remember_table(game.code, table)
    return gap(game, compute=Compute(max_seconds=0))
