"""Tables that must be put straight first: lines saved as one cell, headers that break lines, series in rows."""

import re
from itertools import takewhile, zip_longest

from gearnorm.reading.cells import SPACES, filled_width, holds_number, is_gap, split_line, to_number, unit_in
from gearnorm.reading.headers import parse_header

# A table of series has no more lines than this. Without labels, it has few series and they are long.
MOST_SERIES_LINES = 60
LEAST_POINTS = 4
UNLABELLED = (8, 50)
_OPEN_CELL = r'(?:(?:"(?:[^"]|"")*"|[^",;\t][^,;\t]*|)[,;\t])*"(?:[^"]|"")*'


def is_quoted(lines: list[str]) -> bool:
    """Whether a spreadsheet took each line for one cell, and saved it in quotes."""
    last = [line for line in lines[-20:] if re.search(r"\d", line)]
    cells = [match[1] for line in last if (match := re.fullmatch(r'"([^"]*[,;\t][^"]*)"[,;]*', line))]
    return 2 * len(cells) > len(last) and any(all(to_number(cell, m, True) is None for m in ".,") for cell in cells)


def with_whole_cells(lines: list[str]) -> list[str]:
    """Join the lines of a header whose cells hold line breaks. Every line of data keeps its number."""
    lines = list(lines)
    for first in range(min(len(lines), MOST_SERIES_LINES)):
        if '"' in lines[first] and re.fullmatch(_OPEN_CELL, lines[first]):
            for last in range(first + 1, min(first + MOST_SERIES_LINES, len(lines))):
                whole = " ".join(lines[first : last + 1])
                if not re.fullmatch(_OPEN_CELL, whole) and not lines[last][:1].isdigit():
                    lines[first : last + 1] = [*[""] * (last - first), whole]
                    break
                if re.fullmatch(r"[-+\d.,;\seE]+", lines[last]):
                    break
    return lines


def turned(lines: list[str], delimiters: str) -> tuple[list[str], list[tuple[int, str]]] | None:
    """If each channel is a row: the table with each as a column, in tabs, and the other lines with their numbers."""
    numbered = [(number, line) for number, line in enumerate(lines[:2000], 1) if line.strip(" ,;\t")]
    if len(numbered) > MOST_SERIES_LINES:
        return None
    for delimiter in delimiters:
        rows = {number: split_line(line, delimiter) for number, line in numbered}
        series = {n: found for n, row in rows.items() if (found := _series(row[: filled_width(row)], delimiter))}
        length = max((len(values) for _, values in series.values()), default=0)
        # Below a series, a labelled row of as many words is a status or a remark on each reading.
        worded = {n: row for n, row in rows.items() if n > min(series, default=n) and filled_width(row) == length + 1}
        series = {n: (row[0], row[1:]) for n, row in worded.items() if length >= UNLABELLED[1]} | series
        others = [(number, line) for number, line in numbered if number not in series]
        # A line of words that is as wide as they are is a header, and they are ordinary rows.
        headed = delimiter != SPACES and any(2 * filled_width(rows[number]) > length for number, _ in others)
        if not headed and _are_channels([label for label, _ in series.values()], length):
            labels, columns = zip(*(series[n] for n in sorted(series)), strict=True)
            return ["\t".join(row) for row in (labels, *zip_longest(*columns, fillvalue=""))], others
    return None


def _are_channels(labels: list[str], length: int) -> bool:
    if not any(labels):
        return 1 < len(labels) <= UNLABELLED[0] and length >= UNLABELLED[1]
    known = length >= UNLABELLED[1] or any(parse_header(label).role for label in labels)
    return length > len(labels) and all(labels) and known


def _series(row: list[str], delimiter: str) -> tuple[str, list[str]] | None:
    """A row's label, with any unit in the cell after it, and its values."""
    label = list(takewhile(lambda cell: not (holds_number(cell) or unit_in(cell)), row))
    values = row[len(label) :]
    if len(values) < LEAST_POINTS or (len(label) > 3 and delimiter != SPACES):
        return None
    sound = sum(bool(holds_number(cell) or is_gap(cell) or unit_in(cell)) for cell in values)
    return (" ".join(label).strip(), values) if sound > 0.9 * len(values) else None
