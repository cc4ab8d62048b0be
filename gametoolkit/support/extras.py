"""Optional dependencies."""

import importlib
from types import ModuleType

from ..errors import MissingExtraError


def import_extra(module: str, extra: str) -> ModuleType:
    """Import an optional dependency of gametoolkit, or say which extra installs it.

    Parameters
    ----------
    module : str
        The module's full name, such as "cv2".
    extra : str
        The extra of gametoolkit that brings the module, such as "markers". It is used only in the
        error message.

    Returns
    -------
    module
        The imported module.

    Raises
    ------
    MissingExtraError
        If the import fails. The message gives the pip command that installs the extra.
    """
    try:
        return importlib.import_module(module)
    except ImportError as error:
        raise MissingExtraError(
            f"cannot import {module} ({error}): in the gametoolkit clone, "
            f'run pip install ".[{extra}]" (docs/installing.md has the platforms)'
        ) from error
