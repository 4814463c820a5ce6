"""Degrees, minutes and seconds may have a column each, and then none of them is the reading."""

from collections.abc import Collection

from gearnorm.base.errors import InputError
from gearnorm.base.option_names import Option
from gearnorm.base.words import phrase
from gearnorm.reading.columns.lookup import header_of, is_ignored, sample_sizes
from gearnorm.reading.headers import Header
from gearnorm.reading.recording import Recording

_PARTS = ("degrees", "minutes", "seconds")


def refuse_split_angle(recording: Recording, chosen: int, taken: Collection[int]) -> None:
    """Refuse a column whose neighbours hold further parts of its angle. Those `taken` have other roles."""
    first = last = chosen
    while _continues(recording, first, chosen, taken):
        first -= 1
    while _continues(recording, last + 1, chosen, taken):
        last += 1
    for other in range(first, last + 1):
        if other != chosen and sample_sizes(recording, other).any():
            raise InputError(
                "{file!s}: {chosen} and {other} may be parts of one angle. "
                "Join them in one column, as a decimal or like 3°05′12″; if they are not, give {ignore}.",
                file=recording.name,
                chosen=recording.label(chosen),
                other=recording.label(other),
                ignore=Option("ignore", [str(other + 1)]),
            )


def _continues(recording: Recording, index: int, chosen: int, taken: Collection[int]) -> bool:
    """Whether a column holds the minutes or the seconds of the one before it, and neither has another use."""
    if not 0 < index < len(recording.channels):
        return False
    before, own = header_of(recording, index - 1), header_of(recording, index)
    if before.role and own.role and before.role != own.role:
        return False
    if index <= chosen and before.shaft == "output":
        return False  # it is the axis of the chosen column
    for one in (index - 1, index):
        if one in taken or is_ignored(recording, one) or not recording.channels[one].numeric:
            return False

    part_before = _part_of(before)
    is_named_as_next = part_before is not None and _part_of(own) == part_before + 1 and own.meanings <= before.meanings
    # Under one merged header, the further parts have no names.
    chosen_part = _part_of(header_of(recording, chosen))
    has_no_name = index > chosen and not own.label and not own.unit_text
    is_under_chosen = has_no_name and chosen_part is not None and chosen_part + index - chosen < len(_PARTS)
    if not (is_named_as_next or is_under_chosen):
        return False
    before_is_whole = not (sample_sizes(recording, index - 1) % 1).any()
    return before_is_whole and sample_sizes(recording, index).max() <= 60


def _part_of(header: Header) -> int | None:
    """0 for a header that may be of degrees, 1 for minutes and 2 for seconds."""
    said = header.unit or header.unit_text or header.label
    for position, name in enumerate(_PARTS):
        if phrase(name).search(said):
            return position
    return 0 if not header.unit_text and header.meanings & {"angle", "error"} else None
