"""Cut torque and angle into sweeps where the load turns back, and fit each sweep with a monotone curve."""

from dataclasses import replace
from itertools import pairwise

import numpy as np

from gearnorm.base.arrays import Array
from gearnorm.measure.hysteresis.branches import Branch
from gearnorm.signal.noise import INTERVAL_SIGMAS, LEAST_READINGS, white_noise_deviation
from gearnorm.signal.segments import turning_points
from gearnorm.signal.smoothing import block_means, isotonic_fit, running_mean

# A sweep turns when the torque goes back by this share of its range, and the angle by this share of its own.
TURNING_SHARE = 0.04
# A whole sweep reaches, on its lesser side of zero, this share of its peak on the other.
MIN_REACH = 0.125
# A turn back by less than this share of the sweeps on both sides is a dip in one sweep.
DIP_SHARE = 0.25
# An angle that goes against the torque by this many standard deviations of its noise truly does so.
AGAINST_TORQUE_FROM = 6
# An angle whose correlation with the torque is no more than this cannot say where the load turns.
MIN_CORRELATION = 0.2
# Ripple averages out over this share of a sweep.
RIPPLE_WINDOW = 0.1
# A ramp of torque is averaged over at most this share of its readings to each side.
MAX_RAMP_WINDOW = 0.03
# An angle whose noise is under this share of its range is taken as it was read.
EXACT_WITHIN = 1e-4
# A sweep with this many readings or more is first averaged in blocks.
MAX_SWEEP_POINTS = 5000
# The standard deviation of normal noise is about this many times its mean size: √(π/2).
DEVIATION_PER_MEAN_SIZE = 1.25
# A step with fewer readings than this does not show that the shaft rests.
MIN_READINGS_AT_REST = 3
# The readings of an angle that stands still span no more than this many standard deviations of their noise.
STANDING_BAND = 8
# An angle has stalled if it stands over a range of torque, after it has moved by this many of its steps, each with
# its noise, over as wide a range just before.
STALLED_STEPS = 4
# A stall over less than this share of a sweep's torque may be friction, as real loops show.
MIN_STALL_SHARE = 0.04


def find_sweeps(torque: Array, angle: Array) -> tuple[list[Branch], list[int], int]:
    """The sweeps of a record, the rows between them, and the sign of the angle that a positive torque gives."""
    covariance = float((torque - torque.mean()) @ (angle - angle.mean())) / torque.size
    sign = -1 if covariance < 0 else 1
    angle_follows = abs(covariance) > MIN_CORRELATION * torque.std() * angle.std()
    reversals = _reversals_despite_ripple(torque, sign * angle if angle_follows else torque)
    sweeps = [_fit_sweep(torque[start : end + 1], angle[start : end + 1], sign) for start, end in pairwise(reversals)]
    return sweeps, reversals, sign


def crosses_zero(one: float, other: float) -> bool:
    """Whether a sweep between two torques loads both ways in earnest."""
    return one * other < 0 and min(abs(one), abs(other)) > MIN_REACH * max(abs(one), abs(other))


def _reversals_despite_ripple(torque: Array, angle: Array) -> list[int]:
    """Ripple that is as large as the load has crests of its own. The reversals are then those of the mean torque."""
    reversals = _reversals(torque, angle)
    large_swing = float(np.ptp(torque)) / 4
    large_sweep_rows = [
        end - start for start, end in pairwise(reversals) if abs(torque[end] - torque[start]) > large_swing
    ]
    has_large_ripple = len(turning_points(torque, large_swing)) > len(large_sweep_rows) + 3
    if not large_sweep_rows or not has_large_ripple:
        return reversals
    half_width = int(RIPPLE_WINDOW * float(np.median(large_sweep_rows)) / 2)
    return _reversals(running_mean(torque, half_width), angle)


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


