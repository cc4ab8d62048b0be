"""Our decoder beside reedsolo and galois. Needs the extra test."""

import galois
import numpy as np
import reedsolo
from timing import best_of, describe_machine, heading, row

from gametoolkit_adapters import load_code
from gametoolkit_adapters.codes import decode

describe_machine()
generator = np.random.default_rng(0)
heading(
    "block, damaged to its radius",
    "first call (ms)",
    "one word (ms)",
    "in a batch (ms a word)",
    "reedsolo",
    "times faster",
    "galois, compiled",
)
for spec in ("qr:1-M", "qr:3-H", "qr:40-L:1", "rs:255,223,256,first=0"):
    code = load_code(spec)
    codec = reedsolo.RSCodec(code.redundancy)
    sent = np.array([list(codec.encode(generator.bytes(code.dimension))) for _ in range(2000)])
    hit = generator.random(sent.shape).argsort(axis=1) < code.capacity
    words = sent ^ hit * generator.integers(1, 256, sent.shape)

    first, single = (best_of(repeats, decode, code, words[:1])[0] for repeats in (1, 20))
    batch, (decoded, _) = best_of(3, decode, code, words)
    listed = [bytes(word.tolist()) for word in words[:100]]
    peer, repaired = best_of(
        3, lambda codec=codec, listed=listed: [codec.decode(w)[1] for w in listed]
    )
    compiled = galois.ReedSolomon(255, 255 - code.redundancy, c=0)
    slow, theirs = best_of(2, compiled.decode, compiled.field(words[:100]), output="codeword")
    assert decoded.tolist() == sent.tolist()
    assert [list(word) for word in repaired] == theirs.tolist() == sent[:100].tolist()
    ratio = round(peer / 100 / (batch / len(words)))
    row(spec, 1e3 * first, 1e3 * single, 1e3 * batch / len(words), 10 * peer, ratio, 10 * slow)
