"""Options and output that all commands share."""

from collections.abc import Mapping
from pathlib import Path
from typing import Annotated, Any

import typer

from ..errors import InputError
from .reports import Report, Summary, as_json
from .text import require_writable


def _writable(path: Path | None) -> Path | None:
    if path is not None:
        require_writable(path)
    return path


def output_option(flag: str, explanation: str) -> Any:
    return typer.Option(flag, metavar="FILE", help=explanation, callback=_writable)


def reading_option(explanation: str, *flags: str) -> Any:
    return typer.Option(*flags, help=explanation, show_default=False)


Json = Annotated[bool, typer.Option("--json", help="Print one JSON object and nothing else.")]
Plot = Annotated[Path | None, output_option("--plot", "Draw the result (.png, .svg or .pdf).")]
Export = Annotated[Path | None, output_option("--export", "Save the game (.csv, .tsv or .nfg).")]
Exact = Annotated[bool, typer.Option("--exact", help="Answer in exact fractions.")]
Solver = Annotated[str, typer.Option(help="native, nashpy, gambit, or a plugin's.")]
ExpandedSolver = Annotated[
    str | None,
    typer.Option(help="Hand the matrix Ξ to native, nashpy or gambit. Default: the compact LP."),
]
Budget = Annotated[
    float | None,
    typer.Option(help="A budget for the false-alarm rate, in place of a false-alarm cost."),
]
Delimiter = Annotated[
    str | None, reading_option("Between cells: comma, semicolon, tab, pipe or space.")
]
Decimal = Annotated[str | None, reading_option("The decimal mark: point or comma.")]
Encoding = Annotated[str | None, reading_option("The code page, such as cp1251.")]


def new_app(explanation: str) -> typer.Typer:
    """A group of commands that prints its help when called bare."""
    app = typer.Typer(
        help=explanation,
        add_completion=False,
        rich_markup_mode=None,  # rich help would double the time of --help
        pretty_exceptions_enable=False,
        context_settings={"help_option_names": ["-h", "--help"]},
    )

    @app.callback(invoke_without_command=True)
    def show_help(context: typer.Context) -> None:
        if context.invoked_subcommand is None:
            typer.echo(context.get_help())

    return app


def number_list(flag: str, text: str) -> list[float]:
    try:
        return [float(part) for part in text.strip("()[] ").split(",")]
    except ValueError:
        raise InputError(f"{flag} must be numbers with commas between, not {text[:40]!r}") from None


def emit(wants_json: bool, data: Mapping[str, Any], report: Report) -> None:
    result = Summary(report, data)
    print(as_json(result) if wants_json else result)
