"""Tables with one row for each reading, in which a column names the channel."""

from itertools import pairwise

import numpy as np

from gearnorm.base.errors import InputError, quoted
from gearnorm.base.words import meanings, senses
from gearnorm.reading.columns.clocks import clock_columns
from gearnorm.reading.columns.directions import yes_or_no
from gearnorm.reading.columns.lookup import header_of
from gearnorm.reading.headers import parse_header, way_of
from gearnorm.reading.recording import ArrayRecording, Channel, Recording

MOST_CHANNELS = 64
LEAST_ROWS_PER_CHANNEL = 4
# Channels take turns: the name changes in at least this share of the rows.
LEAST_CHANGES = 0.05


def by_channel(recording: Recording) -> Recording:
    """A recording with each channel beside its own time, if this one has a row for each reading; else itself."""
    # The columns that could name channels, with what their headers mean.
    naming = {
        index: meanings(channel.name)
        for index, channel in enumerate(recording.channels)
        if not channel.numeric or senses(channel.name) == [{"channel"}]
    }
    if not naming:
        return recording
    value, clock = _value_and_clock(recording, list(naming))
    if value is None:
        return recording
    if header_of(recording, value).role and not any("channel" in words for words in naming.values()):
        return recording
    unit = next((index for index, words in naming.items() if "unit" in words), None)
    for index, words in naming.items():
        if words & {"unit", "status", "valid", "direction"}:
            continue
        if _names_channels(recording, index, header_says_so="channel" in words, has_clock=clock is not None):
            return _split_by_name(recording, index, value, clock, unit)
    return recording


def _value_and_clock(recording: Recording, naming: list[int]) -> tuple[int | None, int | None]:
    """The only column of readings, and the time. Of two columns with no header, the first is the time."""
    headers = {index: header_of(recording, index) for index in range(len(recording.channels)) if index not in naming}
    values = [
        index
        for index, header in headers.items()
        if header.quantity != "time" and not header.meanings & {"number", "status", "valid", "run"}
    ]
    clock = min(clock_columns(recording), default=None)
    if clock is None and len(values) == 2 and not headers[values[0]].label:
        clock = values.pop(0)
    return values[0] if len(values) == 1 else None, clock


def _names_channels(recording: Recording, index: int, header_says_so: bool, has_clock: bool) -> bool:
    cells = next(recording.word_blocks(index), [])
    names = set(cells)
    if not 1 < len(names) <= min(MOST_CHANNELS, len(cells) / LEAST_ROWS_PER_CHANNEL):
        return False
    if header_says_so or any(parse_header(name, roles=recording.roles).role for name in names):
        return True
    take_turns = sum(before != after for before, after in pairwise(cells)) > LEAST_CHANGES * len(cells)
    mark_rows = any(way_of(name) or yes_or_no(name) is not None for name in names)
    return has_clock and take_turns and not mark_rows


def _split_by_name(recording: Recording, key: int, value: int, clock: int | None, unit: int | None) -> Recording:
    """The arguments are the positions of the columns of names, values, times and units."""
    names = np.array(recording.words(key))
    values, *times = recording.read_with_gaps([value] if clock is None else [value, clock])
    units = None if unit is None else np.array(recording.words(unit))
    distinct = list(dict.fromkeys(names.tolist()))
    if len(distinct) > MOST_CHANNELS:
        raise InputError(f"{recording.name}: {recording.label(key)} names over {MOST_CHANNELS} channels. Give fewer.")
    channels = []
    arrays = []
    for name in distinct:
        rows = names == name
        stated = {header_of(recording, value).unit_text} if units is None else set(units[rows].tolist())
        if len(stated) > 1:
            raise InputError(f"{recording.name}: the unit of {quoted(name)} changes. Give each channel in one unit.")
        if clock is not None:
            channels.append(Channel(f"time of {name}", header_of(recording, clock).unit, clock=True))
            arrays.append(times[0][rows])
        channels.append(Channel(name, stated.pop() or None))
        arrays.append(values[rows])
    # The other columns stay as words, to be looked through like any that are not used.
    for index in sorted(set(range(len(recording.channels))) - {key, value, clock, unit}):
        channels.append(Channel(recording.channels[index].name, numeric=False))
        arrays.append(np.array(list(dict.fromkeys(recording.words(index))), object))

    # The account was kept by the old columns and rows.
    account = recording.account
    account.used.clear()
    account.ways.clear()
    account.matrices.clear()
    account.skipped_units.clear()
    stated_units = {parse_header(channel.name, channel.unit).unit for channel in channels}
    other_units = account.shown.get(value, set()) - stated_units
    account.shown = {index: other_units for index, channel in enumerate(channels) if not channel.clock}
    return ArrayRecording(
        recording.name,
        recording.format,
        channels,
        arrays,
        details=recording.details | {"shape": "one row for each reading"},
        notes=recording.notes,
        account=account,
        roles=recording.roles,
    )
