import os
import sys

import numpy as np
import pytest

os.environ["MPLBACKEND"] = "Agg"


@pytest.fixture
def generator():
    return np.random.default_rng(2019)


@pytest.fixture(params=["native", "nashpy", "gambit"])
def solver(request):
    if request.param == "gambit":
        pytest.importorskip("pygambit")
    return request.param


@pytest.fixture
def saved(tmp_path):
    """Write text or bytes to a file, untranslated, and return its path."""

    def save(content, name="table.csv"):
        path = tmp_path / name
        path.write_bytes(content.encode() if isinstance(content, str) else content)
        return path

    return save


@pytest.fixture(autouse=True)
def close_figures():
    yield
    if pyplot := sys.modules.get("matplotlib.pyplot"):
        pyplot.close("all")
