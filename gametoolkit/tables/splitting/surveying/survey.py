"""The size of a sheet, and its cells without a usable value."""

from dataclasses import dataclass, field
from functools import lru_cache
from typing import NamedTuple
from xml.parsers import expat


class Fault(NamedTuple):
    """An error, or a formula without a value, which calamine gives as an empty cell."""

    row: int
    column: int
    shown: str


@dataclass
class Survey:
    """What one sheet holds. `height` and `width` reach to the last cell that is not empty."""

    height: int = 0
    width: int = 0
    characters: int = 0
    faults: list[Fault] = field(default_factory=list)

    @property
    def cells(self) -> int:
        return self.height * self.width

    def reach(self, row: int, column: int) -> None:
        """Take in a cell, whose place is counted from 0."""
        if row >= self.height:
            self.height = row + 1
        if column >= self.width:
            self.width = column + 1


class Walker:
    """A walk through XML that keeps no tree. Elements are named without their prefix."""

    def walk(self, content: bytes) -> None:
        parser = expat.ParserCreate()
        parser.StartElementHandler = lambda tag, facts: self.start(unprefixed(tag), facts)
        parser.EndElementHandler = lambda tag: self.end(unprefixed(tag))
        parser.CharacterDataHandler = self.text
        parser.Parse(content.lstrip(), True)

    def start(self, tag: str, attributes: dict[str, str]) -> None:
        raise NotImplementedError

    def end(self, tag: str) -> None:
        """Most elements need nothing at their end."""

    def text(self, piece: str) -> None:
        raise NotImplementedError


@lru_cache
def unprefixed(name: str) -> str:
    return name.rpartition(":")[2]
