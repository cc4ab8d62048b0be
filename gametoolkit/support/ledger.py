"""What the running command has read, means to write, and has to tell its user."""

import os
import re
import shlex
import warnings
from collections.abc import Iterator, Sequence
from contextlib import contextmanager
from contextvars import ContextVar
from dataclasses import dataclass, field
from importlib.metadata import version
from pathlib import Path

from ..errors import InputError


@dataclass
class Ledger:
    arguments: Sequence[str] = ()
    figure_width: float | None = None
    notes: list[str] = field(default_factory=list)
    inputs: list[Path] = field(default_factory=list)
    outputs: list[Path] = field(default_factory=list)


_current: ContextVar[Ledger | None] = ContextVar("ledger", default=None)


@contextmanager
def new_ledger(arguments: Sequence[str] = ()) -> Iterator[Ledger]:
    token = _current.set(ledger := Ledger(arguments))
    try:
        yield ledger
    finally:
        _current.reset(token)


def current() -> Ledger:
    return _current.get() or Ledger()


def provenance() -> dict[str, str]:
    """The version, and the running command if there is one, with files by their bare names."""
    words = current().arguments
    public = (
        "ADDRESS" if before == "--scheduler" else _without_folders(word)
        for before, word in zip(["", *words], words, strict=False)
    )
    command = {"command": shlex.join(["gametoolkit", *public])} if words else {}
    return {"version": version("gametoolkit")} | command


def _without_folders(word: str) -> str:
    path = re.sub(r"^(--[\w-]+=|[a-z-]{2,}:)", "", word)  # as in --log=FILE and codebook:FILE
    prefix = word.removesuffix(path)
    if prefix == "--scheduler=":
        return f"{prefix}ADDRESS"
    is_fraction = re.search(r"^[^/\\]*\d/\d[\d/,.:x]*$", path) and not os.path.exists(path)  # noqa: PTH110
    return word if is_fraction else prefix + (Path(path).name or path[:1])


def note(text: str, *, warn: bool = True) -> None:
    """Say how an input was taken: in a command's report and JSON, or else as a warning.

    Without `warn`, the note is too minor to trouble a Python caller.
    """
    if ledger := _current.get():
        ledger.notes += [text] * (text not in ledger.notes)
    elif warn:
        warnings.warn(text, stacklevel=2)


def take_notes() -> list[str]:
    ledger = current()
    notes, ledger.notes = ledger.notes, []
    return notes


def record_input(path: Path) -> None:
    if ledger := _current.get():
        if any(_same_file(path, output) for output in ledger.outputs):
            raise InputError("the output would overwrite this input: choose another name for it")
        ledger.inputs.append(path)


def record_output(path: Path) -> None:
    if ledger := _current.get():
        if any(_same_file(path, output) for output in ledger.outputs):
            raise InputError(f"two outputs would overwrite each other in {path}: rename one")
        ledger.outputs.append(path)


def was_read(path: Path) -> bool:
    ledger = _current.get()
    return ledger is not None and any(_same_file(path, each) for each in ledger.inputs)


def _same_file(first: Path, second: Path) -> bool:
    try:
        return first.samefile(second) and first.is_file()  # a device can be shared
    except OSError:  # one of them does not exist yet
        return os.path.realpath(first) == os.path.realpath(second)
