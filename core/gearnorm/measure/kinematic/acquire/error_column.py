"""A curve from a column that gives the error itself, against an angle, the rows' numbers or the time."""

import math
from contextlib import suppress
from dataclasses import replace

import numpy as np

from gearnorm.base.arrays import Array, Indices
from gearnorm.base.errors import InputError
from gearnorm.base.messages import say
from gearnorm.base.option_names import Option
from gearnorm.base.units import TURN
from gearnorm.drive.drive import Drive
from gearnorm.measure.kinematic.acquire.angles import rounding_in_radians, to_radians, wrap_rows
from gearnorm.measure.kinematic.acquire.readings import Readings, take_readings
from gearnorm.measure.kinematic.acquire.restarts import align_turns, mark_restarts
from gearnorm.measure.kinematic.acquire.stand_error import OwnError
from gearnorm.measure.kinematic.curve import Curve
from gearnorm.measure.kinematic.stand import Stand
from gearnorm.reading.columns import Column, Columns, clock_of, column_key

# The shafts contradict the error column if their difference scatters by more than these many times the column's
# standard deviation and their own rounding, added together.
OVER_ERROR = 1.5
OVER_ROUNDING = 2
# Angles whose difference scatters by more than this share of the output's angle are not those of this drive.
UNRELATED_SHARE = 0.1
# Radians. A clock that leaps by less than this has only lost some rows.
SHORT_GAP = TURN / 50


def read_error_curve(
    columns: Columns, drive: Drive, stand: Stand, speed_rpm: float | None, stand_error: OwnError | None
) -> Curve:
    """The forward curve, with the backward one beside it if that has a column of its own."""
    angle_role = choose_angle_role(columns, stand)
    if stand_error and angle_role != "output_angle":
        stand_error.require_zero()

    def read_direction(error_role: str, angle_role: str | None) -> Curve:
        wanted = [columns[role] for role in (error_role, angle_role) if role]
        readings = take_readings(columns, wanted, stand, drive.design_size_mm)
        if angle_role:
            curve = _against_angle(wanted[0], wanted[1], readings, drive)
        else:
            curve = _without_angle(wanted[0], readings, drive, stand.revolutions, speed_rpm)
        return _less_stand_error(curve, stand_error) if stand_error else curve

    if "backward_error" not in columns:
        return read_direction("error", angle_role)
    backward_angle_role = "backward_angle" if angle_role and "backward_angle" in columns else angle_role
    backward = read_direction("backward_error", backward_angle_role)
    forward = read_direction("error", angle_role)
    recording = columns.recording
    if clock_of(recording, columns["backward_error"].index) == clock_of(recording, columns["error"].index):
        backward = replace(backward, time=None)  # the one clock is that of the forward curve
    return replace(forward, backward=align_turns(backward, forward))


def _less_stand_error(curve: Curve, stand_error: OwnError) -> Curve:
    """A column that names each row's direction has already parted the curve in two."""
    backward = curve.backward and _less_stand_error(curve.backward, stand_error)
    return replace(curve, error=curve.error - stand_error.at(curve.angle), backward=backward)


def choose_angle_role(columns: Columns, stand: Stand) -> str | None:
    """The role of the angle column that the error is taken against, if there is one."""
    typed_angles = columns.typed.keys() & {"output_angle", "input_angle"}
    if stand.revolutions is None:
        return next((role for role in (*typed_angles, "output_angle", "input_angle") if role in columns), None)
    if typed_angles:
        raise InputError(
            "{revolutions} is for an error column without angles. Give it or the angle, not both.",
            revolutions=Option("revolutions"),
        )
    if "output_angle" in columns:
        columns.recording.notes.append(
            say("The angle column was not used, since {revolutions} was given.", revolutions=Option("revolutions"))
        )
    return None


def _against_angle(error_column: Column, angle_column: Column, readings: Readings, drive: Drive) -> Curve:
    """The error against the output's angle, or against the input's divided by the ratio."""
    size_mm = drive.design_size_mm
    raw_error, raw_angle = readings.raw
    error = to_radians(error_column, raw_error, size_mm)
    angle = to_radians(angle_column, raw_angle, size_mm)
    curve = Curve(readings.at_first_clock(angle), error, readings.time, error_column=True)
    if angle_column.role == "input_angle":
        ratio = abs(float(drive.ratio))
        curve = replace(curve, angle=curve.angle / ratio, nominal=True, input_line=(ratio, 0.0))

    of_angle = _error_from_rounded_angle(error, angle, rounding_in_radians(angle_column, raw_angle, size_mm))
    rounding = math.hypot(rounding_in_radians(error_column, raw_error, size_mm), of_angle)
    wraps = _as_points(wrap_rows(raw_angle, angle, angle_column.radians(size_mm)), readings)
    return mark_restarts(replace(curve, rounding=rounding, angle_rounding=of_angle), readings, wraps)


