"""Matrix games in tables and in Gambit's .nfg files."""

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

    Each guess gives a warning.

    Parameters
    ----------
    path : str or path
        The file.
    header, row_labels : bool, optional
        Whether the first row holds labels, and whether the first column does.
    margins : bool, optional
        Whether to skip last rows and columns that only sum up the others.
    long : bool, optional
        Whether each row is a pair of actions and its payoff.
    payoff : str, optional
        Short for `columns={"payoff": ...}`.
    columns : mapping, optional
        The columns of a long table, as in {"row": "attack", "payoff": 4}.
    delimiter, decimal, encoding, sheet, cells : str, optional
        How the file was saved, as in `kit.Dialect`. `cells` is a range such as "B3:D5".

    Returns
    -------
    MatrixGame

    Raises
    ------
    InputError
        If the file holds no constant-sum game, or has two plain meanings.

    Examples
    --------
    >>> read_game("examples/patrol.csv").row_labels
    ('attack gate', 'attack dock', 'attack roof')
    """
    with reading(path, encoding) as file:
        if looks_like_nfg(file.text) or file.path.suffix.lower() == ".nfg":
            return _game_in_nfg(file.text)
        dialect = Dialect(
            encoding=encoding, delimiter=delimiter, decimal=decimal, sheet=sheet, cells=cells
        )
        table = read_sheet(file, dialect, whole=True)
        choices = with_choice(columns, "payoff", payoff or None)
        hints = Hints(
            header=header, row_labels=row_labels, margins=margins, long=long, columns=choices
        )
        found = payoff_matrix(table, hints)
        return MatrixGame(found.values, found.row_labels, found.column_labels, title=table.title)


def _game_in_nfg(text: str) -> MatrixGame:
    form = parse_nfg(text)
    if is_constant_sum(form.row_payoffs, form.column_payoffs):
        # The sum may be constant only up to rounding, which `from_form` would refuse.
        form = form._replace(column_payoffs=None)
    return from_form(form)


def write_game(game: MatrixGame, path: PathLike) -> None:
    """Write a game as .csv, .tsv, .md, .tex or .nfg, by the file's ending. Payoffs stay exact.

    Parameters
    ----------
    game : MatrixGame
        The game.
    path : str or path
        The file to write.

    Raises
    ------
    InputError
        If the file's name has another ending.

    Examples
    --------
    >>> write_game(MatrixGame([["1/3", 2]]), "game.nfg")
    >>> print(*read_game("game.nfg").exact_payoffs[0])
    1/3 2
    """
    ending = Path(path).suffix.lower()
    if ending == ".nfg":
        write_atomically(path, format_nfg(to_form(game)))
    elif ending in FORMATS:
        write_table(path, _table_of(game, ending))
    else:
        raise InputError(f"cannot write {path}: the name must end in {', '.join(FORMATS)} or .nfg")


def _table_of(game: MatrixGame, ending: str) -> Table:
    """Return a game's table, with a mark in its corner if the reader could take it for another."""
    rows = [
        [name, *map(_spreadsheet_number, payoffs)]
        for name, payoffs in zip(game.row_labels, game.exact_payoffs, strict=True)
    ]
    table = Table(["", *game.column_labels], rows, max_rows=None)
    if ending == ".tex":  # which is never read
        return table
    if game.payoffs.size <= _MOST_READ_BACK and _reads_back(FORMATS[ending](table), game):
        return table
    return Table([AS_WRITTEN, *game.column_labels], rows)


def _reads_back(text: str, game: MatrixGame) -> bool:
    """Say whether the reader, without any hint, finds just this game in the text."""
    text = text.removeprefix("\ufeff").replace("\r\n", "\n")
    try:
        with new_ledger():  # the notes of this trial are not for the user
            found = payoff_matrix(Sheet(split_text(text, None), Dialect()), Hints())
    except InputError:
        return False
    return (
        found.row_labels == list(game.row_labels)
        and found.column_labels == list(game.column_labels)
        and np.array_equal(found.values, game.exact_payoffs)
    )


def _spreadsheet_number(value: Fraction) -> Fraction | Decimal:
    """Return a number as a decimal if that is exact: a spreadsheet takes 1/4 for a date."""
    is_decimal = value.denominator > 1 and to_fraction(float(value)) == value
    return Decimal(repr(float(value))) if is_decimal else value
