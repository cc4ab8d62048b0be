"""Logs of reads: a row for each block."""

from collections.abc import Sequence

from gametoolkit import InputError
from gametoolkit.kit import (
    Binding,
    ColumnChoices,
    Dialect,
    PathLike,
    Role,
    Row,
    Sheet,
    Table,
    bind_columns,
    read_sheet,
    reading,
    write_table,
)

from ...codes.decoding import UNDECODABLE
from .reads import SymbolRead

_FAILED = {"-1", "null", "none", "undecodable"}
# These group the rows, so a heading such as "read time" must not be taken for one of them.
_GROUPING = ("read", "symbol", "block", "file", "label")
_ROLES = [
    Role("corrected", ["errors"], words=["corrected", "corrections"], holds="numbers"),
    *(Role(name, needed=False) for name in _GROUPING),
]


def write_log(reads: Sequence[SymbolRead], path: PathLike) -> None:
    headers = ["read", "symbol", "block", "corrected", "file", "label"]
    width = len(headers) - (not any(read.label for read in reads))
    rows = [
        [number, read.symbol, block, UNDECODABLE if count is None else count, read.file, read.label]
        for number, read in enumerate(reads, start=1)
        for block, count in enumerate(read.corrected)
    ]
    write_table(path, Table(headers[:width], [row[:width] for row in rows]))


def read_log(
    path: PathLike,
    symbol: str,
    dialect: Dialect | None = None,
    columns: ColumnChoices | None = None,
) -> list[SymbolRead]:
    """`symbol` is that of the rows, if the log has no column for it."""
    with reading(path, dialect.encoding if dialect else None) as file:
        sheet = read_sheet(file, dialect, whole=True)
        if sheet.width == 1 and _is_count(sheet, sheet.rows[0], 0):
            return [SymbolRead(symbol, (_count(sheet, row, 0),)) for row in sheet.rows]
        table = bind_columns(sheet, _ROLES, columns=columns, under_titles=True)
        table.note_ignored()
        return _reads(table, symbol)


def _reads(table: Binding, default_symbol: str) -> list[SymbolRead]:
    sheet, counts = table.sheet, table.places["corrected"]
    read, symbol, block, file, label = map(table.places.get, _GROUPING)
    if read is None and block is not None and file is None:
        raise InputError("a log with a column 'block' needs a column 'read' too")

    def text(row: Row, column: int | None) -> str | None:
        return None if column is None else sheet.text(row, column)

    grouped: dict[tuple[object, str, str | None, str | None], dict[int, int | None]] = {}
    for row in table.rows:
        name = default_symbol if symbol is None else _usual_name(sheet.text(row, symbol))
        if "" in (name, text(row, read)):
            raise InputError(f"row {row.line}: the read or its symbol is not named")
        is_own_read = read is None and block is None
        blocks = grouped.setdefault(
            (row.line if is_own_read else text(row, read), name, text(row, file), text(row, label)),
            {},
        )
        place = len(blocks) if block is None else _whole(sheet, row, block)
        if place in blocks:
            raise InputError(
                f"row {row.line}: block {place} of this read stands twice; "
                "logs that are joined need read numbers of their own, or a column 'file'"
            )
        blocks[place] = _count(sheet, row, counts)
    if not grouped:
        raise InputError("the log has no reads")
    sizes: dict[str, int] = {}
    for (number, name, *_), blocks in grouped.items():
        if sizes.setdefault(name, len(blocks)) != len(blocks):
            raise InputError(
                f"read {number} has {len(blocks)} block(s), and an earlier read of {name} has "
                f"{sizes[name]}: is a row missing or mistyped?"
            )
    return [
        SymbolRead(
            name, tuple(blocks[number] for number in sorted(blocks)), source, label=shown or None
        )
        for (_, name, source, shown), blocks in grouped.items()
    ]


def _usual_name(symbol: str) -> str:
    family, colon, shape = "".join(symbol.split()).partition(":")
    return family.lower() + colon + (shape.upper() if family.lower() == "qr" else shape.lower())


def _is_count(sheet: Sheet, row: Row, column: int) -> bool:
    return sheet.is_number(row, column) or row.cells[column].lower() in _FAILED


def _count(sheet: Sheet, row: Row, column: int) -> int | None:
    if row.cells[column].lower() in _FAILED or sheet.number(row, column) == UNDECODABLE:
        return None
    return _whole(sheet, row, column)


def _whole(sheet: Sheet, row: Row, column: int) -> int:
    number = sheet.number(row, column)
    if number.denominator != 1 or number < 0:
        raise InputError(f"{sheet.place(row, column)}: {row.cells[column][:40]!r} is no count")
    return int(number)
