"""A program written against a release keeps working: the surface may grow, and never shrink."""

import json

import pytest

import surface
from harness import ROOT

RELEASED = json.loads((ROOT / "tests" / "data" / "surface_b75341e.json").read_text("utf-8"))


def test_names_and_parameters():
    today = surface.signatures()
    assert not set(RELEASED["signatures"]) - set(today)
    for name, released in RELEASED["signatures"].items():
        positional = [each for each in released if not each.startswith("*")]
        assert today[name][: len(positional)] == positional, name
        assert set(released) <= set(today[name]), name
        assert all("=" in each for each in set(today[name]) - set(released)), name


@pytest.mark.parametrize("command", RELEASED["flags"])
def test_flags(command):
    assert set(RELEASED["flags"][command]) <= set(surface.flags(command)[1])


def test_json_keys():
    today = surface.json_keys()
    for call, keys in RELEASED["json_keys"].items():
        assert not set(keys) - set(today[call]), call


def test_the_layout_of_codewords():
    assert surface.codewords() == RELEASED["codewords"]
