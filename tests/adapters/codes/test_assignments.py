"""An assignment to a code or a class table takes full effect, or is refused."""

import copy
import pickle
from fractions import Fraction

import numpy as np
import pytest

from gametoolkit import InputError, LimitError
from gametoolkit_adapters import load_code
from gametoolkit_adapters.codes import ClassTable, Codebook, LinearCode, class_table, decode, linear
from gametoolkit_adapters.codes.channel import counts_after_errors
from gametoolkit_adapters.codes.families.storage import from_record, to_record

GIVEN = {
    "codewords": [[0, 0, 0, 0, 0], [1, 1, 1, 0, 0], [0, 0, 1, 1, 1]],
    "alphabet_size": 2,
    "priors": ["1/7", "2/7", "4/7"],
    "name": "signs",
    "labels": ["Stop", "Yield", "Go"],
}
HAMMING_WEIGHTS = (1, 0, 0, 7, 7, 0, 0, 1)
SIMPLEX_WEIGHTS = (1, 0, 0, 0, 7, 0, 0, 0)


def figures(code):
    words = np.eye(code.length, dtype=int)
    return [
        to_record(code),
        (code.parameters, code.labels, code.covering_bound),
        code.distance_distribution.tolist(),
        code.exact_distance_distribution.tolist(),
        [code.distance_counts(word) for word in words],
        [part.tolist() for part in decode(code, words)],
        list(class_table(code)),
        counts_after_errors(code, 1).tolist(),
    ]


@pytest.mark.parametrize(
    ("name", "value"),
    [
        ("codewords", [[0, 0, 0, 0], [1, 1, 1, 1], [1, 1, 0, 0]]),
        ("alphabet_size", 3),
        ("priors", [5, "1/3", 0]),
        ("priors", None),
        ("name", ""),
        ("labels", [1, 2, 3]),
    ],
)
def test_a_changed_codebook_is_a_fresh_one(name, value):
    code = Codebook(**GIVEN)
    code.symbol, code.owner = "sign", "the council"
    before, twin = figures(code), copy.copy(code)
    setattr(code, name, value)
    fresh = figures(Codebook(**GIVEN | {name: value}))
    assert figures(code) == figures(pickle.loads(pickle.dumps(code))) == fresh
    assert (code.symbol, code.owner) == ("sign", "the council")
    assert figures(twin) == before


def test_a_codebook_stays_whole():
    code = Codebook(**GIVEN)
    before = figures(code)
    for name in [*GIVEN, "covering_bound"]:
        setattr(code, name, getattr(code, name))
    for name, value in [("priors", [1, -1, 1]), ("labels", ["Stop"]), ("codewords", [[0], [1]])]:
        with pytest.raises(InputError):
            setattr(code, name, value)
    for name in ("length", "size", "distance", "own_distance_counts", "covering_bound"):
        with pytest.raises(AttributeError, match=name):
            setattr(code, name, 1)
    assert figures(code) == before
    assert code.exact_priors[0] == Fraction(1, 7)


def test_new_priors_keep_what_the_words_fix():
    code = Codebook(**GIVEN)
    table = class_table(code)
    code.priors = None
    assert class_table(code) is table
    long = Codebook([[0] * 30, [1] * 30])
    long.covering_bound = 15
    long.priors = [1, 2]
    assert long.covering_bound == 15
    long.codewords = [[0] * 30, [0] + [1] * 29]
    with pytest.raises(LimitError):
        _ = long.covering_bound


@pytest.mark.parametrize(
    ("spec", "own_figures"),
    [("hamming:7,4", []), ("rs:7,3,8", ["first_root", "step"]), ("bch:15,7", ["roots"])],
)
def test_a_linear_code_takes_a_name_and_no_other_shape(spec, own_figures):
    code = copy.copy(load_code(spec))  # one spec gives one object, which other tests share
    before = figures(code)
    shape = ["length", "alphabet_size", "size", "dimension", "redundancy", "systematic"]
    for name in [*shape, "generator", "distance", *own_figures]:
        with pytest.raises(AttributeError, match=name):
            setattr(code, name, 2)
    code.weight_distribution = code.weight_distribution
    assert figures(code) == before
    code.name = "mine"
    assert from_record(to_record(code)).name == "mine"
    code.name = ""
    assert code.name == LinearCode(code.generator, code.alphabet_size).name


def test_weights_are_trusted_only_where_they_cannot_be_listed(monkeypatch):
    generator = load_code("hamming:7,4").generator
    with pytest.raises(AttributeError, match="fixed by the generator"):
        LinearCode(generator).weight_distribution = (1, 0, 0, 8, 6, 0, 0, 1)
    monkeypatch.setattr(linear, "can_list", lambda *arguments: False)
    by_own, by_dual = LinearCode(generator), LinearCode(generator)
    with pytest.raises(InputError, match="add up to 16"):
        by_own.weight_distribution = SIMPLEX_WEIGHTS
    by_own.weight_distribution = list(HAMMING_WEIGHTS)
    by_dual.dual_weight_distribution = SIMPLEX_WEIGHTS
    for code in (by_own, by_dual):
        assert code.weight_distribution == HAMMING_WEIGHTS
        assert code.dual_weight_distribution == SIMPLEX_WEIGHTS


@pytest.mark.parametrize("name", ["distances", "cosets", "representatives"])
def test_a_changed_class_table_is_a_fresh_one(name):
    table = copy.copy(class_table(load_code("rs:7,3,8")))
    arrays = vars(table) | {name: getattr(table, name)[::-1]}
    setattr(table, name, arrays[name])
    assert list(table) == list(ClassTable(**arrays))
    assert table.nearest.tolist() == sorted(table.nearest)
