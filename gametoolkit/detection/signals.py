"""Detection games from distributions, from samples and from raw counts."""

import re
from collections.abc import Iterable, Mapping, Sequence
from itertools import pairwise
from typing import Any

import numpy as np
from scipy.special import expit

from ..errors import InputError
from ..kit import checks
from ..kit.bounds import checked_confidence, worst_case_shares
from ..kit.checks import Floats
from ..kit.ledger import note
from .game import DetectionGame
from .observations import Observations
from .sampling import KNOWN, Sampling
from .solution import Promise

CONFIDENCE, BINS, MAX_BINS = 0.95, 40, 2000
_LEVELS = expit(np.linspace(-7, 7, 2 * MAX_BINS))  # dense in the tails, where budgets are spent


def detection_from_counts(
    rewards: Any,
    attacks: Any,
    benign: Any,
    *,
    ordered: bool | None = None,
    confidence: float = CONFIDENCE,
    **terms: Any,
) -> DetectionGame:
    """Each row counts how often each observation was seen. `terms` are those of `DetectionGame`.

    If the observations are `ordered`, later ones being more suspicious, a budget is kept at the
    `confidence` by a rising rule. By default they are if their labels count up and no attack
    lowers them on average.

    >>> game = detection_from_counts([5], [[2, 8]], [990, 10], miss_cost=10, max_false_alarm=0.01)
    >>> game.solve().rule.round(2).tolist()
    [0.0, 0.59]
    """
    counts = checks.float_matrix("attacks", attacks)
    seen = checks.float_vector("benign", benign, counts.shape[1])
    game = _on_evidence(rewards, _shares(counts), seen, ordered, confidence, terms)
    sizes = tuple(counts.sum(axis=1).tolist())
    game.sampling = Sampling(sizes, seen.sum(), checked_confidence(confidence), are_scores=False)
    return game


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
    signals = [_signal(f"attack {at + 1}", each) for at, each in enumerate(attacks)]
    if not signals:
        raise InputError("attacks is empty")
    benign = _signal("benign", benign)
    is_sampled = isinstance(benign, np.ndarray)
    # Edges that depended on the benign samples would void the bound that rests on those.
    is_bounded = is_sampled and terms.get("max_false_alarm") is not None
    edges = _edges(bins, signals if is_bounded else [*signals, benign])
    inner = [f"{low:.12g} to {high:.12g}" for low, high in pairwise(edges)]
    labels, step = (
        (f"up to {edges[0]:.12g}", *inner, f"above {edges[-1]:.12g}"),
        -1 if descending else 1,
    )
    terms["observation_labels"] = labels[::step]
    rows = np.array([_binned(each, edges)[::step] for each in signals])
    rows, seen = rows / rows.sum(axis=1, keepdims=True), _binned(benign, edges)[::step]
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


def _signal(name: str, given: Any) -> Any:
    """A distribution, or an array of samples."""
    if not hasattr(given, "cdf"):
        return checks.float_vector(f"the samples of {name}", given)
    try:
        is_sound = np.ndim(middle := _quantiles(given, 0.5)) == 0 and np.isfinite(middle)
    except (TypeError, AttributeError):
        is_sound = False
    if not is_sound:
        raise InputError(f"{name} must be the distribution of one number, with valid parameters")
    return given


def _quantiles(signal: Any, levels: Any) -> Any:
    if isinstance(signal, np.ndarray):
        return np.quantile(signal, levels, method="inverted_cdf")
    return signal.icdf(levels) if hasattr(signal, "icdf") else signal.ppf(levels)


def _edges(bins: int | Iterable[float], signals: list[Any]) -> Floats:
    if isinstance(bins, Iterable):
        edges = checks.float_vector("the edges of the bins", bins)
        if (np.diff(edges) <= 0).any():
            raise InputError("the edges of the bins must increase")
        return edges
    count = checks.whole("bins", bins, 2, MAX_BINS)
    levels = _LEVELS[:: MAX_BINS // max(count, 100)]
    found = np.unique([_quantiles(each, levels) for each in signals])
    edges = np.unique(np.quantile(found, np.arange(1, count) / count, method="inverted_cdf"))
    edges = found if len(found) < count else edges
    # Short edges read better. A tenth of the narrowest bin changes little.
    decimals = 1 - int(np.floor(np.log10(np.diff(edges).min(initial=1))))
    return np.asarray(edges.round(min(decimals, 300)))


def _binned(signal: Any, edges: Floats) -> Floats:
    """Counts of samples, or a distribution's chances, each from its nearer tail."""
    if isinstance(signal, np.ndarray):
        return np.bincount(np.searchsorted(edges, signal), minlength=len(edges) + 1).astype(float)
    below = np.concatenate([[0], signal.cdf(edges), [1]])
    above = np.concatenate([[1], (signal.sf if hasattr(signal, "sf") else signal.ccdf)(edges), [0]])
    return np.asarray(np.maximum(np.where(below[1:] < 0.5, np.diff(below), -np.diff(above)), 0))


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
