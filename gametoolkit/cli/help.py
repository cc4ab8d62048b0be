"""Plain --help with headings and examples. Typer's rich help would double the time it takes."""

import inspect
from typing import Any

import typer
from typer.core import TyperCommand


class GroupedHelp(TyperCommand):
    """A command whose help lists its options under headings, and ends with its examples.

    The examples are the lines of its docstring that start with "gametoolkit".
    """

    def _help_lines(self, *, examples: bool) -> list[str]:
        """Return either the docstring's examples or its other lines."""
        lines = inspect.cleandoc(self.help or "").partition("\f")[0].splitlines()
        return [line for line in lines if line.lstrip().startswith("gametoolkit ") == examples]

    def format_help_text(self, ctx: Any, formatter: Any) -> None:
        if text := "\n".join(self._help_lines(examples=False)).strip():
            formatter.write_paragraph()
            with formatter.indentation():
                formatter.write_text(text)

    def format_options(self, ctx: Any, formatter: Any) -> None:
        sections: dict[str, list[tuple[str, str]]] = {"Arguments": []}
        for parameter in self.get_params(ctx):
            if record := parameter.get_help_record(ctx):
                default = "Arguments" if parameter.param_type_name == "argument" else "Options"
                heading = getattr(parameter, "rich_help_panel", None) or default
                sections.setdefault(heading, []).append(record)
        for heading, records in sections.items():
            if records:
                with formatter.section(heading):
                    formatter.write_dl(records)
        if examples := self._help_lines(examples=True):
            with formatter.section("Example"):
                formatter.write("".join(f"  {line.strip()}\n" for line in examples))


def help_when_bare(context: typer.Context) -> None:
    # No docstring: typer would show it as the help of a group that has none.
    if context.invoked_subcommand is None:
        typer.echo(context.get_help())
