"""Options that commands share."""

from pathlib import Path
from typing import Annotated, Any

import typer

from ..errors import InputError
from ..storage.outputs import require_writable
from ..support.ledger import record_output

OUTPUT = "Output"  # the heading in --help


def _writable(path: Path | None) -> Path | None:
    if path is not None:
        require_writable(path)
        record_output(path)
    return path


def output_option(flag: str, explanation: str) -> Any:
    """Declare an option that names a file to write. It is checked before the work starts."""
    return typer.Option(
        flag, metavar="FILE", help=explanation, callback=_writable, rich_help_panel=OUTPUT
    )


Plot = Annotated[Path | None, output_option("--plot", "Draw the result (.png, .svg or .pdf).")]
TableFile = Annotated[
    Path | None, output_option("--output", "Write the table (.csv, .tsv, .md or .tex).")
]
ExpandedSolver = Annotated[
    str | None,
    typer.Option(help="Hand the matrix Ξ to native, nashpy or gambit. Default: the compact LP."),
]
Budget = Annotated[
    float | None,
    typer.Option(help="A budget for the false-alarm rate, in place of a false-alarm cost."),
]


def number_list(flag: str, text: str) -> list[float]:
    """Read an option's value such as "0.1,0.2"."""
    try:
        return [float(part) for part in text.strip("()[] ").split(",")]
    except ValueError:
        raise InputError(f"{flag} must be numbers with commas between, not {text[:40]!r}") from None
