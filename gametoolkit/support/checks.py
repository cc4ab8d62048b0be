"""Checked conversion of users' numbers to fractions, floats and arrays."""

import math
import re
from collections.abc import Iterable, Mapping, Sequence
from contextlib import suppress
from decimal import Decimal
from fractions import Fraction
from functools import lru_cache
from numbers import Integral, Rational, Real
from typing import Any, SupportsFloat, TypeAlias

import numpy as np
from numpy.typing import ArrayLike, NDArray

from ..errors import InputError, LimitError

Array: TypeAlias = NDArray[Any]
"""The type of a NumPy array with any entries, such as whole numbers or Fractions."""
Floats: TypeAlias = NDArray[np.float64]
"""The type of a NumPy array of floats."""
Number: TypeAlias = float | Fraction
NumberLike: TypeAlias = SupportsFloat | str
"""The type of a number as a user may give it: an int, float, Fraction, Decimal or text."""
VectorLike: TypeAlias = Iterable[NumberLike]
"""The type of a list of numbers as a user may give it, such as a list, a range or an array."""
MatrixLike: TypeAlias = Sequence[VectorLike] | ArrayLike
"""The type of a matrix as a user may give it: a list of rows, an array or a data frame."""

LARGEST = 1e300
"""The largest size of a number that is accepted. It leaves room to add without overflow."""
MAX_DIGITS = 1000
_SURELY_SMALL_BITS = 990  # LARGEST has 997; counting bits is quicker than comparing fractions
_NUMBER_TYPES = {int, float, Decimal, Fraction}
_NUMBER = re.compile(r"[+-]?(?:\d+/\d+|(?:\d+\.?\d*|\.\d+)(?:[eE](?P<exponent>[+-]?\d+))?)")


def parse_fraction(text: str) -> Fraction:
    """Read "3", "-0.1", "2e-5" or "4/5" exactly."""
    if len(text) > MAX_DIGITS:
        raise LimitError(f"a number of {len(text):,} characters is past the limit of {MAX_DIGITS}")
    match = _NUMBER.fullmatch(text.strip())
    if not match:
        raise InputError(f"{text[:40]!r} is not a finite number")
    # Checked first, because building 10**999999999 would take minutes.
    if abs(int(match["exponent"] or 0)) > MAX_DIGITS:
        raise LimitError(f"the exponent of {text[:40]} is past the limit of ±{MAX_DIGITS}")
    try:
        return Fraction(match[0])
    except ZeroDivisionError:
        raise InputError(f"{text[:40]!r} divides by zero") from None


def to_fraction(value: object) -> Fraction:
    """Convert exactly. A float means the decimal that it prints as: 0.1 is 1/10."""
    if type(value) is Fraction:
        return value
    if isinstance(value, Decimal) and value.is_finite() and abs(value.adjusted()) < MAX_DIGITS:
        return Fraction(*value.as_integer_ratio())
    if isinstance(value, Integral | np.bool_):
        return Fraction(int(value))
    if isinstance(value, Rational):
        return Fraction(int(value.numerator), int(value.denominator))
    if isinstance(value, Real):
        if not math.isfinite(value):
            raise InputError("the entry is NaN" if math.isnan(value) else "the entry is infinite")
        return _printed_value(float(value))
    if isinstance(value, str | Decimal):
        return parse_fraction(str(value))
    raise InputError(f"{value!r:.40} is not a real number")


def _printed_value(value: float) -> Fraction:
    return Fraction(*Decimal(repr(value)).as_integer_ratio())


def in_range(value: Fraction) -> Fraction:
    """Refuse a number that floats cannot work with."""
    bits = value.numerator.bit_length() - value.denominator.bit_length()
    if abs(bits) > _SURELY_SMALL_BITS and abs(value) > LARGEST:
        raise LimitError(f"the number is past the limit of ±{LARGEST:g}: rescale the payoffs")
    return value


def real(name: str, value: Any, low: float = -LARGEST, high: float = LARGEST) -> float:
    """Return `value` as a float within [low, high]."""
    try:
        number = float(value)
    except (TypeError, ValueError, OverflowError):
        number = math.nan
    if not low <= number <= high:
        raise InputError(f"{name} must be a number from {low:g} to {high:g}, not {value!r:.40}")
    return number


def rational(name: str, value: Any, low: float = -LARGEST, high: float = LARGEST) -> Fraction:
    """Return `value` as a Fraction within [low, high]: "1/3" stays a third, and 0.1 is 1/10."""
    with suppress(InputError):
        exact = to_fraction(value)
        # The limits are floats, so the fraction 1/10 lies just below a limit of 0.1.
        if low <= exact <= high or float(in_range(exact)) in (low, high):
            return exact
    return to_fraction(real(name, value, low, high))  # or says what is wrong


