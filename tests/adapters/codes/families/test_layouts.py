"""Words from other people's encoders decode."""

import galois
import numpy as np
import pytest

from gametoolkit_adapters import load_code
from gametoolkit_adapters.codes import decode
from gametoolkit_adapters.roadsign import Detector, RoadSignGame, solve

from harness import text_of


def damaged(words, count, order, generator):
    hit = generator.random(words.shape).argsort(axis=1) < count
    return (words + hit * generator.integers(1, order, words.shape)) % order


@pytest.mark.parametrize(
    ("spec", "options"),
    [
        ("RS(204,188)", {}),
        ("rs:15,11,256,first=0", {}),
        ("rs:40,30,256,first=1,poly=0x12d", {"fcr": 1, "prim": 0x12D}),
        # CCSDS: 173 is α^11.
        (
            "rs:255,223,256,first=112,step=11,poly=0x187",
            {"fcr": 112, "prim": 0x187, "generator": 173},
        ),
    ],
)
def test_reedsolo(spec, options, generator):
    reedsolo, code = pytest.importorskip("reedsolo"), load_code(spec)
    codec = reedsolo.RSCodec(code.redundancy, **options)
    messages = generator.integers(256, size=(5, code.dimension))
    sent = np.array([list(codec.encode(bytes(each.tolist()))) for each in messages])
    assert (code.encode(messages) == sent).all()
    assert (decode(code, damaged(sent, code.capacity, 256, generator))[0] == sent).all()


def field(order, **options):
    return galois.GF(order, compile="python-calculate", **options)


@pytest.mark.parametrize(
    "build",
    [
        lambda: galois.BCH(63, 45, extension_field=field(64, irreducible_poly="x^6+x+1")),
        lambda: galois.BCH(21, d=5, extension_field=field(64)),
        lambda: galois.BCH(13, d=4, c=0, field=field(3), extension_field=field(27)),
        lambda: galois.ReedSolomon(15, 9, field=field(16), alpha=field(16)(2) ** 7, c=6),
    ],
)
def test_galois_objects_decode_and_their_rules_come_back(build, generator, tmp_path):
    theirs = build()
    Detector(solve(RoadSignGame(theirs, 0.01), "relaxed")).save(tmp_path / "rule.json")
    sent = generator.integers(theirs.field.order, size=(1, theirs.k))
    sent = np.array((theirs.field(sent).T * theirs.G).sum(axis=0)[None], int)
    words = damaged(sent.repeat(20, axis=0), theirs.t, theirs.field.order, generator)
    verdicts = Detector.load(tmp_path / "rule.json").inspect_many(words)
    assert {(each.codeword, each.corrected) for each in verdicts} == {(tuple(sent[0]), theirs.t)}
    assert type(theirs.alpha).ufunc_mode == "python-calculate"


@pytest.mark.parametrize(
    "layout", ["first=0", "first=1,poly=0x12d", "first=125,step=11,poly=0x187"]
)
def test_words_of_another_layout_get_a_hint(layout, generator, tmp_path):
    words = load_code(f"rs:20,14,256,{layout}").random_codewords(3, generator)
    text_of("roadsign solve rs:20,14,256 --noise 0.01 --save", rule := tmp_path / "rule.json")
    np.savetxt(path := tmp_path / "words.txt", damaged(words, 1, 256, generator), "%d")
    assert f"fit the layout rs:20,14,256,{layout}," in text_of(
        "roadsign inspect", rule, "--words", path
    )
    np.savetxt(path, generator.integers(256, size=(3, 20)), "%d")
    assert "layout" not in text_of("roadsign inspect", rule, "--words", path)
