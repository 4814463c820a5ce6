"""The lines that the user said to skip. They are no rows and no header, yet what they say still counts."""

import re

from gearnorm.reading.cells import holds_number, looks_numeric, split_line
from gearnorm.reading.headers import known_unit, parse_header
from gearnorm.reading.roles import Roles

# A line with more numbers than this is a series, whatever its label.
MOST_NUMBERS_IN_TEXT = 20


def skipped_texts(lines: list[str], skip: int) -> list[tuple[int, str]]:
    """Those that are text, with their numbers. Rows of readings, such as those of a run-up, are skipped outright."""
    return [(number, line) for number, line in enumerate(lines[:skip], 1) if _is_text(line)]


def _is_text(line: str) -> bool:
    cells = re.findall(r'[^\s,;|"]+', line)
    numbers = sum(map(looks_numeric, cells))
    words = sum(bool(re.search(r"[^\W\d]{2}|[^ -~]", cell)) for cell in cells)
    if not words or numbers > MOST_NUMBERS_IN_TEXT:
        return False
    is_row = numbers > words and re.match(r"[-+.]?\d", cells[0])
    return not is_row


def skipped_units(texts: list[tuple[int, str]], delimiter: str, width: int, roles: Roles) -> dict[int, set[str]]:
    """The units at each place of those `texts` that have a name for every column."""
    units: dict[int, set[str]] = {}
    for _, line in texts:
        cells = split_line(line, delimiter)
        if len(cells) != width or any(map(holds_number, cells)):
            continue
        for place, cell in enumerate(cells):
            if unit := parse_header(cell, roles=roles).unit or known_unit(cell, roles):
                units.setdefault(place, set()).add(unit)
    return units
