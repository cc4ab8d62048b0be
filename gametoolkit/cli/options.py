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
    """Declare a command's option that names a file to write.

    The file is checked before the command's work starts. The command ends with an error if the file
    cannot be written, or if it is also another output or an input of that command.

    Parameters
    ----------
    flag : str
        The option as a user types it, such as `--save`.
    explanation : str
        Its text in `--help`, where it stands under the heading "Output".

    Returns
    -------
    typer.models.OptionInfo
        The option, for a parameter's annotation, as in
        `save: Annotated[Path | None, output_option("--save", "Save the rule.")] = None`.
    """
    return typer.Option(
        flag, metavar="FILE", help=explanation, callback=_writable, rich_help_panel=OUTPUT
    )


Plot = Annotated[Path | None, output_option("--plot", "Draw the result (.png, .svg or .pdf).")]
"""The type of a command's option `--plot`: the Path of a picture to write, or None.

Declare it as `plot: Plot = None`, and pass the path to `save_figure`. A command with a parameter of
that name gets `--width` too.
"""
TableFile = Annotated[
    Path | None, output_option("--output", "Write the table (.csv, .tsv, .md or .tex).")
]
"""The type of a command's option `--output`: the Path of a table to write, or None.

Declare it as `output: TableFile = None`, and pass the path to `write_table`.
"""
ExpandedSolver = Annotated[
    str | None,
    typer.Option(help="Hand the matrix Ξ to native, nashpy or gambit. Default: the compact LP."),
]
"""The type of a command's option that names a solver for a detection game, or is None.

Declare it as `solver: ExpandedSolver = None`, and pass it to `DetectionGame.solve`. The solver that
it names gets the expanded matrix game Ξ, which has a column for each deterministic rule. None
stands for the compact linear program.
"""
Budget = Annotated[
    float | None,
    typer.Option(help="A budget for the false-alarm rate, in place of a false-alarm cost."),
]
"""The type of a command's option for the highest false-alarm rate allowed: a float, or None.

The flag takes the parameter's name, so `max_false_alarm: Budget = None` gives `--max-false-alarm`.
The option does not check the number's range.
"""


def number_list(flag: str, text: str) -> list[float]:
    """Read an option's value, such as "0.1,0.2", as a list of numbers.

    Parameters
    ----------
    flag : str
        The option's name, such as `--weights`, for the error message.
    text : str
        The numbers, with commas between them. Brackets around the list are allowed. Fractions such
        as 1/3 are not.

    Returns
    -------
    list of float
        The numbers in their order. Their range is not checked, so "inf" and "nan" pass.

    Raises
    ------
    InputError
        If a part of the text is no number, or is empty.

    Examples
    --------
    >>> number_list("--noise", "[0.1, 2e-3]")
    [0.1, 0.002]
    """
    try:
        return [float(part) for part in text.strip("()[] ").split(",")]
    except ValueError:
        raise InputError(f"{flag} must be numbers with commas between, not {text[:40]!r}") from None