def _error_from_rounded_angle(error: Array, angle: Array, angle_rounding: float) -> float:
    """An angle that is out by some share of its step puts the error out by that share of the error's own step."""
    if not angle_rounding:
        return 0.0
    mean_step = float(np.ptp(angle)) / angle.size or 1
    share = min(angle_rounding / mean_step, 1)
    return share * float(np.median(np.abs(np.diff(error))))


def _as_points(angle_rows: Indices, readings: Readings) -> Indices:
    """The points of the curve at these rows of the angle column, which may have a clock of its own."""
    points = angle_rows
    if readings.clocks is not None:
        points = np.searchsorted(readings.clocks.first, readings.clocks.second[angle_rows])
    return points[(points > 0) & (points < readings.rows.size)]


def _without_angle(
    error_column: Column, readings: Readings, drive: Drive, revolutions: float | None, speed_rpm: float | None
) -> Curve:
    """The error spread evenly over a number of output `revolutions`, or else against time × the input's speed."""
    [raw_error] = readings.raw
    error = to_radians(error_column, raw_error, drive.design_size_mm)
    rounding = rounding_in_radians(error_column, raw_error, drive.design_size_mm)
    time = readings.time
    if revolutions is not None:
        curve = Curve(readings.rows * revolutions * TURN / readings.row_count, error, time)
    elif time is not None and speed_rpm is not None:
        note = say("The angle was worked out from the time, at a steady input speed of {speed:g} rpm.", speed=speed_rpm)
        angle = (time - time[0]) * speed_rpm / 60 * TURN / abs(float(drive.ratio))
        curve = Curve(angle, error, time, nominal=True, notes=(note,), from_speed=True)
    else:
        raise _no_angle_column(has_clock=time is not None)
    # No angle can show that the drive went on through a break. So each counts as a wrap, unless it is a short gap.
    steps = np.diff(curve.angle)
    at_breaks = steps[readings.breaks - 1]
    is_short_gap = (at_breaks > 2 * np.median(steps)) & (at_breaks < SHORT_GAP) & curve.from_speed
    curve = replace(curve, rounding=rounding, error_column=True)
    return mark_restarts(curve, readings, wraps=readings.breaks[~is_short_gap])


def compare_with_encoders(columns: Columns, drive: Drive, curve: Curve) -> None:
    """Record a doubt if the file has both shafts' angles, and they differ by more than its error column says.

    Beside those angles, a column called error may be a servo's following error, and not the gears'.
    """
    roles = ("input_angle", "output_angle")
    if any(len(columns.candidates(role)) != 1 for role in roles):
        return
    recording = columns.recording
    used_before = set(recording.account.used)
    with suppress(InputError):  # angles that cannot be read contradict nothing
        driving, driven = (
            Column(recording, role, columns.candidates(role)[0], linear=columns.linear) for role in roles
        )
        if _shafts_contradict(driving, driven, drive, curve):
            why = say(
                "the shafts' angles show more error than {column}; to judge by them, give {input_angle}",
                column=recording.label(columns["error"].index),
                input_angle=Option("input_angle"),
            )
            recording.account.doubt(column_key(recording, driving.index), why)
    recording.account.used &= used_before  # looking at a column is not using it


def _shafts_contradict(driving: Column, driven: Column, drive: Drive, curve: Curve) -> bool:
    size_mm = drive.design_size_mm
    ratio = abs(float(drive.ratio))
    raw_input, raw_output = driving.recording.read([driving.index, driven.index])
    nominal = to_radians(driving, raw_input, size_mm) / ratio
    output_angle = to_radians(driven, raw_output, size_mm)
    input_rounding = rounding_in_radians(driving, raw_input, size_mm)
    rounding = input_rounding / ratio + rounding_in_radians(driven, raw_output, size_mm)

    one_way = slice(*sorted((output_angle.argmin(), output_angle.argmax())))  # without the lost motion
    difference = min(float(np.std(output_angle[one_way] - sign * nominal[one_way])) for sign in (1, -1))
    explained = OVER_ERROR * np.std(curve.error) + OVER_ROUNDING * rounding
    return bool(explained < difference < UNRELATED_SHARE * np.std(output_angle))


def _no_angle_column(has_clock: bool) -> InputError:
    if has_clock:
        cure = "Name it with {angle}, or give the input's {speed}, or {revolutions}."
    else:
        cure = "Name it with {angle}, or give {revolutions}."
    return InputError(
        f"there is no angle column. {cure}",
        angle=Option("output_angle", "COLUMN:UNIT"),
        speed=Option("speed_rpm", "RPM"),
        revolutions=Option("revolutions", "N"),
    )
