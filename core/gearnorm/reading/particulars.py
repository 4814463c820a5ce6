"""When a unit was tested, by whom, on which stand and in which batch, as a header or a column says it."""

import re
from collections.abc import Iterable

from gearnorm.base.times import iso_time
from gearnorm.base.words import phrase, words_of

# Each is a key of a report's details. Its labels are the phrases of that name in ``words.yaml``.
PARTICULARS = ("tested_at", "tested_by", "batch", "test_stand")
LONGEST_PARTICULAR = 200
_LABELLED = re.compile(r"[#/*%\s\"]*(?P<label>[^:=：;,\t\d]{1,40}?)\"?\s*[:=：;,]+\s*\"?(?P<text>[^\"]+)\"?")


def particular_named(label: str) -> str | None:
    words = " ".join(words_of(label))
    return next((key for key in PARTICULARS if phrase(key).fullmatch(words)), None)


def particulars_of(labelled: Iterable[tuple[str, str]]) -> dict[str, str]:
    """From pairs of a label and a text. A date and a time of day may be given apart. What is no date is left out.

    >>> particulars_of([("Date", "01.12.2026"), ("Time", "08:30"), ("Operator", " A "), ("Gain", "2")])
    {'tested_by': 'A', 'tested_at': '2026-12-01T08:30:00'}
    """
    found: dict[str, str] = {}
    times = []
    for label, text in labelled:
        key = particular_named(label)
        plain = re.sub(r"[\s\0-\x1f]+", " ", text).strip()
        if key == "tested_at":
            times.append(plain)
        elif key and plain:
            found.setdefault(key, plain[:LONGEST_PARTICULAR])
    whole = (iso_time(text) for text in (" ".join(times), " ".join(times[::-1]), *times))
    if time := next(filter(None, whole), None):
        found["tested_at"] = time
    return found


def particulars_in(lines: Iterable[str]) -> dict[str, str]:
    """From a file's lines of text, such as ``Operator: A``. One line may hold several, with semicolons between."""
    parts = (part for line in lines for part in re.split(r"[;,|]\s*(?=[^\W\d][\w ]{0,30}[:=])", line[:1000]))
    return particulars_of((found["label"], found["text"]) for found in map(_LABELLED.fullmatch, parts) if found)
