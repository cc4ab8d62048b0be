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


def coverage(
    values: Iterable[Any] | Mapping[str, Any], guards: int = 1, *, covered: Any = None
) -> MatrixGame:
    """The attacker (rows) wins a target's value; `covered`, or 0, if a guard (columns) is on it.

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
    labels = [
        "guard " + ("+".join(names[target] for target in posting) or "none") for posting in postings
    ]
    return MatrixGame(
        payoffs, [f"attack {name}" for name in names], labels, title="Target coverage"
    )


def targets_of(values: Any, guards: int, covered: Any) -> tuple[tuple[str, ...], Array, Array]:
    """The targets' names, and the attacker's exact payoffs without a guard and with one."""
    names, worth = _named_numbers("values", values, "T")
    if covered is None and worth.min() < 0:
        raise InputError(f"a target's value must not be negative, not {float(worth.min()):g}")
    caught = (
        np.full(len(names), Fraction(0))
        if covered is None
        else per_target("covered", covered, names)
    )
    for at in np.flatnonzero(caught > worth):
        raise InputError(
            f"the attacker wins more at {names[at]!r} if it is covered: are the two swapped?"
        )
    whole("guards", guards, 0, len(names))
    return names, worth, caught


def per_target(name: str, given: Any, targets: tuple[str, ...]) -> Array:
    """An exact number for each target, from a list or by its name."""
    names, numbers = _named_numbers(name, given, "T")
    if len(names) != len(targets) or (isinstance(given, Mapping) and {*names} != {*targets}):
        raise InputError(f"{name} must have a number for each of the {len(targets)} targets")
    by_name = dict(zip(names, numbers, strict=True))
    return np.array([by_name[each] for each in targets]) if isinstance(given, Mapping) else numbers


def blotto(troops: int, enemy_troops: int, fields: int) -> MatrixGame:
    """Colonel Blotto: the rows win 1 on each field where they have more troops, −1 where fewer.

    >>> print(gametoolkit.solve(blotto(3, 2, fields=2), exact=True).value)
    1/2
    """
    fields = whole("fields", fields, 1, 100)
    sizes = whole("troops", troops, 0, 10**6), whole("enemy_troops", enemy_troops, 0, 10**6)
    ways = [comb(size + fields - 1, fields - 1) for size in sizes]
    _require_small(ways[0], ways[1], "fewer troops or fields")
    own, enemy = (_splits(size, fields) for size in sizes)
    payoffs = sum(np.sign(own[:, None, field] - enemy[:, field]) for field in range(fields))
    rows, columns = (["|".join(map(str, split)) for split in side] for side in (own, enemy))
    return MatrixGame(payoffs, rows, columns, title="Colonel Blotto")


def search(detection: Iterable[Any] | Mapping[str, Any], looks: int = 1) -> MatrixGame:
    """The searcher (rows) has `looks` looks; each look in the hider's place finds it by chance.

    >>> print(gametoolkit.solve(search([0.9, 0.5]), exact=True).value)
    9/28
    """
    names, chances = _named_numbers("detection", detection, "P")
    probabilities("detection", chances)
    whole("looks", looks, 1, 100)
    _require_small(comb(len(names) + looks - 1, looks), len(names), "fewer looks, or double_oracle")
    plans = _splits(looks, len(names)).astype(object)
    labels = ["search " + "+".join(np.repeat(names, plan.astype(int))) for plan in plans]
    payoffs = 1 - (Fraction(1) - chances) ** plans
    return MatrixGame(payoffs, labels, [f"hide in {name}" for name in names], title="Search")


def _named_numbers(name: str, given: Any, prefix: str) -> tuple[tuple[str, ...], Array]:
    named = isinstance(given, Mapping)
    values = given
    if isinstance(given, Iterable):
        values = list(given.values() if isinstance(given, Mapping) else given)
    float_vector(name, values)
    exact = fractions(name, np.array([values], dtype=object))[0]
    return checked_labels(name, given if named else None, len(exact), prefix), exact


def _splits(total: int, parts: int) -> Array:
    """Every way to write `total` as an ordered sum, the first part largest first."""
    bars = np.array(list(itertools.combinations(range(total + parts - 1), parts - 1)), dtype=int)
    return np.asarray(np.diff(bars, prepend=-1, append=total + parts - 1)[::-1] - 1)


def _require_small(rows: int, columns: int, instead: str) -> None:
    if rows * columns > MAX_ENTRIES:
        raise LimitError(f"the game would pass the limit of {MAX_ENTRIES:,} entries: use {instead}")
