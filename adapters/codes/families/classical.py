"""Constructors of the classical linear codes."""

import itertools
from contextlib import suppress
from typing import Any

import numpy as np

from gametoolkit import InputError
from gametoolkit.kit import Array, whole

from ..base import checked_length
from ..decoders.algebraic import PowerChecks
from ..field import Field, field_on, finite_field
from ..linear import KnownMDSCode, LinearCode, galois_field
from ..symbols import digits_of
from .reed_solomon import ReedSolomonCode


class BCHCode(LinearCode):
    """A cyclic code over a prime field, highest degree first.

    Its words vanish at β^first..β^(first+count−1), where β = α^step in the larger `roots_field`.
    """

    _derived = (*LinearCode._derived, "roots_field", "roots")  # noqa: SLF001

    def __init__(
        self, generator: Any, roots_field: Field, first: int, step: int, count: int, *, name: str
    ) -> None:
        super().__init__(generator, roots_field.characteristic, name=name)
        self.roots_field, self.roots = roots_field, (first, step, count)
        exponents = step * np.arange(self.length)[::-1]
        factors = roots_field.power(first * exponents)
        self._checks = PowerChecks(roots_field, exponents, factors, count)

    def _correct(self, words: Array, radius: int) -> Array:
        if 2 * radius > self._checks.count:  # the true distance is past the designed one
            return super()._correct(words, radius)
        return self._checks.correct(words, radius) % self.alphabet_size


def reed_solomon(
    length: int,
    dimension: int,
    order: int,
    *,
    first: int | None = None,
    step: int | None = None,
    poly: int | None = None,
) -> LinearCode:
    """With `first`, the cyclic layout of libraries and standards."""
    _check_shape(length, dimension)
    if first is None and (step, poly) != (None, None):
        raise InputError("step and poly belong to the cyclic layout: give first too, as in first=0")
    given = {"first": first, "step": step, "poly": None if poly is None else hex(poly)}
    options = "".join(f",{key}={value}" for key, value in given.items() if value is not None)
    field = finite_field(order) if poly is None else field_on(order, poly)
    name = f"rs:{length},{dimension},{order}{options}"
    return ReedSolomonCode(length, dimension, field, name, first, 1 if step is None else step)


def _check_shape(length: int, dimension: int) -> None:
    checked_length(length)
    if not 1 <= dimension <= length:
        raise InputError(f"a code needs 1 ≤ k ≤ n, not k = {dimension} with n = {length}")


def from_parameters(length: int, dimension: int, distance: int, order: int) -> LinearCode:
    """The paper's [n,k,d]_q. Only for an MDS code do these numbers fix the weights."""
    _check_shape(length, dimension)
    field, singleton = finite_field(order), length - dimension + 1
    name = f"[{length},{dimension},{distance}]_{order}"
    if whole("d", distance, 1) > singleton:
        raise InputError(f"{name} breaks the Singleton bound d ≤ n − k + 1 = {singleton}")
    if distance < singleton:
        raise InputError(
            f"{name} is not MDS (d < n − k + 1 = {singleton}), so these numbers do not fix its "
            "weight distribution: name a family such as hamming:7,4, or a generator matrix file"
        )
    if length <= order + 1:
        return ReedSolomonCode(length, dimension, field, name)
    if dimension == 1 or distance <= 2:  # repetition, single parity check, or no check
        ones = np.ones((dimension, length - dimension), int)
        return KnownMDSCode(np.hstack([np.eye(dimension, dtype=int), ones]), field, name=name)
    raise InputError(
        f"{name} is longer than any Reed-Solomon code over GF({order}) (n ≤ q + 1): "
        "if such a code exists, give its generator matrix"
    )


def _projective_points(length: int, rows: int, order: int) -> Array | None:
    """One vector from each line through the origin of GF(q)^rows, if that makes `length`."""
    if rows < 2 or (order**rows - 1) // (order - 1) != length:
        return None
    numbers = np.concatenate([order**place + np.arange(order**place) for place in range(rows)])
    return digits_of(numbers, order, rows).T


def hamming(length: int, dimension: int, order: int = 2) -> LinearCode:
    _check_shape(length, dimension)
    field, checks = finite_field(order), length - dimension
    name = f"hamming:{length},{dimension}" + (f",{order}" if order != 2 else "")
    if (points := _projective_points(length, checks, order)) is not None:
        return LinearCode.from_parity_check(points, field, name=name)
    if order == 2 and _projective_points(length - 1, checks - 1, 2) is not None:
        return _extended(hamming(length - 1, dimension), name)
    raise InputError(
        f"{name} is no Hamming code: n must be (q^r − 1)/(q − 1) with r = n − k, as in 7,4 and "
        "15,11, or one more for an extended binary code, as in 8,4"
    )


