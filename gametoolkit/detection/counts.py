"""Detection games from raw counts."""

import re
from collections.abc import Sequence
from typing import Any

import numpy as np

from ..errors import InputError
from ..support import checks
from ..support.bounds import checked_confidence, worst_case_shares
from ..support.checks import Floats
from .game import DetectionGame
from .sampling import CONFIDENCE, Promise, Sampling, note_budget_is_no_promise


def detection_from_counts(
    rewards: Any,
    attacks: Any,
    benign: Any,
    *,
    ordered: bool | None = None,
    confidence: float = CONFIDENCE,
    **terms: Any,
) -> DetectionGame:
    """Build a detection game from how often each observation was seen.

    Parameters
    ----------
    rewards : array_like, shape (k,)
        What each attack gains even if it is caught.
    attacks : array_like, shape (k, m)
        For each attack, the counts of the m observations.
    benign : array_like, shape (m,)
        The same for benign traffic.
    ordered : bool, optional
        Whether later observations are more suspicious. A budget is then kept on new data, by a
        rising rule. By default they are if their labels count up and no attack lowers them.
    confidence : float
        How surely the budget and the solution's `cost_bound` each hold.
    **terms
        Keywords of `DetectionGame`, such as `miss_cost`.

    Returns
    -------
    DetectionGame

    Raises
    ------
    InputError
        If an entry is no count, or a row is all zero.

    Examples
    --------
    >>> game = detection_from_counts([5], [[2, 8]], [990, 10], miss_cost=10, max_false_alarm=0.01)
    >>> game.solve().rule.round(2).tolist()
    [0.0, 0.59]
    """
    confidence = checked_confidence(confidence)
    counts = checks.float_matrix("attacks", attacks)
    seen = checks.float_vector("benign", benign, counts.shape[1])
    rows, shares, total = _shares(counts), _shares(seen[None])[0], int(seen.sum())
    game = DetectionGame(rewards, rows, shares, **terms)
    if ordered is None:
        ordered = game.rising or (_count_up(game.observation_labels) and _pushes_up(rows, shares))
    if game.max_false_alarm is not None and ordered:
        terms["attack_labels"] = game.attack_labels
        terms["observation_labels"] = game.observation_labels
        terms["rising"] = True
        bounded = worst_case_shares(seen, total, confidence)
        game = DetectionGame(game.rewards, rows, bounded, **terms)
        game.promise = Promise(total, confidence, shares)
    elif game.max_false_alarm is not None:
        note_budget_is_no_promise(total)
    sizes = tuple(counts.sum(axis=1).tolist())
    game.sampling = Sampling(sizes, total, confidence, are_scores=False)
    return game


def _shares(counts: Floats) -> Floats:
    is_bad = (counts < 0) | (counts % 1 != 0)
    if is_bad.any():
        row, column = np.argwhere(is_bad)[0]
        raise InputError(f"{counts[row, column]:g} in column {column + 1} is no count")
    if not counts.any(axis=1).all():
        raise InputError("a row of counts is all zero, so nothing is known of it")
    return np.asarray(counts / counts.sum(axis=1, keepdims=True))


def _count_up(labels: Sequence[str]) -> bool:
    found = [re.search(r"-?\d+(?:\.\d+)?", label) for label in labels]
    numbers = [float(each[0]) for each in found if each]
    return len(numbers) == len(labels) and numbers == sorted(numbers)


def _pushes_up(rows: Floats, benign: Floats) -> bool:
    """No attack lowers the mean place of the observation by more than half a benign deviation."""
    places, shares = np.arange(len(benign)), benign / benign.sum()
    mean = shares @ places
    return bool((rows @ places >= mean - 0.5 * np.sqrt(shares @ (places - mean) ** 2)).all())
