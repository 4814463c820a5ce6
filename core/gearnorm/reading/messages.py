"""Tell the lines among a table's rows that are no readings: a logger's messages, particulars, a header again."""

from typing import NamedTuple

from gearnorm.base.errors import InputError
from gearnorm.base.units import canonical_unit
from gearnorm.base.words import words_of
from gearnorm.reading.cells import CLOCK, SPACES, filled_width, holds_number, is_no_value, unit_in
from gearnorm.reading.headers import parse_header
from gearnorm.reading.layout import Layout
from gearnorm.reading.margins import is_particular, summary_label


class Line(NamedTuple):
    """A line that was passed over, before the data row `row` of its block.

    Its `kind` is "text", "header" for one that comes again, "format" for a line of the format's own, or "footer".
    """

    row: int
    number: int
    text: str
    kind: str


def repeated_header(fields: list[str], names: list[str], layout: Layout, where: str) -> bool:
    """Whether a line is the header or the units row again. One that says anything new is refused.

    `names` are the `fields` less a comment's mark.
    """
    if fields[: filled_width(fields)] in layout.headings:
        return True
    if any(map(holds_number, names)) or filled_width(names) < min(layout.width, 2):
        return False
    same = []
    for place, channel in zip(layout.fields, layout.channels, strict=True):
        if channel.numeric and (name := "".join(names[place : place + 1])):
            first = parse_header(channel.name, channel.unit)
            now = parse_header(first.label, name) if canonical_unit(name.strip("[]()")) else parse_header(name)
            alike = now.label == first.label or bool(now.role and now.role == first.role)
            if (
                alike
                and first.unit
                and now.unit_text
                and (now.unit, now.amplitude_kind) != (first.unit, first.amplitude_kind)
            ):
                raise InputError(
                    f"{where}: the unit changes from {first.unit} to {now.unit or now.unit_text}. "
                    "Give each run in a file of its own."
                )
            same += [alike] * bool(alike or now.role or now.unit)
    if len(same) < min(layout.width, 2) and not (
        names is fields and any(parse_header(name).unit for name in names[1:])
    ):
        return False
    if not (same and all(same)):
        raise InputError(f"{where}: another table begins here, under another header. Give each in a file of its own.")
    return True


def is_message(fields: list[str], layout: Layout) -> bool:
    """Whether a line is words, and no row with a reading gone wrong. In a lone column the two cannot be told apart."""
    places = [place for place, channel in zip(layout.fields, layout.channels, strict=True) if channel.numeric]
    if len(places) < 2:
        return False
    if layout.unlabelled and fields[0][:1].isalpha() and not is_no_value(fields[0]):
        if is_particular(fields[0]) or summary_label(fields) == 0:
            return True
        if layout.delimiter == SPACES and len(fields) > layout.widest:
            return True
    cells = {place: fields[place] for place in places if place < len(fields) and not is_no_value(fields[place])}
    filled = {place for place, cell in cells.items() if holds_number(cell) or unit_in(cell) == CLOCK}
    clocks = {
        p for p, c in zip(layout.fields, layout.channels, strict=True) if c.clock or parse_header(c.name).role == "time"
    }
    worded = [cell for place, cell in cells.items() if place not in filled] or fields[: layout.width - 1] * (
        len(fields) < layout.width
    )
    count = sum(
        word.isalpha() for cell in (fields if worded else ()) if not is_no_value(cell) for word in words_of(cell)
    )
    return filled <= clocks and count > bool(filled)
