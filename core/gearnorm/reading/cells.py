"""Lines into fields, and fields into numbers, as people write them: the one reader of a cell."""

import csv
import re
from collections.abc import Iterable

from gearnorm.base.units import SIZES, canonical_unit, conversion
from gearnorm.base.words import phrase

SPACES = " "

# Nothing measured is this large. Instruments write 9.9e37 for a reading that is out of range.
LARGEST = 1e30

# The "unit" of a column of clock times. They are read as seconds of the day, so the form of a date never matters.
CLOCK = "clock"
DAY = 86_400

_COMMENT = re.compile(r"\s*\"?(?:#(?![¡¿]?[A-ZА-ЯÄÖÜ/0]+[!?]|#{3,}\s*[,;\t])|//|%|!)")
# These are compiled when first used, since a plain table needs none.
DATE = r"\d{1,4}[-./]\d\d?[-./]\d{1,4}"
_DAY = rf"{DATE}|\d{{8}}|\d+ days?|\d+年\d+月\d+日|\d\d?[- ][a-z]{{3}}[- ]\d+"
_ZONE = r"(?:Z| ?[-+]\d\d:?\d\d| UTC)?"
_CLOCK = rf"(?i)\[?(?:(?:{_DAY})[T ,_-]+)?(\d\d?):(\d\d):(\d\d(?:[.,]\d+|:\d{{3}})?) ?([AP]M)?{_ZONE}\]?"
_PART = r"(\d+(?:[.,]\d+)?)"
_SEXAGESIMAL = (
    rf"([-+−–]?)\s*(?:{_PART}\s*[°ºd:度]\s*)?(?:{_PART}\s*['′’‘´m:分]\s*)(?:{_PART}\s*(?:[\"″”“s秒]|['′´]{{2}})?)?"
)
_FIGURE = r"([-+−–]?[0-9.,]*[0-9](?:[eE][-+]?[0-9]+)?)\s*([^\d\s].{0,20})"
_NUMBER_LIKE = re.compile(r"[-+−–]?(?:[0-9][0-9.,'’\s]*|[.,][0-9]+)(?:[eE][-+−]?[0-9]+)?")
_NO_VALUE = re.compile(r"(?i)[-+]?(?:nan|inf|infinity)|n/?a|#.*|null|none|н/д|[-–—?*]*|err|ovf|overflow|over")
_PLAIN = {mark: re.compile(rf"[-+]?(?:[0-9]+[{mark}]?[0-9]*|[{mark}][0-9]+)(?:[eE][-+]?[0-9]+)?") for mark in ".,"}
_GROUPED = {
    mark: re.compile(rf"[-+]?[1-9][0-9]{{0,2}}(([{other}'’\s])[0-9]{{3}}(?:\2[0-9]{{3}})*)([{mark}][0-9]*)?")
    for mark, other in (".,", ",.")
}


def is_comment(line: str, delimiter: str) -> bool:
    if _COMMENT.match(line):
        return line.lstrip(' "')[1:2] in ("", " ") or not phrase("not_available").match(line.lstrip(' "'))
    return delimiter != ";" and line.startswith(";")


def split_line(line: str, delimiter: str) -> list[str]:
    """The fields of a line, trimmed, without a comment at its end."""
    if " #" in line and '"' not in line:
        line = re.sub(r"(?<=[0-9])\s+#.*", "", line)
    if '"' in line:
        line = line.replace("\0", "?")
        text = line.strip().replace("\t", " ") if delimiter == SPACES else line
        fields = next(csv.reader([text], delimiter=delimiter, skipinitialspace=delimiter != "\t"), [])
    else:
        fields = line.split(None if delimiter == SPACES else delimiter)
    return [field.strip(" \t\u00a0\ufeff\x1a") for field in fields]


def unquoted(text: str) -> str:
    """Lines that were each saved as one cell, in quotes, as they were before."""
    return re.sub(r'(?m)^"(.*)"[,;]*$', r"\1", text).replace('""', '"')


def filled_width(fields: list[str]) -> int:
    """The number of fields, less the empty ones at the end."""
    width = len(fields)
    while width and not fields[width - 1]:
        width -= 1
    return width


