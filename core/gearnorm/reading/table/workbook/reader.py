"""Find the table in a workbook, and read it by the same rules as a text table."""

import datetime
import re
from collections.abc import Callable
from contextlib import suppress
from typing import Any

from gearnorm.base.errors import InputError, quoted
from gearnorm.base.messages import say
from gearnorm.base.option_names import Option
from gearnorm.reading.account import Account
from gearnorm.reading.cells import (
    cell_at,
    decimal_votes,
    holds_number,
    looks_numeric,
    starts_with_letter,
    to_number,
    unit_in,
)
from gearnorm.reading.headers import parse_header, way_of
from gearnorm.reading.roles import Roles
from gearnorm.reading.source import Source
from gearnorm.reading.table.layout import Layout
from gearnorm.reading.table.lines import LinesRecording, Part
from gearnorm.reading.table.reshaping import transposed
from gearnorm.reading.table.skipped import skipped_texts
from gearnorm.reading.table.sniffing import sniff
from gearnorm.reading.table.text import SNIFFED_LINES
from gearnorm.reading.table.workbook.sheets import Sheet, is_open_document, read_sheets

# A sheet is judged by so many of its first rows and columns.
CORNER = 200
# A row with more numbers than this is no particular or statistic.
MOST_FIGURES_IN_SUMMARY = 8


def read_workbook(source: Source, roles: Roles = ()) -> LinesRecording:
    sheets = read_sheets(source)
    meant = _meant_sheets(sheets, source, roles)
    account = Account(ignored={name.casefold() for name in source.options.ignore})
    parts = [_part(sheet, source, roles, account, title=sheet.title if len(meant) > 1 else "") for sheet in meant]
    layout = parts[0].layout
    if len(parts) > 2 or _columns(layout) != _columns(parts[-1].layout):
        raise InputError(
            "{name!s}: the sheets of the two directions differ in their columns. Choose with {sheet}.",
            name=source.name,
            sheet=Option("sheet"),
        )
    for sheet in meant:
        account.text(sheet.label, sheet.title, listed=False)
    notes = []
    for sheet in sheets:
        if sheet.hidden:
            notes.append(say("The workbook has a hidden {sheet}.", sheet=sheet.label))
        if not any(sheet is one for one in meant):
            _pass_over(sheet, roles, account)
        elif sheet.markup.has_hidden_cells:
            notes.append(say("Hidden rows or columns in {sheet} were read like the others.", sheet=sheet.label))
    details = {
        "sheet": ", ".join(sheet.title for sheet in meant),
        "sheets": ", ".join(sheet.title for sheet in sheets),
        "first_data_line": str(layout.first_line + 1),
    }
    kind = "OpenDocument spreadsheet" if is_open_document(source) else "Excel workbook"
    name = parts[0].name if len(parts) == 1 else source.name
    return LinesRecording(name, kind, layout.channels, layout, parts, details=details, notes=notes, account=account)


def _columns(layout: Layout) -> list[tuple[str, str | None]]:
    """What each column is, and its unit."""
    headers = (parse_header(channel.name, channel.unit, layout.roles) for channel in layout.channels)
    return [(header.role or header.label, header.unit) for header in headers]


def _meant_sheets(sheets: list[Sheet], source: Source, roles: Roles) -> list[Sheet]:
    """The sheet that holds the table, or one for each direction."""
    if title := source.chosen_part([sheet.title for sheet in sheets], "sheet"):
        return [sheet for sheet in sheets if sheet.title == title]
    ignored = {name.casefold() for name in source.options.ignore}
    criteria: list[Callable[[Sheet], bool]] = [
        lambda sheet: bool(sheet.rows) and sheet.title.casefold() not in ignored,
        lambda sheet: _has_table(sheet, roles),
        lambda sheet: _has_header_of_reading(sheet, roles),
    ]
    found = sheets
    for fits in criteria:
        if len(found) > 1:
            found = list(filter(fits, found)) or found
    ways = sorted(way_of(sheet.title) for sheet in found if not sheet.title.isdecimal())
    if len(found) != 1 and ways != [-1, 1]:
        choices = ", ".join(quoted(sheet.title) for sheet in found)
        raise InputError(
            "{name!s}: more than one sheet could be meant ({choices}). Choose with {sheet}.",
            name=source.name,
            choices=choices,
            sheet=Option("sheet"),
        )
    return found


def _has_table(sheet: Sheet, roles: Roles) -> bool:
    """Particulars and summaries are none: each of their rows has words of its own, as many as it has figures."""
    rows_with_figures = 0
    labels = set()
    for row in sheet.rows[:CORNER]:
        cells = [_as_text(cell) for cell in row[:CORNER] if cell != ""]
        words = tuple(filter(starts_with_letter, cells))
        figures = sum(map(holds_number, cells))
        headers = (parse_header(word, roles=roles) for word in words)
        # A time and a torque are particulars too.
        named = {header.role for header in headers if header.role and header.quantity not in ("time", "torque")}
        if len(named) > 1 or figures > MOST_FIGURES_IN_SUMMARY:
            return True
        if figures:
            rows_with_figures += 1
            if figures <= len(words):
                labels.add(words)
    return rows_with_figures > min(len(labels), CORNER / 2) + 1


