"""Feed a file's pulse waveforms, or its lists of edge times, to a counter for each encoder."""

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass

import numpy as np

from gearnorm.base.arrays import Array
from gearnorm.base.errors import InputError
from gearnorm.base.messages import say
from gearnorm.base.option_names import Option
from gearnorm.base.units import SECONDS
from gearnorm.measure.kinematic.acquire.pulses.counting import PulseCounter
from gearnorm.measure.kinematic.acquire.pulses.edges import EdgeFinder, Levels, WrongLevels
from gearnorm.measure.kinematic.acquire.pulses.pairing import Pairing
from gearnorm.measure.kinematic.acquire.pulses.train import Train
from gearnorm.measure.kinematic.acquire.pulses.wiring import Signal, Wiring
from gearnorm.reading.columns import Columns, header_of
from gearnorm.reading.recording import Recording
from gearnorm.signal.unwrapping import COUNTER_SIZES, unwrap

# Rows. A shorter block is too short to show that its clock stands still, or has too few digits.
MIN_ROWS_TO_JUDGE_CLOCK = 100
# A clock has too few digits if it repeats its value in more than one row of this many.
ROWS_PER_REPEAT = 100


@dataclass(frozen=True, eq=False)
class Counts:
    """A whole file, counted. The output's counter comes first. `time_unit` is ``s``, or words for an unknown unit."""

    counters: list[PulseCounter]
    pairing: Pairing
    time_unit: str
    notes: list[str]

    @property
    def in_seconds(self) -> bool:
        return self.time_unit == "s"


@dataclass(frozen=True)
class _Clock:
    """The time column, or None to count rows. `scale` turns either into seconds, if the time is `in_seconds`."""

    index: int | None
    scale: float
    in_seconds: bool


@dataclass(frozen=True, eq=False)
class _Block:
    """Consecutive rows of the file, with the samples by column. The `final` block is empty, and marks the end."""

    time: Array
    columns: Mapping[int, Array]
    final: bool = False

    def samples(self, signal: Signal) -> Array:
        """The book's first filter (4.7): noise that both lines of a differential pair pick up cancels."""
        if len(signal) == 1:
            return self.columns[signal[0]]
        return self.columns[signal[0]] - self.columns[signal[1]]


def count_waveforms(columns: Columns, wirings: Sequence[Wiring], rate_hz: float | None) -> Counts:
    """Count sampled signals, block by block."""
    clock = _find_clock(columns, wirings[0].column_indices[0], rate_hz)
    if len(wirings) == 1 and not clock.in_seconds:
        raise InputError(
            "with one encoder the samples need a clock. Give {time} or {rate}, or {input_pulses}.",
            time=Option("time", "COLUMN:UNIT"),
            rate=Option("rate", "HZ"),
            input_pulses=Option("input_pulses"),
        )
    known_levels: dict[Signal, Levels] = {}
    while True:
        try:
            return _count_blocks(columns.recording, wirings, clock, known_levels)
        except WrongLevels as wrong:
            known_levels[wrong.signal] = wrong.better_levels  # and read the file again


def _find_clock(columns: Columns, signal_index: int, rate_hz: float | None) -> _Clock:
    """A time column that the user named, else the rate that the user gave, else what the file itself has."""
    if rate_hz and "time" not in columns.typed:
        return _Clock(None, 1 / rate_hz, in_seconds=True)
    if column := columns.clock(signal_index):
        return _Clock(column.index, column.scale(SECONDS), in_seconds=True)
    if step_s := columns.recording.channels[signal_index].step_s:
        return _Clock(None, step_s, in_seconds=True)
    return _Clock(None, 1.0, in_seconds=False)


def _count_blocks(
    recording: Recording, wirings: Sequence[Wiring], clock: _Clock, known_levels: Mapping[Signal, Levels]
) -> Counts:
    finders = {signal: EdgeFinder(signal, known_levels.get(signal)) for wiring in wirings for signal in wiring.signals}
    counters = [PulseCounter(wiring) for wiring in wirings]
    pairing = Pairing()
    indices = [index for wiring in wirings for index in wiring.column_indices]
    for block in _blocks(recording, indices, clock):
        edges = {
            signal: finder.feed(block.time, block.samples(signal), block.final) for signal, finder in finders.items()
        }
        positions = [
            counter.feed([edges[signal] for signal in counter.wiring.signals], block.final) for counter in counters
        ]
        pairing.feed(*positions)

    notes = []
    for signal, finder in finders.items():
        label = _label(recording, signal)
        if finder.levels is None:
            raise InputError(
                f"no regular pulses were found in {label}. Check the column, and sample each pulse at least 4 times."
            )
        if finder.glitch_count:
            notes.append(say("Glitches removed from {label}: {glitches:,}.", label=label, glitches=finder.glitch_count))
    return Counts(counters, pairing, "s" if clock.in_seconds else "samples", notes)


