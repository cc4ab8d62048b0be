"""Coding theory: block codes, the noisy channel, classes of words and decoding."""

from typing import TYPE_CHECKING

from gametoolkit._lazy import lazy_exports

if TYPE_CHECKING:
    from .base import BlockCode
    from .channel import distance_transitions
    from .classes import class_table
    from .codebook import Codebook
    from .compute import Compute
    from .decoding import decode
    from .graph import class_graph
    from .linear import LinearCode
    from .table import ClassTable, WordClass
else:
    __getattr__, __dir__ = lazy_exports(
        __name__,
        {
            ".base": ["BlockCode"],
            ".channel": ["distance_transitions"],
            ".classes": ["class_table"],
            ".codebook": ["Codebook"],
            ".compute": ["Compute"],
            ".decoding": ["decode"],
            ".graph": ["class_graph"],
            ".linear": ["LinearCode"],
            ".table": ["ClassTable", "WordClass"],
        },
    )

__all__ = [
    "BlockCode",
    "ClassTable",
    "Codebook",
    "Compute",
    "LinearCode",
    "WordClass",
    "class_graph",
    "class_table",
    "decode",
    "distance_transitions",
]
