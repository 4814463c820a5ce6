"""Read the sheets of a workbook (.xlsx, .xls or .ods), by the same rules as a text table."""

import datetime
import re
import warnings
import zipfile
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from dataclasses import dataclass
from typing import Any

from gearnorm.base.errors import InputError, quoted, suggest
from gearnorm.base.messages import say
from gearnorm.reading.account import Account
from gearnorm.reading.cells import decimal_evidence, holds_number, looks_numeric, to_number, unit_in
from gearnorm.reading.headers import parse_header, way_of
from gearnorm.reading.source import Source
from gearnorm.reading.table.layout import sniff
from gearnorm.reading.table.lines import LinesRecording, Part
from gearnorm.reading.table.reshaping import turned

MAX_UNPACKED_BYTES = 300_000_000
LOOK_AT_ROWS = 200
_OLD_EXCEL = b"\xd0\xcf\x11\xe0\xa1\xb1\x1a\xe1"
_OPEN_DOCUMENT = b"application/vnd.oasis.opendocument.spreadsheet"


def is_workbook(source: Source) -> bool:
    head = source.head
    named = source.suffix in (".xlsx", ".xlsm", ".ods")
    packed = head.startswith(b"PK\x03\x04") and source.suffix != ".zip"
    return head.startswith(_OLD_EXCEL) or (packed and (named or b"xl/" in head or _OPEN_DOCUMENT in head[:200]))


@dataclass
class Sheet:
    """`hidden_rows` counts hidden rows and columns. `units` are those that number formats show, by row and column."""

    title: str
    rows: list[list[Any]]
    hidden: bool
    hidden_rows: int
    units: dict[tuple[int, int], tuple[str, ...]]

    @property
    def label(self) -> str:
        return say("sheet {name!s}", name=quoted(self.title))

    def has_table(self) -> bool:
        """Particulars and summaries are none: each of their rows has words of its own, as many as it has figures."""
        rows = [[_text(cell) for cell in row[:LOOK_AT_ROWS] if cell != ""] for row in self.rows[:LOOK_AT_ROWS]]
        counts = [sum(map(holds_number, row)) for row in rows]
        words = [tuple(cell for cell in row if cell[:1].isalpha()) for row in rows]
        labels = {one for one, count in zip(words, counts, strict=True) if 0 < count <= len(one)}
        headed = any(len({parse_header(cell).role for cell in one} - {None, "time", "torque"}) > 1 for one in {*words})
        return headed or sum(map(bool, counts)) > min(len(labels), LOOK_AT_ROWS / 2) + 1 or max([0, *counts]) > 8

    def has_known_header(self) -> bool:
        cells = (cell for row in self.rows[:LOOK_AT_ROWS] for cell in row[:LOOK_AT_ROWS] if isinstance(cell, str))
        return any(parse_header(cell).role in ("error", "output_angle", "amplitude") for cell in cells if cell)


@contextmanager
def damage_reported(source: Source) -> Iterator[None]:
    try:
        yield
    except (InputError, KeyboardInterrupt, SystemExit):
        raise
    except BaseException as error:  # a panic of calamine's is no Exception
        raise InputError(f"{source.name}: the workbook is damaged ({quoted(error)}). Save it again.") from error


def read_sheets(source: Source) -> list[Sheet]:
    """Every sheet, or only the one that was asked for with the others left empty."""
    from python_calamine import CalamineWorkbook, SheetTypeEnum, SheetVisibleEnum

    from gearnorm.reading.table import sheet_markup as markup

    def within(cells: int) -> None:
        if cells > markup.MAX_CELLS:
            raise InputError(f"{source.name}: the sheets span over {markup.MAX_CELLS:,} cells. Save the data as CSV.")

    with source.open() as file, source.open() as again, damage_reported(source):
        archive, members, styles, every = None, {}, {}, []
        if source.head.startswith(_OLD_EXCEL):
            source.check_unpacked(len(content := again.read(MAX_UNPACKED_BYTES + 1)), MAX_UNPACKED_BYTES)
            within(markup.old_excel_cells(content))
            every = markup.old_excel_markup(content)
        else:
            source.check_archive(MAX_UNPACKED_BYTES)
            if "content.xml" in (archive := zipfile.ZipFile(again)).namelist():
                every = markup.open_document_markup(archive)
                within(every[-1].cells if every else 0)
            else:
                members, styles = markup.excel_sheets(archive), markup.excel_styles(archive)
        book, sheets, cells = CalamineWorkbook.from_filelike(file), [], 0
        listed = [one for one in book.sheets_metadata if one.typ == SheetTypeEnum.WorkSheet]
        wanted = chosen_name([one.name for one in listed], source, "sheet")
        known = dict(zip(book.sheet_names, every, strict=False))
        for one in listed:
            rows, seen = [], known.get(one.name, markup.Markup())
            if wanted in (None, one.name):
                seen = markup.excel_markup(archive, members[one.name], styles) if archive and members else seen
                within(cells + seen.cells * bool(members))
                table = book.get_sheet_by_name(one.name)
                last_row, last_column = table.end or (0, 0)
                within(cells := cells + (last_row + 1) * (last_column + 1))
                rows = _with_faults(table.to_python(skip_empty_area=False), seen.faults)
            sheets.append(Sheet(one.name, rows, one.visible != SheetVisibleEnum.Visible, seen.hidden, seen.units))
    return sheets