def _label(recording: Recording, signal: Signal) -> str:
    if len(signal) == 1:
        return recording.label(signal[0])
    return say("{one} less {other}", one=recording.label(signal[0]), other=recording.label(signal[1]))


def _blocks(recording: Recording, indices: list[int], clock: _Clock) -> Iterator[_Block]:
    rows_before = 0
    last_time = -np.inf
    for values in recording.blocks(indices if clock.index is None else [*indices, clock.index]):
        row_count = values[0].size
        if not row_count:
            continue
        if clock.index is None:
            time = np.arange(rows_before, rows_before + row_count, dtype=float)
        else:
            time = _sample_times(values[-1], last_time, rows_before)
            last_time = float(values[-1][-1])
        yield _Block(time * clock.scale, dict(zip(indices, values, strict=False)))
        rows_before += row_count
    yield _Block(np.empty(0), dict.fromkeys(indices, np.empty(0)), final=True)


def _sample_times(time: Array, last_time: float, rows_before: int) -> Array:
    """One block of a time column, which must rise. `last_time` is the end of the block before."""
    steps = np.diff(time, prepend=last_time)
    long_enough = time.size > MIN_ROWS_TO_JUDGE_CLOCK
    if steps.min() < 0 or (long_enough and time[0] == time[-1]):
        row = rows_before + int(np.argmin(steps)) + 1
        raise InputError(
            "the time does not rise at data row {row}. Check the time column, or give {rate} instead.",
            row=row,
            rate=Option("rate"),
        )
    if long_enough and np.count_nonzero(steps == 0) > time.size // ROWS_PER_REPEAT:
        # The times are printed with too few digits to tell the samples apart, so their least-squares line is taken.
        from_middle = np.arange(time.size) - (time.size - 1) / 2
        step = from_middle @ (time - time.mean()) / (from_middle @ from_middle)
        return np.asarray(time.mean() + from_middle * step)
    return time


def count_edge_lists(recording: Recording, wirings: Sequence[Wiring], rate_hz: float | None) -> Counts:
    """Count lists that give the time of one edge for each line. `rate_hz` is that of their ticks."""
    if any(len(wiring.column_indices) > 1 for wiring in wirings):
        raise InputError("a list of edge times is one column, with one time for each line. Give it as COLUMN:LINES.")
    indices = [wiring.column_indices[0] for wiring in wirings]
    tick_s = 1 / rate_hz if rate_hz else None
    seconds_per_unit = [SECONDS.get(header_of(recording, index).unit or "", tick_s) for index in indices]
    in_seconds = all(seconds_per_unit)
    if any(seconds_per_unit) and not in_seconds:
        raise InputError("only one list of edge times has a unit in its header. Give both theirs, such as [s].")

    counters = [PulseCounter(wiring) for wiring in wirings]
    positions = []
    for counter, index, scale in zip(counters, indices, seconds_per_unit, strict=True):
        edges = Train.of(_edge_times(recording, index, scale or 1))
        positions.append(counter.feed([edges], final=True))
    pairing = Pairing()
    pairing.feed(*positions)
    if in_seconds:
        return Counts(counters, pairing, "s", notes=[])
    note = say(
        "The edge times have no unit, so speeds are not given. Put [s] in the header, or give {rate} for ticks.",
        rate=Option("rate"),
    )
    return Counts(counters, pairing, "time units", notes=[note])


def _edge_times(recording: Recording, index: int, scale: float) -> Array:
    values = recording.read_list(index)
    if (values == np.rint(values)).all():
        values = unwrap(values, COUNTER_SIZES)  # the ticks of a timer, which may overflow
    times = values * scale
    fails_to_rise = np.diff(times) <= 0
    if fails_to_rise.any():
        row = int(np.argmax(fails_to_rise)) + 2
        raise InputError(
            f"{recording.label(index)} does not rise at data row {row}. Give each edge's time, not the intervals."
        )
    return times
