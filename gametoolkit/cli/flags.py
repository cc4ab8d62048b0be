"""From the name of a parameter to the flag that a user types."""

from collections.abc import Iterable, Mapping
from inspect import Parameter
from typing import get_args

from typer.models import OptionInfo


def declared_flags(parameter: Parameter) -> list[str]:
    """Return the long flags that a parameter's option names, without their `--no-` forms."""
    declarations: list[object] = []
    for description in (parameter.default, *get_args(parameter.annotation)):
        if isinstance(description, OptionInfo):
            # Inside Annotated, typer keeps the first flag where the default would be.
            declarations += [description.default, *(description.param_decls or ())]
    texts = [text for text in declarations if isinstance(text, str)]
    return [text.split("/")[0] for text in texts if text.startswith("--")]


class FlagSpelling:
    """Spells the arguments in the library's messages as the flags of one command."""

    def __init__(self, parameters: Iterable[Parameter]) -> None:
        self._declared = {parameter.name: declared_flags(parameter) for parameter in parameters}

    def __call__(self, name: str, value: object) -> str:
        flag = self._flag(name)
        if value is ... or value is True:
            return flag
        if value is False:
            return "--no-" + flag.removeprefix("--")
        if isinstance(value, Mapping):
            return " ".join(f"{flag} {key}={_typed(entry)}" for key, entry in value.items())
        return f"{flag} {_typed(value)}"

    def _flag(self, name: str) -> str:
        if self._declared.get(name):
            return self._declared[name][0]
        return "--" + name.replace("_", "-")


def _typed(value: object) -> str:
    """Return a value as it is typed after a flag."""
    if value is None:
        return "none"
    if isinstance(value, list | tuple):
        return ",".join(map(_typed, value))
    return str(value)
