"""A cache of machine code that cannot be used only costs time."""

import runpy
import shutil
import sys

import pytest

SOURCE = """
from gametoolkit.kit import compiled

@compiled
def twice(number):
    return 2 * number
"""


@pytest.fixture
def fresh_function(saved, monkeypatch):
    path = saved(SOURCE, "loops.py")
    monkeypatch.setitem(sys.modules, "loops", sys)  # numba imports the module of a cached function
    return lambda: runpy.run_path(str(path), run_name="loops")["twice"]


def is_read_from_disk(function):
    assert function(21) == 42
    return bool(function.stats.cache_hits)


@pytest.mark.parametrize("ending", ["nbi", "nbc"])
def test_an_empty_file_is_written_anew(ending, fresh_function, tmp_path):
    assert not is_read_from_disk(fresh_function())
    (cached,) = tmp_path.rglob(f"*.{ending}")
    cached.write_bytes(b"")
    assert not is_read_from_disk(fresh_function())
    assert is_read_from_disk(fresh_function())


def test_a_cache_that_cannot_be_written(fresh_function, tmp_path):
    function = fresh_function()
    shutil.rmtree(tmp_path / "__pycache__")
    (tmp_path / "__pycache__").touch()
    assert not is_read_from_disk(function)