def whole(name: str, value: object, low: int, high: int | None = None) -> int:
    """Return `value` as an int within [low, high]."""
    if isinstance(value, Integral) and low <= int(value) and (high is None or int(value) <= high):
        return int(value)
    span = f"of at least {low}" if high is None else f"from {low} to {high}"
    raise InputError(f"{name} must be a whole number {span}, not {value!r:.40}")


def rectangle(name: str, values: Any) -> Array:
    """Return `values` as a two-dimensional array that has entries."""
    if isinstance(values, list | tuple):
        for index, row in enumerate(values):
            if not isinstance(row, list | tuple) and not np.ndim(row):
                raise InputError(f"{name} must be a list of rows; row {index + 1} is {row!r:.40}")
            if len(row) != len(values[0]):
                raise InputError(
                    f"{name} is ragged: row 1 has {len(values[0])} entries "
                    f"and row {index + 1} has {len(row)}"
                )
        # Left to itself NumPy would round large integers that stand beside floats.
        all_floats = all(isinstance(entry, float) for row in values for entry in row)
        array = np.array(values, dtype=float if all_floats else object)
    elif isinstance(values, np.ma.MaskedArray) and np.ma.is_masked(values):
        raise InputError(f"{name} has masked entries: fill them in, or leave their lines out")
    else:
        array = np.array(values)
    if array.size == 0:
        raise InputError(f"{name} is empty")
    if array.ndim != 2:
        raise InputError(f"{name} must have two dimensions, not {array.ndim}")
    return array


def fractions(name: str, matrix: Array) -> Array:
    """Convert every entry, naming the first one that is no finite number."""
    if matrix.dtype.kind == "f" and (np.abs(matrix.astype(float)) <= LARGEST).all():
        return np.asarray(np.frompyfunc(_printed_value, 1, 1)(matrix))
    result = np.empty(matrix.shape, dtype=object)
    for (row, column), entry in np.ndenumerate(matrix):
        try:
            result[row, column] = in_range(to_fraction(entry))
        except InputError as error:
            raise type(error)(f"{name}, row {row + 1}, column {column + 1}: {error}") from None
    return result


def float_matrix(name: str, values: Any) -> Floats:
    """Return a checked, read-only matrix of floats."""
    return as_floats(name, rectangle(name, values))


def as_floats(name: str, matrix: Array) -> Floats:
    """Return a checked, read-only matrix of floats. It may be `matrix` itself, so pass a copy."""
    if matrix.dtype.kind in "fiub" or set(map(type, matrix.flat)) <= _NUMBER_TYPES:
        with suppress(OverflowError, ValueError):
            floats = matrix.astype(float, copy=False)
            if floats.min() >= -LARGEST and floats.max() <= LARGEST:
                return read_only(floats)
    return read_only(fractions(name, matrix).astype(float))  # or says which entry is at fault


def one_row(name: str, values: Any) -> Array:
    """Return a list of numbers, as given, as a matrix of one row."""
    if isinstance(values, str | Mapping) or not isinstance(values, Iterable):
        raise InputError(f"{name} must be a list of numbers, not {values!r:.40}")
    if isinstance(values, np.ndarray) and values.ndim == 1:
        return rectangle(name, np.asarray(values)[np.newaxis])
    return rectangle(name, [list(values)])


def float_vector(name: str, values: Any, length: int | None = None) -> Floats:
    """Return a checked, read-only vector of floats."""
    vector: Floats = as_floats(name, one_row(name, values))[0]
    if length is not None and len(vector) != length:
        raise InputError(f"{name} must have {length} entries, not {len(vector)}")
    return vector


def probabilities(name: str, values: Any, length: int | None = None) -> Floats:
    """Return a vector whose entries each lie in [0, 1]."""
    vector = float_vector(name, values, length)
    is_outside = (vector < 0) | (vector > 1)
    if is_outside.any():
        index = is_outside.argmax()
        raise InputError(f"{name}: entry {index + 1} is {vector[index]:g}, not a probability")
    return vector


def checked_labels(
    name: str, labels: Iterable[object] | None, count: int, prefix: str
) -> tuple[str, ...]:
    """Return `count` labels, numbered after `prefix` when none are given."""
    if labels is None:
        return _numbered(prefix, count)
    texts = tuple(map(str, labels))
    if len(texts) != count:
        raise InputError(f"{name} must have {count} entries, not {len(texts)}")
    return texts


@lru_cache(maxsize=8)
def _numbered(prefix: str, count: int) -> tuple[str, ...]:
    return tuple(f"{prefix}{index + 1}" for index in range(count))


def read_only(array: Array) -> Array:
    array.setflags(write=False)
    return array
