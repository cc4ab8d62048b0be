"""The agreement search under every plan, against the syndrome recurrence."""

import itertools
import math

import numpy as np
import pytest

from gametoolkit_adapters import load_code
from gametoolkit_adapters.codes import Compute, LinearCode, class_table
from gametoolkit_adapters.codes.classes import agreement, plan, symmetries
from gametoolkit_adapters.codes.classes.identities import check_moments


def scrambled(spec, generator):
    """The same code with its places in another order, and a factor for each."""
    code = load_code(spec)
    field = code.systematic.field
    factors = generator.integers(1, field.order, code.length)
    matrix = field.multiply(code.generator[:, generator.permutation(code.length)], factors)
    return LinearCode(matrix, field)


def assert_every_plan_agrees(code, monkeypatch):
    expected = class_table(code, engine="recurrence")
    shuffles = symmetries.suggested_shuffles(code.systematic)
    for kept in range(2, code.redundancy + 1):
        chosen = plan.plan_with_symmetries(code.systematic, shuffles, kept)
        for ending in range(2, min(kept, 5) + 1):
            forced = chosen._replace(ending=ending)
            monkeypatch.setattr(agreement, "quickest_plan", lambda form, forced=forced: forced)
            found = agreement.search(code, Compute())
            assert found.distances.tolist() == expected.distances.tolist()
            assert found.cosets.tolist() == expected.cosets.tolist()
    assert [code.distance_counts(word) for word in found.representatives] == [
        each.distances for each in found
    ]
    return chosen


@pytest.mark.parametrize(
    "spec",
    [
        "rs:6,1,5",
        "rs:8,2,7",
        "rs:9,3,8",
        "rs:7,2,8,first=1,step=3",
        "rs:8,3,9,first=0",
        "rs:10,5,9",
        "rs:7,3,16,first=2,poly=0x19",
        "rs:6,2,25",
        "[7,1,7]_3",
    ],
)
def test_every_plan_gives_the_same_classes(spec, generator, monkeypatch):
    assert_every_plan_agrees(load_code(spec), monkeypatch)
    assert_every_plan_agrees(scrambled(spec, generator), monkeypatch)


@pytest.mark.parametrize(
    ("spec", "count"),
    [("rs:9,4,8", 9 * 8 * 7 * 3), ("rs:9,3,9", 9 * 8 * 2), ("rs:15,5,16", 15 * 2 * 4)],
)
def test_the_generator_alone_shows_the_known_group(spec, count, generator):
    form = scrambled(spec, generator).systematic
    shuffles = symmetries.suggested_shuffles(form)
    assert len(symmetries.prefix_maps(form, shuffles, form.redundancy)) == count


def test_a_shuffle_that_is_no_symmetry_is_left_out():
    code = load_code("rs:5,2,5")
    every_order = np.array(list(itertools.permutations(range(5))))
    shuffles = symmetries.Shuffles(every_order, np.ones(120, int))
    assert len(symmetries.prefix_maps(code.systematic, shuffles, 3)) == 5 * 4  # x → ax + b


def test_mds_codes_that_are_no_reed_solomon_codes(generator, monkeypatch):
    tried = 0
    while tried < 6:
        code = LinearCode(np.hstack([np.eye(3, dtype=int), generator.integers(1, 11, (3, 4))]), 11)
        if code.is_mds:
            tried += 1
            assert_every_plan_agrees(code, monkeypatch)
    hexacode = LinearCode([[1, 0, 0, 1, 2, 2], [0, 1, 0, 2, 1, 2], [0, 0, 1, 2, 2, 1]], 4)
    assert_every_plan_agrees(hexacode, monkeypatch)


def test_the_papers_long_code_has_1850_orbits():
    chosen = plan.quickest_plan(load_code("rs:15,5,16").systematic)
    assert len(set(chosen.places[-5:] % 3)) == 1  # every third power of α
    shards = list(agreement._shards(chosen))
    assert (chosen.symmetries, sum(len(shard.prefixes) for shard in shards)) == (40, 1850)
    assert sum(len(shard.prefixes) * shard.orbit_size for shard in shards) == 16**5


def test_a_long_search_reorders_the_places_by_itself(monkeypatch):
    code = load_code("rs:11,3,11")
    in_order = class_table(code, engine="agreement")
    monkeypatch.setattr(plan, "_SECONDS_WORTH_REORDERING", 0)
    monkeypatch.setattr(agreement, "quickest_plan", plan.quickest_plan.__wrapped__)
    assert agreement.quickest_plan(code.systematic).symmetries > 1
    found = class_table(code, engine="agreement")
    assert [(each.distances, each.cosets) for each in found] == [
        (each.distances, each.cosets) for each in in_order
    ]
    check_moments(code, found)


def test_wide_keys_and_a_full_hash_table(monkeypatch):
    code = load_code("rs:10,3,9")
    expected = list(class_table(code, engine="recurrence"))
    radices = agreement._radices(code)
    monkeypatch.setattr(agreement, "_radices", lambda code: [50 * radix for radix in radices])
    monkeypatch.setattr(agreement, "_FIRST_SLOTS", 4)
    assert 2**32 < math.prod(agreement._radices(code)) < 2**63
    assert list(agreement.search(code, Compute())) == expected
