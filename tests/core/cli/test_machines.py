"""The command line on machines that are set up differently from ours."""

import os
import subprocess
import sys

from harness import python

LABELLED = ",Москва,日本\nx,1,2\n"


def call(*arguments, **environment):
    command = [sys.executable, "-m", "gametoolkit", *arguments]
    return subprocess.run(command, capture_output=True, env=os.environ | environment, timeout=240)


def test_a_pipe_in_a_legacy_code_page_keeps_the_labels(saved):
    assert (
        "Москва  日本" in call("solve", saved(LABELLED), PYTHONIOENCODING="cp1252").stdout.decode()
    )


def test_a_plot_survives_a_foreign_backend_and_a_foreign_script(saved, tmp_path):
    picture = tmp_path / "game.png"
    done = call(
        "solve",
        saved(LABELLED + "\U00010900\U000e0041,0,0"),
        "--plot",
        picture,
        MPLBACKEND="no such",
    )
    assert (done.returncode, done.stderr, picture.exists()) == (0, b"", True)
    assert b"No installed font" in done.stdout


def test_the_kernels_compile_with_nowhere_to_cache_them():
    script = (
        "import numba.core.caching as caching; caching.CacheImpl._locator_classes = []\n"
        "from gametoolkit_adapters.codes.classes import kernels; print(kernels._add(3, 4, 5))"
    )
    assert python("-c", script).stdout == "2\n"


def test_a_closed_pipe_ends_a_command_quietly():
    command = [sys.executable, "-m", "gametoolkit", "classic", "coverage", "6,3"]
    with subprocess.Popen(command, stdout=subprocess.PIPE, stderr=subprocess.PIPE) as process:
        process.stdout.close()
        assert process.stderr.read() == b""
