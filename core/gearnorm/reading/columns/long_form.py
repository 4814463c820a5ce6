"""Tables with one row for each reading, in which a column names the channel."""

from itertools import pairwise

import numpy as np

from gearnorm.base.errors import InputError, quoted
from gearnorm.base.words import meanings, senses
from gearnorm.reading.columns.choice import clock_columns, header_of
from gearnorm.reading.columns.directions import is_yes
from gearnorm.reading.headers import parse_header, way_of
from gearnorm.reading.recording import ArrayRecording, Channel, Recording

MOST_CHANNELS = 64


def by_channel(recording: Recording) -> Recording:
    """A recording with each channel beside its own time, if this one has a row for each reading; else itself."""
    sense = [meanings(channel.name) for channel in recording.channels]
    keys = [n for n, one in enumerate(recording.channels) if not one.numeric or senses(one.name) == [{"channel"}]]
    value, clock = _value_and_clock(recording, keys) if keys else (None, None)
    if value is None or (header_of(recording, value).role and not any("channel" in sense[n] for n in keys)):
        return recording
    units = next((n for n in keys if "unit" in sense[n]), None)
    for key in keys:
        marks = sense[key] & {"unit", "status", "valid", "direction"}
        if not marks and _names_channels(recording, key, "channel" in sense[key], clock is not None):
            return _parted(recording, key, value, clock, units)
    return recording


def _value_and_clock(recording: Recording, keys: list[int]) -> tuple[int | None, int | None]:
    """The only column of readings, and the time. Of two columns with no header, the first is the time."""
    headers = {n: header_of(recording, n) for n in range(len(recording.channels)) if n not in keys}
    values = [
        n for n, h in headers.items() if h.role != "time" and not h.meanings & {"number", "status", "valid", "run"}
    ]
    clock = next(iter(clock_columns(recording)), None)
    if clock is None and len(values) == 2 and not headers[values[0]].label:
        clock = values.pop(0)
    return values[0] if len(values) == 1 else None, clock


def _names_channels(recording: Recording, index: int, said: bool, clocked: bool) -> bool:
    words = next(recording.word_blocks(index), [])
    names = set(words)
    if not 1 < len(names) <= min(MOST_CHANNELS, len(words) / 4):
        return False
    alternate = sum(before != after for before, after in pairwise(words)) > len(words) / 20
    marks = any(way_of(name) or is_yes(name) is not None for name in names)
    return said or any(parse_header(name).role for name in names) or (clocked and alternate and not marks)


def _parted(recording: Recording, key: int, value: int, clock: int | None, unit: int | None) -> Recording:
    names, header = np.array(recording.words(key)), header_of(recording, value)
    values, *times = recording.read_with_gaps([value] if clock is None else [value, clock])
    units = None if unit is None else np.array(recording.words(unit))
    found = list(dict.fromkeys(names.tolist()))
    if len(found) > MOST_CHANNELS:
        raise InputError(f"{recording.name}: {recording.label(key)} names over {MOST_CHANNELS} channels. Give fewer.")
    channels, arrays = [], []
    for name in found:
        rows = names == name
        stated = {header.unit_text} if units is None else set(units[rows].tolist())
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
    account = recording.account
    account.used.clear()
    account.ways.clear()
    foreign = account.shown.get(value, set()) - {parse_header(one.name, one.unit).unit for one in channels}
    account.shown = {n: foreign for n, one in enumerate(channels) if not one.clock}
    details = recording.details | {"shape": "one row for each reading"}
    return ArrayRecording(
        recording.name, recording.format, channels, arrays, details=details, notes=recording.notes, account=account
    )
