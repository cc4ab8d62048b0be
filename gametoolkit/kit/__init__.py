"""All that an adapter may use beyond the games. docs/plugins.md describes each name.

The kit holds no code of its own. Its names live in `support`, `storage`, `output`, `tables` and
`cli`, and __init__.pyi lists them. Each loads on first use, which keeps a command's help quick.
"""

import ast
import importlib
from pathlib import Path
from typing import Any


def _listed_homes() -> dict[str, str]:
    """Map each name to its module. lazy_loader does this only for modules inside the package."""
    stub = ast.parse(Path(__file__).with_suffix(".pyi").read_text("utf-8"))
    return {
        alias.name: f"gametoolkit.{statement.module}"
        for statement in stub.body
        if isinstance(statement, ast.ImportFrom)
        for alias in statement.names
    }


_HOMES = _listed_homes()
__all__ = sorted(_HOMES)


def __getattr__(name: str) -> Any:
    if name not in _HOMES:
        raise AttributeError(f"module {__name__!r} has no attribute {name!r}")
    return getattr(importlib.import_module(_HOMES[name]), name)


def __dir__() -> list[str]:
    return list(__all__)