def _with_faults(rows: list[list[Any]], faults: dict[tuple[int, int], str]) -> list[list[Any]]:
    for (row, column), text in faults.items():
        rows += [[] for _ in range(row + 1 - len(rows))]
        rows[row] += [""] * (column + 1 - len(rows[row]))
        rows[row][column] = text
    return rows


def as_shown(source: Source, sheet: Sheet, columns: list[int]) -> None:
    """Put whole numbers in these columns as a format such as ``0000`` or ``"SN-"000`` shows them. It takes openpyxl."""
    numbered = any(type(cell) in (int, float) for row in sheet.rows for n in columns for cell in row[n : n + 1])
    if not numbered or source.head.startswith(_OLD_EXCEL) or _OPEN_DOCUMENT in source.head[:200]:
        return
    import openpyxl

    with source.open() as file, damage_reported(source), warnings.catch_warnings(action="ignore"):
        styled = openpyxl.load_workbook(file, read_only=True, data_only=True)[sheet.title]
        cells = styled.iter_rows(min_row=1, max_row=len(sheet.rows), min_col=1, max_col=max(columns) + 1)
        for row, styles in zip(sheet.rows, cells, strict=False):
            for n in (n for n in columns if type(row[n]) in (int, float) and row[n] >= 0 and row[n] % 1 == 0):
                row[n] = _formatted(int(row[n]), styles[n].number_format or "")


def _formatted(number: int, number_format: str) -> str:
    signs = re.findall(r'"[^"]*"|\\.|.', number_format)
    if "0" not in signs or not all(sign[1:] or sign in "0#- /" for sign in signs):
        return str(number)
    digits, first = list(str(number).zfill(signs.count("0"))), signs.index("0")
    shown = [digits.pop() if sign == "0" else sign.strip('"\\#') for sign in reversed(signs[first:])][::-1]
    return "".join([*(sign.strip('"\\#') for sign in signs[:first]), *digits, *shown])


def chosen_name(names: list[str], source: Source, what: str) -> str | None:
    """The one that the option `sheet` picks, by its name or its position."""
    if (wanted := source.options.sheet) is None:
        return None
    if found := next((name for name in names if name.casefold() == wanted.casefold()), None):
        return found
    if wanted.isdecimal() and 1 <= int(wanted[:9]) <= len(names):
        return names[int(wanted) - 1]
    raise InputError(f"{source.name}: there is no {what} {quoted(wanted)}. {suggest(wanted, names)}")


def meant_sheets(sheets: list[Sheet], source: Source) -> list[Sheet]:
    """The sheet that holds the table, or one for each direction."""
    if name := chosen_name([sheet.title for sheet in sheets], source, "sheet"):
        return [sheet for sheet in sheets if sheet.title == name]
    ignored, found = {name.casefold() for name in source.options.ignore}, sheets
    for fits in (lambda one: one.rows and one.title.casefold() not in ignored, Sheet.has_table, Sheet.has_known_header):
        found = (list(filter(fits, found)) or found) if len(found) > 1 else found
    if len(found) != 1 and sorted(way_of(sheet.title) for sheet in found if not sheet.title.isdecimal()) != [-1, 1]:
        choices = ", ".join(quoted(sheet.title) for sheet in found)
        raise InputError(f"{source.name}: more than one sheet could be meant ({choices}). Choose with --sheet.")
    return found


