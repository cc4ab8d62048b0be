import itertools
import signal
import subprocess
import sys
from concurrent.futures import ThreadPoolExecutor

import numpy as np
import pytest

from gametoolkit import InputError, LimitError
from gametoolkit_adapters import load_code
from gametoolkit_adapters.codes import Codebook, Compute, LinearCode, class_graph, class_table
from gametoolkit_adapters.codes.classes import recurrence, table
from gametoolkit_adapters.codes.classes.identities import check_moments

from brute_force import all_words, codewords_of, distance_counts, random_code, words_per_class
from figures import CLASSES
from harness import python


@pytest.fixture(params=["numpy", "numba"])
def either_path(request, monkeypatch):
    if request.param == "numba":
        monkeypatch.setattr(recurrence, "_NUMPY_UPDATES", 0)


def assert_consistent(code, classes):
    assert sum(each.cosets for each in classes) == code.alphabet_size ** (
        code.length - code.dimension
    )
    check_moments(code, classes)
    for each in classes:
        assert code.distance_counts(each.representative) == each.distances


@pytest.mark.parametrize("spec", CLASSES)
def test_known_tables(spec, either_path):
    classes = class_table(load_code(spec), engine="recurrence")
    assert [(each.distances, each.cosets) for each in classes] == CLASSES[spec]
    assert_consistent(load_code(spec), classes)


def test_random_codes_match_brute_force(generator, either_path):
    for size, longest in [(2, 11), (3, 6), (4, 5), (5, 4), (9, 3)] * 8:
        length = generator.integers(1, longest + 1)
        code = random_code(generator, size, length, generator.integers(1, min(length, 6) + 1))
        classes = class_table(code)
        assert {each.distances: each.cosets * code.size for each in classes} == words_per_class(
            code
        )
        assert distance_counts(classes.representatives, codewords_of(code)) == [
            each.distances for each in classes
        ]


@pytest.mark.parametrize(
    "spec",
    [
        "rs:3,1,4",
        "rs:6,3,5",
        "rs:8,2,7",
        "rs:9,4,8",
        "rs:8,4,9",
        "rs:10,5,9",
        "rs:8,3,16",
        "rs:30,27,32",
        "[9,1,9]_3",
        "rs:200,198,256",
    ],
)
def test_the_two_engines_agree(spec):
    code = load_code(spec)
    assert list(class_table(code, engine="agreement")) == list(
        class_table(code, engine="recurrence")
    )


@pytest.mark.parametrize(("spec", "count"), [("rs:11,5,16", 136), ("rs:11,3,16", 341)])
def test_the_papers_larger_codes(spec, count):
    code = load_code(spec)
    assert len(class_table(code)) == count
    assert_consistent(code, class_table(code))


@pytest.mark.parametrize("spec", ["bch:127,113", "rs:31,28,32", "hamming:121,116,3"])
def test_counts_beyond_64_bits(spec, either_path):
    code = load_code(spec)
    classes = class_table(code, engine="recurrence")
    assert max(classes[0].distances) > 2**64
    assert_consistent(code, classes)
    for each in classes:
        word, nearest = np.array(each.representative), np.flatnonzero(each.distances)[0]
        found = code.codeword_at(word, nearest)
        assert (code.distance_counts(found)[0], np.count_nonzero(found != word)) == (1, nearest)


def test_codebook_classes(generator):
    code = Codebook(generator.permutation(all_words(5, 3))[:7], 3)
    assert {each.distances: each.cosets for each in class_table(code)} == words_per_class(code)


@pytest.mark.parametrize("spec", ["rs:4,1,4", "rs:5,2,5", "rm:1,3", "[6,1,6]_2"])
def test_the_graph_joins_classes_one_edit_apart(spec):
    code = load_code(spec)
    graph, words = class_graph(code), all_words(code.length, code.alphabet_size)
    node_of = {counts: node for node, counts in graph.nodes(data="distances")}
    nodes = np.array([node_of[counts] for counts in distance_counts(words, codewords_of(code))])
    cube, expected = nodes.reshape([code.alphabet_size] * code.length), set()
    for axis, shift in itertools.product(range(code.length), range(1, code.alphabet_size)):
        expected |= set(
            map(frozenset, zip(cube.flat, np.roll(cube, shift, axis).flat, strict=True))
        )
    assert set(map(frozenset, graph.edges)) == {pair for pair in expected if len(pair) == 2}
    assert list(node_of) == [each.distances for each in class_table(code)]


def test_limits_are_stated_and_raisable(monkeypatch):
    with pytest.raises(LimitError, match=r"estimated to take .* raise `max_seconds`"):
        class_table(load_code("rs:15,3,16"))
    with pytest.raises(LimitError, match="certified"):
        class_table(load_code("rs:255,223,256"))
    with pytest.raises(LimitError, match="class graph"):
        class_graph(load_code("rs:11,5,16"))
    with pytest.raises(InputError, match="needs an MDS code"):
        class_table(load_code("golay:23"), engine="agreement")
    code = LinearCode(load_code("rs:7,3,8").generator, 8)
    with pytest.raises(LimitError, match="past the limit of 0 s"):
        class_table(code, Compute(max_seconds=0))
    assert len(class_table(code, Compute(max_seconds=1))) == 10
    monkeypatch.setattr(table, "MAX_CLASSES", 5)
    with pytest.raises(LimitError, match="more than 5 classes"):
        class_table(code, engine="agreement")


@pytest.mark.parametrize("engine", ["agreement", "recurrence"])
def test_any_executor_and_progress(engine):
    code, shares = load_code("rs:7,3,8"), []
    local = list(class_table(code, Compute(progress=shares.append), engine=engine))
    assert (shares[-1], shares) == (1, sorted(shares))
    with ThreadPoolExecutor(3) as pool:
        assert list(class_table(code, Compute(pool), engine=engine)) == local


def test_small_codes_load_no_compiler():
    done = python(
        "-X", "importtime", "-m", "gametoolkit", "roadsign", "gap", "rs:8,4,9", "--noise", "0.1"
    )
    assert done.returncode == 0
    assert "numba" not in done.stderr


@pytest.mark.skipif(sys.platform == "win32", reason="needs POSIX signals")
def test_ctrl_c_stops_hours_of_work():
    script = (
        "import signal; signal.signal(signal.SIGINT, signal.default_int_handler)\n"
        "from gametoolkit_adapters import load_code, codes\n"
        "compute = codes.Compute(max_seconds=1e9, progress=lambda _: print(flush=True))\n"
        "codes.class_table(load_code('rs:16,3,16'), compute)"
    )
    with subprocess.Popen(
        [sys.executable, "-c", script], stdout=subprocess.PIPE, stderr=subprocess.PIPE
    ) as child:
        try:
            child.stdout.readline()
            child.send_signal(signal.SIGINT)
            assert b"KeyboardInterrupt" in child.communicate(timeout=60)[1]
        finally:
            child.kill()
