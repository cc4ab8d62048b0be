"""Surveys of the sheets in an .xlsx file."""

from xml.etree import ElementTree
from zipfile import ZipFile

from ..grid import UNCALCULATED, column_number
from .survey import Fault, Survey, Walker


def survey_xlsx(archive: ZipFile, names: list[str]) -> dict[str, Survey]:
    """Return a survey for each of the named sheets."""
    strings = _SharedStrings()
    if content := read_part(archive, "xl/sharedStrings.xml"):
        strings.walk(content)
    sheets = _elements(archive, "xl/workbook.xml")
    links = {sheet.get("name"): sheet["id"] for sheet in sheets if "id" in sheet}
    parts = sheet_parts(archive, "xl/_rels/workbook.xml.rels")
    surveys = {}
    for name in names:
        cells = _Cells(strings.lengths)
        cells.walk(read_part(archive, parts[links[name]]))
        surveys[name] = cells.survey
    return surveys


def read_part(archive: ZipFile, path: str) -> bytes:
    """Return a part of the archive, or no bytes. Excel minds neither case nor the kind of slash."""
    for name in archive.namelist():
        if name.replace("\\", "/").lower() == path.lower():
            return archive.read(name)
    return b""


def sheet_parts(archive: ZipFile, links: str) -> dict[str, str]:
    """Return where each sheet is in the archive, by its id in the part `links`."""
    return {
        link["Id"]: "xl/" + link["Target"].removeprefix("/").removeprefix("xl/")
        for link in _elements(archive, links)
        if link.get("Type", "").endswith("sheet")
    }


def _elements(archive: ZipFile, path: str) -> list[dict[str, str]]:
    """Return the attributes of each element in a part."""
    return [
        {name.rpartition("}")[2]: value for name, value in element.attrib.items()}
        for element in ElementTree.fromstring(read_part(archive, path).lstrip()).iter()
    ]


class _SharedStrings(Walker):
    """The lengths of the texts, which cells refer to by their number."""

    def __init__(self) -> None:
        self.lengths: list[int] = []

    def start(self, tag: str, attributes: dict[str, str]) -> None:
        if tag == "si":
            self.lengths.append(0)

    def text(self, piece: str) -> None:
        if self.lengths:
            self.lengths[-1] += len(piece)


class _Cells(Walker):
    """A cell <c> holds a value <v>, a formula <f> or a text of its own <is>."""

    def __init__(self, shared_lengths: list[int]) -> None:
        self.survey = Survey()
        self._shared_lengths = shared_lengths
        self._row = self._column = -1
        self._kind = self._open_tag = self._value = ""
        self._has_formula = self._has_text = False

    def start(self, tag: str, attributes: dict[str, str]) -> None:
        self._open_tag = tag
        if tag == "c":
            self._move_to(attributes.get("r", ""))
            self._kind = attributes.get("t", "")
            self._value = ""
            self._has_formula = self._has_text = False
        elif tag == "row":
            self._row = int(attributes["r"]) - 1 if "r" in attributes else self._row + 1
            self._column = -1
        elif tag == "f":
            self._has_formula = True
        elif tag == "is":
            self._has_text = True

    def text(self, piece: str) -> None:
        if self._open_tag == "v":
            self._value += piece
        elif self._open_tag == "t":
            self.survey.characters += len(piece)

    def end(self, tag: str) -> None:
        self._open_tag = ""
        if tag != "c":
            return
        if fault := self._fault():
            self.survey.faults.append(Fault(self._row, self._column, fault))
        if self._value or self._has_formula or self._has_text or fault:
            self.survey.reach(self._row, self._column)
        if self._kind == "s" and self._value:
            self.survey.characters += self._shared_lengths[int(self._value)]

    def _move_to(self, name: str) -> None:
        """Go to the cell with a name such as "B3", or without a name to the next one."""
        letters = name.rstrip("0123456789")
        if letters:
            self._row = int(name[len(letters) :]) - 1
            self._column = column_number(letters.upper())
        else:
            self._column += 1

    def _fault(self) -> str | None:
        if self._kind == "e":
            return self._value or "#N/A"
        if self._has_formula and not self._value and self._kind != "str":
            return UNCALCULATED
        return None
