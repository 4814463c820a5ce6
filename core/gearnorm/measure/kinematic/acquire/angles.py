"""Angles as encoders give them: wrapped at a turn or at a counter's end, and counting either way."""

from fractions import Fraction

import numpy as np

from gearnorm.base.arrays import Array
from gearnorm.base.errors import InputError
from gearnorm.base.messages import say
from gearnorm.base.units import TURN
from gearnorm.measure.kinematic.curve import Curve
from gearnorm.signal.coverage import WHOLE
from gearnorm.signal.segments import turning_points
from gearnorm.signal.trend import drifts, straight_line
from gearnorm.signal.unwrapping import unwrap_angle

# A wrong module, or one tooth more on the pinion, changes a rack's travel by more than this share.
OWN_SLOPE = 0.005


def unwrapped_input(values: Array, radians: float, counter: bool, output: Array, ratio: Fraction, raw: Array) -> Array:
    """The input may turn over half a turn between samples; then the output says how many wraps there were.

    `raw` is the output as it was saved.
    """
    expected = np.diff(output) * abs(float(ratio))
    if np.ptp(values) * radians > TURN * 1.001 or np.abs(expected).max() < 0.4 * TURN:
        return unwrap_angle(values, radians, counter, raw)
    steps = np.diff(values) * radians
    trials = [steps + TURN * np.rint((sign * expected - steps) / TURN) for sign in (1, -1)]
    best = min(trials, key=lambda trial: float(np.abs(np.abs(trial) - np.abs(expected)).sum()))
    return np.asarray(values[0] * radians + np.concatenate([[0], np.cumsum(best)]))


def one_encoder_curve(output_angle: Array, time: Array) -> Curve:
    """The analysis takes the nominal angle from the time, at the steady part's own mean speed."""
    note = say(
        "With one encoder, steady input speed is assumed: any speed ripple counts as kinematic error, "
        "and the ratio cannot be confirmed."
    )
    return Curve(output_angle, np.zeros(output_angle.size), time, nominal=True, steady=True, notes=(note,))


def two_encoder_curve(
    input_angle: Array, output_angle: Array, ratio: Fraction, time: Array | None = None, linear: bool = False
) -> Curve:
    """Error = output − input ÷ ratio, against input ÷ ratio; refused if the shafts' ratio is another.

    A `linear` output never comes round again, so a slight slope is its own error.
    """
    for shaft, angle in (("input", input_angle), ("output", output_angle)):
        if not np.ptp(angle):
            raise InputError(f"the {shaft} angle never changes. Check its column, and that its encoder was turning.")
    together = (input_angle - input_angle.mean()) @ (output_angle - output_angle.mean()) >= 0
    nominal = input_angle / abs(float(ratio)) * (1 if together else -1)
    nominal += np.mean(output_angle - nominal)
    error = output_angle - nominal

    # Backlash between the directions of a reversing record would hide a wrong ratio, so look at one pass.
    ends = turning_points(nominal, float(np.ptp(nominal)) / 10)
    longest = int(np.argmax(np.abs(np.diff(nominal[ends])) * (np.diff(ends) > 1)))
    one_way = slice(ends[longest], ends[longest + 1] + 1)
    position, drift = nominal[one_way], error[one_way]
    notes: tuple[str, ...] = ()
    measured = abs(float(ratio)) / max(1 + straight_line(position, drift)[0], 1e-9)
    turns = max(float(np.ptp(position)), float(np.ptp(output_angle[one_way]))) / TURN * (1 + 1 / position.size)
    if turns < WHOLE:
        notes = (
            say(
                "The record is under one output turn, too short to confirm the ratio: the shafts turn at "
                "{measured:.5g}, and the drive's ratio is {b:.5g}.",
                measured=measured,
                b=abs(float(ratio)),
            ),
        )
    elif drifts(position, drift, 2) and not (linear and abs(measured / abs(float(ratio)) - 1) < OWN_SLOPE):
        digits = next((n for n in range(3, 10) if abs(measured / abs(float(ratio)) - 1) > 10.0 ** (1 - n)), 10)
        swapped = abs(measured * abs(float(ratio)) - 1) < 0.01
        cure = (
            "Input and output seem swapped."
            if swapped
            else "Check the teeth in the drive file, and each encoder's unit."
        )
        raise InputError(
            f"the shafts turn at a ratio of {measured:.{digits}g}, "
            f"but the drive's is {abs(float(ratio)):.{digits}g}. {cure}"
        )
    gain = abs(float(ratio)) * (1 if together else -1)
    return Curve(nominal, error, time, nominal=True, notes=notes, input_line=(gain, input_angle[0] - gain * nominal[0]))
