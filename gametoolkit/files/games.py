"""Matrix games in CSV, TSV and .nfg files."""

import re
from collections.abc import Sequence
from fractions import Fraction
from pathlib import Path

from ..bridges.nfg import format_nfg, looks_like_nfg, parse_nfg
from ..errors import InputError
from ..game import MatrixGame, from_form, to_form
from ..kit.checks import to_fraction
from ..kit.inputs import PathLike, reading
from ..kit.outputs import write_atomically
from ..kit.tables.cells import is_number, is_text, readings
from ..kit.tables.dialect import Dialect
from ..kit.tables.sheet import TOTALS, Row, Sheet, format_csv, label

_INDEX_NAMES = {"#", "id", "index", "label", "name", "no", "row", "rows", "action", "strategy"}


def read_game(
    path: PathLike,
    *,
    header: bool | None = None,
    row_labels: bool | None = None,
    delimiter: str | None = None,
    decimal: str | None = None,
    encoding: str | None = None,
) -> MatrixGame:
    """Read a CSV, TSV or .nfg file. The keywords settle what the file leaves ambiguous.

    >>> read_game("examples/patrol.csv").row_labels
    ('attack gate', 'attack dock', 'attack roof')
    """
    with reading(path, encoding) as file:
        if looks_like_nfg(file.text) or file.path.suffix.lower() == ".nfg":
            return from_form(parse_nfg(file.text))
        return _matrix_game(
            Sheet(file.text, Dialect(encoding, delimiter, decimal)), header, row_labels
        )


def _matrix_game(sheet: Sheet, header: bool | None, row_labels: bool | None) -> MatrixGame:
    if header is None:
        header = _has_header(sheet, row_labels)
    top, body = (sheet.rows[0].cells, sheet.rows[1:]) if header else (None, sheet.rows)
    if not body:
        raise InputError(
            f"the table has no numbers: its only row starts with {top and top[0]!r:.40}"
        )
    if row_labels is None:
        row_labels = _has_row_labels(sheet, top, body)
    first = int(row_labels)
    if sheet.width == first:
        raise InputError("the table has labels but no numbers")
    if top and row_labels and top[0] and not top[-1]:
        top = ["", *top[:-1]]  # R leaves the corner out
    rows = [label(row.cells[0]) for row in body] if row_labels else None
    columns = [label(cell) for cell in top[first:]] if top else None
    for last, kind in ((body[-1].cells[0], "row"), (top[-1] if top else "", "column")):
        if last.lower() in TOTALS:
            raise InputError(
                f"the last {kind}, {last!r}, looks like a summary and not an action: "
                "delete it, or rename it if it is one"
            )
    payoffs = [[sheet.number(row, column) for column in range(first, sheet.width)] for row in body]
    return MatrixGame(payoffs, rows, columns, title=sheet.title)


def _counts_up(cells: Sequence[str]) -> bool:
    """Whether the cells read 0, 1, 2, .. or 1, 2, 3, .., as labels often do."""
    spelled = [readings(cell).get(".") for cell in cells]
    return any(spelled == [str(start + step) for step in range(len(cells))] for start in (0, 1))


def _has_header(sheet: Sheet, row_labels: bool | None) -> bool:
    top, below = sheet.rows[0], sheet.rows[1:]
    corner, rest = top.cells[0], top.cells[1:]
    if not any(map(is_number, rest)):
        return any(map(is_text, top.cells)) and (
            not is_number(corner) or (all(map(is_text, rest)) and len(rest) > 1)
        )
    labelled = row_labels or (bool(below) and all(is_text(row.cells[0]) for row in below))
    if not corner and labelled:
        return True
    names_both_players = re.search(r"[\\/]| vs", corner) or corner.lower() in _INDEX_NAMES
    over_numeric_labels = row_labels and all(is_number(row.cells[0]) for row in below)
    if not corner or (
        is_text(corner)
        and below
        and (names_both_players or over_numeric_labels or (len(rest) > 2 and _counts_up(rest)))
    ):
        raise InputError(
            f"row {top.line} could be numeric column labels, or payoffs"
            + ("" if corner else f" with an empty cell at {sheet.place(top, 0)}")
            + ": say which with --header or --no-header"
        )
    return False


def _has_row_labels(sheet: Sheet, top: list[str] | None, body: list[Row]) -> bool:
    firsts = [row.cells[0] for row in body]
    if top and (not top[0] or (not top[-1] and all(row.cells[-1] for row in body))):
        return not top[0] or _labels_without_corner(firsts)
    if not any(map(is_number, firsts)):
        return any(map(is_text, firsts))
    for row in body:
        if is_text(row.cells[0]):
            raise InputError(
                f"{sheet.place(row, 0)}: {row.cells[0][:40]!r} is not a finite number; "
                "if that column holds labels, say so with --row-labels"
            )
    named = top and (top[0].lower() in _INDEX_NAMES or re.search(r"[\\/]", top[0]))
    if named or (top and sheet.width > 1 and len(firsts) > 2 and _counts_up(firsts)):
        raise _ambiguous_first_column()
    return False


def _labels_without_corner(firsts: list[str]) -> bool:
    """The header is a cell short: either the corner is left out, or the last label."""
    if any(map(is_number, firsts)):
        raise _ambiguous_first_column()
    return True


def _ambiguous_first_column() -> InputError:
    return InputError(
        "the first column could be numeric row labels, or payoffs: "
        "say which with --row-labels or --no-row-labels"
    )


def write_game(game: MatrixGame, path: PathLike) -> None:
    """Write a game as .csv, .tsv or .nfg, by the file's ending. Payoffs stay exact.

    >>> write_game(MatrixGame([["1/3", 2]]), "game.nfg")
    >>> print(*read_game("game.nfg").exact_payoffs[0])
    1/3 2
    """
    ending = Path(path).suffix.lower()
    if ending == ".nfg":
        text = format_nfg(to_form(game))
    elif ending in (".csv", ".tsv"):
        rows = [
            [name, *map(_spreadsheet_number, payoffs)]
            for name, payoffs in zip(game.row_labels, game.exact_payoffs, strict=True)
        ]
        text = format_csv([["", *game.column_labels], *rows], "," if ending == ".csv" else "\t")
    else:
        raise InputError(f"cannot write {path}: the name must end in .csv, .tsv or .nfg")
    write_atomically(path, text)


def _spreadsheet_number(value: Fraction) -> Fraction | float:
    is_decimal = value.denominator > 1 and to_fraction(float(value)) == value
    return float(value) if is_decimal else value
