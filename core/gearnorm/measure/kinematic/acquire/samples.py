"""Read a curve's columns on to one time base, less the rows that hold no reading."""

from dataclasses import dataclass, field

import numpy as np
from numpy.typing import NDArray

from gearnorm.base.arrays import Array, Indices, interpolated
from gearnorm.base.errors import InputError
from gearnorm.base.messages import say
from gearnorm.base.units import SECONDS
from gearnorm.measure.kinematic.acquire.dropouts import held_rows, stray_rows
from gearnorm.measure.kinematic.acquire.restarts import RUN_HEADER
from gearnorm.measure.kinematic.curve import MAX_RUNS, MIN_POINTS
from gearnorm.measure.kinematic.events import Event
from gearnorm.measure.kinematic.stand import Stand
from gearnorm.reading.columns import Column, Columns, clock_of
from gearnorm.reading.columns.directions import valid_rows, ways_of_rows
from gearnorm.reading.recording import RESAMPLED, EmptyCell, Recording
from gearnorm.signal.coverage import GAP_STEPS

Mask = NDArray[np.bool_]

# A column with readings in less than this share of the rows was read more slowly, if they are spread evenly.
SLOWER_BELOW = 0.8
# Shares of the rows: up to the first may lack a reading at the ends, and over the second is no record at all.
SHORTER_BY = 0.02
MOST_GAPS = 0.1


@dataclass
class Samples:
    """`raw` holds the readings of each column, as saved. Those of the first are the curve's points.

    `rows` are their places among the `count` rows of the file, `marks` the points at which the clock or the run
    breaks, and `ways` their directions, if the file gives them. A second column that was read at other moments has
    `clocks`: the first column's and its own.
    """

    raw: list[Array]
    rows: Indices
    count: int
    time: Array | None = None
    marks: Indices = field(default_factory=lambda: np.empty(0, dtype=np.intp))
    ways: NDArray[np.int8] | None = None
    clocks: tuple[Array, Array] | None = None
    events: tuple[Event, ...] = ()

    def at_first(self, second: Array) -> Array:
        """The second column, once unwrapped, at the points of the first."""
        return second if self.clocks is None else interpolated(*self.clocks, second)

    def at_second(self, first: Array) -> Array:
        return first if self.clocks is None else np.asarray(np.interp(*self.clocks[::-1], first))


def read_samples(columns: Columns, wanted: list[Column], stand: Stand, size_mm: float) -> Samples:
    """`wanted` are one or two columns."""
    recording, indices = columns.recording, [column.index for column in wanted]
    own = [] if "time" in columns.typed else [clock_of(recording, index) for index in indices]
    if len(set(own)) > 1 or (len(recording.time_bases(indices)) > 1 and "time" not in columns.typed):
        first, second = (_one_clock(columns, [one], stand, size_mm, own[n]) for n, one in enumerate(wanted))
        if first.time is None or second.time is None:
            raise InputError(f"{_both(wanted)} have clocks of their own, which must rise. Give a file for each run.")
        samples = _paired(first, second.raw[0], first.time, second.time, wanted)
        samples.events += second.events
        samples.time = samples.time if columns.clock(indices[0]) or own[0] is None else None
        return samples
    clock = columns.clock(indices[0])
    return _one_clock(columns, wanted, stand, size_mm, clock.index if clock else None)


def _both(wanted: list[Column]) -> str:
    return " and ".join(column.recording.label(column.index) for column in wanted)


def _one_clock(columns: Columns, wanted: list[Column], stand: Stand, size_mm: float, clock: int | None) -> Samples:
    recording, indices = columns.recording, [column.index for column in wanted]
    runs = run_columns(recording)
    more = [index for index in (clock, *runs) if index is not None and index not in indices]
    values, keep = _readings(recording, indices, more)
    others = dict(zip(more, values[len(wanted) :], strict=True))
    time = _time(columns, wanted[0], clock, others, stand, keep[0].size)
    events = _without_strays(wanted, values, keep, stand, size_mm)
    keep = _without_held(wanted, values, keep)
    [rows] = keep[0].nonzero()
    if rows.size < 2:
        raise InputError("it has one row. A curve needs many; a single figure goes in --value.")
    every = slice(None) if rows.size == keep[0].size else rows
    ways = ways_of_rows(recording, keep[0].size)
    samples = Samples([values[0][every]], rows, keep[0].size, ways=None if ways is None else ways[every], events=events)
    _mark(samples, None if time is None else time[every], [others[n][every] for n in runs if n in others], recording)
    if len(wanted) == 2 and np.count_nonzero(keep[0] & ~keep[1]):
        rising = time is not None and not (np.diff(time[keep[0] | keep[1]]) <= 0).any()
        axis = time if rising and time is not None else np.arange(keep[0].size, dtype=float)
        return _paired(samples, values[1][keep[1]], axis[every], axis[keep[1]], wanted)
    samples.raw += [column[every] for column in values[1 : len(wanted)]]
    return samples


