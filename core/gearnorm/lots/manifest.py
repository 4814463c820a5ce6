"""The units of a lot, as a manifest lists them, with each one's file, serial, speed, load and figures."""

import re
from collections.abc import Mapping
from itertools import zip_longest
from pathlib import Path

from gearnorm.base.confinement import is_reachable_file
from gearnorm.base.errors import InputError, located, quoted
from gearnorm.base.messages import say
from gearnorm.base.option_names import Option
from gearnorm.base.other_units import CELSIUS
from gearnorm.base.output import PathLike
from gearnorm.base.typed_limits import CONDITIONS
from gearnorm.base.units import canonical_unit
from gearnorm.base.words import phrase, senses
from gearnorm.conformity.job import Test
from gearnorm.lots.figure_columns import without_brackets
from gearnorm.lots.manifest_columns import NOTES, Column, columns_of, role_of
from gearnorm.lots.unit import Unit
from gearnorm.reading.account import lines_of
from gearnorm.reading.cells import cell_at, decimal_votes, read_cell, to_number
from gearnorm.reading.headers import parse_header
from gearnorm.reading.options import FileOptions
from gearnorm.reading.particulars import particulars_of
from gearnorm.reading.source import Source
from gearnorm.reading.table.grid import FIRST_LINES, Cell, Grid, Row, read_grids
from gearnorm.reading.table.rows import SUMMARY_ROWS
from gearnorm.reading.unused.scales import other_units
from gearnorm.reading.unused.texts import unit_doubts

MAX_UNITS = 100_000
# A number such as 1.500, whose mark may be for decimals or for thousands.
_EITHER_WAY = re.compile(r"\+?[1-9]\d{0,2}(?P<mark>[.,])\d{3}(?![\d.,eE])(\s*\D.*)?")


def read_manifest(
    name: PathLike, test: Test, notes: list[str] | None = None, unused: list[str] | None = None
) -> list[Unit]:
    """Files are found beside the manifest. A column such as ``kinematic_error [deg]`` gives single figures.

    What is passed over goes into `notes`. Columns that are not known are refused, or else go into `unused`.
    """
    path = Path(name)
    grid = _grid_of_units(path)
    top = _header_position(grid)
    if top is None:
        raise _no_units(path)
    titles = grid.rows[:top]
    header, body = _with_units_row(grid.rows[top], grid.rows[top + 1 :], test)
    summaries: list[int] = []
    while len(body) > 1 and _is_statistic(body[-1].texts, path.parent):
        summaries.insert(0, body.pop().line)
    if not 1 <= len(body) <= MAX_UNITS:
        raise _no_units(path)
    with located(f"{path}, line {header.line}"):
        columns = columns_of(header.texts, test, unused)
    if summaries and notes is not None:
        notes.append(say(SUMMARY_ROWS, file=str(path), lines=lines_of(summaries)))
    body = [row for row in body if row.texts != header.texts]
    _refuse_other_units(titles, header, body, columns, path)
    if test.amplitude_kind is None and any(column.kind_unstated for column in columns):
        _refuse_rms_title(titles, path)
    marks = _decimal_marks(body, columns, grid.delimiter)
    return [_unit(row, columns, marks, grid.delimiter, path) for row in body]


def _no_units(path: Path) -> InputError:
    return InputError(f"{path}: give a header with 'file' or 'serial', and under it 1 to {MAX_UNITS:,} units.")


def _grid_of_units(path: Path) -> Grid:
    """The file's table, or the sheet with a header of files or serials."""
    grids = read_grids(Source(str(path), path, FileOptions()), is_name=lambda cell: role_of(cell) is not None)
    meant = [grid for grid in grids if _header_position(grid) is not None] or grids[:1]
    if len(meant) != 1:
        names = ", ".join(quoted(grid.title) for grid in meant)
        raise InputError(f"{path}: more than one sheet lists units ({names}). Keep one in the manifest.")
    return meant[0]


def _header_position(grid: Grid) -> int | None:
    for position, row in enumerate(grid.rows[:FIRST_LINES]):
        if any(role_of(text) in ("file", "serial") for text in row.texts):
            return position
    return None


def _with_units_row(header: Row, below: list[Row], test: Test) -> tuple[Row, list[Row]]:
    """The header and the rows below it. A row of units is taken into the header, unless the two disagree."""
    units = [without_brackets(text).strip("-– ") for text in below[0].texts] if below else []
    own_units = {CELSIUS, *(one.dimension for one in test.measurands)}
    if not any(units) or not all(canonical_unit(unit) or unit in own_units for unit in units if unit):
        return header, below
    names = []
    for name, unit in zip_longest(header.texts, units, fillvalue=""):
        if unit and not parse_header(name).unit_text:
            name = f"{name} [{unit}]"
        if unit and parse_header(name).unit != canonical_unit(unit):
            return header, below
        names.append(Cell(name))
    return Row(header.line, names), below[1:]


def _is_statistic(texts: list[str], folder: Path) -> bool:
    """Whether a row is labelled "Mean" or "Max error". "MAX-17" is a serial."""
    label = next(filter(None, texts))
    rest = phrase("statistic").sub("", label)
    is_named = rest != label and all(senses(rest)) and not re.search(r"\d|\.\w", rest)
    return is_named and not any(is_reachable_file(folder / text) for text in texts)


