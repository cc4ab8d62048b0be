"""The exceptions that gametoolkit raises on purpose."""


class GameToolkitError(Exception):
    """The base of all errors that gametoolkit raises on purpose.

    Catch it to handle `InputError`, `LimitError`, `SolverError` and `MissingExtraError` alike. Its
    message names the cause in one line. The command line prints that line and exits with status 2.
    """


class InputError(GameToolkitError, ValueError):
    """An argument or a file is not what it must be.

    The message says what is wrong with it. This error is also a `ValueError`.
    """


class LimitError(InputError):
    """The problem is past a stated size limit.

    The message says what to use instead, and the manual's page "Limits" lists the limits. This is a
    kind of `InputError`, so catch it first if you want to tell the two apart.
    """


class SolverError(GameToolkitError, RuntimeError):
    """A solver failed, or gave an answer that did not pass its check.

    The input itself was accepted, so another solver or exact arithmetic may still succeed. This
    error is also a `RuntimeError`.
    """


class MissingExtraError(GameToolkitError, ImportError):
    """An optional dependency is not installed.

    The message gives the `pip` command for the *extra*, or group of optional packages, that brings
    it. This error is also an `ImportError`.
    """
