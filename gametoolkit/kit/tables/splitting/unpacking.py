"""A workbook's cells, through calamine. This runs in a process of its own, with capped memory."""

import io
import os
import re
import zipfile
from collections.abc import Iterator
from contextlib import suppress
from typing import Any, TypeAlias
from xml.etree import ElementTree

from ....errors import InputError, LimitError
from .grid import MAX_CELLS, UNCALCULATED, cell_name, column_number

Fault: TypeAlias = tuple[int, int, str]  # row and column from 0, and what the cell shows

TOO_LARGE = "the workbook is too large once unpacked, or damaged: save the table alone, as CSV"
_MEMORY, _MAX_UNPACKED_BYTES, _MAX_CHARACTERS = 1_500_000_000, 200_000_000, 50_000_000
_SUSPECT = re.compile(rb"""t=["']e["']|<(\w+:)?f[ >/]|table:formula""")


def unpack(data: bytes, wanted: str | None, caller: int) -> dict[str, list[list[object]]]:
    """The rows of the `wanted` sheet, or of each visible one."""
    from python_calamine import CalamineError, CalamineWorkbook, SheetVisibleEnum

    with suppress(ImportError, ValueError, OSError):  # not every system can, or lets us
        import resource

        if os.getpid() != caller:
            resource.setrlimit(resource.RLIMIT_AS, (_MEMORY, _MEMORY))
    try:
        archive = zipfile.ZipFile(io.BytesIO(data)) if data.startswith(b"PK") else None
        if archive and sum(each.file_size for each in archive.infolist()) > _MAX_UNPACKED_BYTES:
            raise LimitError(TOO_LARGE)
        book = CalamineWorkbook.from_filelike(io.BytesIO(data))
        names = [s.name for s in book.sheets_metadata if s.visible == SheetVisibleEnum.Visible]
        return {
            name: _values(book.get_sheet_by_name(name), _faults(archive, name) if archive else [])
            for name in (names if wanted is None else [_named(book.sheet_names, wanted)])
        }
    except (CalamineError, OSError, zipfile.BadZipFile, ElementTree.ParseError) as error:
        raise InputError(
            f"this is no workbook, or a damaged one ({error}): save it as CSV"
        ) from None


def _named(names: list[str], wanted: str) -> str:
    numbered = {str(number): name for number, name in enumerate(names, 1)}
    choices = numbered | {name.casefold(): name for name in names}
    if wanted.casefold() not in choices:
        raise InputError(f"the workbook has no sheet {wanted!r}, only {', '.join(names)}")
    return choices[wanted.casefold()]


def _values(sheet: Any, faults: list[Fault]) -> list[list[object]]:
    places = [sheet.end or (0, 0), *(each[:2] for each in faults)]
    height, width = (1 + max(side) for side in zip(*places, strict=True))
    if height * width > MAX_CELLS:
        raise LimitError(
            f"the sheet reaches to {cell_name(height, width - 1)}, past the limit of "
            f"{MAX_CELLS:,} cells: delete stray cells, or save the table alone, as CSV"
        )
    rows: list[list[object]] = sheet.to_python(skip_empty_area=False)
    if sum(len(cell) for row in rows for cell in row if type(cell) is str) > _MAX_CHARACTERS:
        raise LimitError(TOO_LARGE)
    rows += [[] for _ in range(height - len(rows))]
    for row, column, shown in faults:
        rows[row] += [""] * (width - len(rows[row]))
        rows[row][column] = shown
    return rows


def _faults(archive: zipfile.ZipFile, sheet: str) -> list[Fault]:
    """Errors, and formulas without a value. calamine gives both as empty cells."""
    is_excel = "xl/workbook.xml" in archive.namelist()
    part = _excel_part(archive, sheet) if is_excel else "content.xml"
    if part not in archive.namelist() or not _SUSPECT.search(content := archive.read(part)):
        return []
    return [*(_excel_faults(content) if is_excel else _open_document_faults(content, sheet))]


def _attributes(element: ElementTree.Element) -> dict[str, str]:
    return {name.rpartition("}")[2]: value for name, value in element.attrib.items()}


def _excel_part(archive: zipfile.ZipFile, sheet: str) -> str:
    sheets, links = (
        [*map(_attributes, ElementTree.fromstring(archive.read(f"xl/{name}")).iter())]
        for name in ("workbook.xml", "_rels/workbook.xml.rels")
    )
    link = next(each["id"] for each in sheets if each.get("name") == sheet and "id" in each)
    target = next(each["Target"] for each in links if each.get("Id") == link)
    return target[1:] if target.startswith("/") else f"xl/{target}"


def _excel_faults(content: bytes) -> Iterator[Fault]:
    line = 0
    for _, row in ElementTree.iterparse(io.BytesIO(content)):
        if row.tag.endswith("}row"):
            line, column = int(row.get("r", line + 1)), -1
            for cell in row:
                letters = cell.get("r", "").rstrip("0123456789")
                column = column_number(letters) if letters else column + 1
                parts = {each.tag[-1]: each.text for each in cell}
                if cell.get("t") == "e":
                    yield line - 1, column, parts.get("v") or "#N/A"
                elif "f" in parts and not parts.get("v") and cell.get("t") != "str":
                    yield line - 1, column, UNCALCULATED
            row.clear()


def _open_document_faults(content: bytes, sheet: str) -> Iterator[Fault]:
    tables = ElementTree.fromstring(content).iterfind(".//{*}table")
    line = 0
    for row in next(t for t in tables if _attributes(t)["name"] == sheet).iterfind(
        ".//{*}table-row"
    ):
        column = 0
        for cell in row:
            facts, shown = _attributes(cell), "".join(cell.itertext())
            if "formula" in facts and facts.get("value-type", "error") == "error":
                yield line, column, f"#{shown.strip('#!')}!" if shown else UNCALCULATED
            column += int(facts.get("number-columns-repeated", 1))
        line += int(_attributes(row).get("number-rows-repeated", 1))
