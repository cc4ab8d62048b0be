"""Class tables beside GAP (Debian's gap-core), and a 25-bit codebook. Unix only."""

import json
import multiprocessing
import resource
import shutil
import subprocess
from concurrent.futures import ProcessPoolExecutor

from timing import best_of, describe_machine, heading, row

from gametoolkit_adapters import load_code
from gametoolkit_adapters.codes import class_table
from gametoolkit_adapters.roadsign import RoadSignGame, solve

# One word of every coset: zero on the first three places.
GAP_LOOP = """
F := GF(16);; G := List([0..2], j -> List([0..7], i -> Z(16)^(i*j)));;
ConvertToMatrixRep(G, 16);; seen := [];; start := Runtime();;
for tail in IteratorOfTuples(Elements(F), 5) do
  word := Concatenation([0, 0, 0] * Z(16), tail);; ConvertToVectorRep(word, 16);;
  AddSet(seen, DistancesDistributionMatFFEVecFFE(G, F, word));
od;
Print(Runtime() - start, " ", seen, "\\n"); QUIT;
"""


def peak_megabytes():
    return resource.getrusage(resource.RUSAGE_SELF).ru_maxrss // 1024


def measure(spec, engine):
    class_table(load_code("rs:9,3,8"), engine="agreement")  # warm-up: load the compiled loops
    class_table(load_code("rs:7,2,16"), engine="recurrence")
    code = load_code(spec)
    seconds, table = best_of(1, class_table, code, engine=engine)
    return f"{code.cosets:.2g}", f"{len(table):,}", seconds, peak_megabytes()


def measure_codebook(spec):
    seconds, _ = best_of(1, solve, RoadSignGame(spec, 0.02, (100, 100, 200, 10)))
    return seconds, peak_megabytes()


def in_new_process(function, *arguments):
    with ProcessPoolExecutor(1, multiprocessing.get_context("spawn")) as pool:
        return pool.submit(function, *arguments).result()


def compare_with_gap():
    if not shutil.which("gap"):
        print("\nGAP is not installed, so the comparison with it is skipped.")
        return
    ours, table = best_of(3, class_table, load_code("rs:8,3,16"), engine="agreement")
    done = subprocess.run(["gap", "-q", "-A"], input=GAP_LOOP, capture_output=True, text=True)
    milliseconds, listed = done.stdout.split(maxsplit=1)
    assert sorted(json.loads(listed)) == sorted(table.distances.tolist())
    theirs = int(milliseconds) / 1000
    heading("code", "classes (the same in both)", "ours (s)", "GAP (s)", "times faster")
    row("rs:8,3,16", len(table), ours, theirs, f"{theirs / ours:,.0f}")


if __name__ == "__main__":
    describe_machine()
    heading("code", "engine", "cosets", "classes", "time (s)", "peak memory (MB)")
    for spec, engine in [
        ("rs:11,5,16", "recurrence"),
        ("bch:63,39", "recurrence"),
        ("bch:31,6", "recurrence"),
        ("bch:255,231", "recurrence"),
    ]:
        row(spec, engine, *in_new_process(measure, spec, engine))
    heading("codebook", "solve (s)", "peak memory (MB)")
    for spec in ("apriltag:16h5", "apriltag:25h9", "aruco:5x5_1000"):
        row(spec, *in_new_process(measure_codebook, spec))
    compare_with_gap()
