"""Take closing words, particulars and rows of statistics off the end of a table."""

import re

from gearnorm.base.messages import say
from gearnorm.reading.cells import filled_width, holds_number, is_comment, is_no_value, looks_numeric, split_line
from gearnorm.reading.table.layout import Layout
from gearnorm.reading.table.margins import is_particular, starts_with_statistic, summary_label
from gearnorm.reading.table.messages import Line

MOST_FOOTER_ROWS = 200


def line_numbers(numbers: list[int]) -> str:
    if len(numbers) == 1:
        return say("line {number}", number=numbers[0])
    more = ", ".join(map(str, numbers[1:12])) + ", …" * (len(numbers) > 12)
    return say("lines {n}, {more!s}", n=numbers[0], more=more)


def without_footer(
    text: str, first_line: int, lines: int, layout: Layout, name: str, notes: list[str]
) -> tuple[str, int, list[Line]]:
    """The text of a table's last `lines` lines and their count, less the lines that follow the last row of data.

    A row with a label of its own and a number may be a reading, unless a blank line sets it apart.
    """
    end, found, sure = len(text), list[Line](), (len(text), lines, 0)
    while lines and len(found) < MOST_FOOTER_ROWS:
        start = text.rfind("\n", 0, end - 1) + 1
        line, number = text[start : end - 1], first_line + lines - 1
        if line[:1].isdigit() or not (kind := _kind(line, text, start, layout)):
            break
        found += [Line(0, number, line, kind)] * (kind != "blank")
        if kind == "blank" or (kind != "labelled" and sure[0] == end):
            sure = (start, lines - 1, len(found))
        end, lines = start, lines - 1
    found = found[: sure[2]][::-1]
    if summaries := [one.number for one in found if one.kind == "summary"]:
        template = "{file!s}: summary rows below the table were passed over ({lines})."
        notes.append(say(template, file=name, lines=line_numbers(summaries)))
    return text[: sure[0]], sure[1], [one._replace(kind="footer") for one in found]


def _kind(line: str, text: str, start: int, layout: Layout) -> str | None:
    if is_comment(line, layout.delimiter):
        return "words"
    if not any(fields := split_line(line, layout.delimiter)):
        return "blank"
    if layout.passes_over and layout.passes_over(fields):
        return None
    if _is_summary(fields, text[:start], layout):
        return "summary"
    worded = re.match(r"\W*[^\W\d]", fields[0]) and not is_no_value(fields[0])
    if not worded or fields[: filled_width(fields)] in layout.headings:
        return None
    if not layout.unlabelled:
        # The rows have labels too, so only one that is too short to be a row is none.
        short = filled_width(fields) < layout.width
        return "words" if short and (is_particular(fields[0]) or not any(fields[1:])) else None
    return "words" if is_particular(fields[0]) or not any(map(holds_number, fields)) else "labelled"


def _is_summary(fields: list[str], above: str, layout: Layout) -> bool:
    if (label := summary_label(fields)) is None:
        return False
    if not layout.unlabelled and re.search(rf'(?m)^[ \t,;|"]*{re.escape(fields[label])}[ \t,;|"]+[-+.\d]', above):
        return False  # the table labels its own rows so
    numeric = [place for place, channel in zip(layout.fields, layout.channels, strict=True) if channel.numeric]
    whole = all(place < len(fields) and looks_numeric(fields[place]) for place in numeric)
    # A whole row is data if a gap parts it from the label, which then belongs to cells beside the table.
    return not whole or all(fields[label : filled_width(fields)])


def cut_short(tail: str, layout: Layout) -> str | None:
    """For a file that ends without a line break: "surely" or "perhaps" if its last number has lost digits."""
    if starts_with_statistic(tail.rpartition("\n")[2]):
        return None
    rows = [split_line(line, layout.delimiter) for line in tail.split("\n")[1:]]
    rows[:-1] = [row[: filled_width(row)] for row in rows[:-1]]  # a row that is cut off has lost its last separators
    if len(rows) < 9 or len({len(row) for row in rows[-9:]}) > 1 or not rows[-1] or not looks_numeric(rows[-1][-1]):
        return None

    def shape(field: str) -> tuple[int, int]:
        mantissa, _, exponent = field.lower().partition("e")
        return len(mantissa.partition(layout.decimal)[2]), len(exponent)

    *before, final = [shape(row[-1]) for row in rows[-60:] if row and looks_numeric(row[-1])]
    if len(set(before)) == 1 and sum(final) < sum(before[0]):
        return "surely"
    return "perhaps" if sum(final) + 2 < min(map(sum, before), default=0) else None
