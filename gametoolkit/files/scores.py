"""A detector's scores in a table: a row for each sample, with its label."""

from collections.abc import Mapping
from typing import Any

import numpy as np

from ..detection.game import DetectionGame
from ..detection.signals import detection_from_signals
from ..errors import InputError, LimitError
from ..kit.checks import Floats, real
from ..kit.ledger import note
from ..kit.tables.cells import plain_numbers
from ..kit.tables.columns.binding import Binding
from ..kit.tables.columns.roles import Role

MAX_ATTACKS = 1000
_BENIGN_NAMES = ("benign", "normal", "0", "0.0")
_CLEAR_LEAD = 0.05  # in the chance that an attack's score is the higher one

SCORE_ROLES = [
    Role(
        "label",
        ["true label", "class", "y", "y true", "truth", "ground truth", "is attack", "attack"],
        words=["label", "labels"],
        holds="groups",
    ),
    Role("score", ["scores"], words=["score"], holds="numbers"),
]


def game_of_scores(
    table: Binding,
    benign: str | None,
    rewards: Mapping[str, Any],
    suspicious: str | None,
    **terms: Any,
) -> DetectionGame:
    """`terms` are those of `detection_from_signals`."""
    attacks = _by_label(table)
    named = [n for n in attacks if (n.lower() in _BENIGN_NAMES if benign is None else n == benign)]
    if len(named) != 1:
        raise InputError(
            f"{'no' if not named else 'more than one'} label marks the benign rows: name one of "
            f"{', '.join(map(repr, named or [*attacks][:8]))} with --benign"
        )
    samples = attacks.pop(named[0])
    if not attacks:
        raise InputError(f"every row is labelled {named[0]!r}, so there is no attack")
    for name in rewards.keys() - attacks.keys():
        raise InputError(f"--reward: {name!r} is none of the attacks {', '.join([*attacks][:8])}")
    if suspicious not in (None, "high", "low"):
        raise InputError(f"--suspicious must be high or low, not {suspicious!r:.40}")
    side = suspicious or _side(samples, attacks)
    attacked = sum(map(len, attacks.values()))
    note(
        f"Read {len(samples):,} benign scores ({named[0]!r}) and {attacked:,} of attacks. "
        + (f"{side.capitalize()} scores are suspicious" if side else "Attacks lie on both sides")
        + ("." if suspicious else "; --suspicious overrules that."),
        warn=False,
    )
    if terms["ordered"] is None and (suspicious or not side):
        terms["ordered"] = bool(side)
    gains = [real(f"the reward of {name}", rewards.get(name, 0)) for name in attacks]
    return detection_from_signals(gains, attacks, samples, descending=side == "low", **terms)


def _by_label(bound: Binding) -> dict[str, Floats]:
    table, body = bound.sheet, bound.rows
    label, score = bound.places["label"], bound.places["score"]
    bound.note_ignored()
    plain: Any = plain_numbers(
        [row.cells[score] for row in body], "." if table.mark == "." else None
    )
    scores = np.array(plain or [table.number(row, score) for row in body], float)
    places: dict[str, list[int]] = {}
    for at, row in enumerate(body):
        places.setdefault(row.cells[label], []).append(at)
    if "" in places:
        raise InputError(f"{table.place(body[places[''][0]], label)}: the score has no label")
    if len(places) > MAX_ATTACKS:
        raise LimitError(f"the scores have over {MAX_ATTACKS:,} labels: give each attack one label")
    return {table.text(body[at[0]], label): scores[at] for at in places.values()}


def _side(benign: Floats, attacks: Mapping[str, Floats]) -> str | None:
    """By how often an attack's score beats a benign one. None if attacks go both ways."""
    ordered = np.sort(benign)
    leads = [
        (ordered.searchsorted(each, "left") + ordered.searchsorted(each, "right")).mean()
        / (2 * len(ordered))
        - 0.5
        for each in attacks.values()
    ]
    if min(leads) < -_CLEAR_LEAD and max(leads) > _CLEAR_LEAD:
        return None
    return "low" if -min(leads) > max(leads) else "high"
