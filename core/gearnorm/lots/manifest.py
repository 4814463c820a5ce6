"""The units of a lot, as a manifest lists them, with each one's file, serial, speed, load and figures."""

import csv
import io
import os
import re
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field
from pathlib import Path

from gearnorm.base.errors import InputError, located, quoted, suggest
from gearnorm.base.messages import say
from gearnorm.base.output import PathLike
from gearnorm.conformity.job import Test
from gearnorm.measure.kinematic.inputs import TO_PEAK
from gearnorm.measure.names import named
from gearnorm.reading.cells import decimal_evidence, is_comment, to_number
from gearnorm.reading.headers import Header, parse_header
from gearnorm.reading.options import FileOptions
from gearnorm.reading.source import Source
from gearnorm.reading.text import encoding_of
from gearnorm.reading.workbook import is_workbook, sheet_rows

MAX_UNITS = 100_000
MAX_BYTES = 50_000_000

_COLUMNS = {
    "file": r"file ?(name)?|path|файл|datei(name)?",
    "serial": r"serial( number| no)?|s ?n|(серийный |заводской )?номер|serien(nummer|nr)",
    "speed_rpm": r"(input )?speed|rpm|скорость|частота вращения|drehzahl",
    "load_nm": r"load|torque|нагрузка|момент|last|drehmoment",
    "note": r"notes?|comments?|remarks?|run|date|operator|примечание|дата|bemerkung(en)?|datum|",
}
_UNITS = {"speed_rpm": "rpm", "load_nm": "Nm"}


@dataclass(frozen=True)
class Unit:
    """One unit of a lot: its measured file, its single figures, or both. `fault` is a manifest row's.

    An empty text in `values` is a figure that was due and is missing.
    """

    file: str | None = None
    serial: str | None = None
    speed_rpm: float | None = None
    load_nm: float | None = None
    values: Mapping[str, str] = field(default_factory=dict)
    fault: str | None = None


class _Stored(str):
    """A number that a workbook stores as one, so that its point is surely decimal."""


@dataclass(frozen=True)
class _Column:
    """`name` is a role or, with a `unit`, an indicator. `factor` brings an amplitude to zero to peak."""

    name: str
    unit: str = ""
    factor: float = 1


def _role(header: str) -> str | None:
    label = " ".join(re.findall(r"[^\W_]+", parse_header(header).label.casefold()))
    return next((role for role, pattern in _COLUMNS.items() if re.fullmatch(pattern, label)), None)


def _rows(path: Path) -> tuple[list[tuple[int, list[str]]], str]:
    """The rows that hold anything, each with its line; and the delimiter."""
    source = Source(str(path), path, FileOptions())
    if is_workbook(source):
        numbered, delimiter = list(enumerate(([_cell(cell) for cell in row] for row in sheet_rows(source)), 1)), ""
    else:
        with source.open() as file:
            text = file.read(MAX_BYTES).decode(encoding_of(source), errors="replace")
            if file.read(1):
                raise InputError(f"{path}: over 50 MB, too large for a manifest. Split the lot.")
        lines = ["\n" if line.startswith(("# ", "sep=")) else line for line in io.StringIO(text, newline=None)]
        widest = max(
            lines[:20], key=lambda line: sum(_role(w) is not None for w in re.split(r"[,;\t]", line) if w), default=""
        )
        delimiter = next((mark for mark in "\t;" if mark in widest), ",")
        reader = csv.reader(lines, delimiter=delimiter, skipinitialspace=True)
        try:
            numbered = [(reader.line_num, [cell.strip() for cell in row]) for row in reader]
        except csv.Error as error:
            raise InputError(f"{path}, line {reader.line_num}: not a table ({error}). Check its quotes.") from error
    return [(number, row) for number, row in numbered if any(row)], delimiter


def _cell(value: object) -> str:
    return _Stored(value) if isinstance(value, int | float) else str("" if value is None else value).strip()


