import itertools

import numpy as np
import pytest

from gametoolkit import InputError
from gametoolkit_adapters import load_code
from gametoolkit_adapters.codes.families.word_files import parse_word, read_words

from harness import json_of, text_of

pytestmark = pytest.mark.filterwarnings("ignore::UserWarning")

HAMMING = "1000110\n0100101\n0010011\n0001111\n"


@pytest.mark.parametrize(
    "content",
    [
        HAMMING,
        "The Hamming code\n" + HAMMING,
        "\n".join(" ".join(row) for row in HAMMING.split()),
        ("# q = 2\r\n" + "\r\n".join(";".join(row) for row in HAMMING.split())).encode("utf-16"),
        "kind = parity-check\n1,1,0,1,1,0,0\n1,0,1,1,0,1,0\n0,1,1,1,0,0,1\n",
    ],
)
def test_forms_of_one_matrix(content, saved):
    assert [
        "".join(map(str, row)) for row in load_code(saved(content)).generator
    ] == HAMMING.split()


def test_codebooks(saved):
    code = load_code(saved("q = 3\nprior,word\n3,012\n1,200\n"))
    assert (code.codewords.tolist(), code.priors.tolist()) == ([[0, 1, 2], [2, 0, 0]], [0.75, 0.25])
    assert load_code(f"codebook:{saved(HAMMING)}").size == 4
    assert load_code(saved("word\n" + HAMMING)).size == 4
    assert load_code("codebook:" + str(saved("id,a,b\n7,0,1\n8,1,1"))).length == 2


@pytest.mark.parametrize(
    ("content", "cause"),
    [
        ("1 0 2\n0 1 1", "row 1, column 3.*q = 3"),
        ("101\n01", "ragged"),
        ("101\n101", "rank-deficient"),
        ("q = 6\n1 0", "prime power"),
        ("q = many\n1 0", "whole number"),
        ("Parity check matrix\n1 0 1\n0 1 1", "kind = parity-check"),
        ("H =\n101\n011", "kind = parity-check"),
        ("H = [1 0 1; 0 1 1];", "kind = parity-check"),
        ("GF(4)\n1 0 1\n0 1 1", "q = "),
        ("kind = magic\n1 0", "kind must be"),
    ],
)
def test_bad_files(content, cause, saved):
    with pytest.raises(InputError, match=cause):
        load_code(saved(content))


def test_a_word_on_the_command_line():
    for text, order in [("103", 8), ("[1, 0, 3]", 8), ("0x010003", 256), ("0x103", 16)]:
        assert parse_word(text, order).tolist() == [1, 0, 3]
    with pytest.raises(InputError, match="0 to 7"):
        parse_word("1 8", 8)


@pytest.mark.parametrize(
    "content",
    [
        "188 1 3\n4 5 255",
        "0xbc0103\n0x0405ff",
        "bc0103\n0405FF",
        "bc 01 03\n04 05 ff",
        "0xbc,0x01,0x03\n0x04,0x05,0xff",
        "[188, 1, 3]\n[4, 5, 255]",
        "Reads of Monday\ns1,s2,s3\n188,1,3\n4,5,255",
        ",0,1,2\n0,188,1,3\n1,4,5,255",
        "time,word\n10:00,0xbc0103\n10:01,0x0405ff",
    ],
)
def test_forms_of_two_words(content, saved):
    assert np.array(read_words(saved(content), 256, [3])).tolist() == [[188, 1, 3], [4, 5, 255]]


@pytest.mark.parametrize("garbled", ["?10", "1O1", "xxx", "ERROR", "read failed", "10", "1 0"])
@pytest.mark.parametrize(
    ("layout", "line"), [("{}\n101", 1), ("101\n\n{}", 3), ("101\n{}\n101", 2)]
)
def test_a_line_that_may_be_a_read_is_never_skipped(garbled, layout, line, saved):
    with pytest.raises(InputError, match=f"row {line}"):
        read_words(saved(layout.format(garbled)), 2, [3])


