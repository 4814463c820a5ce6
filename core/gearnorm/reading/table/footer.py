"""The end of a table: closing words, particulars and rows of statistics, or a last number that is cut off."""

import re
from typing import Literal, NamedTuple

from gearnorm.reading.cells import (
    cell_at,
    filled,
    filled_width,
    holds_number,
    is_comment,
    is_no_value,
    looks_numeric,
    split_line,
)
from gearnorm.reading.table.layout import Layout
from gearnorm.reading.table.margins import is_particular, starts_with_statistic, summary_label

MOST_FOOTER_LINES = 200
# A last number is compared with those of so many rows before it, of which the last few must be as wide as its own.
ROWS_COMPARED = 60
ROWS_OF_ONE_WIDTH = 9

# A "labelled" line has a label of its own and a number.
FooterKind = Literal["blank", "words", "summary", "labelled"]


class FooterLine(NamedTuple):
    text: str
    kind: FooterKind


def split_footer(text: str, layout: Layout) -> tuple[str, list[FooterLine]]:
    """A table's last whole lines, parted into the rows and the lines after the last row.

    A labelled line may be a reading, so it and all above it count as rows, unless a blank line sets them apart.
    """
    candidates: list[FooterLine] = []  # from the last line up
    end = len(text)
    worded = 0
    while end and worded < MOST_FOOTER_LINES:
        start = text.rfind("\n", 0, end - 1) + 1
        line = text[start : end - 1]
        kind = _kind(line, text, start, layout)
        if kind is None:
            break
        candidates.append(FooterLine(line, kind))
        if kind != "blank":
            worded += 1
        end = start
    count = 0
    for position, (_, kind) in enumerate(candidates):
        if kind == "blank" or (kind != "labelled" and count == position):
            count = position + 1
    footer = candidates[:count][::-1]
    length = sum(len(line.text) + 1 for line in footer)
    return text[: len(text) - length], footer


def _kind(line: str, text: str, start: int, layout: Layout) -> FooterKind | None:
    """None for a line that is no part of a footer. It begins at `start` in the `text`."""
    if line[:1].isdigit():
        return None
    if is_comment(line, layout.delimiter):
        return "words"
    cells = split_line(line, layout.delimiter)
    if not any(cells):
        return "blank"
    if layout.passes_over and layout.passes_over(cells):
        return None
    if _is_summary(cells, text[:start], layout):
        return "summary"
    has_label = re.match(r"\W*[^\W\d]", cells[0]) and not is_no_value(cells[0])
    if not has_label or filled(cells) in layout.headings:
        return None
    if layout.unlabelled:
        return "words" if is_particular(cells[0]) or not any(map(holds_number, cells)) else "labelled"
    # The rows have labels too, so only one that is too short to be a row is none.
    too_short = filled_width(cells) < layout.width
    return "words" if too_short and (is_particular(cells[0]) or not any(cells[1:])) else None


def _is_summary(cells: list[str], above: str, layout: Layout) -> bool:
    place = summary_label(cells)
    if place is None:
        return False
    row_with_this_label = rf'(?m)^[ \t,;|"]*{re.escape(cells[place])}[ \t,;|"]+[-+.\d]'
    if not layout.unlabelled and re.search(row_with_this_label, above):
        return False
    is_whole_row = all(looks_numeric(cell_at(cells, one)) for one in layout.numeric_channels)
    # A whole row is data if a gap parts it from the label, which then belongs to cells beside the table.
    return not is_whole_row or all(filled(cells)[place:])


def cut_short(tail: str, layout: Layout) -> Literal["surely", "perhaps"] | None:
    """For a file that ends without a line break: whether its last number has lost digits."""
    lines = tail.split("\n")[1:]
    if len(lines) < ROWS_OF_ONE_WIDTH or starts_with_statistic(lines[-1]):
        return None
    last = split_line(lines[-1], layout.delimiter)
    # A row that is cut off has lost its last separators, so they are taken off the others.
    before = [filled(split_line(line, layout.delimiter)) for line in lines[-ROWS_COMPARED:-1]]
    if not last or not looks_numeric(last[-1]) or any(len(row) != len(last) for row in before[1 - ROWS_OF_ONE_WIDTH :]):
        return None
    usual = {_digit_counts(row[-1], layout.decimal) for row in before if row and looks_numeric(row[-1])}
    lacking = min(map(sum, usual), default=0) - sum(_digit_counts(last[-1], layout.decimal))
    if len(usual) == 1 and lacking > 0:
        return "surely"
    return "perhaps" if lacking > 2 else None


def _digit_counts(number: str, decimal: str) -> tuple[int, int]:
    """The lengths of a number's decimals and of its exponent."""
    mantissa, _, exponent = number.lower().partition("e")
    return len(mantissa.partition(decimal)[2]), len(exponent)
