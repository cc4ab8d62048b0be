from concurrent.futures import ThreadPoolExecutor

import numpy as np
import pytest

from gametoolkit_adapters import load_code
from gametoolkit_adapters.codes import Codebook, decode
from gametoolkit_adapters.codes.noise import SteadyNoise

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
    words = SteadyNoise(noise).add_to(
        code.random_codewords(80, generator), code.alphabet_size, generator
    )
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
    words = SteadyNoise(0.25).add_to(sent, code.alphabet_size, generator)
    errors, (decoded, counts) = np.count_nonzero(words != sent, axis=1), decode(code, words)
    near = errors <= code.capacity
    assert 20 < near.sum() < 100
    assert (decoded[near] == sent[near]).all()
    assert (counts[near] == errors[near]).all()
    assert (counts[~near] == -1).mean() > 0.7


@pytest.mark.parametrize(
    "spec", ["rs:255,223,256", "rs:33,20,32", "rs:28,17,27", "rs:26,11,25", "bch:255,223", "qr:9-L"]
)
def test_every_count_of_errors_up_to_the_radius_is_corrected(spec, generator):
    code = load_code(spec)
    radius = 4 if spec.startswith("bch") else code.capacity
    counts = np.repeat(np.arange(radius + 1), 20)
    sent = code.random_codewords(len(counts), generator)
    hit = generator.random(sent.shape).argsort(axis=1) < counts[:, None]
    words = (
        sent + hit * generator.integers(1, code.alphabet_size, sent.shape)
    ) % code.alphabet_size
    decoded, found = code.propose_codewords(words, radius)
    assert found.all()
    assert (decoded == sent).all()


def test_two_fields_decode_in_two_threads(generator):
    def all_corrected(spec):
        code = load_code(spec)
        words = code.random_codewords(100, np.random.default_rng(0))
        words[:, 3] ^= 9
        return all(decode(code, [word])[1] == 1 for word in words)

    with ThreadPoolExecutor(2) as pool:
        assert all(pool.map(all_corrected, ["qr:1-M", "datamatrix:16x16"]))


def test_writing_to_a_codes_matrices_leaves_the_code_alone():
    code = load_code("hamming:7,4")  # which every caller of that spec shares
    code.parity_check[:] = 0
    code.generator[:] = 0
    codewords, counts = decode(code, [[1, 0, 0, 0, 0, 0, 0]])
    assert (codewords.tolist(), counts.tolist()) == ([[0] * 7], [1])
