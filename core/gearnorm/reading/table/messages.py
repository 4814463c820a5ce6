"""Tell the lines among a table's rows that are no readings: a logger's messages, particulars, a header again."""

from typing import NamedTuple

from gearnorm.base.errors import InputError
from gearnorm.base.units import canonical_unit
from gearnorm.base.words import words_of
from gearnorm.reading.cells import SPACES, filled_width, holds_number, is_no_value, unit_in
from gearnorm.reading.headers import parse_header
from gearnorm.reading.recording import Channel
from gearnorm.reading.table.layout import Layout
from gearnorm.reading.table.margins import is_particular, summary_label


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
    pairs = zip(layout.fields, layout.channels, strict=True)
    found = [_names_again("".join(names[place : place + 1]), one, where) for place, one in pairs if one.numeric]
    same = [one for one in found if one is not None]
    with_units = names is fields and any(parse_header(name).unit for name in names[1:])
    few = len(same) < min(layout.width, 2)
    if few and not (with_units or (names is fields and any(same))):
        return False
    if few or not all(same):
        raise InputError(f"{where}: another table begins here, under another header. Give each in a file of its own.")
    return True


def _names_again(cell: str, channel: Channel, where: str) -> bool | None:
    """Whether a cell is this channel's name or unit; None if it is no header at all."""
    first = parse_header(channel.name, channel.unit)
    now = parse_header(first.label, cell) if canonical_unit(cell.strip("[]()")) else parse_header(cell)
    if not cell or not (now.label == first.label or (now.role and now.role == first.role)):
        return False if now.role or now.unit else None
    if first.unit and now.unit_text and (now.unit, now.amplitude_kind) != (first.unit, first.amplitude_kind):
        raise InputError(
            f"{where}: the unit changes from {first.unit} to {now.unit or now.unit_text}. "
            "Give each run in a file of its own."
        )
    return True


def is_message(fields: list[str], layout: Layout) -> bool:
    """Whether a line is words, and no row with a reading gone wrong. In a lone column the two cannot be told apart."""
    numeric = {place: one for place, one in zip(layout.fields, layout.channels, strict=True) if one.numeric}
    if len(numeric) < 2:
        return False
    if layout.unlabelled and _is_labelled(fields, layout):
        return True
    cells = {place: cell for place, cell in enumerate(fields) if not is_no_value(cell)}
    filled = [
        numeric[place] for place, cell in cells.items() if place in numeric and (holds_number(cell) or unit_in(cell))
    ]
    if not all(one.clock or parse_header(one.name).role == "time" for one in filled):
        return False
    # Words in a column of text, beside blank readings, leave it a row.
    misplaced = len(cells.keys() & numeric.keys()) > len(filled) or len(fields) < layout.width
    return misplaced and sum(map(str.isalpha, words_of(" ".join(cells.values())))) > bool(filled)


def _is_labelled(fields: list[str], layout: Layout) -> bool:
    """Whether a line is a particular, a statistic or a sentence, though it holds a number."""
    sentence = layout.delimiter == SPACES and len(fields) > layout.widest
    worded = fields[0][:1].isalpha() and not is_no_value(fields[0])
    return worded and (sentence or is_particular(fields[0]) or summary_label(fields) == 0)
