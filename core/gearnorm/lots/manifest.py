"""The units of a lot, as a manifest lists them, with each one's file, serial, speed, load and figures."""

import csv
import io
import os
import re
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field
from itertools import zip_longest
from pathlib import Path
from typing import Any

from gearnorm.base.confinement import is_reachable_file
from gearnorm.base.errors import InputError, located, quoted, suggest
from gearnorm.base.messages import say
from gearnorm.base.output import PathLike
from gearnorm.base.units import canonical_unit, conversion
from gearnorm.base.words import phrase, senses, words_of
from gearnorm.conformity.job import Test
from gearnorm.measure.kinematic.acquire.spectrum_columns import TO_PEAK
from gearnorm.measure.names import named
from gearnorm.reading.cells import decimal_evidence, filled_width, is_comment, read_cell, to_number, unquoted
from gearnorm.reading.headers import Header, parse_header
from gearnorm.reading.options import FileOptions
from gearnorm.reading.source import Source
from gearnorm.reading.table.footer import line_numbers
from gearnorm.reading.table.reshaping import is_quoted
from gearnorm.reading.table.text import encoding_of
from gearnorm.reading.unused.settling import other_units, unit_doubts

MAX_UNITS = 100_000
MAX_BYTES = 50_000_000

Rows = list[tuple[int, list[str]]]
_COLUMNS = ("file", "serial", "speed_rpm", "load_nm", "note", "remark")
_NOTES = ("note", "remark")
_UNITS = {"speed_rpm": "rpm", "load_nm": "Nm"}


@dataclass(frozen=True)
class Unit:
    """One unit of a lot: its measured file, its single figures, or both. `fault` is a manifest row's.

    `file` may also be a table in memory, such as a DataFrame. An empty text in `values` is a figure that was due and
    is missing.
    """

    file: Any = None
    serial: str | None = None
    speed_rpm: float | None = None
    load_nm: float | None = None
    values: Mapping[str, str] = field(default_factory=dict)
    fault: str | None = None


class _Stored(str):
    """A number that a workbook stores as one, so that its point is surely decimal. Its format shows `units`."""

    def __new__(cls, number: float, units: Sequence[str]) -> "_Stored":
        stored = super().__new__(cls, repr(number).removesuffix(".0"))
        vars(stored)["units"] = units
        return stored


@dataclass(frozen=True)
class _Column:
    """`name` is a role or, with a `unit`, an indicator. `factor` gives rpm, N·m, or zero to peak."""

    name: str
    unit: str = ""
    factor: float = 1
    stated: str | None = None


def _role(text: str) -> str | None:
    header = parse_header(text)
    label = " ".join(words_of(header.label))
    role = next((role for role in _COLUMNS if phrase(role).fullmatch(label)), None)
    # Such as a temperature or a row's number. Any other unknown column may be a figure whose name is misspelt.
    aside = all(sense & {"particular", "number"} and not sense & {"harmless", "load"} for sense in senses(label))
    return role or ("note" if not label or (not header.unit and (aside or "temperature" in label)) else None)


def _rows(path: Path) -> tuple[Rows, str]:
    """The rows that hold anything, each with its line; and the delimiter."""
    from gearnorm.reading.table.workbook import is_workbook

    source = Source(str(path), path, FileOptions())
    numbered, delimiter = (list(enumerate(_sheet_rows(source), 1)), "") if is_workbook(source) else _text_rows(source)
    return [(number, row) for number, row in numbered if any(map(str.isalnum, "".join(row)))], delimiter


