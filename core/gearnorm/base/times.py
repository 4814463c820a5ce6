"""A date, or a date and a time, as stands write it in a file's name or in its header."""

import re
from datetime import date, datetime

_YEAR, _MONTH, _DAY = r"(?:19|20)\d\d", r"(?:0[1-9]|1[0-2])", r"(?:0[1-9]|[12]\d|3[01])"
_DATE = rf"(?:{_YEAR}[-_./]?{_MONTH}[-_./]?{_DAY}|{_DAY}\.{_MONTH}\.{_YEAR})"
_TIME_OF_DAY = r"(?:[01]\d|2[0-3])[-_.:h]?[0-5]\d(?:[-_.:m]?[0-5]\d)?"
# A regular expression. A date such as 03/04/2026 is not in it, since its day cannot be told from its month.
DATE_AND_TIME = rf"{_DATE}(?:[-_ T]?{_TIME_OF_DAY})?"
LONGEST_TEXT = 60


def iso_time(text: str) -> str | None:
    """In ISO 8601 and in local time, so that texts sort as times do. None for what is no date.

    >>> iso_time("20261201-0830"), iso_time("01.12.2026"), iso_time("03/04/2026")
    ('2026-12-01T08:30:00', '2026-12-01', None)
    """
    text = re.sub(r"(?<=\d{2}),?\s+(?=\d:)", " 0", text.strip()).replace(", ", " ")
    found = re.fullmatch(rf"({DATE_AND_TIME})(?:[.,]\d+)?\s*(Z|[-+]\d\d:?\d\d)?", text)
    if not found:
        return _written_otherwise(text)
    digits = re.sub(r"\D", "", re.sub(r"^(\d\d)\.(\d\d)\.(\d{4})", r"\3\2\1", found[1]))
    day, time_of_day = digits[:8], digits[8:]
    try:
        moment = datetime.fromisoformat(f"{day}T{time_of_day or '00'}{found[2] or ''}")
    except ValueError:
        return None
    if not time_of_day:
        return moment.date().isoformat()
    local = moment.astimezone().replace(tzinfo=None) if moment.tzinfo else moment
    return local.isoformat()


def _written_otherwise(text: str) -> str | None:
    """Such as 1 Dec 2026 14:30. It must have a whole date, and be the same whether the day or the month comes first."""
    if len(text) > LONGEST_TEXT or not re.search(rf"(?<!\d){_YEAR}(?!\d)", text):
        return None
    from dateutil import parser

    try:
        day_first = parser.parse(text, dayfirst=not text[:4].isdigit(), default=datetime(1900, 1, 1), ignoretz=True)
        month_first = parser.parse(text, dayfirst=False, default=datetime(1900, 3, 3), ignoretz=True)
    except (ValueError, OverflowError):
        return None
    if day_first != month_first:
        return None
    return day_first.isoformat(timespec="seconds") if ":" in text else day_first.date().isoformat()


def closer_time(time: str | None, other: str | None) -> str | None:
    """The first, unless it is only a date and the other is a time on that day, or there is none.

    >>> closer_time("2026-12-01", "2026-12-01T08:30:00"), closer_time("2026-12-01", "2026-12-02T08:30:00")
    ('2026-12-01T08:30:00', '2026-12-01')
    """
    return other if other and other.startswith(time or "") else time


def local_time(timestamp: float) -> str:
    """Of a file or of the clock, in the same form."""
    return datetime.fromtimestamp(timestamp).isoformat(timespec="seconds")


def iso_date(text: str) -> str:
    dotted = re.fullmatch(r"(\d\d)\.(\d\d)\.(\d{4})", text)
    try:
        return date.fromisoformat("-".join(dotted.groups()[::-1]) if dotted else text).isoformat()
    except ValueError:
        raise ValueError("write a date as 2026-12-21 or 21.12.2026") from None
