"""Read the one or two columns of a curve on to one time base, less the rows that hold no reading."""

import re
from contextlib import suppress
from dataclasses import dataclass, replace

import numpy as np
from numpy.typing import NDArray

from gearnorm.base.arrays import Array, Indices
from gearnorm.base.errors import InputError
from gearnorm.base.messages import say
from gearnorm.base.option_names import Option
from gearnorm.measure.kinematic.acquire.clock import clock_breaks, time_from_clock, time_from_rate
from gearnorm.measure.kinematic.acquire.dropouts import exclude_dropouts, exclude_held_rows
from gearnorm.measure.kinematic.acquire.missing_rows import MAX_MISSING_SHARE, read_valid_rows
from gearnorm.measure.kinematic.curve import MIN_POINTS
from gearnorm.measure.kinematic.events import Event
from gearnorm.measure.kinematic.stand import Stand
from gearnorm.reading.columns import Column, Columns, clock_of
from gearnorm.reading.columns.directions import ways_of_rows
from gearnorm.reading.recording import RESAMPLED, Recording
from gearnorm.signal.coverage import GAP_STEPS
from gearnorm.signal.resampling import interpolate_channel

RUN_HEADER = re.compile(
    r"(?i)(номер )?(run|test|trial|lauf|messung|прогона?|опыта?|замера?)[ _]?(number|n[or]\.?|id|#)?"
)
# Points. If more than this are interpolated across gaps in the second column, the result is in doubt.
MAX_BRIDGED_POINTS = 2


@dataclass(frozen=True, eq=False)
class Clocks:
    """The moments at which each of two columns was read, in one unit: seconds, or rows of the file."""

    first: Array
    second: Array


@dataclass(frozen=True, eq=False)
class Readings:
    """The valid readings of one or two columns. Those of the first are the curve's points."""

    raw: list[Array]  # each column as it was saved, in its own unit
    rows: Indices  # the file's row of each point
    row_count: int  # the file's rows, with those left out
    time: Array | None  # of each point, if the file has a clock that never goes back
    breaks: Indices  # the points at which the run's number changes or the clock breaks
    ways: NDArray[np.int8] | None  # 1 or −1 for each point, if the file names its direction
    events: tuple[Event, ...]  # the dropouts that were left out
    clocks: Clocks | None = None  # only if the second column was read at other moments than the first
    torque: Array | None = None  # of each point, in the file's own unit, if one was logged in the same rows
    has_clock: bool = False  # even one that goes back
    may_be_stale: bool = False  # an encoder was read by a clock of its own, up to a row before it was logged

    def at_first_clock(self, second: Array) -> Array:
        """The second column, once it is unwrapped, at the moments of the first."""
        if self.clocks is None:
            return second
        return interpolate_channel(self.clocks.first, self.clocks.second, second)

    def at_second_clock(self, first: Array) -> Array:
        """The first column, once it is unwrapped, at the moments of the second."""
        if self.clocks is None:
            return first
        return np.asarray(np.interp(self.clocks.second, self.clocks.first, first))


def run_columns(recording: Recording) -> list[int]:
    """The column that numbers the runs, as a list of one or none."""
    return [n for n, one in enumerate(recording.channels) if one.numeric and RUN_HEADER.fullmatch(one.name)][:1]


def take_readings(columns: Columns, wanted: list[Column], stand: Stand, design_size_mm: float) -> Readings:
    """Read the one or two `wanted` columns, which may each have a clock of their own."""
    for column in wanted:
        column.radians(design_size_mm)  # a missing unit is refused before a long file is read
    recording = columns.recording
    indices = [column.index for column in wanted]
    clock_indices = [] if "time" in columns.typed else [clock_of(recording, index) for index in indices]
    separate_clocks = clock_indices and (len(set(clock_indices)) > 1 or len(recording.time_bases(indices)) > 1)
    if not separate_clocks:
        clock = columns.clock(indices[0])
        return _read_on_one_clock(columns, wanted, stand, design_size_mm, clock.index if clock else None)

    first = _read_on_one_clock(columns, wanted[:1], stand, design_size_mm, clock_indices[0])
    second = _read_on_one_clock(columns, wanted[1:], stand, design_size_mm, clock_indices[1])
    if first.time is None or second.time is None:
        raise InputError(f"{_labels(wanted)} have clocks of their own, which must rise. Give a file for each run.")
    paired = _pair(first, second.raw[0], Clocks(first.time, second.time), wanted)
    # A clock column can line the two up even where it cannot serve as the curve's time.
    is_time = columns.clock(indices[0]) or clock_indices[0] is None
    return replace(paired, time=paired.time if is_time else None, events=first.events + second.events)


def _labels(wanted: list[Column]) -> str:
    return " and ".join(column.recording.label(column.index) for column in wanted)


