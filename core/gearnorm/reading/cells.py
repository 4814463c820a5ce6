"""Lines into cells, and cells into numbers, as people write them. Every table, sheet and manifest is read by these."""

import csv
import re
from collections.abc import Iterable, Iterator, Sequence

from gearnorm.base.errors import InputError
from gearnorm.base.units import SIZES, canonical_unit, conversion, sexagesimal_degrees
from gearnorm.base.words import phrase

# The delimiter of a table whose cells are parted by any run of spaces and tabs.
SPACES = " "

# Nothing measured is this large. Instruments write 9.9e37 for a reading that is out of range.
LARGEST = 1e30

# The "unit" of a column of clock times. They are read as seconds of the day, so the form of a date never matters.
CLOCK = "clock"
SECONDS_IN_DAY = 86_400

_PADDING = " \t\u00a0\ufeff\x1a"
# A spreadsheet's errors, such as #DIV/0! and ####, start with a comment's mark too.
_COMMENT = re.compile(r"\s*\"?(?:#(?![¡¿]?[A-ZА-ЯÄÖÜ/0]+[!?]|#{3,}\s*[,;\t])|//|%|!)")
_GAPS = ("", "nan", "-nan", "na", "n/a", "null", "none", "-", "–", "—")
_NO_VALUE = re.compile(r"(?i)[-+]?(?:nan|inf|infinity)|n/?a|#.*|null|none|н/д|[-–—?*]*|err|ovf|overflow|over")

DATE = r"\d{1,4}[-./]\d\d?[-./]\d{1,4}"
_DOTTED_DATE = r"\d\d?\.\d\d?\.\d{2,4}"
_DAY = rf"{DATE}|\d{{8}}|\d+ days?|\d+年\d+月\d+日|\d\d?[- ][a-z]{{3}}[- ]\d+"
_TIME_OF_DAY = re.compile(
    rf"(?i)\[?(?:(?:{_DAY})[T ,_-]+)?"
    r"(?P<hours>\d\d?):(?P<minutes>\d\d):(?P<seconds>\d\d(?:[.,]\d+|:\d{3})?) ?(?P<half>[AP]M)?"
    r"(?:Z| ?[-+]\d\d:?\d\d| UTC)?\]?"
)
_FIGURE = re.compile(r"(?P<number>[-+−–]?[0-9.,]*[0-9](?:[eE][-+]?[0-9]+)?)\s*(?P<unit>[^\d\s].{0,20})")
_NUMBER_LIKE = re.compile(r"[-+−–]?(?:[0-9][0-9.,'’\s]*|[.,][0-9]+)(?:[eE][-+−]?[0-9]+)?")
_BARE_NUMBER = re.compile(rf"(?!{_DOTTED_DATE}\Z){_NUMBER_LIKE.pattern}")
# For each decimal mark: a number without, and one with, marks between its thousands.
_PLAIN = {mark: re.compile(rf"[-+]?(?:[0-9]+[{mark}]?[0-9]*|[{mark}][0-9]+)(?:[eE][-+]?[0-9]+)?") for mark in ".,"}
_GROUPED = {
    mark: re.compile(
        rf"[-+]?[1-9][0-9]{{0,2}}(?P<groups>(?P<mark>[{other}'’\s])[0-9]{{3}}(?:(?P=mark)[0-9]{{3}})*)"
        rf"(?P<decimals>[{mark}][0-9]*)?"
    )
    for mark, other in (".,", ",.")
}


def split_rows(lines: Iterable[str], delimiter: str) -> Iterator[tuple[int, list[str]]]:
    """The trimmed cells of each row, with the number of its last line. A cell in quotes may span lines."""
    reader = csv.reader(lines, delimiter=delimiter, skipinitialspace=delimiter != "\t")
    try:
        for row in reader:
            yield reader.line_num, [cell.strip(_PADDING) for cell in row]
    except csv.Error as error:
        raise InputError(f"line {reader.line_num}: not a table ({error}). Check its quotes.") from error


def split_line(line: str, delimiter: str) -> list[str]:
    """The trimmed cells of one line, without a comment at its end."""
    if '"' in line:
        if delimiter == SPACES:
            line = line.strip().replace("\t", " ")
        _, cells = next(split_rows([line.replace("\0", "?")], delimiter))
        return cells
    if " #" in line:
        line = re.sub(r"(?<=[0-9])\s+#.*", "", line)
    return [cell.strip(_PADDING) for cell in line.split(None if delimiter == SPACES else delimiter)]


def loose_cells(line: str) -> list[str]:
    """The cells of a line whose delimiter is not yet known."""
    return [cell.strip('" \n') for cell in re.split(r"[,;\t|]", line) if cell.strip()]


def cell_at(cells: Sequence[str], place: int) -> str:
    """A row's cell, or an empty one if the row is shorter."""
    return cells[place] if place < len(cells) else ""


