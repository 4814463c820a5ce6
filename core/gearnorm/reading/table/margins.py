"""What people put around a table: rows of statistics below it, and labelled cells beside it."""

import re

from gearnorm.base.words import phrase, senses
from gearnorm.reading.cells import filled_width, is_no_value, looks_numeric


def starts_with_statistic(line: str) -> bool:
    text = line.lstrip(' \t,;|"')
    return text[:1].isalpha() and bool(phrase("statistic").match(text))


def is_particular(label: str) -> bool:
    """Whether a row's first cell names a setting or a particular of the test, as "Operator" and "Speed:" do."""
    first = senses(label)[:1] if label[:1].isalpha() else []
    return bool(first and (first[0] & {"particular", "scale", "unit"} or re.search(r"[:=：](\s|$)", label)))


def summary_label(fields: list[str]) -> int | None:
    """The place of the label that opens a row such as ``Max error,1.2``. ``Range 2,0.5,0.3`` has none."""
    place = next((place for place, field in enumerate(fields) if field), 0)
    if not fields or not starts_with_statistic(fields[place]):
        return None
    numbered = re.match(r"[^:=]*\d", fields[place].lower().replace("p2p", "")) and filled_width(fields) > place + 1
    return None if numbered else place


def side_cells(fields: list[str]) -> int | None:
    """Where a row of numbers ends and labelled cells begin: at a gap before a label, or at a named statistic."""
    first = next((place for place, field in enumerate(fields) if looks_numeric(field)), len(fields))
    for place in range(first + 1, len(fields)):
        field = fields[place]
        # A statistic's name with no value after it may label the row's own numbers.
        with_value = starts_with_statistic(field) and any(map(looks_numeric, fields[place + 1 : place + 2]))
        if field[:1].isalpha() and not is_no_value(field) and (not fields[place - 1] or with_value):
            return filled_width(fields[:place])
    return None
