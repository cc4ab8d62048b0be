"""Versioned JSON documents that notice when they have been damaged."""

import hashlib
import json
from contextlib import nullcontext
from typing import Any

from ..errors import InputError
from ..support.ledger import new_ledger
from .inputs import InputFile, PathLike
from .outputs import note_format, write_atomically


def write_document(path: PathLike, kind: str, version: int, content: dict[str, Any]) -> None:
    """Write `content` as JSON, with its kind, its format's version and a checksum."""
    document = {"format": kind, "version": version, **content}
    sealed = {**document, "sha256": _digest(document)}
    write_atomically(path, json.dumps(sealed, indent=1, allow_nan=False) + "\n")
    note_format(path, "JSON", ".json")


def read_document(
    path: PathLike, kind: str, newest_version: int, *, to_update: bool = False
) -> dict[str, Any]:
    """Read what `write_document` wrote.

    Parameters
    ----------
    path : path
        The file.
    kind : str
        The format that it must name.
    newest_version : int
        The highest version that the caller can read.
    to_update : bool
        Whether the running command may write this file again. Otherwise no input is overwritten.

    Returns
    -------
    dict
        The content, with `format` and `version`.

    Raises
    ------
    InputError
        If the file is of another kind, newer, damaged or edited.
    """
    try:
        with new_ledger() if to_update else nullcontext():
            document = json.loads(InputFile(path).text)
    except InputError:
        raise
    except (ValueError, RecursionError) as error:
        raise InputError(f"the file is damaged: it is not valid JSON ({error})") from None
    if not isinstance(document, dict) or document.get("format") != kind:
        raise InputError(f"this is not a {kind} file, or it is damaged: its format is not named")
    version = document.get("version")
    if type(version) is not int or version < 1:
        raise InputError(f"the file is damaged: its version is {version!r:.40}")
    if version > newest_version:
        raise InputError(
            f"the file has the newer format version {version}, and this release reads up to "
            f"{newest_version}: upgrade gametoolkit"
        )
    if document.pop("sha256", None) != _digest(document):
        raise InputError("the file is damaged or was edited: its checksum does not match")
    return document


def _digest(document: dict[str, Any]) -> str:
    """Return a checksum that still holds after a tool re-indents, reorders or writes 1.0 as 1."""
    as_floats = json.loads(json.dumps(document), parse_int=float)
    return hashlib.sha256(json.dumps(as_floats, sort_keys=True).encode()).hexdigest()
