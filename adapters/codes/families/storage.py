"""Codes as plain JSON values that need no other file or library to come back."""

from typing import Any

from gametoolkit import InputError

from ..base import BlockCode, checked_length
from ..classes.table import spaced
from ..codebook import Codebook
from ..field import Field, finite_field
from ..linear import KnownMDSCode, LinearCode
from .classical import BCHCode, bch
from .reed_solomon import ReedSolomonCode


def to_record(code: BlockCode) -> dict[str, Any]:
    record = {"name": code.name, "length": code.length, "alphabet_size": code.alphabet_size}
    if isinstance(code, Codebook):
        words = [spaced(word) for word in code.codewords.tolist()]
        return record | {"kind": "codebook", "codewords": words, "priors": code.priors.tolist()}
    assert isinstance(code, LinearCode)
    record["dimension"] = code.dimension
    if (powers := code._field.powers.tolist()) != finite_field(code.alphabet_size).powers.tolist():
        record["field_powers"] = spaced(powers)
    if isinstance(code, ReedSolomonCode):
        return record | {"kind": "reed-solomon", "first_root": code.first_root}
    if isinstance(code, BCHCode):
        return record | {"kind": "bch"}
    kind = "mds" if isinstance(code, KnownMDSCode) else "linear"
    return record | {"kind": kind, "generator": [spaced(row) for row in code.generator.tolist()]}


def from_record(record: dict[str, Any]) -> BlockCode:
    kind, name, order = record["kind"], record["name"], record["alphabet_size"]
    if kind == "codebook":
        words = [_numbers(word) for word in record["codewords"]]
        return Codebook(words, order, priors=record["priors"], name=name)
    length, dimension = checked_length(record["length"]), record["dimension"]
    powers = record.get("field_powers")
    field = Field(_numbers(powers)) if powers else finite_field(order)
    if kind == "reed-solomon":
        return ReedSolomonCode(length, dimension, field, name, record["first_root"])
    if kind == "bch":
        return bch(length, dimension)
    if kind not in ("mds", "linear"):
        raise InputError(f"unknown kind of code {kind!r}")
    build = KnownMDSCode if kind == "mds" else LinearCode
    return build([_numbers(row) for row in record["generator"]], field, name=name)


def _numbers(text: str) -> list[int]:
    return [int(number) for number in text.split()]
