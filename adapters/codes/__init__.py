"""Coding theory: block codes, the noisy channel, classes of words and decoding."""

from typing import TYPE_CHECKING

from gametoolkit._lazy import lazy_exports

if TYPE_CHECKING:
    from .base import BlockCode
    from .classes.graph import class_graph
    from .classes.search import class_table
    from .classes.table import ClassTable, WordClass
    from .codebook import Codebook
    from .compute import Compute
    from .decoding import decode
    from .linear import LinearCode
    from .noise import distance_transitions
else:
    __getattr__, __dir__ = lazy_exports(
        __name__,
        {
            ".base": ["BlockCode"],
            ".noise": ["distance_transitions"],
            ".classes.search": ["class_table"],
            ".codebook": ["Codebook"],
            ".compute": ["Compute"],
            ".decoding": ["decode"],
            ".classes.graph": ["class_graph"],
            ".linear": ["LinearCode"],
            ".classes.table": ["ClassTable", "WordClass"],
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
