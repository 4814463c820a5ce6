"""A Document as an Excel workbook, set up for printing. Numbers are numbers, and text is never a formula."""

import io
import math
import re
from collections.abc import Sequence

from openpyxl import Workbook
from openpyxl.cell.cell import Cell
from openpyxl.drawing.image import Image
from openpyxl.styles import Alignment, Border, Font, PatternFill, Side
from openpyxl.utils import get_column_letter
from openpyxl.worksheet.hyperlink import Hyperlink
from openpyxl.worksheet.properties import PageSetupProperties
from openpyxl.worksheet.worksheet import Worksheet

from gearnorm import Document, Entry, Grid, InputError, Lot, Reportable, Result, Style, as_cell, shown
from gearnorm_reports.chart_texts import xml_text
from gearnorm_reports.conformance import full_document
from gearnorm_reports.sheet_charts import add_charts
from gearnorm_reports.templating import logo_picture

HEADER_FILL = PatternFill("solid", fgColor="DDE5EE")
MARK_FILLS = {
    "undefined": PatternFill("solid", fgColor="D9D9D9"),
    "extrapolated": PatternFill("solid", fgColor="FFF4D6"),
}
HAIR, THIN = Side(style="hair", color="888888"), Side(style="thin", color="444444")
# Widths are in characters.
WIDEST_COLUMN = 70
LEAST_PAGE_WIDTH = 100
WIDEST_PORTRAIT = 125
LONGEST_SHEET_NAME = 31
LONGEST_FOOTER = 110
LONGEST_TITLE = 250
LINE_POINTS = 15
TALLEST_ROW_POINTS = 400
CHARACTER_WIDTH = 1.08
LOGO_PIXELS = 50


def number_format(decimals: int) -> str:
    return f"0.{'0' * decimals}" if decimals else "0"


def sheet_name(name: str) -> str:
    return re.sub(r"[\[\]:*?/\\'\0-\x1f]", " ", xml_text(name))[:LONGEST_SHEET_NAME]


def put(sheet: Worksheet, row: int, column: int, entry: Entry, bold: bool = False) -> Cell:
    content = as_cell(entry)
    cell = sheet.cell(row, column)
    assert isinstance(cell, Cell)
    if isinstance(content.value, str) or content.value is None:
        cell.value = xml_text(shown(entry)) or None
        if cell.value:
            cell.data_type = "s"
    else:
        cell.value = content.value
        text = shown(entry)
        cell.number_format = "0.000E+00" if "e" in text else number_format(len(text.partition(".")[2]))
        if content.mark == "extrapolated":
            cell.number_format += '"*"'
    cell.alignment = Alignment("left" if isinstance(content.value, str) else "right", "top", wrap_text=True)
    cell.font = Font(name="Calibri", size=11, bold=bold, italic=content.mark == "extrapolated")
    if content.mark in MARK_FILLS:
        cell.fill = MARK_FILLS[content.mark]
    return cell


class Page:
    """Writes down one sheet, keeping count of the row."""

    def __init__(self, book: Workbook, name: str, widths: Sequence[float], footer: str) -> None:
        self.sheet: Worksheet = book.create_sheet(sheet_name(name))
        self.widths = list(widths)
        if (spare := LEAST_PAGE_WIDTH - sum(widths)) > 0:
            self.widths = [width + spare / len(widths) for width in widths]
        self.row = 1
        sheet = self.sheet
        for column, width in enumerate(self.widths, 1):
            sheet.column_dimensions[get_column_letter(column)].width = width
        sheet.sheet_view.showGridLines = False
        sheet.sheet_properties.pageSetUpPr = PageSetupProperties(fitToPage=True)
        sheet.page_setup.paperSize = 9  # A4
        sheet.page_setup.fitToHeight = 0
        sheet.page_setup.orientation = "landscape" if sum(self.widths) > WIDEST_PORTRAIT else "portrait"
        sheet.page_margins.left = sheet.page_margins.right = 0.5
        if sheet.oddFooter is not None:
            sheet.oddFooter.left.text = xml_text(footer.partition(". ")[0])[:LONGEST_FOOTER].replace("&", "&&")
            sheet.oddFooter.right.text = "&A, &P / &N"

    def _fit_height(self, texts: Sequence[tuple[str, float]], scale: float = 1) -> None:
        """Excel does not fit the height of a row with merged cells, nor of any row until it is edited."""
        lines = max(
            (math.ceil(CHARACTER_WIDTH * scale * len(text) / width) for text, width in texts if text), default=1
        )
        self.sheet.row_dimensions[self.row].height = min(LINE_POINTS * scale * lines, TALLEST_ROW_POINTS)

    def text(self, text: str, start: int = 1, size: int = 11, bold: bool = False) -> None:
        put(self.sheet, self.row, start, text).font = Font(name="Calibri", size=size, bold=bold)
        self.sheet.merge_cells(start_row=self.row, start_column=start, end_row=self.row, end_column=len(self.widths))
        self._fit_height([(text, sum(self.widths[start - 1 :]))], max(size / 11, 1))
        self.row += 1

    def heading(self, document: Document) -> None:
        self.text(document.title, size=14, bold=True)
        for name, value in document.facts:
            put(self.sheet, self.row, 1, name, bold=True)
            self.text(value, start=2)
        self.row += 1

    def grid(self, grid: Grid) -> int:
        """Write a table, and give the row at which its body starts."""
        previous: Sequence[Entry] = ()
        body = self.row + len(grid.header)
        for entries in (*grid.header, *grid.rows):
            in_header = self.row < body
            new_block = self.row == body or (
                grid.labels > 1 and entries[: grid.labels - 1] != previous[: grid.labels - 1]
            )
            for column, entry in enumerate(entries, 1):
                cell = put(self.sheet, self.row, column, entry, bold=in_header)
                cell.border = Border(top=THIN if new_block else None, bottom=HAIR, left=HAIR, right=HAIR)
                if column > 1 and isinstance(cell.value, str):
                    right = grid.numeric_columns[column - 1]
                    cell.alignment = Alignment(
                        "right" if right else "left", "top", wrap_text=True, indent=0 if right else 1
                    )
                if in_header:
                    cell.fill = HEADER_FILL
            self._fit_height([(shown(entry), width) for entry, width in zip(entries, self.widths, strict=False)])
            self.row += 1
            previous = entries
        return body

    def notes(self, notes: Sequence[str]) -> None:
        for note in filter(None, notes):
            self.text(note, size=10)