def _text_rows(source: Source) -> tuple[Rows, str]:
    with source.open() as file:
        text = file.read(MAX_BYTES).decode(encoding_of(source), errors="replace").rstrip("\x1a")
        if file.read(1):
            raise InputError(f"{source.name}: over 50 MB, too large for a manifest. Split the lot.")
    text = io.StringIO(text.replace("\ufeff", ""), newline=None).read()
    text = unquoted(text) if is_quoted(text[:20_000].split("\n")[:20]) else text
    lines = ["\n" if line.startswith(("# ", "sep=")) else line for line in io.StringIO(text)]
    widest = max(
        lines[:20],
        key=lambda line: sum(bool(_role(w.strip('" \n'))) for w in re.split(r"[,;\t|]", line) if w.strip()),
        default="",
    )
    delimiter = next((mark for mark in "\t;|" if mark in widest), ",")
    reader = csv.reader(lines, delimiter=delimiter, skipinitialspace=True)
    try:
        return [(reader.line_num, [cell.strip() for cell in row]) for row in reader], delimiter
    except csv.Error as error:
        raise InputError(f"{source.name}, line {reader.line_num}: not a table ({error}). Check its quotes.") from error


def _sheet_rows(source: Source) -> list[list[str]]:
    """The sheet with a header of files or serials. A serial reads as the sheet shows it, as 0017."""
    from gearnorm.reading.table.workbook import as_shown, read_sheets

    def serials(rows: list[list[Any]]) -> dict[int, str | None]:
        roles = ({n: _role(str(cell)) for n, cell in enumerate(row[:200])} for row in rows[:20])
        return next((found for found in roles if {"file", "serial"} & set(found.values())), {})

    sheets = read_sheets(source)
    meant = [sheet for sheet in sheets if serials(sheet.rows)] or sheets[:1]
    if len(meant) != 1:
        names = ", ".join(quoted(sheet.title) for sheet in meant)
        raise InputError(f"{source.name}: more than one sheet lists units ({names}). Keep one in the manifest.")
    as_shown(source, meant[0], [n for n, role in serials(meant[0].rows).items() if role in ("file", "serial")])
    units = meant[0].units
    return [
        [_Stored(c, units.get((r, n), ())) if type(c) in (int, float) else str(c).strip() for n, c in enumerate(row)]
        for r, row in enumerate(meant[0].rows)
    ]


def is_manifest(name: str) -> bool:
    """Whether a table's header has a column of files."""
    if Path(name).suffix.lower() not in (".csv", ".tsv", ".txt") or not os.path.isfile(name):
        return False
    source = Source(name, Path(name), FileOptions.model_construct())
    lines = source.head[:2000].decode(encoding_of(source), errors="replace").splitlines()
    header = next((line for line in lines if line.strip() and not is_comment(line, ",")), "")
    cells = [cell.strip('" ') for cell in re.split(r"[,;\t]", header) if cell.strip()]
    has_files = any(phrase("file").fullmatch(" ".join(words_of(parse_header(cell).label))) for cell in cells)
    return has_files and len(set(map(_role, cells)) - {None, *_NOTES}) > 1


def read_manifest(name: PathLike, test: Test, notes: list[str] | None = None) -> list[Unit]:
    """Files are found beside the manifest. A column such as ``kinematic_error [deg]`` gives single figures.

    What is passed over goes into `notes`.
    """
    path = Path(name)
    rows, delimiter = _rows(path)
    top = next((n for n, (_, row) in enumerate(rows[:20]) if {"file", "serial"} & set(map(_role, row))), None)
    rows = rows if top is None else _with_units(rows, top)
    end = len(rows)
    while top is not None and end > top + 2 and _is_statistic(rows[end - 1][1], path.parent):
        end -= 1
    if top is None or end - top - 1 not in range(1, MAX_UNITS + 1):
        raise InputError(f"{path}: give a header with 'file' or 'serial', and under it 1 to {MAX_UNITS:,} units.")
    with located(f"{path}, line {rows[top][0]}"):
        columns = _columns(rows[top][1], test)
    if end < len(rows) and notes is not None:
        template = "{file!s}: summary rows below the table were passed over ({lines})."
        notes.append(say(template, file=str(path), lines=line_numbers([number for number, _ in rows[end:]])))
    body = [(number, row) for number, row in rows[top + 1 : end] if row != rows[top][1]]
    _refuse_asides(rows[: top + 1], body, columns, path)
    typed = {
        column: [row[place] for _, row in body if place < len(row) and not isinstance(row[place], _Stored)]
        for place, column in enumerate(columns)
        if column.stated
    }
    marks = _decimal_marks(typed, delimiter)
    return [_unit(cells, columns, marks, delimiter, path, number) for number, cells in body]


