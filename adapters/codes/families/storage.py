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
    shape = {"name": code.name, "length": code.length, "alphabet_size": code.alphabet_size}
    return shape | _recipe(code)


@singledispatch
def _recipe(code: BlockCode) -> dict[str, Any]:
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
    step = {} if code.step == 1 else {"step": code.step}
    return _linear(code, "reed-solomon") | {"first_root": code.first_root} | step


@_recipe.register
def _(code: BCHCode) -> dict[str, Any]:
    if standard_bch(code):
        return _linear(code, "bch")
    roots = {"roots": code.roots, "roots_field": spaced(code.roots_field.powers)}
    return _linear(code, "bch") | roots | _generator(code)


def format_version(record: dict[str, Any]) -> int:
    """The first version of the saved-rule format that has all of the record's keys."""
    return 2 if {"step", "roots"} & set(record) else 1


def _linear(code: LinearCode, kind: str) -> dict[str, Any]:
    powers = code.systematic.field.powers
    is_usual = np.array_equal(powers, finite_field(code.alphabet_size).powers)
    field = {} if is_usual else {"field_powers": spaced(powers)}
    return {"dimension": code.dimension, **field, "kind": kind}


def _generator(code: LinearCode) -> dict[str, Any]:
    return {"generator": [spaced(row) for row in code.generator.tolist()]}


def from_record(record: dict[str, Any]) -> BlockCode:
    kind, name, order = record["kind"], record["name"], record["alphabet_size"]
    if kind == "codebook":
        words = [_numbers(word) for word in record["codewords"]]
        return Codebook(words, order, priors=record["priors"], name=name)
    length, dimension = checked_length(record["length"]), record["dimension"]
    powers = record.get("field_powers")
    field = Field(_numbers(powers)) if powers else finite_field(order)
    if kind == "reed-solomon":
        code = ReedSolomonCode(
            length, dimension, field, name, record["first_root"], record.get("step", 1)
        )
        # The format has no key for it, but a block's name has always started with its symbol.
        if name.startswith(("qr:", "datamatrix:")):
            code.symbol = ":".join(name.split(":")[:2]).replace("X", "x")
        return code
    if kind == "bch" and "roots" in record:
        generator = [_numbers(row) for row in record["generator"]]
        first, step, count = record["roots"]
        return BCHCode(
            generator, Field(_numbers(record["roots_field"])), first, step, count, name=name
        )
    if kind == "bch":
        standard = bch(length, dimension)
        standard.name = name
        return standard
    if kind not in ("mds", "linear"):
        raise InputError(f"unknown kind of code {kind!r}")
    build = KnownMDSCode if kind == "mds" else LinearCode
    return build([_numbers(row) for row in record["generator"]], field, name=name)


def _numbers(text: str) -> list[int]:
    return [int(number) for number in text.split()]