def is_manifest(name: str) -> bool:
    """Whether a table's header has a column of files."""
    if Path(name).suffix.lower() not in (".csv", ".tsv", ".txt") or not os.path.isfile(name):
        return False
    source = Source(name, Path(name), FileOptions())
    lines = source.head[:2000].decode(encoding_of(source), errors="replace").splitlines()
    header = next((line for line in lines if line.strip() and not is_comment(line, ",")), "")
    roles = [_role(cell.strip('" ')) for cell in re.split(r"[,;\t]", header) if cell.strip()]
    return "file" in roles and len(set(roles) - {None, "note"}) > 1


def read_manifest(name: PathLike, test: Test) -> list[Unit]:
    """Files are found beside the manifest. A column such as ``kinematic_error [deg]`` gives single figures."""
    path = Path(name)
    rows, delimiter = _rows(path)
    top = next((n for n, (_, row) in enumerate(rows[:20]) if {"file", "serial"} & set(map(_role, row))), None)
    if top is None or len(rows) - top - 1 not in range(1, MAX_UNITS + 1):
        raise InputError(f"{path}: give a header with 'file' or 'serial', and under it 1 to {MAX_UNITS:,} units.")
    with located(f"{path}, line {rows[top][0]}"):
        columns = _columns(rows[top][1], test)
    body = rows[top + 1 :]
    typed = {
        column: [row[place] for _, row in body if place < len(row) and not isinstance(row[place], _Stored)]
        for place, column in enumerate(columns)
        if column.unit or column.name in _UNITS
    }
    marks = _decimal_marks(typed, delimiter)
    units = []
    for number, cells in body:
        given = dict(zip(columns, cells, strict=False))
        file, serial = (str(given.get(_Column(role), "")) or None for role in ("file", "serial"))
        file = file and str(path.parent / file.replace("\\", "/"))
        try:
            if len(cells) < len(columns) or any(cells[len(columns) :]):
                raise InputError(f"{len(cells)} fields under {len(columns)} headers. Mend the row.")
            numbers = {column: _number(given[column], column, mark) for column, mark in marks.items()}
        except InputError as error:
            units.append(
                Unit(file, serial, fault=say("{path}, line {number}: {error}", path=path, number=number, error=error))
            )
        else:
            speed, load = (numbers.pop(_Column(role), None) for role in _UNITS)
            values = {c.name: "" if size is None else f"{size * c.factor!r} {c.unit}" for c, size in numbers.items()}
            units.append(Unit(file, serial, speed, load, values))
    return units


def _columns(headers: list[str], test: Test) -> list[_Column]:
    columns: list[_Column] = []
    while not headers[-1]:
        headers.pop()
    for text in headers:
        header, role = parse_header(text), _role(text)
        if role in _UNITS and header.unit_text and header.unit != _UNITS[role]:
            raise InputError(f"column {quoted(text)} must be in {_UNITS[role]}. Convert it.")
        if role is None and header.unit is None:
            cure = suggest(text, _COLUMNS)
            raise InputError(f"unknown column {quoted(text)}. {cure} A figure's column needs its unit: A1 [arcsec].")
        if role == "note" and header.unit and not header.label:
            raise InputError(f"column {quoted(text)} has a unit and no name. Name its indicator: A1 [arcsec].")
        column = _Column(role) if role else _Column(_indicator(header), header.unit or "", _factor(text, test))
        if role != "note" and any(other.name == column.name for other in columns):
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
    if re.fullmatch(r"f|(наибольшая )?кинематическая погрешность", header.label.casefold()):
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
    either = not isinstance(text, _Stored) and re.fullmatch(r"\+?[1-9]\d{0,2}([.,])\d{3}", text)
    # Speeds and loads are often round thousands, and seldom have three decimals.
    if either and (either[1] != decimal or (not column.unit and text.endswith("00"))):
        raise InputError(
            f"the mark in {quoted(text)} may be for decimals or thousands. Write {re.sub('[.,]', '', text)} or {text}0."
        )
    number = next((value for mark in ".," if (value := to_number(text, mark)) is not None), None)
    if number is None:
        raise InputError(f"{quoted(text)} is not a number. Give {column.name} as a plain one.")
    return number
