"""The extents of the sheets in Excel's two binary formats. See [MS-XLS] and [MS-XLSB]."""

import io
import struct
from collections.abc import Iterator
from zipfile import ZipFile

from .excel import read_part, sheet_parts
from .survey import Survey

_XLS_SHEET_START = 0x0809
_XLS_RUN_OF_NUMBERS = 0x00BD
_XLS_VALUES = {0x0006, 0x00D6, 0x00FD, 0x0203, 0x0204, 0x0205, 0x027E}  # formulas, texts, numbers
_XLSB_ROW_START = 0
_XLSB_VALUES = range(2, 12)


def survey_xls(data: bytes) -> list[Survey]:
    """A survey for each sheet. A cell's record starts with its row and its column."""
    import olefile

    with olefile.OleFileIO(io.BytesIO(data)) as container:
        names = [name for name in ("Workbook", "Book") if container.exists(name)]
        stream: bytes = container.openstream(names[0]).read() if names else b""
    surveys, start = [Survey()], 0
    while start + 4 <= len(stream):
        kind, size = struct.unpack_from("<HH", stream, start)
        body, start = stream[start + 4 : start + 4 + size], start + 4 + size
        if kind == _XLS_SHEET_START:
            surveys.append(Survey())
        elif kind in _XLS_VALUES:
            surveys[-1].reach(*struct.unpack_from("<HH", body))
        elif kind == _XLS_RUN_OF_NUMBERS:  # it ends with its last column
            surveys[-1].reach(*struct.unpack("<HH", body[:2] + body[-2:]))
    return surveys


def survey_xlsb(archive: ZipFile) -> list[Survey]:
    """A survey for each sheet. A row's record starts with its number, a cell's with its column."""
    surveys = []
    for part in set(sheet_parts(archive, "xl/_rels/workbook.bin.rels").values()):
        survey, row = Survey(), 0
        for kind, body in _xlsb_records(read_part(archive, part)):
            if kind == _XLSB_ROW_START:
                row = int.from_bytes(body[:4], "little")
            elif kind in _XLSB_VALUES:
                survey.reach(row, int.from_bytes(body[:4], "little"))
        surveys.append(survey)
    return surveys


def _xlsb_records(content: bytes) -> Iterator[tuple[int, bytes]]:
    """The kind and the body of each record."""
    stream = io.BytesIO(content)
    while stream.tell() < len(content):
        kind = _packed_number(stream, most_bytes=2)
        yield kind, stream.read(_packed_number(stream, most_bytes=4))


def _packed_number(stream: io.BytesIO, most_bytes: int) -> int:
    """Seven bits a byte, the lowest first. The eighth bit says that another byte follows."""
    number = 0
    for place in range(most_bytes):
        byte = int.from_bytes(stream.read(1))
        number |= (byte & 0x7F) << (7 * place)
        if byte < 0x80:
            break
    return number