def looks_numeric(field: str) -> bool:
    return bool(_NUMBER_LIKE.fullmatch(field)) and not re.fullmatch(r"\d\d?\.\d\d?\.\d{2,4}", field)


def is_no_value(field: str) -> bool:
    """Whether a field is one of the usual ways of saying that a reading is missing."""
    return bool(_NO_VALUE.fullmatch(field))


def is_gap(field: str) -> bool:
    """Whether a field says that there is no reading, as opposed to one that went wrong."""
    return field.lower() in ("", "nan", "-nan", "na", "n/a", "null", "none", "-", "–", "—") or (
        field[0] == "#" and bool(phrase("not_available").fullmatch(field))
    )


def unit_in(field: str) -> str | None:
    """The unit that a cell carries, as in ``12.5 arcsec`` or ``3°05′12″``; CLOCK for a time of day."""
    if not field[-1:] or field[0].isalpha() or _NUMBER_LIKE.fullmatch(field):
        return None
    if re.fullmatch(_CLOCK, field):
        return CLOCK
    if (match := re.fullmatch(_FIGURE, field)) and (unit := canonical_unit(match[2])):
        return unit if any(unit in sizes for sizes in SIZES.values()) else None
    return None if _degrees(field) is None else "deg"


def holds_number(field: str) -> bool:
    return looks_numeric(field) or unit_in(field) not in (None, CLOCK)


def _degrees(field: str) -> float | None:
    if not (match := re.fullmatch(_SEXAGESIMAL, field)) or field.count(":") == 1 or not (match[2] or match[4]):
        return None
    degrees, minutes, seconds = (float((part or "0").replace(",", ".")) for part in match.groups()[1:])
    if max(minutes, seconds) > 60 or not (match[2] or re.search("['′’‘´分]", field)):
        return None
    return (degrees + minutes / 60 + seconds / 3600) * (1 if match[1] in "+" else -1)


def read_cell(field: str, unit: str, decimal: str) -> float | None:
    """The value, in `unit`, of a cell that may carry a unit of its own; None if it has none that fits."""
    if unit == CLOCK:
        if not (match := re.fullmatch(_CLOCK, field)):
            return 0.0 if re.fullmatch(DATE, field) else None  # spreadsheets leave midnight out
        hours = int(match[1]) % 12 + 12 * (match[4].upper() == "PM") if match[4] else int(match[1])
        return 3600 * hours + 60 * int(match[2]) + float(re.sub("[,:]", ".", match[3]))
    if (match := re.fullmatch(_FIGURE, field)) and (own := canonical_unit(match[2], surely=True)):
        number, factor = to_number(match[1], decimal), conversion(own, unit)
    elif (number := _degrees(field)) is not None:
        factor = conversion("deg", unit)
    else:
        return to_number(field, decimal)
    return None if number is None or factor is None else number * factor


def to_number(field: str, decimal: str, whole_numbers: bool = False) -> float | None:
    """A field's value, or None. A lone ``1,234`` is a thousand only in a column of whole numbers."""
    if not _PLAIN[decimal].fullmatch(field):
        field = field.replace("−", "-").replace("–", "-")
        if match := _GROUPED[decimal].fullmatch(field):
            if match[2] in ".," and len(match[1]) == 4 and not (match[3] or whole_numbers):
                return None
            field = field.replace(match[2], "")
        elif not _PLAIN[decimal].fullmatch(field):
            return None
    value = float(field.replace(",", "."))
    return value if abs(value) < LARGEST else None


def decimal_evidence(fields: Iterable[str]) -> dict[str, int]:
    """For each mark, how many fields can be read only with it as the decimal mark."""
    votes = {".": 0, ",": 0}
    for field in fields:
        if "," in field or "." in field:
            if not field[-1].isdigit() and (figure := re.fullmatch(_FIGURE, field)):
                field = figure[1]
            readable = [mark for mark in votes if to_number(field, mark, whole_numbers=True) is not None]
            if len(readable) == 1:
                votes[readable[0]] += 1
    return votes
