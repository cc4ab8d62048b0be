"""The examples in docstrings run, with their package's public names imported."""

import doctest
import importlib
import inspect
import shutil

import pytest

import gametoolkit
from gametoolkit_adapters import load_code, roadsign

from harness import EXAMPLES
from surface import MODULES


def public_names(module):
    return {name: getattr(module, name) for name in module.__all__}


PUBLIC = [
    pytest.param(module, public, id=f"{module.__name__}.{name}")
    for module in map(importlib.import_module, [*MODULES, "gametoolkit.kit"])
    for name, public in public_names(module).items()
    if inspect.isfunction(public) or ">>>" in ((inspect.isclass(public) and public.__doc__) or "")
]


@pytest.mark.parametrize(("module", "public"), PUBLIC)
def test_examples(module, public, tmp_path, monkeypatch):
    shutil.copytree(EXAMPLES, tmp_path / "examples")
    monkeypatch.chdir(tmp_path)
    names = {"gametoolkit": gametoolkit, "load_code": load_code, "roadsign": roadsign}
    tests = doctest.DocTestFinder().find(public, globs=names | public_names(module))
    results = [doctest.DocTestRunner().run(test) for test in tests]
    assert not sum(result.failed for result in results)
    is_main = not module.__name__.endswith(("kit.kit", ".plots"))
    assert sum(result.attempted for result in results) >= is_main