def filled_width(cells: Sequence[str]) -> int:
    """The number of cells, less the empty ones at the end."""
    width = len(cells)
    while width and not cells[width - 1]:
        width -= 1
    return width


def filled(cells: list[str]) -> list[str]:
    """A row less the empty cells at its end."""
    return cells[: filled_width(cells)]


def starts_with_letter(text: str) -> bool:
    return text[:1].isalpha()


def is_comment(line: str, delimiter: str) -> bool:
    if not _COMMENT.match(line):
        return delimiter != ";" and line.startswith(";")
    text = line.lstrip(' "')
    return text[1:2] in ("", " ") or not phrase("not_available").match(text)


def without_comment_mark(line: str) -> str:
    return line.lstrip("#/%!; \t")


def looks_numeric(cell: str) -> bool:
    """Whether a cell is a bare number in some convention, which need not be the table's."""
    return bool(_BARE_NUMBER.fullmatch(cell))


def holds_number(cell: str) -> bool:
    """Whether a cell is a number, bare or with its unit. A time of day is none."""
    return looks_numeric(cell) or unit_in(cell) not in (None, CLOCK)


def is_no_value(cell: str) -> bool:
    """Whether a cell is one of the usual ways of saying that a reading is missing or went wrong."""
    return bool(_NO_VALUE.fullmatch(cell))


def is_gap(cell: str) -> bool:
    """Whether a cell says that there is no reading, as opposed to one that went wrong."""
    return cell.lower() in _GAPS or (cell.startswith("#") and bool(phrase("not_available").fullmatch(cell)))


def unit_in(cell: str) -> str | None:
    """The unit that a cell carries, as in ``12.5 arcsec`` or ``3°05′12″``; CLOCK for a time of day."""
    if not cell or starts_with_letter(cell) or _NUMBER_LIKE.fullmatch(cell):
        return None
    if _TIME_OF_DAY.fullmatch(cell):
        return CLOCK
    figure = _FIGURE.fullmatch(cell)
    unit = canonical_unit(figure["unit"]) if figure else None
    if unit:
        return unit if any(unit in sizes for sizes in SIZES.values()) else None
    return None if sexagesimal_degrees(cell) is None else "deg"


def read_cell(cell: str, unit: str, decimal: str) -> float | None:
    """The value, in `unit`, of a cell that may carry a unit of its own; None if it has none that fits."""
    if unit == CLOCK:
        return _seconds_of_day(cell)
    figure = _FIGURE.fullmatch(cell)
    own_unit = canonical_unit(figure["unit"], surely=True) if figure else None
    if figure and own_unit:
        number = to_number(figure["number"], decimal)
    else:
        number, own_unit = sexagesimal_degrees(cell), "deg"
        if number is None:
            return to_number(cell, decimal)
    factor = conversion(own_unit, unit)
    return None if number is None or factor is None else number * factor


def _seconds_of_day(cell: str) -> float | None:
    time = _TIME_OF_DAY.fullmatch(cell)
    if not time:
        return 0.0 if re.fullmatch(DATE, cell) else None  # spreadsheets leave midnight out
    hours = int(time["hours"])
    if time["half"]:
        hours = hours % 12 + (12 if time["half"].upper() == "PM" else 0)
    return 3600 * hours + 60 * int(time["minutes"]) + float(re.sub("[,:]", ".", time["seconds"]))


def to_number(cell: str, decimal: str, whole_numbers: bool = False) -> float | None:
    """A bare number's value, or None. A lone ``1,234`` is a thousand only in a column of `whole_numbers`."""
    cell = cell.replace("−", "-").replace("–", "-")
    if not _PLAIN[decimal].fullmatch(cell):
        grouped = _GROUPED[decimal].fullmatch(cell)
        if not grouped:
            return None
        may_be_decimals = grouped["mark"] in ".," and len(grouped["groups"]) == len(",234") and not grouped["decimals"]
        if may_be_decimals and not whole_numbers:
            return None
        cell = cell.replace(grouped["mark"], "")
    value = float(cell.replace(",", "."))
    return value if abs(value) < LARGEST else None


def decimal_votes(cells: Iterable[str], deciding_lead: int | None = None) -> dict[str, int]:
    """For each mark, how many cells can be read only with it as the decimal mark. The count ends at a deciding lead."""
    votes = {".": 0, ",": 0}
    for cell in cells:
        if "," not in cell and "." not in cell:
            continue
        figure = None if cell[-1].isdigit() else _FIGURE.fullmatch(cell)
        number = figure["number"] if figure else cell
        readable = [mark for mark in votes if to_number(number, mark, whole_numbers=True) is not None]
        if len(readable) == 1:
            votes[readable[0]] += 1
        if abs(votes["."] - votes[","]) == deciding_lead:
            break
    return votes
