"""The exceptions that gametoolkit raises on purpose."""


class GameToolkitError(Exception):
    """Base of every error below. The message names the cause in one line."""


class InputError(GameToolkitError, ValueError):
    """An argument or a file is not what it must be."""


class LimitError(InputError):
    """The problem is past a stated size limit. The message says what to use instead."""


class SolverError(GameToolkitError, RuntimeError):
    """A solver failed, or gave an answer that did not pass its check."""


class MissingExtraError(GameToolkitError, ImportError):
    """An optional dependency is not installed."""
