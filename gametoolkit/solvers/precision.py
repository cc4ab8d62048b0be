"""The arithmetic in which a program is tried: floats first, and longer numbers if they fail."""

import decimal
import math
from collections.abc import Iterator
from contextlib import contextmanager
from dataclasses import dataclass
from decimal import Decimal
from typing import Any

import numpy as np

from ..support.checks import Floats
from .polish import polished
from .simplex import Program, Simplex, Vertex

MAX_REFINING_WORK = 40_000_000  # updates of a Decimal entry: about 20 s
_FLOAT_TOLERANCE = 1e-14
_FLOAT_NOISE = 1e-6
_LONG_RUN = 10_000_000  # updates of an entry, beside which polishing costs little
_SPARE_DIGITS = 19  # one machine word


@dataclass(frozen=True)
class Precision:
    """Floats, or with `digits` Decimals of that length."""

    digits: int | None = None

    @classmethod
    def enough_for(cls, *arrays: Floats) -> "Precision":
        """Half of the digits keep the smallest of these numbers in a sum with the largest."""
        sizes = np.abs(np.concatenate([np.ravel(each) for each in arrays]))
        logs = np.log10(sizes[sizes > 0])
        return cls(2 * (_SPARE_DIGITS + (int(np.ptp(logs)) if logs.size else 0)))

    @contextmanager
    def in_force(self) -> Iterator[None]:
        with np.errstate(all="ignore"), decimal.localcontext(decimal.Context(self.digits)):
            yield

    def convert(self, numbers: Any) -> Any:
        """Floats, integers or Fractions, in this precision."""
        if self.digits is None:
            return np.asarray(numbers, float)[()]
        return np.frompyfunc(_to_decimal, 1, 1)(np.asarray(numbers).astype(object))

    def solve(self, program: Program, *, careful: bool = False) -> Vertex:
        if self.digits is None:
            noise = 0 if careful else _FLOAT_NOISE
            simplex = Simplex(program, _FLOAT_TOLERANCE, careful=careful, noise=noise)
            vertex = simplex.solve(math.inf)
            return polished(program, vertex) if careful or simplex.work > _LONG_RUN else vertex
        effort = max(1, self.digits / 100) ** 1.5
        return Simplex(program, Decimal(10) ** -(self.digits // 2)).solve(
            MAX_REFINING_WORK / effort
        )


FLOATS = Precision()


def _to_decimal(number: Any) -> Decimal:
    numerator, denominator = number.as_integer_ratio()
    return Decimal(numerator) / Decimal(denominator)
