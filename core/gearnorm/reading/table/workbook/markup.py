"""Look through a sheet's XML before calamine loads it: for its size, and for what calamine does not show.

calamine holds a sheet as one rectangle, so a single far cell would take all memory. It gives no hidden rows and no
number formats, and gives an error or a formula that was never calculated as an empty cell. openpyxl shows all that
only in its slowest mode, so the XML is read here with expat.
"""

import posixpath
import re
import zipfile
from dataclasses import dataclass, field
from functools import lru_cache
from typing import Any
from xml.etree import ElementTree
from xml.parsers import expat

from gearnorm.reading.table.workbook.number_formats import NumberFormat, number_format, units_among_digits

MAX_CELLS = 10_000_000
NOT_CALCULATED = "=formula"
# The format of a repeated cell is kept for so many of its columns.
MOST_REPEATS = 9

Place = tuple[int, int]  # a row and a column, each from 0
Attributes = dict[str, str]


class TooManyCells(Exception):
    """The sheets span over MAX_CELLS."""


def check_cells(count: int) -> None:
    if count > MAX_CELLS:
        raise TooManyCells


@dataclass
class Markup:
    """What a sheet has beside its values. `faults` has the text to show for an error or a formula with no value.

    `merged` gives, for the first cell of each merged range, the number of rows that the range spans.
    """

    height: int = 0
    width: int = 0
    has_hidden_cells: bool = False
    faults: dict[Place, str] = field(default_factory=dict)
    formats: dict[Place, NumberFormat] = field(default_factory=dict)
    merged: dict[Place, int] = field(default_factory=dict)

    @property
    def cells(self) -> int:
        return self.height * self.width

    def span(self, height: int, width: int) -> None:
        """Grow the sheet's rectangle to at least this size."""
        self.height = max(self.height, height)
        self.width = max(self.width, width)


def _scan(archive: zipfile.ZipFile, member: str, scanner: Any) -> None:
    """Call the scanner's `start`, `text` and `end` for each element of an XML file."""
    parser = expat.ParserCreate()
    parser.buffer_text = True
    parser.StartElementHandler = scanner.start
    parser.CharacterDataHandler = scanner.text
    parser.EndElementHandler = scanner.end
    with archive.open(member) as file:
        parser.ParseFile(file)


def excel_members(archive: zipfile.ZipFile) -> dict[str, str]:
    """For each sheet of an .xlsx file, the member that holds it."""
    links = ElementTree.fromstring(archive.read("xl/_rels/workbook.xml.rels"))
    targets = {link.get("Id"): posixpath.join("/xl", link.get("Target", "")).lstrip("/") for link in links}
    members = {}
    for sheet in ElementTree.fromstring(archive.read("xl/workbook.xml")).iterfind(".//{*}sheet"):
        link_id = next(value for key, value in sheet.items() if key.endswith("}id"))
        members[sheet.get("name", "")] = targets[link_id]
    return members


def excel_markup(archive: zipfile.ZipFile, member: str) -> Markup:
    scanner = _ExcelScanner(_excel_styles(archive))
    _scan(archive, member, scanner)
    # A program that writes formulas without calculating them stores 0 for each, and a spreadsheet may keep those.
    all_are_zero = len(scanner.results) > 1 and set(scanner.results.values()) == {"0"}
    if all_are_zero or _awaits_calculation(archive):
        scanner.markup.faults |= dict.fromkeys(scanner.results, NOT_CALCULATED)
    return scanner.markup


def _awaits_calculation(archive: zipfile.ZipFile) -> bool:
    """Whether the workbook itself says that the stored results of its formulas are not to be trusted."""
    settings = ElementTree.fromstring(archive.read("xl/workbook.xml")).find("{*}calcPr")
    if settings is None:
        return False
    return settings.get("fullCalcOnLoad") in ("1", "true") or settings.get("calcCompleted") in ("0", "false")


def _excel_styles(archive: zipfile.ZipFile) -> dict[str, NumberFormat]:
    """The number format of each cell style that shows more than the number, by the style's index."""
    if "xl/styles.xml" not in archive.namelist():
        return {}
    root = ElementTree.fromstring(archive.read("xl/styles.xml"))
    formats = {one.get("numFmtId"): number_format(one.get("formatCode", "")) for one in root.iterfind("{*}numFmts/*")}
    formats = {"9": number_format("0%"), "10": number_format("0.00%")} | formats  # built in, and so not listed
    styles = {str(n): formats.get(style.get("numFmtId")) for n, style in enumerate(root.iterfind("{*}cellXfs/*"))}
    return {index: found for index, found in styles.items() if found}


@lru_cache(maxsize=1024)
def _column_index(letters: str) -> int:
    """0 for A, and 26 for AA."""
    number = 0
    for letter in letters.upper()[:5]:
        number = 26 * number + ord(letter) - ord("A") + 1
    return number - 1


