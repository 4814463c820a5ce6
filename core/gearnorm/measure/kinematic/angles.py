"""Angles as encoders give them: wrapped at a turn or at a counter's end, and counting either way."""

from collections.abc import Sequence
from fractions import Fraction

import numpy as np

from gearnorm.base.arrays import Array
from gearnorm.base.errors import InputError
from gearnorm.base.messages import say
from gearnorm.base.units import TURN
from gearnorm.measure.kinematic.coverage import WHOLE
from gearnorm.measure.kinematic.curve import Curve
from gearnorm.measure.kinematic.drift import drifts, straight_line
from gearnorm.measure.kinematic.runs import turning_points

COUNTER_SIZES = sorted([*(2.0**bits for bits in range(8, 49)), *(10.0**digits for digits in range(3, 10))])


def unwrapped(values: Array, radians: float, counter: bool = False) -> Array:
    """A column in radians, without its wraps. `radians` is one unit of it; a `counter` may also overflow."""
    return without_wraps(values, COUNTER_SIZES if counter else (), TURN / radians) * radians


def without_wraps(values: Array, counter_sizes: Sequence[float], turn: float = 0) -> Array:
    """Values that may start again at a `turn`, or overflow a counter of one of these sizes."""
    steps = np.diff(values)
    if not steps.size or np.abs(steps).max() <= (reach := float(np.ptp(values))) / 2:
        return values
    periods = [turn] * (0 < reach <= turn * 1.001) + [size for size in counter_sizes if reach <= size]
    best: tuple[float, Array] | None = None
    for period in periods:
        wraps = np.rint(steps / period)
        left = np.abs(steps - wraps * period)
        if not wraps.any():
            continue
        # Rows in no order jump every way; a counter's overflow leaves a step like any other.
        rest = (steps - wraps * period)[left > period / 4]
        scattered = min(np.count_nonzero(rest > 0), np.count_nonzero(rest < 0)) > steps.size / 10
        seam = float(left[wraps != 0].max())
        usual = float(left[wraps == 0].max(initial=1))
        if not scattered and (period == turn or seam <= 4 * usual) and (best is None or seam < best[0]):
            best = (seam, values - period * np.concatenate([[0], np.cumsum(wraps)]))
    return values if best is None else best[1]


def unwrapped_input(values: Array, radians: float, counter: bool, output: Array, ratio: Fraction) -> Array:
    """The input may turn over half a turn between samples; then the output says how many wraps there were."""
    expected = np.diff(output) * abs(float(ratio))
    if np.ptp(values) * radians > TURN * 1.001 or np.abs(expected).max() < 0.4 * TURN:
        return unwrapped(values, radians, counter)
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


def two_encoder_curve(input_angle: Array, output_angle: Array, ratio: Fraction, time: Array | None = None) -> Curve:
    """Error = output − input ÷ ratio, against input ÷ ratio; refused if the shafts' ratio is another."""
    for shaft, angle in (("input", input_angle), ("output", output_angle)):
        if not np.ptp(angle):
            raise InputError(f"the {shaft} angle never changes. Check its column, and that its encoder was turning.")
    together = (input_angle - input_angle.mean()) @ (output_angle - output_angle.mean()) >= 0
    nominal = input_angle / abs(float(ratio)) * (1 if together else -1)
    nominal += np.mean(output_angle - nominal)
    error = output_angle - nominal

    # Backlash between the directions of a reversing record would hide a wrong ratio, so look at one pass.
    ends = turning_points(nominal, float(np.ptp(nominal)) / 10)
    longest = int(np.argmax(np.abs(np.diff(nominal[ends]))))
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
    elif drifts(position, drift, 2):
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
    return Curve(nominal, error, time, nominal=True, notes=notes)
