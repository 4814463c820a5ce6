"""Take closing words and rows of statistics off the end of a table, with a note of each."""

import re

from gearnorm.base.errors import quoted
from gearnorm.base.messages import say
from gearnorm.reading.cells import SPACES, filled_width, is_comment, looks_numeric, split_line
from gearnorm.reading.layout import Layout
from gearnorm.reading.margins import summary_label

MOST_SUMMARY_ROWS = 30


def line_numbers(numbers: list[int]) -> str:
    return f"line{'s' * (len(numbers) > 1)} {', '.join(map(str, numbers[:12]))}{', …' * (len(numbers) > 12)}"


def without_footer(
    text: str, first_line: int, lines: int, layout: Layout, name: str, notes: list[str]
) -> tuple[str, int]:
    """The text of a table's last `lines` lines, and their count, less what follows the last row of data."""
    end, summaries = len(text), list[int]()
    while lines:
        start = text.rfind("\n", 0, end - 1) + 1
        line, number = text[start : end - 1], first_line + lines - 1
        if line[:1].isdigit():
            break
        fields = [] if is_comment(line, layout.delimiter) else split_line(line, layout.delimiter)
        if any(fields):
            if len(summaries) < MOST_SUMMARY_ROWS and _is_summary(fields, text[:start], layout):
                summaries.insert(0, number)
            elif _is_closing_text(fields, line, layout):
                notes.append(
                    say(
                        "{name}, line {number}: the closing text {text} was passed over.",
                        name=name,
                        number=number,
                        text=quoted(line),
                    )
                )
            else:
                break
        end, lines = start, lines - 1
    if summaries:
        notes.append(
            say(
                "{name}: summary rows below the table were passed over ({lines}).",
                name=name,
                lines=line_numbers(summaries),
            )
        )
    return text[:end], lines


def _is_summary(fields: list[str], above: str, layout: Layout) -> bool:
    if (label := summary_label(fields)) is None:
        return False
    if re.search(rf'(?m)^[ \t,;|"]*{re.escape(fields[label])}[ \t,;|"]+[-+.\d]', above):
        return False  # the table labels its own rows so
    numeric = [place for place, channel in zip(layout.fields, layout.channels, strict=True) if channel.numeric]
    whole = all(place < len(fields) and looks_numeric(fields[place]) for place in numeric)
    # A whole row is data if a gap parts it from the label, which then belongs to cells beside the table.
    return not whole or all(fields[label : filled_width(fields)])


def _is_closing_text(fields: list[str], line: str, layout: Layout) -> bool:
    """Words such as "End of data", below a table of several columns."""
    return (
        layout.width > 1
        and (filled_width(fields) == 1 or layout.delimiter == SPACES)
        and not looks_numeric(fields[0])
        and fields[: filled_width(fields)] not in layout.headings
        and bool(re.match(r"\W*[^\W\d]{3,}\W+\w", line.replace(layout.delimiter, " ")))
    )
