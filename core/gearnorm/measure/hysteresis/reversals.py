"""The rows at which the load truly turns back, whatever noise, ripple and dips its torque has."""

import numpy as np

from gearnorm.base.arrays import Array
from gearnorm.signal.noise import white_noise_deviation
from gearnorm.signal.segments import turning_points
from gearnorm.signal.smoothing import running_mean

# A sweep turns when the torque goes back by this share of its range, and the angle by this share of its own.
TURNING_SHARE = 0.04
# A whole sweep reaches, on its lesser side of zero, this share of its peak on the other.
MIN_REACH = 0.125
# A turn back by less than this share of the sweeps on both sides is a dip in one sweep.
DIP_SHARE = 0.25
# An angle that goes against the torque by this many standard deviations of its noise truly does so.
AGAINST_TORQUE_FROM = 6
# Noise and ripple average out over this share of a sweep to each side.
AVERAGED_SHARE = 0.05


def find_reversals(torque: Array, angle: Array) -> list[int]:
    """The reversals, with both ends of the record. `angle` rises with the torque.

    They are those of the mean load, since noise and ripple have crests of their own.
    """
    return _reversals(mean_load(torque), angle)


def mean_load(torque: Array) -> Array:
    """The torque without its noise and ripple. It is kept as read unless most of its turns are due to those."""
    torque_range = float(np.ptp(torque))
    if not torque_range:
        return torque
    # A half cycle of n readings that ramps to the peak T and back has the area n T ÷ 2.
    sweep_readings = 4 * float(np.ptp(np.cumsum(torque - torque.mean()))) / torque_range
    averaged = running_mean(torque, int(AVERAGED_SHARE * sweep_readings))
    turns_as_read = len(turning_points(torque, TURNING_SHARE * torque_range))
    turns_of_mean = len(turning_points(averaged, TURNING_SHARE * torque_range))
    return averaged if turns_as_read > 2 * turns_of_mean else torque


def crosses_zero(one: float, other: float) -> bool:
    """Whether a sweep between two torques loads both ways in earnest."""
    return one * other < 0 and min(abs(one), abs(other)) > MIN_REACH * max(abs(one), abs(other))


def _reversals(torque: Array, angle: Array) -> list[int]:
    """The rows at which the load truly turns, with both ends. `angle` rises with the torque.

    Noise, a dip, and the ripple of a motor's current while the shaft crosses the play all turn the torque back. They
    are small beside the sweep that they lie in, or the angle does not come back with them.
    """
    torque_range = float(np.ptp(torque))
    angle_range = float(np.ptp(angle))
    angle_noise = white_noise_deviation(angle)

    def swing(start: int, end: int) -> float:
        return abs(float(torque[end] - torque[start]))

    def angle_with_torque(start: int, end: int) -> float:
        """The angle's travel, which is negative if it goes against the torque."""
        return float((angle[end] - angle[start]) * np.sign(torque[end] - torque[start]))

    def is_false_reversal(before: int, start: int, end: int, after: int) -> bool:
        """Whether the swing from `start` to `end` only interrupts one sweep from `before` to `after`."""
        angle_goes_on = angle_with_torque(start, end) < -AGAINST_TORQUE_FROM * angle_noise
        if angle_goes_on and angle_with_torque(before, start) > 0 and angle_with_torque(end, after) > 0:
            return True
        lesser_neighbour = min(swing(before, start), swing(end, after))
        if swing(start, end) > lesser_neighbour:
            return False
        if swing(start, end) < DIP_SHARE * lesser_neighbour or not crosses_zero(torque[start], torque[end]):
            return True
        # An angle that is stuck through a large sweep must be seen, so that sweep stays.
        is_stuck = angle[start] == angle[end] and swing(start, end) > torque_range / 2
        return angle_with_torque(start, end) < TURNING_SHARE * angle_range and not is_stuck

    kept: list[int] = []
    for row in turning_points(torque, TURNING_SHARE * torque_range):
        kept.append(row)
        while len(kept) >= 4 and is_false_reversal(*kept[-4:]):
            del kept[-3:-1]
    return kept
