"""Surveys of the sheets in an .ods file."""

from ..grid import UNCALCULATED
from .survey import Fault, Survey, Walker, unprefixed

_CELLS = ("table-cell", "covered-table-cell")


def survey_ods(content: bytes) -> list[tuple[str, Survey]]:
    """Return each sheet's name with its survey, from the part content.xml."""
    tables = _Tables()
    tables.walk(content)
    return tables.surveys


class _Tables(Walker):
    """Rows, cells and spaces may each stand once for any number of repeats."""

    def __init__(self) -> None:
        self.surveys: list[tuple[str, Survey]] = []
        self._survey = Survey()
        self._row = self._column = 0
        self._row_repeats = 1
        self._cell: dict[str, str] = {}
        self._pieces: list[str] = []
        self._spaces = 0
        self._has_paragraph = False

    def start(self, tag: str, attributes: dict[str, str]) -> None:
        # LibreOffice's own calcext:value-type comes last, and so replaces the format's.
        facts = {unprefixed(name): value for name, value in attributes.items()}
        if tag in _CELLS:
            self._cell = facts
            self._pieces = []
            self._spaces = 0
            self._has_paragraph = False
        elif tag == "p":
            self._has_paragraph = True
        elif tag == "s":
            self._spaces += _count(facts, "c")
        elif tag == "table-row":
            self._column = 0
            self._row_repeats = _count(facts, "number-rows-repeated")
        elif tag == "table":
            self._survey = Survey()
            self._row = 0
            self.surveys.append((facts.get("name", ""), self._survey))

    def text(self, piece: str) -> None:
        self._pieces.append(piece)

    def end(self, tag: str) -> None:
        if tag == "table-row":
            self._row += self._row_repeats
        elif tag in _CELLS:
            repeats = _count(self._cell, "number-columns-repeated")
            if any("value" in name or name == "formula" for name in self._cell):
                self._take_cell(repeats)
            self._column += repeats

    def _take_cell(self, repeats: int) -> None:
        shown = "".join(self._pieces)
        stored = self._cell.get("string-value", "") + self._cell.get("formula", "")
        length = len(shown) + self._spaces + len(stored)
        self._survey.characters += length * repeats * self._row_repeats
        self._survey.reach(self._row + self._row_repeats - 1, self._column + repeats - 1)
        if fault := self._fault(shown.strip()):
            self._survey.faults.append(Fault(self._row, self._column, fault))

    def _fault(self, shown: str) -> str | None:
        if "formula" not in self._cell or self._cell.get("value-type", "error") != "error":
            return None
        if shown:
            return f"#{shown.strip('#!')}!"
        # LibreOffice saves a result that is empty text as an empty paragraph, without a type.
        return None if self._has_paragraph else UNCALCULATED


def _count(facts: dict[str, str], name: str) -> int:
    return max(int(facts.get(name, 1)), 0)
