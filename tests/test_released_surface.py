"""A program written against a release keeps working: the surface may grow, and never shrink."""

import json

import surface
from harness import ROOT

RELEASES = [
    json.loads(path.read_text("utf-8"))
    for path in sorted((ROOT / "tests" / "data").glob("surface_*.json"))
]


def released(part):
    return [entry for release in RELEASES for entry in release[part].items()]


def test_names_and_parameters():
    today = surface.signatures()
    for name, parameters in released("signatures"):
        positional = [each for each in parameters if not each.startswith("*")]
        assert today[name][: len(positional)] == positional, name
        assert set(parameters) <= set(today[name]), name
        assert all("=" in each for each in set(today[name]) - set(parameters)), name


def test_flags():
    for command, flags in released("flags"):
        assert set(flags) <= set(surface.flags(command)[1]), command


def test_json_keys():
    today = surface.json_keys()
    for call, keys in released("json_keys"):
        assert not set(keys) - set(today[call]), call


def test_the_layout_of_codewords():
    today = surface.codewords()
    for spec, codeword in released("codewords"):
        assert today[spec] == codeword, spec
