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

from ..output.reports import Result, Summary, as_json, one_line, without_details
from ..output.widths import inches
from ..support.ledger import current, provenance, take_notes
from ..support.progress import progress_bar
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
    names, is_brief = {each.name for each in parameters}, getattr(function, "has_details", False)
    parameters += [_WIDTH] * bool({"plot", "figures"} & names and "width" not in names)
    parameters += [_VERBOSE] * is_brief

    def command(
        print_json: bool = False,
        print_details: bool = False,
        figure_width: str | None = None,
        **values: Any,
    ) -> Any:
        current().figure_width = None if figure_width is None else inches(figure_width)
        with progress_bar():
            result = _call(function, values)
        notes = take_notes()
        if not isinstance(result, Result):
            sys.stderr.writelines(f"{one_line(each)}\n" for each in notes)
            return result
        status = result.status if isinstance(result, Summary) else 0
        if print_json:
            # Other packages' commands keep just the keys that they chose.
            record = provenance() if function.__module__.startswith("gametoolkit") else {}
            data = result.as_dict()
            result = Summary([], record | data | {"notes": [*notes, *data.get("notes", ())]})
        elif is_brief:
            result = Summary([result, *notes], {})
            result = result if print_details else without_details(result)
        else:
            result = Summary([*notes, result], {})
        # Flushed here, where typer quietly ends a command whose pipe has closed.
        print(as_json(result) if print_json else result, flush=True)
        return status or None

    command.__name__, command.__doc__ = function.__name__, function.__doc__
    command.__annotations__ = {
        each.name: each.annotation for each in parameters if each.annotation is not each.empty
    }
    command.__signature__ = Signature(parameters)  # type: ignore[attr-defined]
    return command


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
    described = (parameter.default, *get_args(parameter.annotation))
    options = [each for each in described if isinstance(each, OptionInfo)]
    flags = [flag for each in options for flag in (each.default, *(each.param_decls or ()))]
    return parameter.name == "json" or any(str(flag).split("/")[0] == "--json" for flag in flags)


def _call(function: Callable[..., Any], values: Mapping[str, Any]) -> Any:
    return function(
        **{
            each.name: _call(each.annotation, values) if _is_group(each) else values[each.name]
            for each in _parameters(function)
        }
    )