def _place(reference: str) -> Place:
    """(0, 0) for A1."""
    letters = reference.rstrip("0123456789")
    return int(reference[len(letters) :]) - 1, _column_index(letters)


class _ExcelScanner:
    """A ``row`` holds cells ``c``. A cell may hold a formula ``f``, and a value ``v`` or a string ``is``.

    A row or a cell gives its place as ``r``, or else follows the one before (ECMA-376, part 1, 18.3.1).
    """

    def __init__(self, styles: dict[str, NumberFormat]) -> None:
        self.markup = Markup()
        self.results: dict[Place, str] = {}  # what is stored for each formula
        self._styles = styles
        self._row = self._column = -1
        self._cell: Attributes = {}
        self._child = ""  # the element that is open within the cell
        self._has_formula = False
        self._value = ""

    def start(self, name: str, attributes: Attributes) -> None:
        name = name.rpartition(":")[2]
        if name == "c":
            self._start_cell(attributes)
        elif name in ("v", "f", "is"):
            self._child = name
            self._has_formula = self._has_formula or name == "f"
        elif name == "mergeCell":
            corners = [_place(corner) for corner in attributes["ref"].split(":")]
            self.markup.merged[corners[0]] = corners[-1][0] - corners[0][0] + 1
        elif name in ("row", "col"):
            if attributes.get("hidden") in ("1", "true"):
                self.markup.has_hidden_cells = True
            if name == "row":
                self._row = int(attributes["r"]) - 1 if "r" in attributes else self._row + 1
                self._column = -1

    def _start_cell(self, attributes: Attributes) -> None:
        if reference := attributes.get("r"):
            self._row, self._column = _place(reference)
        else:
            self._column += 1
        self._cell = attributes
        self._child = self._value = ""
        self._has_formula = False

    def text(self, text: str) -> None:
        if self._child == "v":
            self._value += text.strip()

    def end(self, name: str) -> None:
        if name.rpartition(":")[2] != "c" or not self._child:  # an empty cell has only a style
            return
        markup, place = self.markup, (self._row, self._column)
        markup.span(self._row + 1, self._column + 1)
        check_cells(markup.cells)
        if found := self._styles.get(self._cell.get("s", "")):
            markup.formats[place] = found
        if self._value and self._cell.get("t") == "e":
            markup.faults[place] = self._value
        elif self._has_formula and not self._value and self._cell.get("t") != "str":
            markup.faults[place] = NOT_CALCULATED
        elif self._has_formula:
            self.results[place] = self._value
        self._child = ""


def open_document_markup(archive: zipfile.ZipFile) -> list[Markup]:
    """That of every sheet of an .ods file, since calamine loads them all."""
    scanner = _OpenDocumentScanner()
    _scan(archive, "content.xml", scanner)
    return scanner.sheets


class _OpenDocumentScanner:
    """Rows and cells follow each other, and each may be repeated. A cell holds its text as it is shown."""

    _CELLS = ("table:table-cell", "table:covered-table-cell")

    def __init__(self) -> None:
        self.sheets: list[Markup] = []
        self._cells_before = 0  # those of the earlier sheets
        self._rows = self._columns = range(0)  # those that the open row and cell stand for
        self._cell: Attributes = {}
        self._shown = ""

    def start(self, name: str, attributes: Attributes) -> None:
        if name == "table:table":
            self._cells_before += self.sheets[-1].cells if self.sheets else 0
            self.sheets.append(Markup())
            self._rows = range(0)
        elif name == "table:table-row":
            self._rows = _following(self._rows, attributes.get("table:number-rows-repeated", "1"))
            self._columns = range(0)
        elif name in self._CELLS:
            self._columns = _following(self._columns, attributes.get("table:number-columns-repeated", "1"))
            self._cell = attributes
            self._shown = ""
        elif name == "text:s":
            self._shown += " "
        if attributes.get("table:visibility") in ("collapse", "filter"):
            self.sheets[-1].has_hidden_cells = True

    def text(self, text: str) -> None:
        self._shown += text

    def end(self, name: str) -> None:
        if name not in self._CELLS or not (self._shown.strip() or any("value" in key for key in self._cell)):
            return
        markup = self.sheets[-1]
        markup.span(self._rows.stop, self._columns.stop)
        check_cells(self._cells_before + markup.cells)
        if rows := self._cell.get("table:number-rows-spanned"):
            markup.merged[self._rows.start, self._columns.start] = int(rows)
        if self._cell.get("office:value-type") == "string":
            return
        code = "0%" if self._cell.get("office:value-type") == "percentage" else ""
        if units := units_among_digits(re.sub(r"\d[\d.,]*", "0", self._shown.strip())):
            for column in self._columns[:MOST_REPEATS]:
                markup.formats[self._rows.start, column] = NumberFormat(units[:1], code)


def _following(before: range, repeats: str) -> range:
    return range(before.stop, before.stop + int(repeats))
