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

from ..kit.ledger import take_notes
from ..kit.options import OUTPUT
from ..kit.progress import progress_bar
from ..kit.reports import Result, Summary, as_json, one_line

_JSON = Parameter(
    "print_json",
    Parameter.KEYWORD_ONLY,
    default=False,
    annotation=Annotated[
        bool,
        typer.Option(
            "--json", help="Print one JSON object and nothing else.", rich_help_panel=OUTPUT
        ),
    ],
)


def as_command(function: Callable[..., Any]) -> Callable[..., Any]:
    """Print the result that `function` returns, as a report or with --json.

    A parameter whose type is a dataclass stands for a group of options, one for each field.
    """
    parameters = list(_flat_parameters(function))
    returns_nothing = get_type_hints(function).get("return") is type(None)
    if not returns_nothing and not any(map(_claims_json, parameters)):
        parameters.append(_JSON)

    def command(print_json: bool = False, **values: Any) -> Any:
        with progress_bar():
            result = _call(function, values)
        notes = take_notes()
        if not isinstance(result, Result):
            sys.stderr.writelines(f"{one_line(each)}\n" for each in notes)
            return result
        if print_json:
            data = result.as_dict()
            result = Summary([], data | {"notes": [*notes, *data.get("notes", ())]})
        else:
            result = Summary([*notes, result], {})
        # Flushed here, where typer quietly ends a command whose pipe has closed.
        print(as_json(result) if print_json else result, flush=True)
        return None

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
