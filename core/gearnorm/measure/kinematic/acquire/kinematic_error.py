"""The kinematic error from the shafts' angles, in radians, and the check that they turn at the drive's ratio."""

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

# The ratio is wrong if the error's trend rises by more than this many times the peak to peak of the rest.
WRONG_RATIO_TREND = 2
# A wrong module, or one tooth more on the pinion, changes a rack's travel by more than this share.
MAX_LINEAR_SLOPE = 0.005
# The shafts seem swapped if the measured ratio is within this share of the inverse of the drive's.
SWAPPED_WITHIN = 0.01


def one_encoder_curve(output_angle: Array, time: Array) -> Curve:
    """A curve whose error is still zero. The analysis works it out from the time, at the steady part's mean speed."""
    note = say(
        "With one encoder, steady input speed is assumed: any speed ripple counts as kinematic error, "
        "and the ratio cannot be confirmed."
    )
    return Curve(output_angle, np.zeros(output_angle.size), time, nominal=True, steady=True, notes=(note,))


def two_encoder_curve(
    input_angle: Array, output_angle: Array, ratio: Fraction, time: Array | None = None, linear: bool = False
) -> Curve:
    """Error = output − input ÷ ratio, against input ÷ ratio. It is refused if the shafts turn at another ratio.

    The encoders may count opposite ways, and from any zeros: the mean error is made zero. A `linear` output never
    comes round again, so a slight slope is its own error.
    """
    for shaft, angle in (("input", input_angle), ("output", output_angle)):
        if not np.ptp(angle):
            raise InputError(f"the {shaft} angle never changes. Check its column, and that its encoder was turning.")
    count_the_same_way = (input_angle - input_angle.mean()) @ (output_angle - output_angle.mean()) >= 0
    signed_ratio = abs(float(ratio)) if count_the_same_way else -abs(float(ratio))
    nominal = input_angle / signed_ratio
    nominal += np.mean(output_angle - nominal)

    # Backlash between the directions of a reversing record would hide a wrong ratio, so one pass is checked.
    one_way = _longest_pass(nominal)
    notes = _check_ratio(nominal[one_way], output_angle[one_way], abs(signed_ratio), linear)
    input_offset = input_angle[0] - signed_ratio * nominal[0]
    error = output_angle - nominal
    return Curve(nominal, error, time, nominal=True, notes=notes, input_line=(signed_ratio, input_offset))


def _longest_pass(angle: Array) -> slice:
    """The rows of the longest travel one way. A jump from one row to the next is no travel."""
    ends = turning_points(angle, float(np.ptp(angle)) / 10)
    travels = np.where(np.diff(ends) > 1, np.abs(np.diff(angle[ends])), 0)
    longest = int(np.argmax(travels))
    return slice(ends[longest], ends[longest + 1] + 1)


def _check_ratio(nominal: Array, output_angle: Array, ratio: float, linear: bool) -> tuple[str, ...]:
    """Refuse a pass whose shafts turn at another ratio. The result is a note if the pass is too short to tell."""
    error = output_angle - nominal
    slope = straight_line(nominal, error)[0]
    measured_ratio = ratio / max(1 + slope, 1e-9)
    span = max(float(np.ptp(nominal)), float(np.ptp(output_angle)))
    turns = span / TURN * (1 + 1 / nominal.size)  # the last point stands for one more step
    if turns < WHOLE:
        note = say(
            "The record is under one output turn, too short to confirm the ratio: the shafts turn at "
            "{measured:.5g}, and the drive's ratio is {b:.5g}.",
            measured=measured_ratio,
            b=ratio,
        )
        return (note,)

    mismatch = abs(measured_ratio / ratio - 1)
    if not drifts(nominal, error, WRONG_RATIO_TREND) or (linear and mismatch < MAX_LINEAR_SLOPE):
        return ()
    digits = next((n for n in range(3, 10) if mismatch > 10.0 ** (1 - n)), 10)  # enough to show the difference
    if abs(measured_ratio * ratio - 1) < SWAPPED_WITHIN:
        cure = "Input and output seem swapped."
    else:
        cure = "Check the teeth in the drive file, and each encoder's unit."
    raise InputError(
        f"the shafts turn at a ratio of {measured_ratio:.{digits}g}, but the drive's is {ratio:.{digits}g}. {cure}"
    )
