"""Reading text in whatever encoding it was saved, and writing files atomically."""

import codecs
import os
import secrets
import unicodedata
import warnings
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path
from typing import TypeAlias

from ..errors import InputError, LimitError

PathLike: TypeAlias = str | os.PathLike[str]

MAX_FILE_BYTES = 50_000_000
_BYTE_ORDER_MARKS = [
    (codecs.BOM_UTF32_LE, "utf-32"),  # before UTF-16, whose mark it starts with
    (codecs.BOM_UTF32_BE, "utf-32"),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
    (codecs.BOM_UTF8, "utf-8"),
]
_WORKBOOK_SIGNATURES = (b"PK\x03\x04", b"\xd0\xcf\x11\xe0")


@contextmanager
def blaming(place: object) -> Iterator[None]:
    """Put `place` in front of any input error raised inside."""
    try:
        yield
    except InputError as error:
        raise type(error)(f"{place}: {error}") from None


def read_text(path: PathLike, encoding: str | None = None) -> tuple[str, list[str]]:
    """Return the text with "\\n" line ends, and notes on anything that had to be assumed."""
    try:
        with Path(path).open("rb") as file:
            data = file.read(MAX_FILE_BYTES + 1)
    except OSError as error:
        raise InputError(f"cannot read the file: {error.strerror}") from None
    if len(data) > MAX_FILE_BYTES:
        raise LimitError(
            f"the file is past the limit of {MAX_FILE_BYTES // 10**6} MB: "
            "pass the data as an array from Python"
        )
    if data.startswith(_WORKBOOK_SIGNATURES):
        raise InputError("this is a workbook or an archive: save the sheet as CSV")
    notes = []
    chosen = encoding or _marked_encoding(data)
    try:
        text = data.decode(chosen or "utf-8")
    except LookupError:
        raise InputError(f"unknown encoding {encoding!r}") from None
    except UnicodeError as error:
        if chosen:
            raise InputError(f"the file is not valid {chosen}: {error}") from None
        # Digits are the same in every legacy code page, so only labels are at stake.
        text = data.decode("cp1252", errors="replace")
        notes.append("Not UTF-8, so read as Windows-1252; if labels look wrong, use --encoding.")
    if "\0" in text:
        raise InputError("this is not a text file")
    text = text.replace("\ufeff", "").replace("\r\n", "\n").replace("\r", "\n").rstrip("\x1a")
    if not text.strip():
        raise InputError("the file is empty")
    return unicodedata.normalize("NFC", text), notes


def warn_of(notes: list[str]) -> None:
    """Tell a Python caller what the command line would print beside its answer."""
    for note in notes:
        warnings.warn(note, stacklevel=3)


def _marked_encoding(data: bytes) -> str | None:
    for mark, encoding in _BYTE_ORDER_MARKS:
        if data.startswith(mark):
            return encoding
    # Without a mark, UTF-16 still shows by the zero byte beside each digit.
    even, odd = data[:2000:2].count(0), data[1:2000:2].count(0)
    if max(even, odd) > len(data[:2000]) / 4:
        return "utf-16-le" if odd > even else "utf-16-be"
    return None


def require_writable(path: PathLike) -> None:
    """Fail before long work, not after it."""
    target = Path(path)
    if target.is_dir():
        raise InputError(f"cannot write {path}: it is a folder")
    if not target.parent.is_dir():
        raise InputError(f"cannot write {path}: the folder {target.parent} does not exist")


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
