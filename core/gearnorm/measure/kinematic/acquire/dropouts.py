"""Rows that are no readings: dropouts, and values filled in until the next reading."""

import numpy as np
from numpy.typing import NDArray

from gearnorm.base.arrays import Array, Indices
from gearnorm.base.messages import say
from gearnorm.base.units import RADIANS, TURN
from gearnorm.measure.kinematic.events import Event
from gearnorm.reading.columns import Column
from gearnorm.reading.columns.precision import digit_steps
from gearnorm.signal.segments import change_rows, first_rows_of_stops
from gearnorm.signal.unwrapping import COUNTER_SIZES

Mask = NDArray[np.bool_]

# No fault of a gear moves a shaft by so many radians, and by so many of its usual steps, and back within so few rows.
MIN_JUMP = RADIANS["deg"]
MIN_JUMP_STEPS = 10
MAX_DROPOUT_ROWS = 3
# If this share of the steps are jumps, they are how the record moves, and no dropouts.
MAX_JUMP_SHARE = 1 / 8
# The way of the motion at a dropout is taken over this many steps on each side.
STEPS_AROUND = 5

# Held values are looked for where both encoders have readings in over this share of the rows.
MIN_SHARED_ROWS = 0.9
# One encoder then changes in under the first share of the rows, and the other moves on in the second or more.
HELD_CHANGES_BELOW = 0.7
OTHER_CHANGES_FROM = 0.9
# The beat is steady if over this share of the values are held for the usual number of rows, give or take one.
STEADY_BEAT_SHARE = 0.95
# A value that moves on by no more than this many of its last digits may only be coarse.
COARSE_DIGITS = 4
# Where values are interpolated, this share of the rows bends by less than this share of the mean bend, at least.
IN_LINE_SHARE = 0.4
BENDS_AT_READINGS = 0.1
ENOUGH_BENDS = 2000


def exclude_dropouts(
    wanted: list[Column], values: list[Array], valid: list[Mask], design_size_mm: float, as_asked: bool
) -> tuple[Event, ...]:
    """Clear from every mask in `valid` the rows in which an angle is somewhere that its shaft cannot have been.

    That puts the result in doubt, unless it is `as_asked` by the user.
    """
    events = []
    for column, readings, has_reading in zip(wanted, values, valid, strict=False):
        if not column.role.endswith("angle"):
            continue
        rows = np.flatnonzero(has_reading)
        dropouts = rows[dropout_rows(readings[rows], column.radians(design_size_mm))]
        if not dropouts.size:
            continue
        for mask in valid:
            mask[dropouts] = False
        recording = column.recording
        where = say("{column}, data row {row}", column=recording.label(column.index), row=int(dropouts[0]) + 1)
        events.append(Event("spike", where, "dropped", count=dropouts.size))
        why = say(
            "readings that jump away and back were left out: {count}, the first in {where}",
            count=dropouts.size,
            where=where,
        )
        if as_asked:
            recording.notes.append(say("As asked, {why}.", why=why))
        else:
            recording.account.doubt("spikes", why)
    return tuple(events)


def dropout_rows(values: Array, radians_per_unit: float) -> Indices:
    """A wrap is one jump. A dropout is two or more close together, one of them against the motion."""
    steps = np.diff(values)
    sizes = np.abs(steps)
    least_jump = MIN_JUMP / radians_per_unit
    if sizes.size < 8 * MAX_DROPOUT_ROWS or sizes.max() <= least_jump:
        return np.empty(0, dtype=np.intp)
    usual_step = float(np.quantile(sizes, 0.75))
    jumps = np.flatnonzero(sizes > max(MIN_JUMP_STEPS * usual_step, least_jump))
    if not 0 < jumps.size < MAX_JUMP_SHARE * sizes.size:
        return np.empty(0, dtype=np.intp)

    # A shaft that stands at the end of a turn or of a counter goes to and fro over it, by jumps of one period.
    turn = TURN / radians_per_unit
    periods = np.array([turn, *COUNTER_SIZES])
    periods = periods[periods > 0.9 * np.ptp(values)]
    wrap_tolerance = 2 * usual_step + 1e-4 * turn

    rows: list[int] = []
    for group in np.split(jumps, 1 + np.flatnonzero(np.diff(jumps) > MAX_DROPOUT_ROWS)):
        step_away = group[0]
        step_back = group[-1]
        # At either end of the record a dropout has only one jump.
        if jumps.size == 1 and step_away < MAX_DROPOUT_ROWS:
            step_away = -1
        if jumps.size == 1 and step_back >= sizes.size - MAX_DROPOUT_ROWS:
            step_back = sizes.size
        if not 0 < step_back - step_away <= 2 * MAX_DROPOUT_ROWS:
            continue
        motion = np.sign(np.median(steps[max(step_away - STEPS_AROUND, 0) : step_back + STEPS_AROUND + 1]))
        from_nearest_period = np.abs(np.subtract.outer(sizes[group], periods)).min(axis=1, initial=np.inf)
        all_are_wraps = (from_nearest_period <= wrap_tolerance).all()
        against_motion = (np.sign(steps[group]) != motion).any()
        if against_motion and not all_are_wraps:
            rows += range(step_away + 1, step_back + 1)
    return np.array(rows, dtype=np.intp)