def _refuse_asides(above: Rows, body: Rows, columns: list[_Column], path: Path) -> None:
    """A title or a remark that names another unit, or figures under no header, may change a verdict."""
    units, places = {one.unit for one in columns} - {""}, [n for n, one in enumerate(columns) if one.name in _NOTES]
    cells = [(number, row[n], n and not above[-1][1][n]) for number, row in body for n in places if n < len(row)]
    for number, text, nameless in [*((number, " ".join(row), 0) for number, row in above[:-1]), *cells]:
        if units and text and (any(unit_doubts(text, text, units)) or (nameless and re.fullmatch(r"[\d.,]+", text))):
            raise InputError(f"{path}, line {number}: {quoted(text)} may be a figure or a unit. Name or remove it.")


def _with_units(rows: Rows, top: int) -> Rows:
    """The rows, with a row of units under the header taken into it."""
    (number, names), units = rows[top], [cell.strip("[]()-– ") for _, row in rows[top + 1 : top + 2] for cell in row]
    if not any(units) or not all(canonical_unit(cell) for cell in units if cell):
        return rows
    header = [
        f"{name} [{unit}]" if unit and not parse_header(name).unit_text else name
        for name, unit in zip_longest(names, units, fillvalue="")
    ]
    clash = any(
        parse_header(name).unit != canonical_unit(unit) for name, unit in zip(header, units, strict=False) if unit
    )
    return rows if clash else [*rows[:top], (number, header), *rows[top + 2 :]]


def _is_statistic(row: list[str], folder: Path) -> bool:
    """Whether a row is labelled "Mean" or "Max error". "MAX-17" is a serial."""
    label = next(cell for cell in row if cell)
    rest = phrase("statistic").sub("", label)
    named = rest != label and all(senses(rest)) and not re.search(r"\d|\.\w", rest)
    return named and not any(is_reachable_file(folder / cell) for cell in row)


def _unit(
    cells: list[str],
    columns: list[_Column],
    marks: Mapping[_Column, str | None],
    delimiter: str,
    path: Path,
    number: int,
) -> Unit:
    given = {column.name: cell for column, cell in zip(columns, cells, strict=False)}
    file, serial = (str(given.get(role, "")) or None for role in ("file", "serial"))
    file = file and str(path.parent / file.replace("\\", "/"))
    try:
        if len(cells) < len(columns) or any(cells[len(columns) :]):
            raise InputError(f"{len(cells)} fields under {len(columns)} headers. Mend the row.")
        if delimiter == ",":
            _refuse_spill(cells, columns)
        numbers = {column: _number(given[column.name], column, mark) for column, mark in marks.items()}
    except InputError as error:
        return Unit(file, serial, fault=say("{path}, line {number}: {error}", path=path, number=number, error=error))
    sizes = {column.name: size and size * column.factor for column, size in numbers.items()}
    values = {c.name: "" if sizes[c.name] is None else f"{sizes[c.name]!r} {c.unit}" for c in numbers if c.unit}
    return Unit(file, serial, sizes.get("speed_rpm"), sizes.get("load_nm"), values)


def _refuse_spill(cells: list[str], columns: list[_Column]) -> None:
    """A decimal comma moves the cells after it along, and the last of them into a column of remarks."""
    remarks = [
        n for n, column in enumerate(columns) if column.name == "remark" and to_number(cells[n], ".") is not None
    ]
    for place, column in enumerate(columns[: max(remarks, default=0)]):
        if column.stated and re.fullmatch(r"\d+,\d+", pair := ",".join(cells[place : place + 2])):
            raise InputError(f"{quoted(pair)} may be one number with a decimal comma. Use a point, or semicolons.")


