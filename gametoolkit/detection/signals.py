"""Detection games from distributions, from samples and from raw counts."""

import re
from collections.abc import Iterable, Mapping, Sequence
from itertools import pairwise
from typing import Any

import numpy as np

from ..errors import InputError
from ..kit.bounds import checked_confidence, worst_case_shares
from ..kit.checks import Floats
from ..kit.ledger import note
from .binning import bin_edges, binned, checked_signal
from .game import DetectionGame
from .observations import Observations
from .sampling import CONFIDENCE, KNOWN, Sampling
from .solution import Promise

BINS = 40


def detection_from_signals(
    rewards: Any,
    attacks: Sequence[Any] | Mapping[str, Any],
    benign: Any,
    *,
    bins: int | Iterable[float] = BINS,
    descending: bool = False,
    ordered: bool | None = None,
    confidence: float = CONFIDENCE,
    **terms: Any,
) -> DetectionGame:
    """Each signal is a SciPy distribution or a list of samples. A mapping names the attacks.

    `bins` is their greatest number, or their edges. The first and the last bin take the whole
    tails. Benign samples keep a budget as in `detection_from_counts`. Where low numbers are the
    suspicious ones, `descending` lists the bins from the highest down.

    >>> from scipy.stats import norm
    >>> game = detection_from_signals([0], [norm(2)], norm(), miss_cost=1, false_alarm_cost=1)
    >>> round(game.solve().value, 2)  # twice the chance of a normal draw above 1
    0.32
    """
    if isinstance(attacks, Mapping):
        terms["attack_labels"], attacks = list(attacks), list(attacks.values())
    if not isinstance(attacks, Iterable):
        raise InputError("attacks must be a list with a distribution or samples for each attack")
    signals = [checked_signal(f"attack {at + 1}", each) for at, each in enumerate(attacks)]
    if not signals:
        raise InputError("attacks is empty")
    benign = checked_signal("benign", benign)
    is_sampled = isinstance(benign, np.ndarray)
    # Edges that depended on the benign samples would void the bound that rests on those.
    is_bounded = is_sampled and terms.get("max_false_alarm") is not None
    edges = bin_edges(bins, signals if is_bounded else [*signals, benign])
    inner = [f"{low:.12g} to {high:.12g}" for low, high in pairwise(edges)]
    labels, step = (
        (f"up to {edges[0]:.12g}", *inner, f"above {edges[-1]:.12g}"),
        -1 if descending else 1,
    )
    terms["observation_labels"] = labels[::step]
    rows = np.array([binned(each, edges)[::step] for each in signals])
    rows, seen = rows / rows.sum(axis=1, keepdims=True), binned(benign, edges)[::step]
    if is_sampled:
        ordered = _pushes_up(rows, seen) if ordered is None else ordered
        game = _on_evidence(rewards, rows, seen, ordered, confidence, terms)
    else:
        game = DetectionGame(rewards, rows, seen, **terms)
    *sizes, benign_size = (
        len(s) if isinstance(s, np.ndarray) else KNOWN for s in [*signals, benign]
    )
    if min(*sizes, benign_size) < KNOWN:
        confidence = checked_confidence(confidence)
        game.sampling = Sampling(tuple(sizes), benign_size, confidence, are_scores=True)
    game.observations, game.descending = Observations(labels, tuple(edges.tolist())), descending
    return game


def _shares(counts: Floats) -> Floats:
    for row, column in np.argwhere((counts < 0) | (counts % 1 != 0)):
        raise InputError(f"{counts[row, column]:g} in column {column + 1} is no count")
    if not counts.any(axis=1).all():
        raise InputError("a row of counts is all zero, so nothing is known of it")
    return np.asarray(counts / counts.sum(axis=1, keepdims=True))


def _on_evidence(
    rewards: Any,
    rows: Floats,
    counts: Floats,
    ordered: bool | None,
    confidence: float,
    terms: dict[str, Any],
) -> DetectionGame:
    confidence = checked_confidence(confidence)
    (shares,), total = _shares(counts[None]), int(counts.sum())
    game = DetectionGame(rewards, rows, shares, **terms)
    if game.max_false_alarm is None:
        return game
    if ordered is None:
        ordered = game.rising or (_count_up(game.observation_labels) and _pushes_up(rows, shares))
    if not ordered:
        note(
            f"The budget is kept on the {total:,} benign observations, but is no promise for new "
            "ones: that takes ordered observations (--ordered) and a single read."
        )
        return game
    terms |= {"attack_labels": game.attack_labels, "observation_labels": game.observation_labels}
    terms["rising"] = True
    bounded = worst_case_shares(counts, total, confidence)
    game = DetectionGame(game.rewards, rows, bounded, **terms)
    game.promise = Promise(total, confidence, shares)
    return game


def _count_up(labels: Sequence[str]) -> bool:
    found = [re.search(r"-?\d+(?:\.\d+)?", label) for label in labels]
    numbers = [float(each[0]) for each in found if each]
    return len(numbers) == len(labels) and numbers == sorted(numbers)


def _pushes_up(rows: Floats, benign: Floats) -> bool:
    """No attack lowers the mean place of the observation by more than half a benign deviation."""
    places, shares = np.arange(len(benign)), benign / benign.sum()
    mean = shares @ places
    return bool((rows @ places >= mean - 0.5 * np.sqrt(shares @ (places - mean) ** 2)).all())