def _has_header_of_reading(sheet: Sheet, roles: Roles) -> bool:
    """Whether any cell names an error, the output's position, or a column of the test's own making."""
    cells = (cell for row in sheet.rows[:CORNER] for cell in row[:CORNER] if cell and isinstance(cell, str))
    headers = (parse_header(cell, roles=roles) for cell in cells)
    return any(one.is_error or one.shaft == "output" or (one.role and not one.quantity) for one in headers)


def _pass_over(sheet: Sheet, roles: Roles, account: Account) -> None:
    account.leave(sheet.label)
    if _has_table(sheet, roles):
        account.tables_left[sheet.label] = sheet.title
    elif not account.ignores(sheet.title):
        for row in sheet.rows:
            account.text(sheet.label, " ".join(map(_as_text, row)))


def _part(sheet: Sheet, source: Source, roles: Roles, account: Account, title: str) -> Part:
    """A sheet as lines of text. The units that its number formats show go into the account."""
    name = f"{source.name}, sheet {quoted(sheet.title)}"
    skip = source.options.skip
    # Lines of text that were pasted into the first column have their own delimiter.
    if all(len(row) == 1 and isinstance(row[0], str) for row in sheet.rows):
        lines = [row[0].replace("\n", " ") for row in sheet.rows]
        with suppress(InputError):
            layout = sniff(lines[: skip + SNIFFED_LINES], source.options, name, roles)
            if layout.width > 1:
                return Part(name, layout, lines, title)

    lines = _as_lines(sheet.rows, source.options.decimal)
    options = source.options.model_copy(update={"delimiter": "tab", "decimal": "."})
    if table := transposed(lines[skip:], "\t", roles):
        name = f"{name} (read across)"
        for text in [*dict(skipped_texts(lines, skip)).values(), *table.others.values()]:
            account.text(sheet.label, text)
        layout = sniff(table.lines[:SNIFFED_LINES], options.model_copy(update={"skip": 0}), name, roles)
        for row, _, units in _shown_units(sheet):
            if row - skip in table.rows:
                account.shown.setdefault(table.rows.index(row - skip), set()).update(units)
        return Part(name, layout, table.lines, title)

    layout = sniff(lines[: skip + SNIFFED_LINES], options, name, roles)
    for row, column, units in _shown_units(sheet):
        is_data = row >= layout.first_line and not (layout.unlabelled and starts_with_letter(cell_at(lines, row)))
        if is_data:
            account.shown.setdefault(column, set()).update(units)
    return Part(name, layout, lines, title)


def _shown_units(sheet: Sheet) -> list[tuple[int, int, tuple[str, ...]]]:
    """The row, column and units of each value whose number format shows any. A format does nothing to text."""
    found = []
    for (row, column), style in sheet.markup.formats.items():
        in_sheet = row < len(sheet.rows) and column < len(sheet.rows[row])
        if style.units and in_sheet and not isinstance(sheet.rows[row][column], str):
            found.append((row, column, style.units))
    return found


def _as_text(cell: object) -> str:
    if isinstance(cell, float):
        return repr(cell).removesuffix(".0")
    if isinstance(cell, datetime.timedelta):  # as it is shown, since hours may stand for degrees
        sign = "-" if cell.days < 0 else ""
        minutes, seconds = divmod(abs(cell.total_seconds()), 60)
        return f"{sign}{minutes // 60:.0f}:{minutes % 60:02.0f}:{seconds:09.6f}"
    return " ".join(str(cell).split()).replace('"', "″")


def _as_lines(rows: list[list[Any]], decimal: str | None) -> list[str]:
    """Tab-separated lines with decimal points, so that a line's number is its row's."""
    if decimal is None:
        typed = (cell.strip() for row in rows[:SNIFFED_LINES] for cell in row if isinstance(cell, str))
        votes = decimal_votes(filter(holds_number, typed))
        decimal = max(votes, key=votes.__getitem__)
    return ["\t".join([_with_point(cell, decimal) for cell in row]) for row in rows]


def _with_point(cell: object, decimal: str) -> str:
    """A cell as text. Only a number that is stored as text has a `decimal` mark of its own."""
    if not isinstance(cell, str) or not cell:
        return _as_text(cell)
    cell = cell.strip()
    number = to_number(cell, decimal)
    if number is not None:
        return _as_text(number)
    if re.fullmatch(r"[-+]?\d+[.,]\d+", cell):
        return f"{cell} (as text)"  # it has the other mark, and must not be read as a number after all
    if unit_in(cell) and not looks_numeric(cell):
        cell = cell.replace(decimal, ".")
    return _as_text(cell)
