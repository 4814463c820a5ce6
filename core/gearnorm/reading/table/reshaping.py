"""Tables that must be put straight first: lines saved as one cell, headers that break lines, series in rows."""

import re
from itertools import takewhile, zip_longest
from typing import NamedTuple

from gearnorm.reading.cells import SPACES, filled, holds_number, is_gap, split_line, to_number, unit_in
from gearnorm.reading.headers import parse_header
from gearnorm.reading.roles import Roles

# A table with a row for each channel has no more lines than this, within so many that may be blank.
MOST_SERIES_LINES = 60
MOST_LINES_SEARCHED = 2000
LEAST_POINTS = 4
MOST_LABEL_CELLS = 3
# Where no label is known, the series must be long; where there is no label at all, they must also be few.
LONG_SERIES = 50
MOST_UNLABELLED_SERIES = 8
MOST_HEADER_LINES = 60
# A line that ends within a quoted cell.
_OPEN_CELL = re.compile(r'(?:(?:"(?:[^"]|"")*"|[^",;\t][^,;\t]*|)[,;\t])*"(?:[^"]|"")*')


def is_quoted(lines: list[str]) -> bool:
    """Whether a spreadsheet took each line for one cell, and saved it in quotes."""
    last = [line for line in lines[-20:] if re.search(r"\d", line)]
    matches = (re.fullmatch(r'"([^"]*[,;\t][^"]*)"[,;]*', line) for line in last)
    cells = [match[1] for match in matches if match]
    if len(cells) <= len(last) / 2:
        return False
    # One column of numbers such as "1,5" is in quotes too.
    return any(all(to_number(cell, mark, whole_numbers=True) is None for mark in ".,") for cell in cells)


def unquoted(text: str) -> str:
    """Lines that were each saved as one cell, in quotes, as they were before."""
    return re.sub(r'(?m)^"(.*)"[,;]*$', r"\1", text).replace('""', '"')


def join_broken_header(lines: list[str]) -> list[str]:
    """Join the lines of a header whose cells hold line breaks. Every line of data keeps its number."""
    lines = list(lines)
    for first in range(min(len(lines), MOST_HEADER_LINES)):
        if '"' not in lines[first] or not _OPEN_CELL.fullmatch(lines[first]):
            continue
        for last in range(first + 1, min(first + MOST_HEADER_LINES, len(lines))):
            joined = " ".join(lines[first : last + 1])
            if not _OPEN_CELL.fullmatch(joined) and not lines[last][:1].isdigit():
                lines[first:last] = [""] * (last - first)
                lines[last] = joined
                break
            if re.fullmatch(r"[-+\d.,;\seE]+", lines[last]):
                break  # the data have begun, so the quote was never closed
    return lines


class Transposed(NamedTuple):
    """`lines` are a table in tabs. Its columns came from the lines with the indices `rows`, and `others` are left."""

    lines: list[str]
    rows: list[int]
    others: dict[int, str]


class _Series(NamedTuple):
    label: str
    values: list[str]


def transposed(lines: list[str], delimiters: str, roles: Roles) -> Transposed | None:
    """If each channel is a row, with one of these delimiters: the table with each as a column."""
    with_content = {index: line for index, line in enumerate(lines[:MOST_LINES_SEARCHED]) if line.strip(" ,;\t")}
    if len(with_content) > MOST_SERIES_LINES:
        return None
    for delimiter in delimiters:
        rows = {index: filled(split_line(line, delimiter)) for index, line in with_content.items()}
        series = {index: found for index, row in rows.items() if (found := _series(row, delimiter))}
        if not series:
            continue
        length = max(len(one.values) for one in series.values())
        if length >= LONG_SERIES:
            # Below a series, a labelled row of as many words is a status or a remark on each reading.
            for index, row in rows.items():
                if index > min(series) and len(row) == length + 1:
                    series.setdefault(index, _Series(row[0], row[1:]))
        others = {index: line for index, line in with_content.items() if index not in series}
        # A line of words that is as wide as they are is a header, and they are ordinary rows.
        has_header = delimiter != SPACES and any(len(rows[index]) > length / 2 for index in others)
        labels = [series[index].label for index in sorted(series)]
        if not has_header and _are_channels(labels, length, roles):
            columns = [series[index].values for index in sorted(series)]
            table = ["\t".join(row) for row in (labels, *zip_longest(*columns, fillvalue=""))]
            return Transposed(table, sorted(series), others)
    return None


def _are_channels(labels: list[str], length: int, roles: Roles) -> bool:
    if not any(labels):
        return 1 < len(labels) <= MOST_UNLABELLED_SERIES and length >= LONG_SERIES
    if not all(labels) or length <= len(labels):
        return False
    return length >= LONG_SERIES or any(parse_header(label, roles=roles).role for label in labels)


def _series(row: list[str], delimiter: str) -> _Series | None:
    """A row's label, with any unit in the cell after it, and its values."""
    label = list(takewhile(lambda cell: not (holds_number(cell) or unit_in(cell)), row))
    values = row[len(label) :]
    if len(values) < LEAST_POINTS or (len(label) > MOST_LABEL_CELLS and delimiter != SPACES):
        return None
    sound = [cell for cell in values if holds_number(cell) or is_gap(cell) or unit_in(cell)]
    return _Series(" ".join(label).strip(), values) if len(sound) > 0.9 * len(values) else None
