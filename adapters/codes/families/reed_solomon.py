"""Reed-Solomon codes: shortened, extended, and in the layouts that barcodes use."""

from functools import cached_property

import numpy as np

from gametoolkit import InputError
from gametoolkit.kit import Array

from ..field import Field
from ..linear import KnownMDSCode


class ReedSolomonCode(KnownMDSCode):
    """Polynomials of degree < k at α^0..α^(n−1), then at 0 if n ≥ q, then at ∞ if n = q + 1.

    With `first_root` c it is instead the shortened cyclic code whose words, read as polynomials
    with the highest degree first, vanish at α^c..α^(c+n−k−1).
    """

    def __init__(
        self, length: int, dimension: int, field: Field, name: str, first_root: int | None = None
    ) -> None:
        longest = field.order + 1 if first_root is None else field.order - 1
        if length > longest:
            raise InputError(
                f"a Reed-Solomon code over GF({field.order}) has n ≤ {longest}, not {length}"
            )
        self._field = field
        self._set_shape(name, dimension, length)
        self.first_root = first_root
        self.is_extended = length >= field.order
        places = np.arange(min(length, field.order - 1))
        self.exponents = places if first_root is None else places[::-1]

    @cached_property
    def _lagrange_logarithms(self) -> Array:
        """log 1/Π_(j≠i) (x_i − x_j): these factors turn the code into its dual's check rows."""
        points = self._field.power(self.exponents)
        differences = self._field.subtract(points[:, None], points)
        np.fill_diagonal(differences, 1)
        return np.asarray(-self._field.logarithms[differences].sum(axis=1))

    @property
    def cyclic_factors(self) -> Array:
        """Multiplied in place by place, these make a codeword vanish at α^0..α^(n−k−1)."""
        if self.first_root is None:
            return self._field.power(self._lagrange_logarithms)
        return self._field.power(self.first_root * self.exponents)

    def evaluations(self, degrees: int) -> Array:
        """The values of 1, x, .., x^(degrees−1) at the code's points."""
        powers = np.arange(degrees)[:, None]
        columns = [self._field.power(powers * self.exponents), powers == 0, powers == degrees - 1]
        return np.hstack(columns)[:, : self.length]

    @cached_property
    def _systematic(self) -> tuple[Array, list[int]]:
        rows = self.evaluations(self.dimension)
        if self.first_root is not None:
            scale = self._field.power(self._lagrange_logarithms - self.first_root * self.exponents)
            rows = self._field.multiply(rows, scale)
        return self._field.row_reduce(rows)
