"""Bounded-distance decoding: the codeword within the radius, if there is one."""

import itertools
import math
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from functools import lru_cache
from typing import Any

import numpy as np

from gametoolkit import LimitError
from gametoolkit.kit import Array

from .base import BlockCode
from .codebook import Codebook
from .families.classical import BCHCode
from .families.reed_solomon import ReedSolomonCode
from .field import Field, digits_of, finite_field
from .linear import LinearCode

UNDECODABLE = -1
MAX_TABLE_ENTRIES = 2**22
_COMPILE_FROM = 10**6  # words × n × (n − k); below it galois is done sooner uncompiled


def decode(code: BlockCode, words: Any, radius: int | None = None) -> tuple[Array, Array]:
    """Return each word's codeword and number of corrected symbols.

    An undecodable word comes back unchanged, with the count −1.
    """
    radius, received = code._checked_radius(radius), code._checked_words(words)
    if isinstance(code, Codebook):
        proposed, valid = _nearest(code.codewords, received), np.ones(len(received), bool)
    else:
        assert isinstance(code, LinearCode)
        proposed, valid = received.copy(), _are_codewords(code, received)
        if radius and (damaged := np.flatnonzero(~valid)).size:
            proposed[damaged] = _decoder(code, radius)(code, received[damaged], radius)
            # Past its radius a decoder may propose anything, so every proposal is checked.
            valid[damaged] = _are_codewords(code, proposed[damaged])
    corrected = np.count_nonzero(proposed != received, axis=1)
    valid &= corrected <= radius
    return np.where(valid[:, None], proposed, received), np.where(valid, corrected, UNDECODABLE)


def _are_codewords(code: LinearCode, words: Array) -> Array:
    return np.asarray(~code._syndromes(words).any(axis=1))


def _decoder(code: LinearCode, radius: int) -> Callable[[Any, Array, int], Array]:
    if isinstance(code, ReedSolomonCode) and not code.is_extended:
        return _galois_reed_solomon
    if isinstance(code, BCHCode) and 2 * radius < code.designed_distance:
        return _galois_bch
    others = code.alphabet_size - 1
    patterns = sum(math.comb(code.length, size) * others**size for size in range(radius + 1))
    if isinstance(code, ReedSolomonCode) and min(patterns, code.size) > 10**5:
        return _berlekamp_welch
    if min(patterns, code.size) > MAX_TABLE_ENTRIES:
        raise LimitError(
            f"decoding {code.name} needs a table past the limit of {MAX_TABLE_ENTRIES:,} entries: "
            "decode it with your own reader and pass the error counts"
        )
    return (
        _by_syndrome if patterns < 100 * min(code.size, MAX_TABLE_ENTRIES // 100) else _by_listing
    )


@contextmanager
def _galois_field(field: Field, work: int) -> Iterator[Any]:
    import galois

    options: dict[str, Any] = {"primitive_element": int(field.power(1)), "verify": False}
    if field.degree > 1:  # x^m equals the rest of the modulus, negated
        prime = field.characteristic
        top = field.multiply(field.order // prime, prime)
        options["irreducible_poly"] = field.order + int(field.negative(top))
    symbols = galois.GF(field.order, compile="python-calculate", **options)
    try:
        if work >= _COMPILE_FROM:
            symbols.compile("auto")
        yield symbols
    finally:
        symbols.compile("auto")  # galois shares the class with the user's own code


@lru_cache(maxsize=16)
def _built_once(build: Callable[..., Any], *arguments: int, **options: Any) -> Any:
    return build(*arguments, **options)


def _galois_reed_solomon(code: ReedSolomonCode, words: Array, radius: int) -> Array:
    import galois

    field, factors, full = code._field, code.cyclic_factors, code.alphabet_size - 1
    places = code.length - 1 - code.exponents  # galois puts the highest degree first
    cyclic = np.zeros_like(words)
    cyclic[:, places] = field.multiply(words, factors)
    padded = np.pad(cyclic, ((0, 0), (full - code.length, 0)))
    with _galois_field(field, padded.size * code._redundancy) as symbols:
        decoder = _built_once(galois.ReedSolomon, full, full - code._redundancy, field=symbols, c=0)
        decoded = np.asarray(decoder.decode(symbols(padded), output="codeword"), np.int64)
    return field.multiply(decoded[:, -code.length :][:, places], field.inverse(factors))


def _galois_bch(code: BCHCode, words: Array, radius: int) -> Array:
    import galois

    with _galois_field(finite_field(code.length + 1), words.size * code._redundancy) as symbols:
        decoder = _built_once(
            galois.BCH, code.length, d=code.designed_distance, extension_field=symbols
        )
        return np.asarray(decoder.decode(galois.GF2(words), output="codeword"), np.int64)


def _berlekamp_welch(code: ReedSolomonCode, words: Array, radius: int) -> Array:
    """For extended codes, which galois lacks: the errors lie at the roots of a locator E."""
    field, decoded = code._field, words.copy()
    locators = code.evaluations(radius + 1)
    checks = field.null_space(code.evaluations(code.dimension + radius))
    for word, syndrome in zip(decoded, code._syndromes(words), strict=True):
        # E·word must be a polynomial of degree < k + radius.
        solutions = field.null_space(field.matmul(field.multiply(locators, word), checks.T).T)
        if len(solutions):
            suspects = np.flatnonzero(field.matmul(solutions[:1], locators)[0] == 0)
            system = np.column_stack([code.parity_check[:, suspects], syndrome])
            errors = field.row_reduce(system)[0][: len(suspects), -1]
            word[suspects] = field.subtract(word[suspects], errors)
    return decoded


def _by_listing(code: LinearCode, words: Array, radius: int) -> Array:
    return _nearest(code._field.span(code.generator), words)


def _nearest(codewords: Array, words: Array) -> Array:
    step = max(1, 2**24 // codewords.size)
    chosen = [
        np.count_nonzero(words[start : start + step, None] != codewords, axis=2).argmin(axis=1)
        for start in range(0, len(words), step)
    ]
    return np.asarray(codewords[np.concatenate(chosen)], np.int64)


def _by_syndrome(code: LinearCode, words: Array, radius: int) -> Array:
    keys, errors = _syndrome_table(code, radius)
    found = np.searchsorted(keys, _syndrome_keys(code, words)) % len(keys)
    return code._field.subtract(words, errors[found])


def _syndrome_keys(code: LinearCode, words: Array) -> Array:
    parts = np.array_split(words, 1 + len(words) // 2**16)
    syndromes = np.concatenate([code._syndromes(part).astype(np.uint16) for part in parts])
    return syndromes.view(f"V{2 * code._redundancy}").ravel()


@lru_cache(maxsize=2)
def _syndrome_table(code: LinearCode, radius: int) -> tuple[Array, Array]:
    """Every correctable error, sorted by syndrome."""
    others, blocks = code.alphabet_size - 1, []
    for size in range(radius + 1):
        places = np.array(list(itertools.combinations(range(code.length), size)), np.int64)
        symbols = digits_of(np.arange(others**size), others, size) + 1
        block = np.zeros((len(places), len(symbols), code.length), code._field.symbol_type)
        np.put_along_axis(block, places[:, None], symbols[None], axis=2)
        blocks.append(block.reshape(-1, code.length))
    errors = np.concatenate(blocks)
    keys = _syndrome_keys(code, errors)
    order = np.argsort(keys)
    return keys[order], errors[order]