def run_columns(recording: Recording) -> list[int]:
    """The column that numbers the runs, if there is one."""
    return [n for n, one in enumerate(recording.channels) if one.numeric and RUN_HEADER.fullmatch(one.name)][:1]


def _without_held(wanted: list[Column], values: list[Array], keep: list[Mask]) -> list[Mask]:
    if len(wanted) < 2 or wanted[0].role != "output_angle":
        return keep
    rows = np.flatnonzero(keep[0] & keep[1])
    for own, column in enumerate(wanted if rows.size > 0.9 * keep[0].size else ()):
        if (held := rows[held_rows(values[own][rows], values[1 - own][rows])]).size:
            keep[own][held] = False
            template = "Rows in which {column} only repeats its last value were not taken as readings: {count}."
            column.recording.notes.append(say(template, column=column.recording.label(column.index), count=held.size))
    return keep


def _time(
    columns: Columns, first: Column, clock: int | None, read: dict[int, Array], stand: Stand, count: int
) -> Array | None:
    recording = columns.recording
    if clock not in read:
        if stand.rate:
            return np.arange(count, dtype=np.float64) / stand.rate
        return recording.times(first.index, count) if recording.channels[first.index].step_s else None
    column = columns.typed.get("time") or Column(recording, "time", clock)
    time = read[clock] * (
        column.scale(SECONDS) if column.typed_unit or column.header.unit or "time" in columns.typed else 1
    )
    # A clock that shows whole seconds stands still for many rows. Each tick is a true time, and the rest lie between.
    ticks = 1 + np.flatnonzero(np.diff(time) > 0)
    if 2 <= ticks.size < 0.9 * time.size and not (np.diff(time) < 0).any() and not np.isnan(time).any():
        tick, rows = float(np.median(np.diff(time[ticks]))), np.arange(time.size)
        starts = np.concatenate([[0], ticks, [time.size]])
        which = np.searchsorted(starts, rows, "right") - 1
        lengths = np.diff(starts).astype(float)
        lengths[[0, -1]] = np.maximum(lengths[[0, -1]], float(np.median(lengths[1:-1])))
        starts[0] = ticks[0] - lengths[0]
        return np.asarray(time + tick * (rows - starts[which]) / lengths[which])
    return None if recording.channels[clock].clock and ticks.size < 2 else time


def _mark(samples: Samples, time: Array | None, runs: list[Array], recording: Recording) -> None:
    """Give the samples their time, and the points at which the run's number changes or the clock breaks."""
    if runs and (marks := 1 + np.flatnonzero(np.diff(runs[0]))).size <= samples.rows.size / MIN_POINTS:
        samples.marks = marks  # with more, it numbers the rows
    if time is None:
        return
    steps = np.diff(time)
    breaks = 1 + np.flatnonzero((steps < 0) | (steps > GAP_STEPS * np.abs(steps).sum() / time.size))
    samples.marks = samples.marks if breaks.size > MAX_RUNS else np.union1d(samples.marks, breaks)
    if (steps < 0).any():
        recording.notes.append(say("The time column does not only rise, so it was not used."))
    else:
        samples.time = time


def _paired(first: Samples, second: Array, own: Array, other: Array, wanted: list[Column]) -> Samples:
    """The first column's samples, cut to the time for which the second has readings, with those."""
    if np.array_equal(own, other):
        first.raw.append(second)
        return first
    other, distinct = np.unique(other, return_index=True)
    start, end = int(np.searchsorted(own, other[0])), int(np.searchsorted(own, other[-1], "right"))
    if end - start < MIN_POINTS:
        raise InputError(f"{_both(wanted)} share no stretch of time. Check their clocks.")
    recording, cut = wanted[0].recording, slice(start, end)
    labels = [recording.label(column.index) for column in wanted]
    recording.notes.append(say(RESAMPLED, column=labels[1], other=labels[0]))
    after = np.clip(np.searchsorted(other, own[cut]), 1, other.size - 1)
    bridged = np.diff(other)[after - 1] > GAP_STEPS * float(np.median(np.diff(other)))
    if bridged.sum() > 2 or end - start < (1 - MOST_GAPS) * own.size:
        why = say("{column} has no readings for part of the time of {other}", column=labels[1], other=labels[0])
        recording.account.doubt("gaps", why)
    marks = first.marks[(first.marks > start) & (first.marks < end)] - start
    time, ways = (None if one is None else one[cut] for one in (first.time, first.ways))
    raw = [first.raw[0][cut], second[distinct]]
    return Samples(raw, first.rows[cut], first.count, time, marks, ways, (own[cut], other), first.events)  # type: ignore[arg-type]


