"""The symmetries of a Reed-Solomon code, which keep a word's distance counts.

The places of such a code are points of the projective line. A map x → (ax + b)/(cx + d), after an
automorphism of the field, may permute those points. With a factor for each place, it then turns
codewords into codewords. The points only suggest symmetries: each is tested on the generator.
"""

import itertools
from typing import NamedTuple

import numpy as np

from gametoolkit.kit import Array

from ..field import Field
from ..systematic import SystematicForm


class Shuffles(NamedTuple):
    """A group of maps of words. Map g puts automorphism g of symbol `sources[g, j]` in place j.

    The automorphism raises a symbol to the power `exponents[g]`.
    """

    sources: Array
    exponents: Array

    def keeping(self, places: tuple[int, ...]) -> "Shuffles":
        """Return the subgroup that maps this set of places onto itself."""
        keeps = np.isin(self.sources[:, list(places)], places).all(axis=1)
        return Shuffles(self.sources[keeps], self.exponents[keeps])

    def reordered(self, places: Array) -> "Shuffles":
        """Return the same maps for words whose places are taken in this order."""
        return Shuffles(np.argsort(places)[self.sources[:, places]], self.exponents)


def _identity(length: int) -> Shuffles:
    return Shuffles(np.arange(length)[np.newaxis], np.ones(1, int))


def suggested_shuffles(form: SystematicForm) -> Shuffles:
    """Return the maps that permute the points of an MDS code, if it is a Reed-Solomon code."""
    field, length = form.field, form.length
    if length > field.order + 1:
        return _identity(length)
    x, y = _points(form)
    differences = field.subtract(field.multiply(x[:, None], y), field.multiply(y[:, None], x))
    if np.count_nonzero(differences) < length * (length - 1):  # two points are equal
        return _identity(length)

    # One such map takes any three points to 0, 1 and ∞. Their `cross_ratios` are where it takes all
    # the points, as logarithms. Two triples with the same set of those give a permutation.
    cycle = field.order - 1
    logs = field.logarithms[differences]
    zero, one, infinity = np.array(list(itertools.permutations(range(length), 3))).T
    cross_ratios = logs[zero] - logs[infinity] + (logs[infinity, one] - logs[zero, one])[:, None]
    triples = np.arange(len(zero))

    def images(exponent: int) -> Array:
        powers = cross_ratios * exponent % cycle
        powers[triples, zero] = cycle
        powers[triples, infinity] = cycle + 1
        return np.asarray(powers)

    own = images(1)[0]
    sources, exponents = [], []
    for exponent in (field.characteristic**power for power in range(field.degree)):
        found = images(exponent)
        matches = found[(np.sort(found) == np.sort(own)).all(axis=1)]
        sources.append(np.argsort(matches)[:, np.argsort(np.argsort(own))])
        exponents += [exponent] * len(matches)
    return Shuffles(np.concatenate(sources), np.array(exponents))


def _points(form: SystematicForm) -> tuple[Array, Array]:
    """Return each place's point x/y, up to a map of the line, from the generator alone.

    The parity part of a Reed-Solomon code is a Cauchy matrix, c_i·d_j / (point j − point i).
    """
    field, parity = form.field, form.parity
    if form.dimension == 1:  # any points give this code
        x = np.concatenate([field.powers, [0, 1]])[: form.length]
        return x, (np.arange(form.length) < field.order).astype(int)
    # The first two places become ∞ and 0. Then row i of `ratios` is a multiple of checks − point i.
    ratios = field.divide(parity[0], parity[1:])
    checks = ratios[0]
    left, right = ratios[:, 0], ratios[:, 1]
    x = field.subtract(field.multiply(checks[0], right), field.multiply(checks[1], left))
    y = field.subtract(right, left)
    return np.concatenate([[1], x, checks]), np.concatenate([[0], y, np.ones(len(checks), int)])


def best_kept_places(shuffles: Shuffles, count: int) -> tuple[int, ...]:
    """Return `count` places whose set the most shuffles keep, which has the shortest orbit."""
    length = shuffles.sources.shape[1]
    seen: set[tuple[int, ...]] = set()
    orbit_sizes = {}
    for places in itertools.combinations(range(length), count):
        if places not in seen:
            orbit = set(map(tuple, np.sort(shuffles.sources[:, list(places)]).tolist()))
            seen |= orbit
            orbit_sizes[max(orbit)] = len(orbit)
    return min(orbit_sizes, key=orbit_sizes.__getitem__)


def prefix_maps(form: SystematicForm, shuffles: Shuffles, symbols: int) -> Array:
    """Return how the symmetries among the shuffles act on the first few check `symbols`.

    The shuffles must keep the set of all later places. Entry [g, i, s] is the image under g of the
    prefix with s in place i and 0 elsewhere. That of any other prefix is a sum of those.
    """
    field, start = form.field, form.dimension
    maps = []
    for sources, exponent in zip(*shuffles, strict=True):
        automorphism = _powers(field, exponent)
        factors = _factors(form, automorphism[form.generator[:, sources]])
        if factors is None:
            continue
        targets = np.argsort(sources)[start : start + symbols]
        columns = field.multiply(form.parity_check[:symbols, targets], factors[targets]).T
        maps.append(field.multiply(columns[:, None], automorphism[:, None]))
    return np.array(maps)


def _powers(field: Field, exponent: int) -> Array:
    """Return each element of the field to this power."""
    powers = field.power(field.logarithms * exponent)
    powers[0] = 0
    return powers


def _factors(form: SystematicForm, shuffled: Array) -> Array | None:
    """Return a factor for each place that makes codewords of the `shuffled` generator, if any."""
    field = form.field
    ratios = field.divide(form.parity, SystematicForm(field, shuffled).parity)
    factors = np.concatenate([field.divide(ratios[0, 0], ratios[:, 0]), ratios[0]])
    return None if form.syndromes(field.multiply(shuffled, factors)).any() else factors
