"""Versioned JSON documents that notice when they have been damaged."""

import hashlib
import json
from collections.abc import Mapping
from contextlib import nullcontext
from pathlib import Path
from typing import Any

from ..errors import InputError, LimitError
from ..support.ledger import new_ledger, record_own_file
from .inputs import MAX_FILE_BYTES, InputFile, PathLike
from .outputs import note_format, write_atomically


def write_document(path: PathLike, kind: str, version: int, content: Mapping[str, object]) -> None:
    """Write a JSON file with its kind, its version and a checksum, for `read_document` to read.

    The checksum shows damage and careless edits. It is no signature, since anyone can work out a
    new one.

    Parameters
    ----------
    path : str or path
        The file to write. It is replaced in one step.
    kind : str
        The name of your format, such as "turnstile-log". It is stored under the key "format".
    version : int
        The version of that format, from 1 up. It is stored under the key "version".
    content : mapping of str to object
        The other keys, none of which may be "format", "version" or "sha256". The values are
        anything that `json.dumps` takes, with no infinity or NaN in them.

    Raises
    ------
    InputError
        If the file cannot be written.
    LimitError
        If it would be larger than the 50 MB that can be read.

    Examples
    --------
    >>> write_document("gate.json", "turnstile-log", 1, {"swipes": 6})
    >>> read_document("gate.json", "turnstile-log", 1)
    {'format': 'turnstile-log', 'version': 1, 'swipes': 6}
    """
    document = {"format": kind, "version": version, **content}
    sealed = {**document, "sha256": _digest(document)}
    text = json.dumps(sealed, indent=1, allow_nan=False) + "\n"
    if len(text) > MAX_FILE_BYTES:
        raise LimitError(
            f"{path} would take {len(text) // 10**6} MB, and could not be read back past the limit "
            f"of {MAX_FILE_BYTES // 10**6} MB: go on without saving it"
        )
    write_atomically(path, text)
    note_format(path, "JSON", ".json")


def read_document(
    path: PathLike, kind: str, newest_version: int, *, to_update: bool = False
) -> dict[str, Any]:
    """Read a file that `write_document` wrote, and check its kind, version and checksum.

    The errors do not name the file, so call this inside `with blaming(path)`.

    Parameters
    ----------
    path : str or path
        The file to read.
    kind : str
        The name of the format that the file must have.
    newest_version : int
        The highest version of that format that the caller can read.
    to_update : bool, default False
        Whether the running command may write this file again. Otherwise a command refuses to
        overwrite a file that it has read.

    Returns
    -------
    dict
        The content that was written, with the keys "format" and "version" added.

    Raises
    ------
    InputError
        If the file cannot be read, or is of another kind, newer, damaged or edited.
    LimitError
        If the file is larger than 50 MB.
    """
    try:
        with new_ledger() if to_update else nullcontext():
            document = json.loads(InputFile(path).text)
        if to_update:
            record_own_file(Path(path))
    except InputError:
        raise
    except (ValueError, RecursionError) as error:
        raise InputError(f"the file is damaged: it is not valid JSON ({error})") from None
    if not isinstance(document, dict) or "format" not in document:
        raise InputError(f"this is not a {kind} file, or it is damaged: its format is not named")
    if document["format"] != kind:
        raise InputError(
            f"this is not a {kind} file, or it is damaged: its format is {document['format']!r:.40}"
        )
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
