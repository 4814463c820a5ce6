"""Lines into fields, and fields into numbers, as people write them."""

import csv
import re
from collections.abc import Iterable

SPACES = " "

# Nothing measured is this large. Instruments write 9.9e37 for a reading that is out of range.
LARGEST = 1e30

_COMMENT = re.compile(r"\s*\"?(?:#(?!N/A|Н/Д|[A-ZА-Я/0]+[!?]|#{3,}\s*[,;\t])|//|%|!)")
_NUMBER_LIKE = re.compile(r"[-+−–]?(?:[0-9][0-9.,'’\s]*|[.,][0-9]+)(?:[eE][-+−]?[0-9]+)?")
_NO_VALUE = re.compile(r"(?i)[-+]?(?:nan|inf|infinity)|n/?a|#.*|null|none|н/д|[-–—?*]*|err|ovf|overflow|over")
_PLAIN = {mark: re.compile(rf"[-+]?(?:[0-9]+[{mark}]?[0-9]*|[{mark}][0-9]+)(?:[eE][-+]?[0-9]+)?") for mark in ".,"}
_GROUPED = {
    mark: re.compile(rf"[-+]?[1-9][0-9]{{0,2}}(([{other}'’\s])[0-9]{{3}}(?:\2[0-9]{{3}})*)([{mark}][0-9]*)?")
    for mark, other in (".,", ",.")
}


def is_comment(line: str, delimiter: str) -> bool:
    return bool(_COMMENT.match(line)) or (delimiter != ";" and line.startswith(";"))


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
            readable = [mark for mark in votes if to_number(field, mark, whole_numbers=True) is not None]
            if len(readable) == 1:
                votes[readable[0]] += 1
    return votes
