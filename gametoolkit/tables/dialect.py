"""What a user can say about how a table was saved."""

from dataclasses import dataclass
from typing import Annotated, Any

import typer


def _option(explanation: str) -> Any:
    return typer.Option(help=explanation, show_default=False)


@dataclass(frozen=True)
class Dialect:
    """Reading the file.

    Whatever is None is worked out from the file. As a command's parameter, these are its options.
    """

    encoding: Annotated[str | None, _option("The code page, such as cp1251.")] = None
    delimiter: Annotated[
        str | None, _option("Between cells: comma, semicolon, tab, pipe or space.")
    ] = None
    decimal: Annotated[str | None, _option("The decimal mark: point or comma.")] = None
    sheet: Annotated[str | None, _option("A workbook's sheet, by name or number.")] = None
    cells: Annotated[
        str | None,
        typer.Option("--range", metavar="B3:D5", help="Read just these cells, with no guesses."),
    ] = None