def _fit_sweep(torque: Array, angle: Array, sign: int) -> Branch:
    torque_way = 1 if torque[-1] > torque[0] else -1
    block = 1 + torque.size // MAX_SWEEP_POINTS
    mean_torque = block_means(torque, block)
    mean_angle = block_means(angle, block)

    fitted_torque = _monotone_fit(mean_torque, torque_way)
    fitted_angle = _monotone_fit(mean_angle, torque_way * sign)
    torque_noise = _noise(mean_torque, fitted_torque)
    angle_noise = _noise(mean_angle, fitted_angle)

    # A ramp, whose steps are all lost in the noise, is first averaged over as long as that noise hides its rise.
    if 0 < np.abs(np.diff(fitted_torque)).max() < 2 * INTERVAL_SIGMAS * torque_noise:
        half_width = int(min(2 * torque_noise / np.ptp(fitted_torque), MAX_RAMP_WINDOW) * mean_torque.size)
        fitted_torque = _monotone_fit(running_mean(mean_torque, half_width, centred_ends=True), torque_way)
    scatter = white_noise_deviation(angle)
    sweep = Branch(fitted_torque, fitted_angle, torque_noise, angle_noise, scatter)
    sweep = replace(sweep, ends_in_stall=_ends_in_stall(sweep, mean_angle))
    if block > 1:
        return sweep

    # An angle without noise may creep on a little after the torque has turned, and that is real.
    is_exact = scatter < EXACT_WITHIN * np.ptp(fitted_angle)
    return _average_dwells(replace(sweep, angle=angle) if is_exact else sweep, angle)


def _ends_in_stall(sweep: Branch, angle_as_read: Array) -> bool:
    """Whether the angle stands at its extreme, but for noise, over a range of torque that should have moved it."""
    rising = angle_as_read if sweep.angle[-1] > sweep.angle[0] else -angle_as_read
    noise = white_noise_deviation(rising)
    moving_rows = np.flatnonzero(rising < rising.max() - STANDING_BAND * noise)
    if not moving_rows.size or moving_rows[-1] == rising.size - 1:
        return False
    stop = moving_rows[-1] + 1
    stalled_torque = sweep.torque[-1] - sweep.torque[stop]
    if abs(stalled_torque) <= MIN_STALL_SHARE * np.ptp(sweep.torque) + 2 * INTERVAL_SIGMAS * sweep.torque_noise:
        return False
    travel_before = abs(sweep.angle[stop] - sweep.at(sweep.torque[stop] - stalled_torque))
    angle_step = np.diff(np.unique(rising)).min()
    return bool(travel_before > STALLED_STEPS * (angle_step + INTERVAL_SIGMAS * noise))


def _monotone_fit(values: Array, way: int) -> Array:
    """The least-squares fit that only rises (`way` = 1) or only falls (−1)."""
    return way * isotonic_fit(way * values)


def _noise(values: Array, fitted: Array) -> float:
    """The standard deviation of readings: from their differences or about their fit, whichever shows more."""
    if values.size < LEAST_READINGS:
        return 0.0
    return max(white_noise_deviation(values), DEVIATION_PER_MEAN_SIZE * float(np.abs(values - fitted).mean()))


def _average_dwells(sweep: Branch, angle_as_read: Array) -> Branch:
    """Where the torque goes in steps and the shaft rests at each, a step's readings are averaged into one."""
    step_rows = 1 + np.flatnonzero(np.abs(np.diff(sweep.torque)) > 2 * INTERVAL_SIGMAS * sweep.torque_noise)
    if not sweep.torque_noise or step_rows.size < 2:
        return sweep
    torque_dwells = np.split(sweep.torque, step_rows)
    angle_dwells = np.split(angle_as_read, step_rows)
    torque_rests = all(dwell.std() <= 2 * sweep.torque_noise for dwell in torque_dwells)
    angle_rests = all(dwell.std() <= 2 * sweep.angle_noise for dwell in angle_dwells)
    if not (torque_rests and angle_rests):
        return sweep
    fewest_readings = np.diff(step_rows).min()  # the first and the last dwell are shared with other sweeps
    return replace(
        sweep,
        torque=np.array([dwell.mean() for dwell in torque_dwells]),
        angle=np.array([dwell.mean() for dwell in angle_dwells]),
        torque_noise=sweep.torque_noise / fewest_readings**0.5,
        angle_noise=sweep.angle_noise / fewest_readings**0.5,
        # What is seen while the shaft rests is the sensor's noise.
        angle_scatter=0 if fewest_readings >= MIN_READINGS_AT_REST else sweep.angle_scatter,
    )