def read_workbook(source: Source) -> LinesRecording:
    sheets, account = read_sheets(source), Account()
    meant = meant_sheets(sheets, source)
    parts = [_part(sheet, source, account, titled=len(meant) > 1) for sheet in meant]
    layout = parts[0].layout
    columns = [
        [(h.role or h.label, h.unit) for c in p.layout.channels for h in [parse_header(c.name, c.unit)]] for p in parts
    ]
    if columns[0] != columns[-1] or len(parts) > 2:
        raise InputError(
            f"{source.name}: the sheets of the two directions differ in their columns. Choose with --sheet."
        )
    notes = []
    for sheet in meant:
        account.text(sheet.label, sheet.title, listed=False)
    for sheet in sheets:
        if sheet.hidden:
            notes.append(say("The workbook has a hidden {sheet}.", sheet=sheet.label))
        if not any(sheet is one for one in meant):
            _pass_over(sheet, account)
        elif sheet.hidden_rows:
            notes.append(say("Hidden rows or columns in {sheet} were read like the others.", sheet=sheet.label))
    details = {
        "sheet": ", ".join(sheet.title for sheet in meant),
        "sheets": ", ".join(sheet.title for sheet in sheets),
        "first_data_line": str(layout.first_line + 1),
    }
    kind = "OpenDocument spreadsheet" if _OPEN_DOCUMENT in source.head[:200] else "Excel workbook"
    name = parts[0].name if len(parts) == 1 else source.name
    return LinesRecording(name, kind, layout.channels, layout, parts, details=details, notes=notes, account=account)


def _pass_over(sheet: Sheet, account: Account) -> None:
    account.leave(sheet.label)
    if sheet.has_table():
        account.doubt(sheet.title, say("{sheet} also holds a table, and was not used", sheet=sheet.label))
    elif sheet.title.casefold() not in account.ignored:
        for row in sheet.rows:
            account.text(sheet.label, " ".join(map(_text, row)))


def _part(sheet: Sheet, source: Source, account: Account, titled: bool) -> Part:
    name, options = f"{source.name}, sheet {quoted(sheet.title)}", source.options
    account.ignored |= {one.casefold() for one in options.ignore}
    # Lines of text that were pasted into the first column have their own delimiter.
    if all(len(row) == 1 and isinstance(row[0], str) for row in sheet.rows):
        with suppress(InputError):
            lines = [row[0].replace("\n", " ") for row in sheet.rows]
            if (layout := sniff(lines[: options.skip + 5000], options, name)).width > 1:
                return Part(name, layout, lines, sheet.title * titled)
    lines = _as_lines(sheet.rows, options.decimal)
    options = options.model_copy(update={"delimiter": "tab", "decimal": "."})
    if series := turned(lines[options.skip :], "\t"):
        others = {options.skip + number - 1 for number, _ in series[1]}
        across = [n for n, line in enumerate(lines) if n >= options.skip and line.strip(" ,;\t") and n not in others]
        lines, name, options = series[0], f"{name} (read across)", options.model_copy(update={"skip": 0})
        for _, text in series[1]:
            account.text(sheet.label, text)
    layout = sniff(lines[: options.skip + 5000], options, name)
    for (row, column), units in sheet.units.items():
        if row >= len(sheet.rows) or all(isinstance(cell, str) for cell in sheet.rows[row][column : column + 1]):
            continue  # a number format does nothing to text
        if series and row in across:
            account.shown.setdefault(across.index(row), set()).update(units)
        elif not series and row >= layout.first_line and not (layout.unlabelled and lines[row][:1].isalpha()):
            account.shown.setdefault(column, set()).update(units)
    return Part(name, layout, lines, sheet.title * titled)


def _text(cell: object) -> str:
    if isinstance(cell, float):
        return repr(cell).removesuffix(".0")
    if isinstance(cell, datetime.timedelta):
        minutes, seconds = divmod(abs(cell.total_seconds()), 60)  # as it is shown, since hours may stand for degrees
        return f"{'-' * (cell.days < 0)}{minutes // 60:.0f}:{minutes % 60:02.0f}:{seconds:09.6f}"
    return " ".join(str(cell).split()).replace('"', "″")


def _as_lines(rows: list[list[Any]], decimal: str | None) -> list[str]:
    """Tab-separated lines, so that a line's number is its row's.

    Numbers that are stored as text have their own decimal mark; real numbers are written with a point.
    """
    typed = [cell.strip() for row in rows[:5000] for cell in row if isinstance(cell, str)]
    votes = decimal_evidence(filter(holds_number, typed))
    decimal = decimal or max(votes, key=votes.__getitem__)

    def field(cell: object) -> str:
        if not isinstance(cell, str) or not cell:
            return _text(cell)
        if (number := to_number(cell.strip(), decimal)) is not None:
            return _text(number)
        if re.fullmatch(r"\s*[-+]?\d+[.,]\d+\s*", cell):
            return f"{cell.strip()} (as text)"
        return _text(cell.replace(decimal, ".") if unit_in(cell.strip()) and not looks_numeric(cell) else cell)

    width = max(map(len, rows), default=0)
    return ["\t".join([*map(field, row), *[""] * (width - len(row))]) for row in rows]
