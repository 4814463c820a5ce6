"""Read a sheet of an Excel workbook, by the same rules as a text table."""

import re
import warnings
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from itertools import islice
from typing import Any

from gearnorm.base.arrays import Array
from gearnorm.base.errors import InputError, quoted, suggest
from gearnorm.reading.cells import decimal_evidence, looks_numeric, to_number
from gearnorm.reading.layout import sniff
from gearnorm.reading.rows import RowParser, TableRecording
from gearnorm.reading.source import MAX_COLUMNS, Source

MAX_UNPACKED_BYTES = 300_000_000
MAX_ROWS = 1 << 20
MAX_CELLS = 10_000_000
LOOK_AT_ROWS = 200


def is_workbook(source: Source) -> bool:
    return source.head.startswith(b"PK\x03\x04") and (source.suffix in (".xlsx", ".xlsm") or b"xl/" in source.head)


@dataclass
class SheetRecording(TableRecording):
    """A sheet as tab-separated lines, so that a line's number is its row's."""

    lines: list[str]

    def parsed(self, parser: RowParser) -> Iterator[list[Array]]:
        rows = self.lines[self.layout.first_line :]
        yield parser.parse("\n".join(rows) + "\n", self.layout.first_line + 1, len(rows), True, self.notes)


def sheet_rows(source: Source, details: dict[str, str] | None = None) -> list[Sequence[object]]:
    """The values of the sheet that is meant. Its name and the others' go into `details`."""
    import openpyxl

    with source.open() as file, warnings.catch_warnings():
        warnings.simplefilter("ignore")  # of styles and extensions that do not matter to values
        try:
            source.check_archive(MAX_UNPACKED_BYTES)
            book = openpyxl.load_workbook(file, read_only=True, data_only=True)
            sheet = _chosen_sheet(book.worksheets, source)
            rows, widest = [], 0
            for row in _rows(sheet, MAX_ROWS):
                rows.append(row)
                if len(rows) * (widest := max(widest, len(row))) > MAX_CELLS:
                    raise InputError(f"{source.name}: the sheet spans over {MAX_CELLS:,} cells. Save the data as CSV.")
        except InputError:
            raise
        except Exception as error:
            raise InputError(f"{source.name}: the workbook is damaged ({quoted(error)}). Save it again.") from error
    if details is not None:
        details |= {"sheet": sheet.title, "sheets": ", ".join(book.sheetnames)}
    return rows


def read_workbook(source: Source) -> SheetRecording:
    details: dict[str, str] = {}
    rows = sheet_rows(source, details)
    name = f"{source.name}, sheet {quoted(details['sheet'])}"
    lines = _as_lines(rows, source.options.decimal)
    options = source.options.model_copy(update={"delimiter": "tab", "decimal": "."})
    layout = sniff(lines[: options.skip + 5000], options, name)
    details["first_data_line"] = str(layout.first_line + 1)
    return SheetRecording(name, "Excel workbook", layout.channels, layout, lines, details=details)


def _rows(sheet: Any, most: int) -> Iterator[Sequence[object]]:
    sheet.reset_dimensions()  # some writers state too few rows, and the rest would be lost
    for row in islice(sheet.iter_rows(min_row=1, min_col=1, values_only=True), most):
        yield row[: MAX_COLUMNS + 1]


def _chosen_sheet(sheets: list[Any], source: Source) -> Any:
    titles = [sheet.title for sheet in sheets]
    if (wanted := source.options.sheet) is not None:
        for sheet in sheets:
            if sheet.title.casefold() == wanted.casefold():
                return sheet
        if wanted.isdecimal() and 1 <= int(wanted) <= len(sheets):
            return sheets[int(wanted) - 1]
        raise InputError(f"{source.name}: there is no sheet {quoted(wanted)}. {suggest(wanted, titles)}")

    def has_table(sheet: Any) -> bool:
        starts = ([_text(cell) for cell in row if cell is not None][:2] for row in _rows(sheet, LOOK_AT_ROWS))
        return sum(any(map(looks_numeric, start[:1])) for start in starts) >= 2

    candidates = [sheet for sheet in sheets if has_table(sheet)] if len(sheets) > 1 else sheets
    if len(candidates) != 1:
        choices = ", ".join(quoted(sheet.title) for sheet in candidates or sheets)
        raise InputError(f"{source.name}: more than one sheet could be meant ({choices}). Choose with --sheet.")
    return candidates[0]


def _text(cell: object) -> str:
    return "" if cell is None else re.sub(r"\s+", " ", str(cell)).replace('"', "″").strip()


def _as_lines(rows: list[Sequence[object]], decimal: str | None) -> list[str]:
    """Numbers that are stored as text have their own decimal mark; real numbers are written with a point."""
    typed = [cell.strip() for row in rows[:5000] for cell in row if isinstance(cell, str)]
    votes = decimal_evidence(filter(looks_numeric, typed))
    decimal = decimal or max(votes, key=votes.__getitem__)

    def field(cell: object) -> str:
        number = to_number(cell.strip(), decimal) if isinstance(cell, str) else None
        if number is None and isinstance(cell, str) and re.fullmatch(r"\s*[-+]?\d+[.,]\d+\s*", cell):
            return f"{cell.strip()} (as text)"
        return _text(cell if number is None else number)

    width = max(map(len, rows), default=0)
    return ["\t".join([*map(field, row), *[""] * (width - len(row))]) for row in rows]
