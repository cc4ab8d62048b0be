"""Classic security games."""

from typing import TYPE_CHECKING

from gametoolkit._lazy import lazy_exports

if TYPE_CHECKING:
    from .matrices import blotto, coverage, search
    from .network import Interdiction, InterdictionSolution
else:
    __getattr__, __dir__ = lazy_exports(
        __name__,
        {
            ".matrices": ["blotto", "coverage", "search"],
            ".network": ["Interdiction", "InterdictionSolution"],
        },
    )

__all__ = ["Interdiction", "InterdictionSolution", "blotto", "coverage", "search"]
