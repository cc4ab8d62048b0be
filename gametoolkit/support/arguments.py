"""Advice that names an argument, in the words of whoever is calling."""

from collections.abc import Callable, Iterator
from contextlib import contextmanager
from contextvars import ContextVar
from typing import TypeAlias

from ..errors import GameToolkitError

# From the name of a parameter and a value, or `...` for no value, to the text in a message.
Spelling: TypeAlias = Callable[[str, object], str]


def _in_python(name: str, value: object) -> str:
    return f"`{name}`" if value is ... else f"`{name}={value!r}`"


_spelling: ContextVar[Spelling] = ContextVar("spelling", default=_in_python)


def argument(name: str, value: object = ...) -> str:
    """Spell an argument for an error or a note: as a parameter, or in a command as its flag.

    So one message serves both kinds of user. For `argument("header", False)` a Python caller reads
    `header=False`, and a command's user reads `--no-header`.

    Parameters
    ----------
    name : str
        The parameter's name in Python. A command spells it as the flag of its own parameter of that
        name, or else as the name with dashes, as in `--max-false-alarm`.
    value : object, optional
        The value to advise, as a Python caller would pass it. None counts as a value. Without one,
        only the name is spelled.

    Returns
    -------
    str
        Text for the message. Call this when the message is made, and not at import.

    Examples
    --------
    >>> print(f"give {argument('max_false_alarm')}, or say {argument('header', False)}")
    give `max_false_alarm`, or say `header=False`
    """
    return _spelling.get()(name, value)


@contextmanager
def arguments_spelled(spelling: Spelling) -> Iterator[None]:
    """Let `argument` use this spelling for the work inside."""
    token = _spelling.set(spelling)
    try:
        yield
    finally:
        _spelling.reset(token)


@contextmanager
def replacing_advice(old: str, new: str) -> Iterator[None]:
    """Replace advice that your own caller cannot follow, in the errors of a `with` statement.

    A refusal ends with its advice, which may name a choice that you have made for your caller.
    Only a `GameToolkitError` whose message holds the words `old` is changed. It keeps its class.

    Parameters
    ----------
    old : str
        The words with which that advice starts.
    new : str
        What to say in place of them and of all that follows them.

    Returns
    -------
    context manager
        For use as `with replacing_advice(old, new):`. It gives no value.

    Examples
    --------
    >>> from gametoolkit import LimitError
    >>> with replacing_advice("use floats", "use fewer gates"):
    ...     raise LimitError("the game is too large: use floats, which are quick")
    Traceback (most recent call last):
    gametoolkit.errors.LimitError: the game is too large: use fewer gates
    """
    try:
        yield
    except GameToolkitError as error:
        cause, found, _ = str(error).rpartition(old)
        if not found:
            raise
        raise type(error)(cause + new) from None
