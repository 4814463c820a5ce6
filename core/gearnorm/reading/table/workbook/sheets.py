"""Load the sheets of a workbook: an .xls file with xlrd, and the others with calamine."""

import datetime
import io
import zipfile
from dataclasses import dataclass, field
from typing import Any

from gearnorm.base.errors import InputError, quoted
from gearnorm.base.messages import say
from gearnorm.reading.source import Source
from gearnorm.reading.table.workbook.markup import (
    MAX_CELLS,
    Markup,
    TooManyCells,
    check_cells,
    excel_markup,
    excel_members,
    open_document_markup,
)
from gearnorm.reading.table.workbook.number_formats import number_format

MAX_UNPACKED_BYTES = 300_000_000
_OLD_EXCEL = b"\xd0\xcf\x11\xe0\xa1\xb1\x1a\xe1"
_OPEN_DOCUMENT = b"application/vnd.oasis.opendocument.spreadsheet"


@dataclass
class Sheet:
    """`rows` are a rectangle from the cell A1 on. An empty cell is an empty text."""

    title: str
    hidden: bool
    rows: list[list[Any]] = field(default_factory=list)
    markup: Markup = field(default_factory=Markup)

    @property
    def label(self) -> str:
        return say("sheet {name!s}", name=quoted(self.title))


def is_open_document(source: Source) -> bool:
    return _OPEN_DOCUMENT in source.head[:200]


def is_workbook(source: Source) -> bool:
    if source.head.startswith(_OLD_EXCEL):
        return True
    if not source.head.startswith(b"PK\x03\x04") or source.suffix == ".zip":
        return False
    return source.suffix in (".xlsx", ".xlsm", ".ods") or b"xl/" in source.head or is_open_document(source)


def read_sheets(source: Source) -> list[Sheet]:
    """Every sheet, or only the one that was asked for, with the others left empty."""
    try:
        return _old_excel_sheets(source) if source.head.startswith(_OLD_EXCEL) else _zipped_sheets(source)
    except TooManyCells:
        raise InputError(f"{source.name}: the sheets span over {MAX_CELLS:,} cells. Save the data as CSV.") from None
    except (InputError, KeyboardInterrupt, SystemExit):
        raise
    except BaseException as error:  # a panic of calamine's is no Exception
        raise InputError(f"{source.name}: the workbook is damaged ({quoted(error)}). Save it again.") from error


def _wanted(sheets: list[Sheet], source: Source) -> list[Sheet]:
    title = source.chosen_part([sheet.title for sheet in sheets], "sheet")
    return [sheet for sheet in sheets if title in (None, sheet.title)]


def _zipped_sheets(source: Source) -> list[Sheet]:
    from python_calamine import CalamineWorkbook, SheetTypeEnum, SheetVisibleEnum

    source.check_archive(MAX_UNPACKED_BYTES)
    with source.open() as file, source.open() as again, zipfile.ZipFile(again) as archive:
        is_excel = "content.xml" not in archive.namelist()
        members = excel_members(archive) if is_excel else {}
        markups = [] if is_excel else open_document_markup(archive)
        book = CalamineWorkbook.from_filelike(file)
        markup_by_title = dict(zip(book.sheet_names, markups, strict=False))
        listed = [one for one in book.sheets_metadata if one.typ == SheetTypeEnum.WorkSheet]
        sheets = [Sheet(one.name, hidden=one.visible != SheetVisibleEnum.Visible) for one in listed]
        cells = 0
        for sheet in _wanted(sheets, source):
            sheet.markup = excel_markup(archive, members[sheet.title]) if is_excel else markup_by_title[sheet.title]
            cells += sheet.markup.cells
            check_cells(cells)
            table = book.get_sheet_by_name(sheet.title, load_merged_cells=False)
            sheet.rows = table.to_python(skip_empty_area=False)
            _show_faults(sheet)
    return sheets


def _show_faults(sheet: Sheet) -> None:
    """Put in the errors and the formulas with no value, which calamine leaves empty."""
    if not sheet.markup.faults:
        return
    last_row, last_column = map(max, zip(*sheet.markup.faults, strict=True))
    sheet.rows += [[] for _ in range(last_row + 1 - len(sheet.rows))]
    width = max(last_column + 1, len(sheet.rows[0]))
    for cells in sheet.rows:
        cells += [""] * (width - len(cells))
    for (row, column), text in sheet.markup.faults.items():
        sheet.rows[row][column] = text


def _old_excel_sheets(source: Source) -> list[Sheet]:
    import xlrd

    with source.open() as file:
        content = file.read(MAX_UNPACKED_BYTES + 1)
    source.check_unpacked(len(content), MAX_UNPACKED_BYTES)
    book = xlrd.open_workbook(file_contents=content, formatting_info=True, ragged_rows=True, logfile=io.StringIO())
    sheets = [Sheet(table.name, hidden=table.visibility != 0) for table in book.sheets()]
    cells = 0
    for sheet in _wanted(sheets, source):
        table, markup = book.sheet_by_name(sheet.title), sheet.markup
        values = {}
        for row, line in enumerate(table.get_rows()):
            for column, cell in enumerate(line):
                if cell.ctype in (xlrd.XL_CELL_EMPTY, xlrd.XL_CELL_BLANK):
                    continue
                style = book.format_map.get(book.xf_list[cell.xf_index].format_key)
                code = (style.format_str or "") if style else ""
                values[row, column] = _old_excel_value(cell, code, book.datemode)
                markup.span(row + 1, column + 1)
                if found := number_format(code):
                    markup.formats[row, column] = found
        markup.has_hidden_cells = any(one.hidden for one in (*table.rowinfo_map.values(), *table.colinfo_map.values()))
        markup.merged = {(top, left): bottom - top for top, bottom, left, _ in table.merged_cells}
        cells += markup.cells
        check_cells(cells)
        sheet.rows = [[values.get((row, column), "") for column in range(markup.width)] for row in range(markup.height)]
    return sheets


def _old_excel_value(cell: Any, format_code: str, date_mode: Any) -> Any:
    """A cell's value in the form that calamine gives. Excel stores dates, times and durations as counts of days."""
    import xlrd

    if cell.ctype == xlrd.XL_CELL_BOOLEAN:
        return bool(cell.value)
    if cell.ctype == xlrd.XL_CELL_ERROR:
        return xlrd.error_text_from_code[cell.value]
    if cell.ctype != xlrd.XL_CELL_DATE:
        return cell.value
    if any(elapsed in format_code.lower() for elapsed in ("[h", "[m]", "[mm]", "[s")):
        return datetime.timedelta(milliseconds=round(cell.value * 86_400_000))
    moment = xlrd.xldate_as_datetime(cell.value, date_mode)
    if cell.value < 1:
        return moment.time()
    return moment.date() if cell.value.is_integer() else moment
