"""Problems turned into games. Each adapter is a plugin like anyone else's."""

from typing import TYPE_CHECKING

from gametoolkit._lazy import lazy_exports

if TYPE_CHECKING:
    from .codes.families.specs import load_blocks, load_code
else:
    __getattr__, __dir__ = lazy_exports(
        __name__,
        {".codes.families.specs": ["load_blocks", "load_code"]},
    )

__all__ = ["load_blocks", "load_code"]
