import numpy as np
import pytest

from gametoolkit_adapters import load_code
from gametoolkit_adapters.codes import Codebook, decode
from gametoolkit_adapters.codes.noise import add_noise

from brute_force import codewords_of, distances


@pytest.mark.parametrize(
    "spec",
    [
        "rs:7,3,8",
        "rs:6,3,8",
        "rs:6,2,7",
        "rs:7,2,9",
        "rs:9,3,8",
        "rs:5,5,5",
        "bch:15,7",
        "golay:11",
        "golay:24",
        "rm:1,5",
        None,
    ],
)
def test_decoders_match_the_nearest_codeword(spec, generator):
    code = load_code(spec) if spec else Codebook([[0] * 6, [1] * 6, [0, 1, 2, 2, 2, 2]], 3)
    noise = (code.capacity + 0.7) / code.length
    words = add_noise(code.random_codewords(80, generator), code.alphabet_size, noise, generator)
    codewords = codewords_of(code)
    apart = distances(words, codewords)
    for radius in {code.capacity, max(0, code.capacity - 1)}:
        decoded, counts = decode(code, words, radius)
        near = apart.min(axis=1) <= radius
        assert counts.tolist() == np.where(near, apart.min(axis=1), -1).tolist()
        assert (decoded == np.where(near[:, None], codewords[apart.argmin(axis=1)], words)).all()


@pytest.mark.parametrize("spec", ["rs:17,8,16", "rs:16,7,16", "rs:14,6,13"])
def test_long_extended_codes(spec, generator):
    code = load_code(spec)
    sent = code.random_codewords(100, generator)
    words = add_noise(sent, code.alphabet_size, 0.25, generator)
    errors, (decoded, counts) = np.count_nonzero(words != sent, axis=1), decode(code, words)
    near = errors <= code.capacity
    assert 20 < near.sum() < 100
    assert (decoded[near] == sent[near]).all()
    assert (counts[near] == errors[near]).all()
    assert (counts[~near] == -1).mean() > 0.7
