"""What the running command has read, means to write, and has to tell its user."""

import os
import warnings
from collections.abc import Iterator
from contextlib import contextmanager
from contextvars import ContextVar
from dataclasses import dataclass, field
from pathlib import Path

from ..errors import InputError


@dataclass
class Ledger:
    notes: list[str] = field(default_factory=list)
    inputs: list[Path] = field(default_factory=list)
    outputs: list[Path] = field(default_factory=list)


_current: ContextVar[Ledger | None] = ContextVar("ledger", default=None)


@contextmanager
def new_ledger() -> Iterator[Ledger]:
    token = _current.set(ledger := Ledger())
    try:
        yield ledger
    finally:
        _current.reset(token)


def note(text: str, *, warn: bool = True) -> None:
    """Say how an input was taken: in a command's report and JSON, or else as a warning.

    Without `warn`, the note is too minor to trouble a Python caller.
    """
    if ledger := _current.get():
        ledger.notes += [text] * (text not in ledger.notes)
    elif warn:
        warnings.warn(text, stacklevel=2)


def take_notes() -> list[str]:
    ledger = _current.get() or Ledger()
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
