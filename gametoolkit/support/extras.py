"""Optional dependencies."""

import importlib
from types import ModuleType

from ..errors import MissingExtraError


def import_extra(module: str, extra: str) -> ModuleType:
    """Import an optional dependency, or say which extra brings it."""
    try:
        return importlib.import_module(module)
    except ImportError as error:
        raise MissingExtraError(
            f"cannot import {module} ({error}): in the gametoolkit clone, "
            f'run pip install ".[{extra}]" (docs/installing.md has the platforms)'
        ) from error
