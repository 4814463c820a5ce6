"""Tell the lines among a table's rows that are no readings: a logger's messages, particulars, a header again."""

from gearnorm.base.errors import InputError
from gearnorm.base.words import words_of
from gearnorm.reading.cells import (
    SPACES,
    cell_at,
    filled,
    filled_width,
    holds_number,
    is_comment,
    is_no_value,
    looks_numeric,
    split_line,
    starts_with_letter,
    unit_in,
    without_comment_mark,
)
from gearnorm.reading.headers import known_unit, parse_header
from gearnorm.reading.recording import Channel
from gearnorm.reading.roles import Roles
from gearnorm.reading.table.layout import Layout, LineKind
from gearnorm.reading.table.margins import is_particular, summary_label


def kind_of_line(line: str, cells: list[str], layout: Layout, where: str) -> LineKind | None:
    """What a line that is not blank is; None for a row of data, whether sound or not."""
    if layout.passes_over and layout.passes_over(cells):
        return "format"
    if all(map(looks_numeric, cells)):
        return None
    commented = is_comment(line, layout.delimiter)
    names = split_line(without_comment_mark(line), layout.delimiter) if commented else cells
    if filled(cells) in layout.headings or _is_header_again(names, commented, layout, where):
        if layout.widest > 1:
            return "header"
        # A lone column has no angle or clock to show where a new run begins, so its runs are not joined.
        return "text" if commented else None
    return "text" if commented or _is_message(cells, layout) else None


def is_marked_row(line: str, layout: Layout) -> bool:
    """Whether a comment is a whole row behind its mark. A stand may mark just the readings that are out of limits."""
    if not is_comment(line, layout.delimiter):
        return False
    cells = split_line(without_comment_mark(line).lstrip(",|"), layout.delimiter)
    places = [place for place, channel in layout.numeric_channels.items() if place < layout.width and not channel.clock]
    return bool(places) and all(holds_number(cell_at(cells, place)) for place in places)


def _is_header_again(names: list[str], commented: bool, layout: Layout, where: str) -> bool:
    """Whether a line is the header or the units row in other words. One that says anything new is refused."""
    least = min(layout.width, 2)
    if any(map(holds_number, names)) or filled_width(names) < least:
        return False
    compared = [
        _names_channel(cell_at(names, place), channel, layout.roles, where)
        for place, channel in layout.numeric_channels.items()
    ]
    agreements = [agrees for agrees in compared if agrees is not None]
    if len(agreements) < least:
        has_units = any(parse_header(name, roles=layout.roles).unit for name in names[1:])
        if commented or not (has_units or any(agreements)):
            return False
    elif all(agreements):
        return True
    raise InputError(f"{where}: another table begins here, under another header. Give each in a file of its own.")


def _names_channel(cell: str, channel: Channel, roles: Roles, where: str) -> bool | None:
    """Whether a cell is this channel's name or unit; None if it is no header at all."""
    if not cell:
        return None
    first = parse_header(channel.name, channel.unit, roles)
    is_unit = known_unit(cell.strip("[]()"), roles)
    now = parse_header(first.label, cell, roles) if is_unit else parse_header(cell, roles=roles)
    if now.label != first.label and (now.role is None or now.role != first.role):
        return False if now.role or now.unit else None
    if first.unit and now.unit_text and (now.unit, now.amplitude_kind) != (first.unit, first.amplitude_kind):
        raise InputError(
            f"{where}: the unit changes from {first.unit} to {now.unit or now.unit_text}. "
            "Give each run in a file of its own."
        )
    return True


def _is_message(cells: list[str], layout: Layout) -> bool:
    """Whether a line is words, and no row with a reading gone wrong. In a lone column the two cannot be told apart."""
    numeric = layout.numeric_channels
    if len(numeric) < 2:
        return False
    if layout.unlabelled and _is_labelled(cells, layout):
        return True
    present = {place: cell for place, cell in enumerate(cells) if not is_no_value(cell)}
    in_numeric_places = present.keys() & numeric.keys()
    with_numbers = [
        numeric[place] for place in in_numeric_places if holds_number(cells[place]) or unit_in(cells[place])
    ]
    # A message may have a time stamp, but no reading.
    if not all(channel.clock or parse_header(channel.name).role == "time" for channel in with_numbers):
        return False
    # Words in a column of text, beside blank readings, leave it a row.
    if len(in_numeric_places) == len(with_numbers) and len(cells) >= layout.width:
        return False
    words = [word for word in words_of(" ".join(present.values())) if word.isalpha()]
    return len(words) >= (2 if with_numbers else 1)


def _is_labelled(cells: list[str], layout: Layout) -> bool:
    """Whether a line is a particular, a statistic or a sentence, though it holds a number."""
    if not starts_with_letter(cells[0]) or is_no_value(cells[0]):
        return False
    is_sentence = layout.delimiter == SPACES and len(cells) > layout.widest
    return is_sentence or is_particular(cells[0]) or summary_label(cells) == 0