def _widths(grids: Sequence[Grid], labels: Sequence[str] = ()) -> list[float]:
    widths: dict[int, float] = {0: max(map(len, labels), default=0) + 2, 1: 8}
    for grid in grids:
        for row in (*grid.header, *grid.rows):
            for column, entry in enumerate(row):
                widths[column] = max(widths.get(column, 0), min(CHARACTER_WIDTH * len(shown(entry)) + 3, WIDEST_COLUMN))
    return list(widths.values())


def new_workbook(document: Document) -> Workbook:
    book = Workbook()
    book.remove(book.worksheets[0])
    book.properties.title = xml_text(document.title)[:LONGEST_TITLE]
    book.properties.creator = "gearnorm"
    return book


def add_contents(book: Workbook, document: Document, style: Style, extra: Sequence[tuple[str, str]] = ()) -> None:
    page = Page(book, style.words("Contents"), [24, 80], document.footer)
    _logo(page, style)
    page.heading(document)
    entries = [*extra, *((sheet_name(grid.name), grid.title) for grid in document.grids)]
    first = page.grid(Grid("", "", [list(map(style.words, ("Sheet", "What it holds")))], entries))
    for row, (name, _) in enumerate(entries, first):
        cell = page.sheet[f"A{row}"]
        cell.hyperlink = Hyperlink(ref=cell.coordinate, location=f"'{name}'!A1")
        cell.font = Font(name="Calibri", size=11, color="1F4E9E", underline="single")
    page.row += 1
    page.notes(document.notes)


def add_grid_sheet(book: Workbook, grid: Grid, footer: str) -> tuple[str, int]:
    """A sheet for one table. Gives its name and the row at which its body starts."""
    page = Page(book, grid.name, _widths([grid]), footer)
    page.text(grid.title, size=14, bold=True)
    page.notes([grid.caption])
    body = page.grid(grid)
    page.sheet.freeze_panes = f"{get_column_letter(grid.labels + 1)}{body}"
    page.sheet.print_title_rows = f"1:{body - 1}"
    page.row += 1
    page.notes([*grid.notes, footer])
    return page.sheet.title, body


def as_bytes(book: Workbook) -> bytes:
    file = io.BytesIO()
    book.save(file)
    return file.getvalue()


def _logo(page: Page, style: Style) -> None:
    """A workbook takes no SVG, so there such a logo is left out."""
    logo = logo_picture(style)
    if logo and logo[0] != "svg+xml":
        try:
            image = Image(io.BytesIO(logo[1]))
        except OSError as error:
            raise InputError(f"{style.logo}: the picture is damaged. Save it again.") from error
        image.width = image.width * LOGO_PIXELS // image.height
        image.height = LOGO_PIXELS
        page.sheet.add_image(image, "A1")
        page.sheet.row_dimensions[1].height = LOGO_PIXELS
        page.row += 1


def _paged(document: Document, style: Style, first: str, together: int) -> bytes:
    """The first sheet has the heading, `together` grids and the notes. Further grids and the charts follow it."""
    book = new_workbook(document)
    grids = document.grids[:together]
    page = Page(book, style.words(first), _widths(grids, [name for name, _ in document.facts]), document.footer)
    _logo(page, style)
    page.heading(document)
    for grid in grids:
        page.text(grid.title or grid.name, size=12, bold=True)
        page.grid(grid)
        page.notes(grid.notes)
        page.row += 1
    page.notes([*document.notes, document.footer])
    charts = Page(book, style.words("Charts"), [50, 50], document.footer) if document.charts else None
    for grid in document.grids[together:]:
        add_grid_sheet(book, grid, document.footer)
    if charts:
        add_charts(charts.sheet, book.create_sheet(style.words("Chart data")), document.charts)
    return as_bytes(book)


def document_workbook(subject: Reportable, style: Style) -> bytes:
    document = style.document(subject)
    if not document.book:
        return _paged(document, style, "Summary", len(document.grids))
    book = new_workbook(document)
    add_contents(book, document, style)
    for grid in document.grids:
        add_grid_sheet(book, grid, document.footer)
    return as_bytes(book)


def report_workbook(subject: Result | Lot, style: Style) -> bytes:
    return _paged(full_document(subject).translated(style.words), style, "Report", 1)
