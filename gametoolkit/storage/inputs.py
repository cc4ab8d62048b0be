"""Every input file is opened here."""

import codecs
import os
import re
import unicodedata
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from functools import cached_property
from pathlib import Path
from typing import TypeAlias

from ..errors import GameToolkitError, InputError, LimitError
from ..support.arguments import argument
from ..support.ledger import note, record_input

PathLike: TypeAlias = str | os.PathLike[str]

MAX_FILE_BYTES = 50_000_000
_BYTE_ORDER_MARKS = [
    (codecs.BOM_UTF32_LE, "utf-32"),  # before UTF-16, whose mark it starts with
    (codecs.BOM_UTF32_BE, "utf-32"),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
    (codecs.BOM_UTF8, "utf-8"),
]
_XML_ENCODING = re.compile(rb"""\s*<\?xml[^>]*encoding\s*=\s*["']([\w.-]+)""")
_WORKBOOK_SIGNATURES = (b"PK\x03\x04", b"\xd0\xcf\x11\xe0")  # a zip file, and Excel's old format
_SAMPLED_BYTES = 2000
_END_OF_FILE = "\x1a"  # which DOS programs write


@contextmanager
def blaming(place: object) -> Iterator[None]:
    """Put `place` in front of the message of any `GameToolkitError` raised inside."""
    try:
        yield
    except GameToolkitError as error:
        raise type(error)(f"{place}: {error}") from None


class InputFile:
    """A file's `data`. It is read once, so a pipe will do, and no output may overwrite it."""

    def __init__(self, path: PathLike, encoding: str | None = None) -> None:
        self.path = Path(path)
        self._encoding = encoding
        record_input(self.path)
        try:
            with self.path.open("rb") as file:
                self.data = file.read(MAX_FILE_BYTES + 1)
        except OSError as error:
            raise InputError(f"cannot read the file: {error.strerror}") from None
        if len(self.data) > MAX_FILE_BYTES:
            raise LimitError(
                f"the file is past the limit of {MAX_FILE_BYTES // 10**6} MB: "
                "pass the data as an array from Python"
            )
        self.is_workbook = self.data.startswith(_WORKBOOK_SIGNATURES)

    @cached_property
    def text(self) -> str:
        """The decoded content, with "\\n" line ends. A workbook has none."""
        if self.is_workbook:
            return ""
        chosen = self._encoding or _marked_encoding(self.data)
        try:
            text = self.data.decode(chosen or "utf-8")
        except LookupError:
            raise InputError(f"unknown encoding {self._encoding!r}") from None
        except UnicodeError as error:
            if chosen:
                raise InputError(f"the file is not valid {chosen}: {error}") from None
            text = _in_a_code_page(self.data)
        if "\0" in text:
            raise InputError("this is not a text file")
        text = text.replace("\ufeff", "").rstrip(_END_OF_FILE)
        text = text.replace("\r\n", "\n").replace("\r", "\n")
        if not text.strip():
            raise InputError("the file is empty")
        return unicodedata.normalize("NFC", text)


@contextmanager
def reading(path: PathLike, encoding: str | None = None) -> Iterator[InputFile]:
    """Open a user's file. Input errors raised inside name it."""
    with blaming(path):
        yield InputFile(path, encoding)


def _in_a_code_page(data: bytes) -> str:
    """Decode in the code page that an XML file declares, or else in the commonest one."""
    if declared := _XML_ENCODING.match(data):
        with suppress(LookupError, UnicodeError):
            text = data.decode(declared[1].decode())
            if text.lstrip().startswith("<?xml"):
                return text
    # Digits are the same in every legacy code page, so only labels are at stake.
    note(f"Not UTF-8, so read as Windows-1252; if labels look wrong, use {argument('encoding')}.")
    return data.decode("cp1252", errors="replace")


def _marked_encoding(data: bytes) -> str | None:
    """Return the encoding that the first bytes give away, if they do."""
    for mark, encoding in _BYTE_ORDER_MARKS:
        if data.startswith(mark):
            return encoding
    # Without a mark, UTF-16 still shows by the zero byte beside each digit.
    sample = data[:_SAMPLED_BYTES]
    zeros_first = sample[0::2].count(0)
    zeros_second = sample[1::2].count(0)
    if max(zeros_first, zeros_second) > len(sample) / 4:
        return "utf-16-le" if zeros_second > zeros_first else "utf-16-be"
    return None