def exclude_held_rows(wanted: list[Column], values: list[Array], valid: list[Mask]) -> bool:
    """Clear from the masks in `valid` the rows in which an encoder, or an error, was not read anew.

    The result says whether an encoder was read by a clock of its own, so that a reading may be up to a row old.
    """
    if len(wanted) < 2:
        return False
    rows = np.flatnonzero(valid[0] & valid[1])
    if rows.size <= MIN_SHARED_ROWS * valid[0].size:
        return False
    has_own_clock = False
    are_encoders = wanted[0].role == "output_angle"
    for own, other in ((0, 1), (1, 0)) if are_encoders else ((0, 1),):
        is_no_reading = is_held(values[own][rows], values[other][rows])
        if not (are_encoders or is_no_reading.any()):
            is_no_reading = is_interpolated(values[own][rows])
        held = rows[is_no_reading]
        if held.size:
            valid[own][held] = False
            recording = wanted[own].recording
            recording.notes.append(
                say(
                    "Rows in which {column} was only held or interpolated were not taken as readings: {count}.",
                    column=recording.label(wanted[own].index),
                    count=held.size,
                )
            )
            has_own_clock |= are_encoders and _is_out_of_step(np.diff(rows[~is_no_reading]))
    return has_own_clock


def _is_out_of_step(dwells: Indices) -> bool:
    """Whether values are held for two different numbers of rows, and more often than at a record's two ends."""
    counts = np.sort(np.bincount(dwells)[2:])
    return bool(counts.size > 1 and counts[-2] > 2)


def is_held(values: Array, other_encoder: Array) -> Mask:
    """The rows that repeat an encoder's last value, at a steady beat, while the other encoder moves on.

    A shaft that really stands, as when it sticks, keeps its rows.
    """
    none_held = np.zeros(values.size, dtype=bool)
    changes = change_rows(values)
    changes_seldom = 8 < changes.size < HELD_CHANGES_BELOW * values.size
    if not changes_seldom or first_rows_of_stops(values, other_encoder).mean() < OTHER_CHANGES_FROM:
        return none_held

    only_coarse = np.median(np.abs(np.diff(values[changes]))) <= COARSE_DIGITS * digit_steps(values).max()
    return none_held if only_coarse else _between_beats(changes, values.size)


def is_interpolated(values: Array) -> Mask:
    """The rows that lie on straight lines between readings, which come at a steady beat."""
    bends = np.abs(np.diff(values, 2))
    # A row that is in line bends by no more than its own rounding and its neighbours'.
    if np.quantile(bends[:ENOUGH_BENDS], IN_LINE_SHARE) > BENDS_AT_READINGS * bends[:ENOUGH_BENDS].mean():
        return np.zeros(values.size, dtype=bool)
    least_bend = max(2 * float(digit_steps(values).max()), 1e-9 * float(np.ptp(values)))
    # A reading that lies between two rows bends both, and the nearer one most.
    padded = np.pad(bends, 1)
    readings = np.append(0, 1 + np.flatnonzero((bends > least_bend) & (bends > padded[:-2]) & (bends >= padded[2:])))
    if not 8 < readings.size < HELD_CHANGES_BELOW * values.size:
        return np.zeros(values.size, dtype=bool)
    return _between_beats(readings, values.size)


def _between_beats(readings: Indices, row_count: int) -> Mask:
    """The rows between these `readings`, if those come at a steady beat. A longer stretch keeps its rows."""
    dwells = np.diff(readings, append=row_count)
    beat = float(np.median(dwells))
    if np.mean(np.abs(dwells - beat) <= 1) <= STEADY_BEAT_SHARE:
        return np.zeros(row_count, dtype=bool)
    between = np.repeat(dwells <= beat + 1, dwells)
    between[readings] = False
    return between
