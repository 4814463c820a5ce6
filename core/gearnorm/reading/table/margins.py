"""What people put around a table: particulars, rows of statistics below it, and labelled cells beside it."""

import re

from gearnorm.base.words import phrase, senses
from gearnorm.reading.cells import cell_at, filled_width, is_no_value, looks_numeric, starts_with_letter


def starts_with_statistic(line: str) -> bool:
    text = line.lstrip(' \t,;|"')
    return starts_with_letter(text) and bool(phrase("statistic").match(text))


def is_particular(label: str) -> bool:
    """Whether a row's first cell names a setting or a particular of the test, as "Operator" and "Speed:" do."""
    words = senses(label) if starts_with_letter(label) else []
    if not words:
        return False
    return bool(words[0] & {"particular", "scale", "unit"} or re.search(r"[:=：](\s|$)", label))


def summary_label(cells: list[str]) -> int | None:
    """The place of the label that opens a row such as ``Max error,1.2``. ``Range 2,0.5,0.3`` has none."""
    place = next((place for place, cell in enumerate(cells) if cell), 0)
    label = cell_at(cells, place)
    if not starts_with_statistic(label):
        return None
    is_numbered = re.match(r"[^:=]*\d", label.lower().replace("p2p", ""))
    return None if is_numbered and filled_width(cells) > place + 1 else place


def side_cells_start(cells: list[str]) -> int | None:
    """Where a row of numbers ends and labelled cells begin: at a gap before a label, or at a named statistic."""
    if not any(map(starts_with_letter, cells)):
        return None
    first_number = next((place for place, cell in enumerate(cells) if looks_numeric(cell)), len(cells))
    for place in range(first_number + 1, len(cells)):
        cell = cells[place]
        if not starts_with_letter(cell) or is_no_value(cell):
            continue
        after_gap = not cells[place - 1]
        # A statistic's name with no value after it may label the row's own numbers.
        if after_gap or (starts_with_statistic(cell) and looks_numeric(cell_at(cells, place + 1))):
            return filled_width(cells[:place])
    return None
