"""A small table of words and numbers, such as a manifest, as rows of cells: from a text file or from a workbook."""

import io
from collections.abc import Callable
from dataclasses import dataclass
from typing import Any, NamedTuple

from gearnorm.base.errors import InputError
from gearnorm.reading.cells import loose_cells, split_rows
from gearnorm.reading.source import Source
from gearnorm.reading.table.reshaping import is_quoted, unquoted
from gearnorm.reading.table.workbook.number_formats import NumberFormat
from gearnorm.reading.table.workbook.sheets import Sheet, is_workbook, read_sheets

MAX_CHARACTERS = 50_000_000
# The header is among so many first lines.
FIRST_LINES = 20


class Cell(NamedTuple):
    """A workbook may store a cell as a `number`, which then needs no parsing, and show it in a `format`."""

    text: str
    number: float | None = None
    format: NumberFormat = NumberFormat()

    @property
    def shown(self) -> str:
        """As a serial reads in the sheet, such as 0017."""
        if self.number is None or self.number < 0 or self.number % 1:
            return self.text
        return self.format.show_whole(int(self.number))


class Row(NamedTuple):
    line: int
    cells: list[Cell]

    @property
    def texts(self) -> list[str]:
        return [cell.text for cell in self.cells]


@dataclass(frozen=True)
class Grid:
    """The `rows` that hold anything. A text file has a `delimiter`, and a sheet a `title`."""

    rows: list[Row]
    delimiter: str = ""
    title: str = ""


def read_grids(source: Source, is_name: Callable[[str], bool]) -> list[Grid]:
    """One for a text file, or one for each sheet. `is_name` tells the header, which shows the delimiter."""
    if is_workbook(source):
        return [_sheet_grid(sheet, is_name) for sheet in read_sheets(source)]
    with source.open_text() as file:
        text = file.read(MAX_CHARACTERS)
        if file.read(1):
            raise InputError(f"{source.name}: over 50 MB, too large for a manifest. Split the lot.")
    text = text.replace("\ufeff", "").rstrip("\x1a")
    if is_quoted(text.split("\n", FIRST_LINES)[:FIRST_LINES]):
        text = unquoted(text)
    lines = ["\n" if line.startswith(("# ", "sep=")) else line for line in io.StringIO(text)]
    header = max(lines[:FIRST_LINES], key=lambda line: sum(map(is_name, loose_cells(line))), default="")
    delimiter = next((mark for mark in "\t;|" if mark in header), ",")
    try:
        rows = [Row(line, list(map(Cell, cells))) for line, cells in split_rows(lines, delimiter)]
    except InputError as error:
        raise InputError(f"{source.name}, {error}") from error
    return [Grid(_with_content(rows), delimiter=delimiter)]


def _sheet_grid(sheet: Sheet, is_name: Callable[[str], bool]) -> Grid:
    formats = sheet.markup.formats
    rows = [
        Row(row + 1, [_sheet_cell(value, formats.get((row, column))) for column, value in enumerate(values)])
        for row, values in enumerate(sheet.rows)
    ]
    with_content = _with_content(rows)
    # A merged cell holds for each row that it spans. That of a header only makes room for a row of units.
    header = max(rows[:FIRST_LINES], key=lambda row: sum(map(is_name, row.texts)), default=Row(0, []))
    for (top, column), height in sheet.markup.merged.items():
        if header.line <= top < len(rows) and column < len(rows[top].cells):
            for row in rows[top + 1 : top + height]:
                row.cells[column] = rows[top].cells[column]
    return Grid(with_content, title=sheet.title)


def _sheet_cell(value: Any, style: NumberFormat | None) -> Cell:
    if type(value) in (int, float):
        return Cell(repr(value).removesuffix(".0"), float(value), style or NumberFormat())
    return Cell(str(value).strip())


def _with_content(rows: list[Row]) -> list[Row]:
    return [row for row in rows if any(map(str.isalnum, "".join(row.texts)))]
