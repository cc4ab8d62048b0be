"""Detection games from a signal that is one number, known by samples or by its distributions."""

from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass
from typing import Any

import numpy as np

from ..errors import InputError
from ..solvers.replies import tails
from ..support import checks
from ..support.bounds import checked_confidence
from ..support.checks import Floats
from ..support.ledger import note
from .bands import most_hits_within, upper_band_for_budget
from .binning import MAX_BINS, Gaps, bin_labels, checked_edges, first_edges, quantile_edges
from .game import DetectionGame
from .observations import Observations
from .sampling import CONFIDENCE, Promise, Sampling, note_budget_is_no_promise
from .sides import high_and_low
from .sources import Samples, Source, source_of
from .thresholds import best_threshold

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
    """Build a detection game by cutting a signal's numbers into bins.

    Parameters
    ----------
    rewards : array_like, shape (k,)
        What each attack gains even if it is caught.
    attacks : sequence or mapping
        For each attack a SciPy distribution or a list of samples. A mapping names the attacks.
    benign : distribution or array_like
        The same for benign traffic.
    bins : int or array_like
        The greatest number of bins, or their edges. The first and the last take the whole tails.
    descending : bool
        Whether low numbers are the suspicious ones. The bins are then listed from the highest.
    ordered : bool, optional
        For a game with samples: whether only rising rules are allowed. Those fit little noise,
        and keep a budget on new data. By default they are, unless some attack clearly lies on
        the side that is not suspicious.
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
        If a signal is neither a distribution nor finite numbers, or the edges do not increase.

    Examples
    --------
    >>> from scipy.stats import norm
    >>> game = detection_from_signals([0], [norm(2)], norm(), miss_cost=1, false_alarm_cost=1)
    >>> round(game.solve().value, 2)  # twice the chance of a normal draw above 1
    0.32
    """
    if isinstance(attacks, Mapping):
        terms["attack_labels"], attacks = list(attacks), list(attacks.values())
    if not isinstance(attacks, Iterable):
        raise InputError("attacks must be a list with a distribution or samples for each attack")
    sources = [source_of(f"attack {number}", given) for number, given in enumerate(attacks, 1)]
    if not sources:
        raise InputError("attacks is empty")
    calm = source_of("benign", benign)
    if not any(isinstance(source, Samples) for source in [*sources, calm]):
        ordered = False
    elif ordered is None:
        ordered = bool(terms.get("rising")) or _has_one_side(sources, calm, descending=descending)
    # The game is built more than once, so no term may be an iterator.
    rewards = checks.one_row("rewards", rewards)[0]
    if terms.get("attack_labels") is not None:
        terms["attack_labels"] = list(terms["attack_labels"])
    signal = _Signal(
        rewards, sources, calm, descending, ordered, checked_confidence(confidence), terms
    )
    if isinstance(bins, Iterable):
        return signal.game(checked_edges(bins))
    return signal.game(signal.edges(checks.whole("bins", bins, 2, MAX_BINS)))


def _has_one_side(attacks: Sequence[Source], benign: Source, *, descending: bool) -> bool:
    high, low = high_and_low(attacks, benign)
    suspicious, other = (low, high) if descending else (high, low)
    if other.is_clear and not suspicious.is_clear:
        note(
            f"The attacks' numbers are {'high' if descending else 'low'}, so the rule is not made "
            f"to rise, and may fit noise: pass descending={not descending}."
        )
    return not other.is_clear


@dataclass(frozen=True)
class _Signal:
    """All that a game needs but the edges of its bins."""

    rewards: Any
    attacks: Sequence[Source]
    benign: Source
    descending: bool
    ordered: bool
    confidence: float
    terms: Mapping[str, Any]

    @property
    def _has_samples(self) -> bool:
        return any(isinstance(source, Samples) for source in [*self.attacks, self.benign])

    @property
    def _budget(self) -> float | None:
        given = self.terms.get("max_false_alarm")
        return None if given is None else checks.real("the false-alarm budget", given, 0, 1)

    @property
    def _risk_of_a_side(self) -> float:
        """The data may have chosen the suspicious side, so both share the risk."""
        return (1 - self.confidence) / 2

    def edges(self, count: int) -> Floats:
        """With samples, the best threshold comes first, then the ends of benign traffic."""
        sources = [*self.attacks, self.benign]
        if not self._has_samples or (not self.ordered and self._budget is None):
            return quantile_edges(count, sources)
        gaps = Gaps(sources)
        wanted = [*self._beyond_benign(gaps, 0), *gaps.spread()]
        if self.ordered:
            candidates = np.unique([*wanted, *self._at_the_budget(gaps)])
            best = best_threshold(self.game(candidates))
            if best and best.edge is not None:
                wanted.insert(0, best.edge)
        return first_edges(count, wanted)

    def _beyond_benign(self, gaps: Gaps, hits: int) -> list[float]:
        """The edges with so many benign numbers beyond them, the suspicious side's first."""
        numbers = self.benign.numbers
        high, low = gaps.above(numbers[-1 - hits]), gaps.below(numbers[hits])
        return low + high if self.descending else high + low

    def _at_the_budget(self, gaps: Gaps) -> list[float]:
        if self._budget is None or not isinstance(self.benign, Samples):
            return []
        hits = most_hits_within(self._budget, len(self.benign.numbers), self._risk_of_a_side)
        return self._beyond_benign(gaps, hits)

    def game(self, edges: Floats) -> DetectionGame:
        step = -1 if self.descending else 1
        labels = bin_labels(edges)
        rows = np.array([attack.shares(edges)[::step] for attack in self.attacks])
        rows /= rows.sum(axis=1, keepdims=True)
        benign, promise = self._benign_row(self.benign.shares(edges)[::step])
        is_asked_to_rise = bool(self.terms.get("rising"))
        terms = {
            **self.terms,
            "observation_labels": labels[::step],
            "rising": is_asked_to_rise or self.ordered,
        }
        game = DetectionGame(self.rewards, rows, benign, **terms)
        game.observations = Observations(labels, tuple(edges.tolist()))
        game.descending, game.promise = self.descending, promise
        if self._has_samples:
            game.sampling = Sampling(
                tuple(attack.size for attack in self.attacks),
                self.benign.size,
                self.confidence,
                are_scores=True,
                imposes_rise=self.ordered and not is_asked_to_rise and promise is None,
            )
        return game

    def _benign_row(self, shares: Floats) -> tuple[Floats, Promise | None]:
        """For a budget, shares whose tails are upper bounds, so that a rising rule keeps it."""
        if self._budget is None or not isinstance(self.benign, Samples):
            return shares, None
        size = len(self.benign.numbers)
        if not self.ordered:
            note_budget_is_no_promise(size)
            return shares, None
        hits = np.round(tails(shares)[1:-1] * size)
        bounds = upper_band_for_budget(hits, size, self._risk_of_a_side, self._budget)
        return -np.diff([1, *bounds, 0]) + 0.0, Promise(size, self.confidence, shares)