def _read_on_one_clock(
    columns: Columns, wanted: list[Column], stand: Stand, design_size_mm: float, clock_index: int | None
) -> Readings:
    recording = columns.recording
    indices = [column.index for column in wanted]
    run_index = next(iter(run_columns(recording)), None)
    auxiliary_indices = [index for index in (clock_index, run_index) if index is not None and index not in indices]
    values, valid = read_valid_rows(recording, indices, auxiliary_indices)
    auxiliary = dict(zip(auxiliary_indices, values[len(wanted) :], strict=True))
    row_count = values[0].size
    if clock_index is not None and clock_index in auxiliary:
        time = time_from_clock(columns, clock_index, auxiliary[clock_index])
    else:
        time = time_from_rate(wanted[0], stand.rate, row_count)

    events = exclude_dropouts(wanted, values, valid, design_size_mm, as_asked=stand.drop_spikes)
    may_be_stale = exclude_held_rows(wanted, values, valid)
    rows = np.flatnonzero(valid[0])
    if rows.size < 2:
        raise InputError("it has one row. A curve needs many; a single figure goes in {value}.", value=Option("values"))

    ways = ways_of_rows(recording, row_count)
    run_numbers = auxiliary[run_index][rows] if run_index is not None and run_index in auxiliary else None
    if run_numbers is not None and _are_mixed(run_numbers):
        recording.account.doubt("run", say("the rows of several runs are mixed; sort them by the number of the run"))
    point_times = None if time is None else time[rows]
    breaks = _breaks(run_numbers, point_times)
    if point_times is not None and (np.diff(point_times) < 0).any():
        recording.notes.append(say("The time column does not only rise, so it was not used."))
        point_times = None
    readings = Readings(
        raw=[values[0][rows]],
        rows=rows,
        row_count=row_count,
        time=point_times,
        breaks=breaks,
        ways=None if ways is None else ways[rows],
        events=events,
        has_clock=time is not None,
        may_be_stale=may_be_stale,
        torque=_logged_torque(columns, rows, row_count),
    )
    if len(wanted) == 1:
        return readings
    if valid[1][rows].all():
        return replace(readings, raw=[*readings.raw, values[1][rows]])

    # The second column lacks some of the first's rows. It is interpolated in time, or else in the rows' numbers.
    if time is None or (np.diff(time[valid[0] | valid[1]]) <= 0).any():
        time = np.arange(row_count, dtype=float)
    return _pair(readings, values[1][valid[1]], Clocks(time[rows], time[valid[1]]), wanted)


def _logged_torque(columns: Columns, rows: Indices, row_count: int) -> Array | None:
    """The test does not need a torque, so one that is ambiguous or lacks some of these rows is passed over."""
    indices = columns.candidates("torque")
    if len(indices) != 1:
        return None
    with suppress(InputError):
        [torque] = columns.recording.read_with_gaps(indices)
        if torque.size == row_count and np.isfinite(torque[rows]).all():
            return torque[rows]
    return None


def _are_mixed(run_numbers: Array) -> bool:
    """Whether a few numbers take turns. Many different ones only count the rows."""
    changes_often = np.count_nonzero(np.diff(run_numbers)) > run_numbers.size / MIN_POINTS
    return bool(changes_often and np.unique(run_numbers).size <= run_numbers.size / MIN_POINTS)


def _breaks(run_numbers: Array | None, time: Array | None) -> Indices:
    """The points at which the run's number changes, or the clock goes back or leaps."""
    breaks = np.empty(0, dtype=np.intp)
    if run_numbers is not None:
        changes = 1 + np.flatnonzero(np.diff(run_numbers))
        if changes.size <= run_numbers.size / MIN_POINTS:  # with more, the column numbers the rows
            breaks = changes
    return breaks if time is None else np.union1d(breaks, clock_breaks(time))


def _pair(first: Readings, second: Array, clocks: Clocks, wanted: list[Column]) -> Readings:
    """Add a second column's readings to the first's, and cut those to the time that the two share."""
    if np.array_equal(clocks.first, clocks.second):
        return replace(first, raw=[*first.raw, second])
    second_clock, distinct_rows = np.unique(clocks.second, return_index=True)
    start = int(np.searchsorted(clocks.first, second_clock[0]))
    end = int(np.searchsorted(clocks.first, second_clock[-1], "right"))
    if end - start < MIN_POINTS:
        raise InputError(f"{_labels(wanted)} share no stretch of time. Check their clocks.")
    shared = slice(start, end)
    shared_clocks = Clocks(clocks.first[shared], second_clock)

    recording = wanted[0].recording
    first_label, second_label = (recording.label(column.index) for column in wanted)
    recording.notes.append(say(RESAMPLED, column=second_label, other=first_label))
    much_was_cut = end - start < (1 - MAX_MISSING_SHARE) * clocks.first.size
    if much_was_cut or _points_in_gaps(shared_clocks) > MAX_BRIDGED_POINTS:
        why = say("{column} has no readings for part of the time of {other}", column=second_label, other=first_label)
        recording.account.doubt("gaps", why)
    return replace(
        first,
        raw=[first.raw[0][shared], second[distinct_rows]],
        rows=first.rows[shared],
        time=None if first.time is None else first.time[shared],
        breaks=first.breaks[(first.breaks > start) & (first.breaks < end)] - start,
        ways=None if first.ways is None else first.ways[shared],
        clocks=shared_clocks,
        torque=None if first.torque is None else first.torque[shared],
    )


def _points_in_gaps(clocks: Clocks) -> int:
    """How many readings of the first column fall in a gap of the second."""
    steps = np.diff(clocks.second)
    following = np.clip(np.searchsorted(clocks.second, clocks.first), 1, clocks.second.size - 1)
    return int(np.sum(steps[following - 1] > GAP_STEPS * np.median(steps)))