def _columns(headers: list[str], test: Test) -> list[_Column]:
    columns: list[_Column] = []
    for text in headers[: filled_width(headers)]:
        header, role = parse_header(text), _role(text)
        if role is None and header.unit is None:
            cure = suggest(text, _COLUMNS)
            raise InputError(f"unknown column {quoted(text)}. {cure} A figure's column needs its unit: A1 [arcsec].")
        if role == "note" and header.unit and not header.label:
            raise InputError(f"column {quoted(text)} has a unit and no name. Name its indicator: A1 [arcsec].")
        if role in _UNITS:
            stated = header.unit if header.unit_text else _UNITS[role]
            # A speed in Hz may be a converter's frequency.
            if (factor := conversion(stated, _UNITS[role])) is None or (role == "speed_rpm" and factor != 1):
                raise InputError(f"column {quoted(text)} must be in {_UNITS[role]}. Convert it.")
            column = _Column(role, "", factor, stated)
        else:
            column = _Column(role or _indicator(header))
            column = column if role else _Column(column.name, header.unit or "", _factor(text, test), header.unit)
        if role not in _NOTES and any(other.name == column.name for other in columns):
            raise InputError(f"column {quoted(text)} is given twice. Keep one.")
        columns.append(column)
    return columns


def _factor(text: str, test: Test) -> float:
    """Only a harmonic converts between rms, peak and peak to peak. F and the local error are ranges."""
    header = parse_header(text)
    if (kind := header.amplitude_kind) is None:
        return 1
    measurand = named(_indicator(header), test.measurands, test.drive)[0]
    if measurand.line:
        return TO_PEAK[kind]
    if kind == "peak-to-peak" and measurand.id in ("kinematic_error", "local_error"):
        return 1
    raise InputError(
        f"column {quoted(text)} is {kind}, which converts only for a harmonic. Give the indicator's own value."
    )


def _indicator(header: Header) -> str:
    """A heading in words, such as "Kinematic error", names the indicator with that id."""
    if phrase("kinematic_error").fullmatch(header.label):
        return "kinematic_error"
    return header.label if header.label.lower().startswith("order") else "_".join(header.label.split())


def _decimal_marks(typed: Mapping[_Column, Sequence[str]], delimiter: str) -> dict[_Column, str | None]:
    """For each column of numbers, the mark that is surely decimal in a cell such as 1.500, if either is."""
    votes = decimal_evidence(cell for cells in typed.values() for cell in cells)
    if used := [mark for mark, count in votes.items() if count]:
        return dict.fromkeys(typed, used[0] if len(used) == 1 else None)
    # With nothing to go by, a point is decimal, unless semicolons or a neighbour such as 600 speak for thousands.
    return {
        column: "." if delimiter != ";" and not any(re.fullmatch(r"\d{3}", c) for c in cells) else None
        for column, cells in typed.items()
    }


def _number(text: str, column: _Column, decimal: str | None) -> float | None:
    if not text:
        return None
    if other := other_units(getattr(text, "units", ()), column.stated):
        raise InputError(f"{column.name} is in {column.stated}, but its number format says {other[0]}. Mend either.")
    either = not isinstance(text, _Stored) and re.fullmatch(r"\+?[1-9]\d{0,2}([.,])\d{3}(?![\d.,eE])(\s*\D.*)?", text)
    # Speeds and loads are often round thousands, and seldom have three decimals.
    if either and (either[1] != decimal or (not column.unit and re.search(r"00(?!\d)", text))):
        raise InputError(
            f"the mark in {quoted(text)} may be for decimals or thousands. Write {re.sub('[.,]', '', text)} or {text}0."
        )
    number = next((value for mark in ".," if (value := read_cell(text, column.stated or "", mark)) is not None), None)
    if number is None:
        raise InputError(f"{quoted(text)} is not a number. Give {column.name} as one, in {column.stated}.")
    return number