def _refuse_other_units(titles: list[Row], header: Row, body: list[Row], columns: list[Column], path: Path) -> None:
    """A title or a remark that names another unit, or figures under no header, may change a verdict."""
    units = {column.unit for column in columns if column.is_figure and column.unit}
    if not units:
        return

    def check(line: int, text: str, may_be_figure: bool = False) -> None:
        if any(unit_doubts(text, text, units)) or (may_be_figure and re.fullmatch(r"[\d.,]+", text)):
            raise InputError(f"{path}, line {line}: {quoted(text)} may be a figure or a unit. Name or remove it.")

    for row in titles:
        check(row.line, " ".join(row.texts))
    notes = [place for place, column in enumerate(columns) if column.name in NOTES]
    for row in body:
        for place in notes:
            # A first column with no name numbers the rows.
            check(row.line, cell_at(row.texts, place), may_be_figure=place > 0 and not header.texts[place])


def _refuse_rms_title(titles: list[Row], path: Path) -> None:
    """Amplitudes that are rms would read too small. A comment counts as a title."""
    head = Source(str(path), path, FileOptions()).head_text.split("\n")
    texts = {line: text for line, text in enumerate(head, 1) if text.startswith("# ")}
    texts |= {row.line: " ".join(row.texts) for row in titles}
    for line, text in texts.items():
        if phrase("rms").search(text):
            raise InputError(
                "{path}, line {line}: {text!s} may say that the amplitudes are rms. Give {amplitude_kind}.",
                path=path,
                line=line,
                text=quoted(text),
                amplitude_kind=Option("amplitude_kind"),
            )


def _decimal_marks(body: list[Row], columns: list[Column], delimiter: str) -> dict[int, str | None]:
    """For each place of numbers, the mark that is surely decimal in a cell such as 1.500, if either is."""
    typed = {
        place: [row.cells[place].text for row in body if place < len(row.cells) and row.cells[place].number is None]
        for place, column in enumerate(columns)
        if column.unit
    }
    votes = decimal_votes(text for texts in typed.values() for text in texts)
    if used := [mark for mark, count in votes.items() if count]:
        return dict.fromkeys(typed, used[0] if len(used) == 1 else None)
    # With nothing to go by, a point is decimal, unless semicolons or a neighbour such as 600 speak for thousands.
    return {
        place: None if delimiter == ";" or any(re.fullmatch(r"\d{3}", text) for text in texts) else "."
        for place, texts in typed.items()
    }


def _unit(row: Row, columns: list[Column], marks: Mapping[int, str | None], delimiter: str, path: Path) -> Unit:
    given = {column.name: cell.shown for column, cell in zip(columns, row.cells, strict=False)}
    file = str(path.parent / given["file"].replace("\\", "/")) if given.get("file") else None
    serial = given.get("serial") or None
    try:
        if len(row.cells) < len(columns) or any(row.texts[len(columns) :]):
            raise InputError(f"{len(row.cells)} fields under {len(columns)} headers. Mend the row.")
        if delimiter == ",":
            _refuse_spill(row.texts, columns)
        sizes = {columns[place].name: _size(row.cells[place], columns[place], mark) for place, mark in marks.items()}
    except InputError as error:
        return Unit(file, serial, fault=say("{path}, line {number}: {error}", path=path, number=row.line, error=error))
    values = {}
    for column in (column for column in columns if column.is_figure):
        if not column.unit:
            values[column.name] = given[column.name]
        else:
            values[column.name] = "" if sizes[column.name] is None else f"{sizes[column.name]!r} {column.unit}"
    in_peak = [column.name for column in columns if column.is_figure and not column.kind_unstated]
    speed_rpm, load_nm, temperature_c = map(sizes.get, CONDITIONS)
    particulars = particulars_of((column.label, cell.shown) for column, cell in zip(columns, row.cells, strict=False))
    return Unit(
        file, serial, speed_rpm, load_nm, values, in_peak=in_peak, temperature_c=temperature_c, particulars=particulars
    )


def _refuse_spill(texts: list[str], columns: list[Column]) -> None:
    """A decimal comma moves the cells after it along, and the last of them into a column of remarks."""
    remarks = [place for place, column in enumerate(columns) if column.name == "remark"]
    last_number = max((place for place in remarks if to_number(texts[place], ".") is not None), default=0)
    for place, column in enumerate(columns[:last_number]):
        pair = ",".join(texts[place : place + 2])
        if column.unit and re.fullmatch(r"\d+,\d+", pair):
            raise InputError(f"{quoted(pair)} may be one number with a decimal comma. Use a point, or semicolons.")


def _size(cell: Cell, column: Column, decimal: str | None) -> float | None:
    """A cell's number, times its column's factor; None if it is empty."""
    text = cell.text
    if not text:
        return None
    if cell.format.is_percent and column.unit == "%" and cell.number is not None:
        return 100 * cell.number
    if other := other_units(cell.format.units, column.unit):
        raise InputError(f"{column.name} is in {column.unit}, but its number format says {other[0]}. Mend either.")
    if cell.number is None and (either := _EITHER_WAY.fullmatch(text)):
        # Speeds and loads are often round thousands, and seldom have three decimals.
        is_round_condition = not column.is_figure and re.search(r"00(?!\d)", text)
        if either["mark"] != decimal or is_round_condition:
            digits = re.sub("[.,]", "", text)
            raise InputError(f"the mark in {quoted(text)} may be for decimals or thousands. Write {digits} or {text}0.")
    for mark in ".,":
        number = read_cell(text.removesuffix(column.unit).rstrip(), column.unit, mark)
        if number is not None:
            return column.zero + number * column.factor
    if text.startswith("="):
        raise InputError(f"{column.name} is a formula that was never calculated. Recalculate the file, and save it.")
    raise InputError(f"{quoted(text)} is not a number. Give {column.name} as one, in {column.unit}.")
