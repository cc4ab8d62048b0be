"""Codes as plain JSON values that need no other file or library to come back."""

from functools import singledispatch
from typing import Any

import numpy as np

from gametoolkit import InputError

from ..base import BlockCode, checked_length
from ..codebook import Codebook
from ..field import Field, finite_field
from ..linear import KnownMDSCode, LinearCode
from ..symbols import spaced
from .classical import BCHCode, bch, standard_bch
from .reed_solomon import ReedSolomonCode


def to_record(code: BlockCode) -> dict[str, Any]:
    """Return the JSON values from which `from_record` builds the code again."""
    shape = {"name": code.name, "length": code.length, "alphabet_size": code.alphabet_size}
    return shape | _recipe(code)


@singledispatch
def _recipe(code: BlockCode) -> dict[str, Any]:
    """Return the keys of a record that depend on the kind of code."""
    raise InputError(f"a code of the type {type(code).__name__} cannot be saved")


@_recipe.register
def _(code: Codebook) -> dict[str, Any]:
    words = [spaced(word) for word in code.codewords.tolist()]
    return {"kind": "codebook", "codewords": words, "priors": code.priors.tolist()}


@_recipe.register
def _(code: LinearCode) -> dict[str, Any]:
    return _linear(code, "linear") | _generator(code)


@_recipe.register
def _(code: KnownMDSCode) -> dict[str, Any]:
    return _linear(code, "mds") | _generator(code)


@_recipe.register
def _(code: ReedSolomonCode) -> dict[str, Any]:
    record = _linear(code, "reed-solomon") | {"first_root": code.first_root}
    if code.step != 1:  # otherwise the first version of the format will do
        record["step"] = code.step
    return record


@_recipe.register
def _(code: BCHCode) -> dict[str, Any]:
    if standard_bch(code) is not None:
        return _linear(code, "bch")
    roots = {"roots": code.roots, "roots_field": spaced(code.roots_field.powers)}
    return _linear(code, "bch") | roots | _generator(code)


def format_version(record: dict[str, Any]) -> int:
    """Return the first version of the saved-rule format that has all of the record's keys."""
    return 2 if "step" in record or "roots" in record else 1


def _linear(code: LinearCode, kind: str) -> dict[str, Any]:
    """Return the keys that all linear codes have. Only an unusual field is written out."""
    record: dict[str, Any] = {"dimension": code.dimension}
    powers = code.systematic.field.powers
    if not np.array_equal(powers, finite_field(code.alphabet_size).powers):
        record["field_powers"] = spaced(powers)
    record["kind"] = kind
    return record


def _generator(code: LinearCode) -> dict[str, Any]:
    return {"generator": [spaced(row) for row in code.generator.tolist()]}


def from_record(record: dict[str, Any]) -> BlockCode:
    """Return the code that `to_record` wrote."""
    kind = record["kind"]
    name = record["name"]
    order = record["alphabet_size"]
    if kind == "codebook":
        return Codebook(_matrix(record["codewords"]), order, priors=record["priors"], name=name)
    length = checked_length(record["length"])
    dimension = record["dimension"]
    powers = record.get("field_powers")
    field = Field(_numbers(powers)) if powers else finite_field(order)
    if kind == "reed-solomon":
        code = ReedSolomonCode(
            length, dimension, field, name, record["first_root"], record.get("step", 1)
        )
        # The format has no key for the symbol, but a block's name starts with it.
        if name.startswith(("qr:", "datamatrix:")):
            family, size, *_ = name.split(":")
            code.symbol = f"{family}:{size.replace('X', 'x')}"
        return code
    if kind == "bch" and "roots" in record:
        generator = _matrix(record["generator"])
        first, step, count = record["roots"]
        roots_field = Field(_numbers(record["roots_field"]))
        return BCHCode(generator, roots_field, first, step, count, name=name)
    if kind == "bch":
        standard = bch(length, dimension)
        standard.name = name
        return standard
    if kind == "mds":
        return KnownMDSCode(_matrix(record["generator"]), field, name=name)
    if kind == "linear":
        return LinearCode(_matrix(record["generator"]), field, name=name)
    raise InputError(f"unknown kind of code {kind!r}")


def _matrix(rows: list[str]) -> list[list[int]]:
    return [_numbers(row) for row in rows]


def _numbers(text: str) -> list[int]:
    return [int(number) for number in text.split()]
