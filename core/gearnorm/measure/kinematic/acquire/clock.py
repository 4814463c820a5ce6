"""The time of each row, from a clock column or a sampling rate, and the rows at which it breaks."""

import numpy as np

from gearnorm.base.arrays import Array, Indices
from gearnorm.base.units import SECONDS
from gearnorm.measure.kinematic.curve import MAX_RUNS
from gearnorm.reading.columns import Column, Columns
from gearnorm.signal.coverage import GAP_STEPS
from gearnorm.signal.noise import rounding_step
from gearnorm.signal.trend import straight_line

# A clock that moves on in less than this share of the rows is coarser than the rows, as one in whole seconds is.
COARSE_BELOW = 0.9
# Ticks. Rounded times stay within a band of one tick about their beat, and the fitted beat adds a little.
ROUNDED_WITHIN = 1.1


def time_from_rate(column: Column, rate_hz: float | None, row_count: int) -> Array | None:
    """The rows' times in seconds, from the rate that the user gave or that the file states. Without either, None."""
    if rate_hz:
        return np.arange(row_count, dtype=np.float64) / rate_hz
    if column.recording.channels[column.index].step_s:
        return column.recording.times(column.index, row_count)
    return None


def time_from_clock(columns: Columns, clock_index: int, raw: Array) -> Array | None:
    """The rows' times from a clock column, in seconds if it has a unit. It is None for time stamps that hardly move."""
    recording = columns.recording
    column = columns.typed.get("time") or Column(recording, "time", clock_index)
    needs_unit = column.typed_unit or column.header.unit or "time" in columns.typed
    time = raw * column.scale(SECONDS) if needs_unit else raw

    steps = np.diff(time)
    tick_rows = 1 + np.flatnonzero(steps > 0)
    if tick_rows.size < 2:
        return None if recording.channels[clock_index].clock else time
    never_falls = (steps >= 0).all()  # false too where a time is missing
    if never_falls and (beat := _unrounded(time)) is not None:
        return beat
    if never_falls and tick_rows.size < COARSE_BELOW * time.size:
        return _spread_between_ticks(time, tick_rows)
    return time


def _unrounded(time: Array) -> Array | None:
    """The steady beat of which these times are a rounding, if they are one."""
    tick = rounding_step(time)
    if not tick:
        return None
    rows = np.arange(time.size, dtype=float)
    interval, off_the_beat = straight_line(rows, time)
    return time.mean() + interval * (rows - rows.mean()) if off_the_beat <= ROUNDED_WITHIN * tick else None


def _spread_between_ticks(time: Array, tick_rows: Indices) -> Array:
    """Each tick of a coarse clock is a true time. The rows that follow it are spread evenly up to the next."""
    tick = float(np.median(np.diff(time[tick_rows])))
    rows = np.arange(time.size)
    starts = np.concatenate([[0], tick_rows, [time.size]])
    stretch_of_row = np.searchsorted(starts, rows, "right") - 1
    lengths = np.diff(starts).astype(float)
    # The record begins and ends between two ticks, so its first and last stretch are parts of usual ones.
    lengths[[0, -1]] = np.maximum(lengths[[0, -1]], float(np.median(lengths[1:-1])))
    starts[0] = tick_rows[0] - lengths[0]
    return np.asarray(time + tick * (rows - starts[stretch_of_row]) / lengths[stretch_of_row])


def clock_breaks(time: Array) -> Indices:
    """The rows at which a clock goes back or leaps ahead. There are none if they are too many to be runs."""
    steps = np.diff(time)
    longest_usual_step = GAP_STEPS * np.abs(steps).sum() / time.size
    breaks = 1 + np.flatnonzero((steps < 0) | (steps > longest_usual_step))
    return breaks if breaks.size <= MAX_RUNS else np.empty(0, dtype=np.intp)
