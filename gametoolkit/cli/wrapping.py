"""From a function to a command. Built-in commands and plugins all pass through here."""

import copy
import inspect
import sys
from collections.abc import Callable, Iterator, Mapping
from dataclasses import is_dataclass
from inspect import Parameter, Signature
from typing import Annotated, Any, get_args, get_type_hints

import typer
from typer.models import OptionInfo

from ..output.reports import Result, Summary, as_json, has_details, one_line, without_details
from ..output.widths import inches
from ..support.arguments import arguments_spelled
from ..support.ledger import current, provenance, take_notes
from ..support.progress import progress_bar
from .flags import FlagSpelling, declared_flags
from .options import OUTPUT


def _option(name: str, flag: str, default: bool | None, explanation: str) -> Parameter:
    option = typer.Option(flag, help=explanation, rich_help_panel=OUTPUT)
    kind: Any = Annotated[str | None if default is None else bool, option]
    return Parameter(name, Parameter.KEYWORD_ONLY, default=default, annotation=kind)


_JSON = _option("print_json", "--json", False, "Print one JSON object and nothing else.")
_VERBOSE = _option("print_details", "--verbose", False, "Print the whole report.")
_WIDTH = _option("figure_width", "--width", None, "Of a figure for print: column, page or inches.")


def as_command(function: Callable[..., Any]) -> Callable[..., Any]:
    """Print the result that `function` returns, as a report or with --json.

    A parameter whose type is a dataclass stands for a group of options, one for each field.
    A function whose attribute `has_details` is true holds its `Details` back for --verbose.
    """
    parameters = list(_flat_parameters(function))
    returns_nothing = get_type_hints(function).get("return") is type(None)
    if not returns_nothing and not any(map(_claims_json, parameters)):
        parameters.append(_JSON)
    names = {parameter.name for parameter in parameters}
    if {"plot", "figures"} & names and "width" not in names:
        parameters.append(_WIDTH)
    if getattr(function, "has_details", False):
        parameters.append(_VERBOSE)

    def command(
        print_json: bool = False,
        print_details: bool = False,
        figure_width: str | None = None,
        **values: Any,
    ) -> Any:
        current().figure_width = None if figure_width is None else inches(figure_width)
        with arguments_spelled(FlagSpelling(parameters)):
            with progress_bar():
                result = _call(function, values)
            notes = take_notes()
            if not isinstance(result, Result):
                sys.stderr.writelines(f"{one_line(note)}\n" for note in notes)
                return result
            if print_json:
                output = _json_output(function, result, notes)
            else:
                output = _text_output(function, result, notes, print_details)
        # Flushed here, where typer quietly ends a command whose pipe has closed.
        print(output, flush=True)
        return result.status if isinstance(result, Summary) and result.status else None

    command.__name__, command.__doc__ = function.__name__, function.__doc__
    command.__annotations__ = {
        each.name: each.annotation for each in parameters if each.annotation is not each.empty
    }
    command.__signature__ = Signature(parameters)  # type: ignore[attr-defined]
    return command


def _json_output(function: Callable[..., Any], result: Result, notes: list[str]) -> str:
    # Other packages' commands keep just the keys that they chose.
    record = provenance() if function.__module__.startswith("gametoolkit") else {}
    data = result.as_dict()
    return as_json(Summary([], record | data | {"notes": [*notes, *data.get("notes", ())]}))


def _text_output(
    function: Callable[..., Any], result: Result, notes: list[str], print_details: bool
) -> str:
    if not getattr(function, "has_details", False):
        return str(Summary([*notes, result], {}))
    whole = Summary([result, *notes], {})
    if print_details or not has_details(whole):
        return str(whole)
    return str(Summary([*without_details(whole), "--verbose shows more."], {}))


def _parameters(function: Callable[..., Any]) -> Iterator[Parameter]:
    hints = get_type_hints(function, include_extras=True)
    for each in inspect.signature(function).parameters.values():
        yield each.replace(kind=each.KEYWORD_ONLY, annotation=hints.get(each.name, each.empty))


def _is_group(parameter: Parameter) -> bool:
    return isinstance(parameter.annotation, type) and is_dataclass(parameter.annotation)


def _flat_parameters(function: Callable[..., Any], heading: str = "") -> Iterator[Parameter]:
    for each in _parameters(function):
        if _is_group(each):
            title = each.annotation.__doc__.split("\n")[0].rstrip(".")
            generated = title.startswith(f"{each.annotation.__name__}(")  # it has no docstring
            yield from _flat_parameters(each.annotation, heading if generated else title)
        else:
            yield _under_heading(each, heading)


def _under_heading(parameter: Parameter, heading: str) -> Parameter:
    match get_args(parameter.annotation):
        case (kind, OptionInfo(rich_help_panel=None) as shared) if heading:
            option = copy.copy(shared)
            option.rich_help_panel = heading
            return parameter.replace(annotation=Annotated[kind, option])
    return parameter


def _claims_json(parameter: Parameter) -> bool:
    return parameter.name == "json" or "--json" in declared_flags(parameter)


def _call(function: Callable[..., Any], values: Mapping[str, Any]) -> Any:
    return function(
        **{
            each.name: _call(each.annotation, values) if _is_group(each) else values[each.name]
            for each in _parameters(function)
        }
    )