def test_an_alist_with_either_side_first_and_any_padding(saved):
    checks = load_code("hamming:7,4").parity_check
    for matrix, pad in itertools.product([checks.T, checks], [0, 1]):
        lists = [np.flatnonzero(line) + 1 for side in (matrix, matrix.T) for line in side]
        lines = [matrix.shape, [4, 4], matrix.sum(axis=1), matrix.sum(axis=0)]
        lines += [[*each, *[0] * pad * (4 - len(each))] for each in lists]
        text = "\n".join(" ".join(map(str, line)) for line in lines)
        assert (load_code(saved(text)).parity_check == checks).all()
    with pytest.raises(InputError, match="damaged"):
        load_code(saved(text[:-12], "cut.alist"))


def test_what_was_assumed_is_said(saved):
    assert "put parity-check:" in text_of("roadsign classes", saved(HAMMING))
    dependent = saved("1101100\n1011010\n0111001\n0110110")
    said = text_of("roadsign classes", f"parity-check:{dependent.as_posix()}")
    assert "4 parity checks have rank 3" in said
    assert "n = 7, k = 4, d = 3" in said
    indexed = saved('"","V1","V2","V3"\n"1",1,0,1\n"2",0,1,1')
    assert "as an index" in text_of("roadsign classes", indexed)
    assert json_of("roadsign classes", indexed)["length"] == 3


# One matrix over GF(8), in which α = 2, α² = 4 and α³ = α + 1 = 3.
@pytest.mark.parametrize(
    "content",
    [
        "GF([[1, 0, 2, 3],\n    [0, 1, 4, 1]], order=2^3)",
        "GF([[  1,   0,   α, α^3],\n    [  0,   1, α^2,   1]], order=2^3)",
        "gap> G;\n[ [ Z(2)^0, 0*Z(2), Z(2^3), Z(2^3)^3 ],\n"
        "  [ 0*Z(2), Z(2)^0, Z(8)^2,\n Z(2)^0 ] ]",
        "z = Z(8)\n   1   . z^1 z^3\n   .   1 z^2   1",
        "[4, 2, 3] Linear Code over GF(2^3)\nGenerator matrix:\n[ 1 0 $.1 $.1^3]\n[ 0 1 $.1^2 1]",
        "[4, 2] linear code over GF(8)\n[ 1 0 z3 z3 + 1]\n[ 0 1 z3^2 1]",
        "q = 8\n[ 1 0| a a + 1]\n[---+------]\n[ 0 1| a^2 1]",
    ],
)
def test_printouts_come_with_their_field(content, saved):
    code = load_code(saved(content))
    assert (code.alphabet_size, code.generator.tolist()) == (8, [[1, 0, 2, 3], [0, 1, 4, 1]])


def test_printouts_over_prime_fields(saved):
    galois = pytest.importorskip("galois")
    for content in ("[ [ Z(5)^0, Z(5), Z(5)^3 ] ]", repr(galois.GF(5)([[1, 2, 3]]))):
        assert load_code(saved(content)).generator.tolist() == [[1, 2, 3]]
    assert load_code(saved(" 1 . 1\n . 1 1")).generator.tolist() == [[1, 0, 1], [0, 1, 1]]
    checks = "[3, 1, 3] Cyclic Linear Code over GF(2)\nParity check matrix:\n[1 0 1]\n[0 1 1]"
    assert load_code(saved(checks)).generator.tolist() == [[1, 1, 1]]
    for content in ("[1 0 a]\n[0 1 1]", " 1 . 2\n . 1 1"):
        with pytest.raises(InputError, match="q = "):
            load_code(saved(content))


def test_a_marker_file_may_have_a_long_comment(saved):
    markers = 'nmarkers: 1\nmarkersize: 2\nmarker_0: "1000"\n'
    assert (
        load_code(saved(f"{markers}# marker_1: {'a' * 60_000}\n<!-- {'a' * 60_000} -->")).size == 4
    )
