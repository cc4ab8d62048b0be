import pytest

from gametoolkit import InputError
from gametoolkit_adapters import load_code
from gametoolkit_adapters.codes.families.files import parse_word, read_words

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
        ("GF(4)\n1 0 1\n0 1 1", "q = "),
        ("kind = magic\n1 0", "kind must be"),
    ],
)
def test_bad_files(content, cause, saved):
    with pytest.raises(InputError, match=cause):
        load_code(saved(content))


def test_words(saved):
    assert (
        parse_word("103", 8)
        == parse_word("[1, 0, 3]", 8)
        == parse_word("0x010003", 256)
        == [1, 0, 3]
    )
    assert read_words(saved("1 2 3\n4 5\n"), 8) == [[1, 2, 3], [4, 5]]
    with pytest.raises(InputError, match="0 to 7"):
        parse_word("1 8", 8)
