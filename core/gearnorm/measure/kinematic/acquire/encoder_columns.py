"""A curve from columns of the shafts' angles: the output's against the clock, or against the input's."""

import math
from dataclasses import replace
from fractions import Fraction

import numpy as np

from gearnorm.base.errors import InputError
from gearnorm.base.option_names import Option
from gearnorm.drive.drive import Drive
from gearnorm.measure.kinematic.acquire.angles import (
    is_counter,
    rounding_in_radians,
    to_radians,
    unwrap_input,
    wrap_rows,
)
from gearnorm.measure.kinematic.acquire.kinematic_error import one_encoder_curve, two_encoder_curve
from gearnorm.measure.kinematic.acquire.readings import take_readings
from gearnorm.measure.kinematic.acquire.restarts import mark_restarts
from gearnorm.measure.kinematic.acquire.stand_error import OwnError
from gearnorm.measure.kinematic.curve import Curve
from gearnorm.measure.kinematic.stand import Stand
from gearnorm.reading.columns import Columns
from gearnorm.reading.columns.precision import digit_steps
from gearnorm.signal.segments import first_rows_of_stops
from gearnorm.signal.trend import straight_line

# Radians. With more rounding than this, not even the ratio can be checked.
MAX_ROUNDING = 2e-3
# Last digits. An angle that stays within this band about a straight line in time was computed, not measured.
COMMANDED_WITHIN = 1.1


def read_one_encoder(columns: Columns, drive: Drive, stand: Stand, stand_error: OwnError | None) -> Curve:
    """The output's angle against time."""
    size_mm = drive.design_size_mm
    column = columns["output_angle"]
    readings = take_readings(columns, [column], stand, size_mm)
    time = readings.time
    if time is None:
        hint = " For a loop of torque, use gearnorm hysteresis." if "torque" in columns else ""
        raise InputError(
            "an output angle alone needs a rising clock. Give {time}, {rate}, {error} or {input_angle}." + hint,
            time=Option("time"),
            rate=Option("rate"),
            error=Option("error"),
            input_angle=Option("input_angle"),
        )
    [raw] = readings.raw
    angle = to_radians(column, raw, size_mm)
    curve = one_encoder_curve(stand_error.correct(angle) if stand_error else angle, time)

    last_digit = max(float(digit_steps(raw).max()) * column.radians(size_mm), 1e-9)
    mean_speed = straight_line(time, angle)[0]
    if np.ptp(angle - mean_speed * time) <= COMMANDED_WITHIN * last_digit:
        raise InputError(
            "the angle follows the clock exactly, as a commanded one does. Give a measured angle, or the {error}.",
            error=Option("error"),
        )
    return replace(curve, rounding=rounding_in_radians(column, raw, size_mm), events=readings.events)


def read_two_encoders(columns: Columns, drive: Drive, stand: Stand, stand_error: OwnError | None) -> Curve:
    """The output's angle against a reference: the input's angle, or a nominal output angle that the stand gave."""
    size_mm = drive.design_size_mm
    reference_is_input = "input_angle" in columns
    reference = columns["input_angle" if reference_is_input else "nominal_angle"]
    output = columns["output_angle"]
    if "nominal" in output.header.meanings and "output_angle" not in columns.typed:
        raise InputError(
            "the output's angle is only a nominal one. Give a measured angle, or the {error}.", error=Option("error")
        )
    if reference_is_input:
        reference_scale = reference.radians(None)  # the input's angle cannot be a length
        reference_ratio = drive.ratio
    else:
        reference_scale = reference.radians(size_mm)
        reference_ratio = Fraction(1)

    readings = take_readings(columns, [output, reference], stand, size_mm)
    raw_output, raw_reference = readings.raw
    Curve(raw_output, raw_output)  # refuses a record of too few points
    output_angle = to_radians(output, raw_output, size_mm, other_encoder=raw_reference)
    reference_angle = unwrap_input(
        raw_reference,
        reference_scale,
        is_counter=is_counter(reference),
        ratio=reference_ratio,
        output_angle=readings.at_second_clock(output_angle),
        raw_output=raw_output,
    )
    input_angle = readings.at_first_clock(reference_angle) * float(drive.ratio / reference_ratio)

    # Where the stand stops and reads, an input that goes in even steps from stop to stop is an exact command.
    at_each_stop = raw_reference if readings.clocks else raw_reference[first_rows_of_stops(raw_reference, output_angle)]
    of_reference = rounding_in_radians(reference, at_each_stop, size_mm) / abs(float(reference_ratio))
    of_output = rounding_in_radians(output, raw_output, size_mm)
    one_row = float(np.abs(np.diff(output_angle)).sum()) / readings.row_count if readings.may_be_stale else 0
    rounding = math.hypot(of_reference, of_output, one_row / math.sqrt(12))
    # Whole counts are all that an encoder gives. Any other rounding is the file's, and more digits would cure it.
    of_digits = math.hypot(0 if is_counter(reference) else of_reference, 0 if is_counter(output) else of_output)
    if of_digits > MAX_ROUNDING:
        raise InputError(
            f"the angles are saved with too few digits: rounding alone adds {math.degrees(rounding):.2g}° to the "
            "error. Save them with more, or start them from zero."
        )
    true_output = stand_error.correct(output_angle) if stand_error else output_angle
    curve = two_encoder_curve(input_angle, true_output, drive.ratio, readings.time, columns.linear)
    curve = replace(curve, rounding=rounding)
    return mark_restarts(curve, readings, wraps=wrap_rows(raw_output, output_angle, output.radians(size_mm)))
