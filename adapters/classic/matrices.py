"""Classic security games that are small enough to write down."""

import itertools
from collections.abc import Iterable, Mapping
from fractions import Fraction
from math import comb
from typing import Any

import numpy as np

from gametoolkit import InputError, LimitError, MatrixGame
from gametoolkit.kit import Array, checked_labels, float_vector, fractions, probabilities, whole

MAX_ENTRIES = 1_000_000
# These keep the count of a game's entries quick to work out, and its labels short.
_MOST_FIELDS = 100
_MOST_TROOPS = 10**6
_MOST_LOOKS = 100


def coverage(
    values: Iterable[Any] | Mapping[str, Any], guards: int = 1, *, covered: Any = None
) -> MatrixGame:
    """Return the game in which an attacker (rows) picks a target, and guards (columns) cover some.

    Parameters
    ----------
    values : sequence or mapping of numbers
        What the attacker wins at each target if no guard is on it. Keys name the targets.
    guards : int
        How many targets are guarded at once.
    covered : sequence or mapping of numbers, optional
        What the attacker wins at each target if a guard is on it; by default 0.

    Returns
    -------
    MatrixGame
        With a column for each posting of the guards.

    Examples
    --------
    >>> print(gametoolkit.solve(coverage({"vault": 6, "gate": 3}), exact=True).value)
    2
    """
    names, worth, caught = targets_of(values, guards, covered)
    _require_small(len(names), comb(len(names), guards), "solve_coverage, which needs no matrix")
    postings = list(itertools.combinations(range(len(names)), guards))
    payoffs = [
        [caught[target] if target in posting else worth[target] for posting in postings]
        for target in range(len(names))
    ]
    attacks = [f"attack {name}" for name in names]
    labels = [_posting_label(posting, names) for posting in postings]
    return MatrixGame(payoffs, attacks, labels, title="Target coverage")


def _posting_label(posting: tuple[int, ...], names: tuple[str, ...]) -> str:
    guarded = "+".join(names[target] for target in posting)
    return f"guard {guarded}" if guarded else "guard none"


def targets_of(values: Any, guards: int, covered: Any) -> tuple[tuple[str, ...], Array, Array]:
    """Return the targets' names, and the attacker's exact payoffs without a guard and with one."""
    names, worth = _named_numbers("values", values, "T")
    if covered is None and worth.min() < 0:
        raise InputError(f"a target's value must not be negative, not {float(worth.min()):g}")
    if covered is None:
        caught = np.full(len(names), Fraction(0))
    else:
        caught = per_target("covered", covered, names)
    gains_by_a_guard = caught > worth
    if gains_by_a_guard.any():
        name = names[gains_by_a_guard.argmax()]
        raise InputError(
            f"the attacker wins more at {name!r} if it is covered: are the two swapped?"
        )
    whole("guards", guards, 0, len(names))
    return names, worth, caught


def per_target(name: str, given: Any, targets: tuple[str, ...]) -> Array:
    """Return an exact number for each target, from a list or from a mapping by its name."""
    names, numbers = _named_numbers(name, given, "T")
    if len(names) != len(targets) or (isinstance(given, Mapping) and {*names} != {*targets}):
        raise InputError(f"{name} must have a number for each of the {len(targets)} targets")
    if not isinstance(given, Mapping):
        return numbers
    by_name = dict(zip(names, numbers, strict=True))
    return np.array([by_name[target] for target in targets])


def blotto(troops: int, enemy_troops: int, fields: int) -> MatrixGame:
    """Return Colonel Blotto: the rows win 1 on each field with more troops, and −1 with fewer.

    Parameters
    ----------
    troops, enemy_troops : int
        The troops of the row player, and those of the column player.
    fields : int
        The number of battlefields.

    Returns
    -------
    MatrixGame
        With an action for each way to split a player's troops.

    Examples
    --------
    >>> print(gametoolkit.solve(blotto(3, 2, fields=2), exact=True).value)
    1/2
    """
    fields = whole("fields", fields, 1, _MOST_FIELDS)
    troops = whole("troops", troops, 0, _MOST_TROOPS)
    enemy_troops = whole("enemy_troops", enemy_troops, 0, _MOST_TROOPS)
    _require_small(
        _count_splits(troops, fields), _count_splits(enemy_troops, fields), "fewer troops or fields"
    )
    own = _splits(troops, fields)
    enemy = _splits(enemy_troops, fields)
    payoffs = sum(np.sign(own[:, None, field] - enemy[:, field]) for field in range(fields))
    rows = ["|".join(map(str, split)) for split in own]
    columns = ["|".join(map(str, split)) for split in enemy]
    return MatrixGame(payoffs, rows, columns, title="Colonel Blotto")


def search(detection: Iterable[Any] | Mapping[str, Any], looks: int = 1) -> MatrixGame:
    """Return the game in which a searcher (rows) looks for a hider (columns), and may overlook it.

    Parameters
    ----------
    detection : sequence or mapping of numbers
        For each place, the chance that one look finds a hider who is there. Keys name the places.
    looks : int
        How many looks the searcher has. Several may go to one place.

    Returns
    -------
    MatrixGame
        Its payoffs are the chances of finding the hider.

    Examples
    --------
    >>> print(gametoolkit.solve(search([0.9, 0.5]), exact=True).value)
    9/28
    """
    names, chances = _named_numbers("detection", detection, "P")
    probabilities("detection", chances)
    whole("looks", looks, 1, _MOST_LOOKS)
    _require_small(_count_splits(looks, len(names)), len(names), "fewer looks, or double_oracle")
    plans = _splits(looks, len(names)).astype(object)
    labels = ["search " + "+".join(np.repeat(names, plan.astype(int))) for plan in plans]
    payoffs = 1 - (Fraction(1) - chances) ** plans
    return MatrixGame(payoffs, labels, [f"hide in {name}" for name in names], title="Search")


def _named_numbers(name: str, given: Any, prefix: str) -> tuple[tuple[str, ...], Array]:
    """Return the names and the exact numbers of a parameter. A list's are named T1, T2 or so."""
    labels = None
    values = given
    if isinstance(given, Mapping):
        labels = given
        values = list(given.values())
    elif isinstance(given, Iterable):
        values = list(given)
    float_vector(name, values)  # refuses all but a list of finite numbers
    exact = fractions(name, np.array([values], dtype=object))[0]
    return checked_labels(name, labels, len(exact), prefix), exact


def _count_splits(total: int, parts: int) -> int:
    return comb(total + parts - 1, parts - 1)


def _splits(total: int, parts: int) -> Array:
    """Return every way to write `total` as an ordered sum, the first part largest first."""
    # Stars and bars: the parts are the gaps between the bars.
    bars = np.array(list(itertools.combinations(range(total + parts - 1), parts - 1)), dtype=int)
    return np.asarray(np.diff(bars, prepend=-1, append=total + parts - 1)[::-1] - 1)


def _require_small(rows: int, columns: int, instead: str) -> None:
    if rows * columns > MAX_ENTRIES:
        raise LimitError(f"the game would pass the limit of {MAX_ENTRIES:,} entries: use {instead}")
