"""Every output file is guarded and written here."""

import os
import secrets
import stat
from pathlib import Path

from ..errors import InputError
from ..support.ledger import note, other_name, record_own_file, was_read
from .inputs import PathLike

_WRITE_PERMISSIONS = stat.S_IWUSR | stat.S_IWGRP | stat.S_IWOTH


def require_writable(path: PathLike) -> None:
    """Raise an InputError if `path` cannot be written. Call it before long work, not after it."""
    try:
        cause = _obstacle(Path(path))
    except OSError as error:
        cause = str(error.strerror)
    if cause:
        raise InputError(f"cannot write {path}: {cause}")


def _obstacle(target: Path) -> str | None:
    """Say what keeps a file from being written, if anything does."""
    folder = target.parent
    if target.is_dir():
        return "it is a folder"
    if not folder.is_dir():
        return f"the folder {folder} does not exist"
    if target.exists():
        # The system lets root write any file, so the file's own mode is asked too.
        if not target.stat().st_mode & _WRITE_PERMISSIONS or not os.access(target, os.W_OK):
            return "the file is read-only"
        if name := other_name(target):
            return f"that would overwrite {name}, which is the same file"
    elif not os.access(folder, os.W_OK):
        return f"the folder {folder} is read-only"
    if was_read(target):
        return "that would overwrite an input"
    return None


def note_format(path: PathLike, name: str, *endings: str) -> None:
    """Say which format was written, where the file's name does not."""
    if Path(path).suffix.lower() not in endings:
        note(f"Wrote {path} as {name}, although its name does not end in {endings[0]}.", warn=False)


def write_atomically(path: PathLike, content: str | bytes) -> None:
    """Write a file in one step, so that a failure leaves the old file whole.

    A file that is replaced keeps its permissions. A pipe or a device is written to directly.

    Parameters
    ----------
    path : str or path
        The file to write. Its folder must exist.
    content : str or bytes
        All that the file is to hold. A string is written as UTF-8, with its line ends as they are.

    Raises
    ------
    InputError
        If the path is a folder, its folder is missing, the file or folder is read-only, the running
        command has read that file or written it under another name, or the system fails to
        write it.
    """
    require_writable(path)
    # A text may hold the name of a file, whose bytes need not be UTF-8.
    data = content.encode(errors="backslashreplace") if isinstance(content, str) else content
    target = Path(os.path.realpath(path))  # unlike resolve, this takes a loop of links
    draft = target.with_name(f".{secrets.token_hex(8)}.tmp")
    try:
        if Path(path).exists() and not Path(path).is_file():  # a pipe or a device stays what it is
            Path(path).write_bytes(data)
            return
        with draft.open("xb") as file:
            file.write(data)
            file.flush()
            os.fsync(file.fileno())
        if target.exists():
            draft.chmod(target.stat().st_mode)
        draft.replace(target)
        record_own_file(Path(path))
    except OSError as error:
        raise InputError(f"cannot write {path}: {error.strerror}") from None
    finally:
        if draft.exists():
            draft.unlink()