def _readings(recording: Recording, indices: list[int], more: list[int]) -> tuple[list[Array], list[Mask]]:
    """The columns, and for each of `indices` the rows that hold a valid reading of it."""
    gap = None
    try:
        values = recording.read([*indices, *more])
    except EmptyCell as fault:
        gap, values = fault, recording.read_with_gaps([*indices, *more])
    valid = np.ones(values[0].size, dtype=bool)
    if (marked := valid_rows(recording, valid.size)) and not (valid := marked[1]).all():
        template = "Rows that {column} marks as not valid were left out: {count}."
        recording.notes.append(say(template, column=recording.label(marked[0]), count=int((~valid).sum())))
    if gap is None:
        return values, [valid.copy() for _ in indices]
    present = [~np.isnan(column) for column in values]
    keep = [np.logical_and.reduce([valid, one, *present[len(indices) :]]) for one in present[: len(indices)]]
    if min(one.sum() for one in keep) < MIN_POINTS:
        raise gap
    # Below the end of a shorter table beside another, nothing is missing.
    due = valid & (np.arange(valid.size) <= np.flatnonzero(np.logical_or.reduce(present[: len(indices)]))[-1])
    slower = [
        _is_slower(one[due], strictly=n == 0 and keep[-1][due].mean() >= SLOWER_BELOW) for n, one in enumerate(keep)
    ]
    lacking = due & ~np.logical_and.reduce([one | slow for one, slow in zip(keep, slower, strict=True)])
    _account_for(lacking, due, gap, recording, alone=len(values) == 1)
    return values, [one & ~lacking for one in keep]


def _is_slower(present: Mask, strictly: bool) -> bool:
    """Whether readings come less often than rows do, throughout. Errors must come regularly, lest peaks be missing."""
    spans = np.diff(np.flatnonzero(present), prepend=-1, append=present.size)
    if strictly:
        return bool(spans[1:-1].min() > 1 and spans.max() <= 2 * spans[1:-1].min())
    return bool(present.mean() < SLOWER_BELOW and spans.max() <= 8 * spans.mean())


def _account_for(lacking: Mask, due: Mask, gap: EmptyCell, recording: Recording, alone: bool) -> None:
    if not (count := int(lacking.sum())):
        return
    whole = np.flatnonzero(due & ~lacking)
    within = not whole.size or bool(lacking[whole[0] : whole[-1]].any())
    if count > MOST_GAPS * due.sum() or (within and (alone or gap.cell.startswith("#"))):
        raise gap
    why = say("rows that lack a reading were left out: {count}, the first at {where}", count=count, where=gap.where)
    if within or count > SHORTER_BY * due.sum():
        recording.account.doubt("gaps", why)
    if recording.account.ignores("gaps") or "gaps" not in recording.account.doubts:
        recording.notes.append(say("Rows that lack a reading were left out: {count}.", count=count))


def _without_strays(
    wanted: list[Column], values: list[Array], keep: list[Mask], stand: Stand, size_mm: float
) -> tuple[Event, ...]:
    """Leave out the rows in which an angle is somewhere that the shaft cannot have been."""
    events = []
    for n, column in enumerate(wanted):
        if not column.role.endswith("angle"):
            continue
        rows, recording, radians = keep[n].nonzero()[0], column.recording, column.radians(size_mm)
        if (strays := rows[stray_rows(values[n][rows], radians)]).size:
            for mask in keep:
                mask[strays] = False
            where = say("{column}, data row {row}", column=recording.label(column.index), row=int(strays[0]) + 1)
            events.append(Event("spike", where, "dropped", count=strays.size))
            why = say(
                "readings that jump away and back were left out: {count}, the first in {where}",
                count=strays.size,
                where=where,
            )
            if stand.drop_spikes:
                recording.notes.append(say("As asked, {why}.", why=why))
            else:
                recording.account.doubt("spikes", why)
    return tuple(events)
