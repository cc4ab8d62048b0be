"""Logs of reads: a row for each block."""

from collections.abc import Sequence
from typing import NamedTuple, TypeAlias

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


class _ReadKey(NamedTuple):
    """What the rows of one read have in common."""

    number: int | str | None
    symbol: str
    file: str | None
    label: str | None


_CountsByBlock: TypeAlias = dict[int, int | None]


def write_log(reads: Sequence[SymbolRead], path: PathLike) -> None:
    """Write a row for each block of each read, with a column of labels if any read has one."""
    has_labels = any(read.label for read in reads)
    headers = ["read", "symbol", "block", "corrected", "file"]
    if has_labels:
        headers.append("label")
    rows = []
    for number, read in enumerate(reads, start=1):
        for block, count in enumerate(read.corrected):
            row = [number, read.symbol, block, UNDECODABLE if count is None else count, read.file]
            if has_labels:
                row.append(read.label)
            rows.append(row)
    write_table(path, Table(headers, rows))


def read_log(
    path: PathLike,
    symbol: str,
    dialect: Dialect | None = None,
    columns: ColumnChoices | None = None,
) -> list[SymbolRead]:
    """Return the reads in a log. They are of this `symbol` unless a column names theirs."""
    with reading(path, dialect.encoding if dialect else None) as file:
        sheet = read_sheet(file, dialect, whole=True)
        is_bare_list = sheet.width == 1 and _is_count(sheet, sheet.rows[0], 0)
        if is_bare_list:
            return [SymbolRead(symbol, (_count(sheet, row, 0),)) for row in sheet.rows]
        table = bind_columns(sheet, _ROLES, columns=columns, under_titles=True)
        table.note_ignored()
        grouped = _grouped_counts(table, symbol)
        if not grouped:
            raise InputError("the log has no reads")
        _require_equal_sizes(grouped)
    return [
        SymbolRead(
            symbol=key.symbol,
            corrected=tuple(counts[block] for block in sorted(counts)),
            file=key.file,
            label=key.label if key.label else None,
        )
        for key, counts in grouped.items()
    ]


def _grouped_counts(table: Binding, default_symbol: str) -> dict[_ReadKey, _CountsByBlock]:
    """Gather the rows into reads, in the order in which each first appears."""
    sheet, places = table.sheet, table.places
    if "block" in places and "read" not in places and "file" not in places:
        raise InputError("a log with a column 'block' needs a column 'read' too")
    grouped: dict[_ReadKey, _CountsByBlock] = {}
    for row in table.rows:
        counts = grouped.setdefault(_read_key(table, row, default_symbol), {})
        block = _whole(sheet, row, places["block"]) if "block" in places else len(counts)
        if block in counts:
            raise InputError(
                f"row {row.line}: block {block} of this read stands twice; "
                "logs that are joined need read numbers of their own, or a column 'file'"
            )
        counts[block] = _count(sheet, row, places["corrected"])
    return grouped


def _read_key(table: Binding, row: Row, default_symbol: str) -> _ReadKey:
    def text(role: str) -> str | None:
        return table.sheet.text(row, table.places[role]) if role in table.places else None

    named_symbol = text("symbol")
    symbol = default_symbol if named_symbol is None else _usual_name(named_symbol)
    is_row_a_read = "read" not in table.places and "block" not in table.places
    number = row.line if is_row_a_read else text("read")
    if symbol == "" or number == "":
        raise InputError(f"row {row.line}: the read or its symbol is not named")
    return _ReadKey(number=number, symbol=symbol, file=text("file"), label=text("label"))


def _require_equal_sizes(grouped: dict[_ReadKey, _CountsByBlock]) -> None:
    """Refuse a log in which two reads of one symbol differ in their number of blocks."""
    sizes: dict[str, int] = {}
    for key, counts in grouped.items():
        expected = sizes.setdefault(key.symbol, len(counts))
        if len(counts) != expected:
            raise InputError(
                f"read {key.number} has {len(counts)} block(s), and an earlier read of "
                f"{key.symbol} has {expected}: is a row missing or mistyped?"
            )


def _usual_name(symbol: str) -> str:
    """Return a symbol's name as a scan spells it, such as qr:3-H or datamatrix:16x16."""
    family, colon, shape = "".join(symbol.lower().split()).partition(":")
    if family == "qr":
        shape = shape.upper()
    return family + colon + shape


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
