"""Check an installation without extras: every module ships, and the main job runs."""

import importlib
import json
import pkgutil
import subprocess
import sys
from importlib.resources import files
from pathlib import Path

for package in ("gametoolkit", "gametoolkit_adapters"):
    assert files(package).joinpath("py.typed").is_file()
    for module in pkgutil.walk_packages(importlib.import_module(package).__path__, f"{package}."):
        if not module.name.endswith("__main__"):
            importlib.import_module(module.name)


def run(arguments):
    command = Path(sys.executable).with_name("gametoolkit")
    return subprocess.run([command, *arguments.split()], capture_output=True, text=True)


main_job = "roadsign gap [7,3,5]_8 --noise 0.05 --json"
found = json.loads(run(main_job).stdout)
assert (round(found["relaxed"], 2), round(found["exact"], 2)) == (112.25, 100.05)
assert json.loads(run("classic coverage 6,3 --exact --json").stdout)["value"] == "2"
assert ".[gambit]" in run(f"{main_job} --solver gambit").stderr
assert ".[markers]" in run("roadsign solve apriltag:16h5 --noise 0.01").stderr
assert ".[images]" in run("roadsign scan bare/pyvenv.cfg").stderr
assert run("roadsign lab hamming:7,4 --noise 0.05").returncode == 0
assert run(f"{main_job} --fractions --proof proof.py").returncode == 0
assert subprocess.run([sys.executable, "-I", "-S", "proof.py"]).returncode == 0
assert run(f"{main_job} --proof proof.py").returncode == 0
assert subprocess.run([sys.executable, "-I", "-S", "proof.py"]).returncode == 0
print("The wheel works.")
