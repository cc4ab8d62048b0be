"""Matrix games in tables and in Gambit's .nfg files."""

from contextlib import suppress
from decimal import Decimal
from fractions import Fraction
from pathlib import Path

import numpy as np

from ..bridges.nfg import format_nfg, looks_like_nfg, parse_nfg
from ..errors import InputError
from ..game import MatrixGame, from_form, to_form
from ..output.reports import Table
from ..storage.inputs import PathLike, reading
from ..storage.outputs import write_atomically
from ..support.checks import to_fraction
from ..support.ledger import new_ledger
from ..tables.columns.roles import ColumnChoices, with_choice
from ..tables.dialect import Dialect
from ..tables.guessing.pairs import is_constant_sum
from ..tables.guessing.payoffs import Hints, payoff_matrix
from ..tables.guessing.prose import read_sheet
from ..tables.sheet import Sheet
from ..tables.splitting.forms import split_text
from ..tables.splitting.grid import AS_WRITTEN
from ..tables.writing import FORMATS, write_table

_MOST_READ_BACK = 10_000  # payoffs; a larger table is marked without a try


def read_game(
    path: PathLike,
    *,
    header: bool | None = None,
    row_labels: bool | None = None,
    margins: bool | None = None,
    long: bool | None = None,
    payoff: str | None = None,
    columns: ColumnChoices | None = None,
    delimiter: str | None = None,
    decimal: str | None = None,
    encoding: str | None = None,
    sheet: str | None = None,
    cells: str | None = None,
) -> MatrixGame:
    """Read a table or an .nfg file. The keywords settle what the file leaves ambiguous.

    They match the command line's flags, and `cells` is --range. Each guess gives a warning.
    `columns` names the columns of a long table, as in {"row": "attack", "payoff": 4}.

    >>> read_game("examples/patrol.csv").row_labels
    ('attack gate', 'attack dock', 'attack roof')
    """
    with reading(path, encoding) as file:
        if looks_like_nfg(file.text) or file.path.suffix.lower() == ".nfg":
            form = parse_nfg(file.text)
            is_checked = is_constant_sum(form.row_payoffs, form.column_payoffs)
            return from_form(form._replace(column_payoffs=None) if is_checked else form)
        table = read_sheet(file, Dialect(encoding, delimiter, decimal, sheet, cells), whole=True)
        choices = with_choice(columns, "payoff", payoff or None)
        found = payoff_matrix(table, Hints(header, row_labels, margins, long, choices))
        return MatrixGame(*found, title=table.title)


def write_game(game: MatrixGame, path: PathLike) -> None:
    """Write a game as .csv, .tsv, .md, .tex or .nfg, by the file's ending. Payoffs stay exact.

    >>> write_game(MatrixGame([["1/3", 2]]), "game.nfg")
    >>> print(*read_game("game.nfg").exact_payoffs[0])
    1/3 2
    """
    ending = Path(path).suffix.lower()
    if ending == ".nfg":
        write_atomically(path, format_nfg(to_form(game)))
    elif ending in FORMATS:
        rows = [
            [name, *map(_spreadsheet_number, payoffs)]
            for name, payoffs in zip(game.row_labels, game.exact_payoffs, strict=True)
        ]
        table = Table(["", *game.column_labels], rows, None)
        is_small = game.payoffs.size <= _MOST_READ_BACK
        if ending != ".tex" and not (is_small and _reads_back(FORMATS[ending](table), game)):
            table = Table([AS_WRITTEN, *game.column_labels], rows)
        write_table(path, table)
    else:
        raise InputError(f"cannot write {path}: the name must end in {', '.join(FORMATS)} or .nfg")


def _reads_back(text: str, game: MatrixGame) -> bool:
    with new_ledger(), suppress(InputError):
        text = text.removeprefix("\ufeff").replace("\r\n", "\n")
        values, *labels = payoff_matrix(Sheet(split_text(text, None), Dialect()), Hints())
        same_labels = labels == [[*game.row_labels], [*game.column_labels]]
        return same_labels and np.array_equal(values, game.exact_payoffs)
    return False


def _spreadsheet_number(value: Fraction) -> Fraction | Decimal:
    is_decimal = value.denominator > 1 and to_fraction(float(value)) == value
    return Decimal(repr(float(value))) if is_decimal else value
