"""Every output file is guarded and written here."""

import os
import secrets
from pathlib import Path

from ..errors import InputError
from ..support.ledger import note, was_read
from .inputs import PathLike


def require_writable(path: PathLike) -> None:
    """Fail before long work, not after it."""
    target = Path(path)
    try:
        if target.is_dir():
            cause = "it is a folder"
        elif not target.parent.is_dir():
            cause = f"the folder {target.parent} does not exist"
        elif target.exists() and not (target.stat().st_mode & 0o222 and os.access(path, os.W_OK)):
            cause = "the file is read-only"
        elif not target.exists() and not os.access(target.parent, os.W_OK):
            cause = f"the folder {target.parent} is read-only"
        elif was_read(target):
            cause = "that would overwrite an input"
        else:
            return
    except OSError as error:
        cause = str(error.strerror)
    raise InputError(f"cannot write {path}: {cause}")


def note_format(path: PathLike, name: str, *endings: str) -> None:
    """Say which format was written, where the file's name does not."""
    if Path(path).suffix.lower() not in endings:
        note(f"Wrote {path} as {name}, although its name does not end in {endings[0]}.", warn=False)


def write_atomically(path: PathLike, content: str | bytes) -> None:
    """Replace `path` in one step, so that a failure leaves the old file whole."""
    require_writable(path)
    data = content.encode() if isinstance(content, str) else content
    target = Path(path).resolve()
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
    except OSError as error:
        raise InputError(f"cannot write {path}: {error.strerror}") from None
    finally:
        if draft.exists():
            draft.unlink()