def simplex(length: int, dimension: int, order: int = 2) -> LinearCode:
    _check_shape(length, dimension)
    field = finite_field(order)
    name = f"simplex:{length},{dimension}" + (f",{order}" if order != 2 else "")
    if (points := _projective_points(length, dimension, order)) is None:
        raise InputError(f"{name} is no simplex code: n must be (q^k − 1)/(q − 1), as in 7,3")
    return LinearCode(points, field, name=name)


def bch(length: int, dimension: int) -> LinearCode:
    """Binary, primitive and narrow-sense, on Conway's polynomial, the highest degree first."""
    _check_shape(length, dimension)
    if length < 3 or length & (length + 1):
        raise InputError(f"a binary BCH code has n = 2^m − 1 (7, 15, 31, ...), not {length}")
    # For each dimension, the roots of the largest designed distance that gives it.
    designs: dict[int, tuple[int, set[int]]] = {}
    roots: set[int] = set()
    for root in range(1, length):
        roots = roots | {(root << shift) % length for shift in range(length.bit_length())}
        designs[length - len(roots)] = (root + 1, roots)
    if dimension not in designs:
        choices = ", ".join(map(str, designs))
        raise InputError(f"a BCH code of length {length} has k among {choices}, not {dimension}")
    designed_distance, roots = designs[dimension]
    field, polynomial = finite_field(length + 1), np.ones(1, int)
    for root in roots:
        scaled = field.multiply(polynomial, field.power(root))
        polynomial = field.add(np.append(polynomial, 0), np.append(0, scaled))
    name = f"bch:{length},{dimension}"
    return BCHCode(_shifts(polynomial, length), field, 1, 1, designed_distance - 1, name=name)


def golay(length: int) -> LinearCode:
    name = f"golay:{length}"
    if length == 23:
        return LinearCode(_shifts([1, 1, 0, 0, 0, 1, 1, 1, 0, 1, 0, 1], 23), name=name)
    if length == 11:
        return LinearCode(_shifts([1, 0, 2, 1, 2, 2], 11), 3, name=name)
    if length in (12, 24):
        return _extended(golay(length - 1), name)
    raise InputError(f"a Golay code has length 23 or 24 (binary), 11 or 12 (ternary), not {length}")


def reed_muller(degree: int, variables: int) -> LinearCode:
    whole("m of rm:R,M", variables, 1, 10)
    whole("r of rm:R,M", degree, 0, variables)
    points = digits_of(np.arange(2**variables), 2, variables)
    monomials = [
        points[:, list(chosen)].prod(axis=1)
        for count in range(degree + 1)
        for chosen in itertools.combinations(range(variables), count)
    ]
    return LinearCode(np.array(monomials), name=f"rm:{degree},{variables}")


def _shifts(polynomial: Any, length: int) -> Array:
    padded = np.pad(polynomial, (0, length - len(polynomial)))
    return np.array([np.roll(padded, shift) for shift in range(length - len(polynomial) + 1)])


def _extended(code: LinearCode, name: str) -> LinearCode:
    """Append an overall parity symbol (prime fields only)."""
    parity = -code.generator.sum(axis=1) % code.alphabet_size
    return LinearCode(np.column_stack([code.generator, parity]), code.alphabet_size, name=name)


def from_galois(code: Any) -> LinearCode:
    """Convert a `galois.ReedSolomon` or `galois.BCH`, keeping its layout of symbols."""
    name, length = f"galois [{code.n},{code.k}]_{code.field.order}", checked_length(code.n)
    if not hasattr(code, "alpha"):
        return LinearCode(code.G, name=name)
    field = galois_field(type(code.alpha))
    step = int(field.logarithms[int(code.alpha)])
    if field.order == code.field.order:
        return ReedSolomonCode(length, code.k, field, name, code.c, step)
    converted = BCHCode(np.asarray(code.G), field, code.c, step, code.d - 1, name=name)
    return standard_bch(converted) or converted


def standard_bch(code: BCHCode) -> LinearCode | None:
    """The code `bch:N,K`, if that is the same one."""
    with suppress(InputError):
        standard = bch(code.length, code.dimension)
        if code.alphabet_size == 2 and np.array_equal(standard.generator, code.generator):
            return standard
    return None
