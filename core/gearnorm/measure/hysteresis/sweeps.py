"""Fit each sweep of torque and angle, from one reversal of the load to the next, with a monotone curve."""

from dataclasses import replace
from itertools import pairwise

import numpy as np

from gearnorm.base.arrays import Array
from gearnorm.measure.hysteresis.branches import Branch
from gearnorm.measure.hysteresis.reversals import find_reversals
from gearnorm.signal.noise import INTERVAL_SIGMAS, LEAST_READINGS, white_noise_deviation
from gearnorm.signal.smoothing import block_means, isotonic_fit, running_mean

# An angle whose correlation with the torque is no more than this cannot say where the load turns.
MIN_CORRELATION = 0.2
# A ramp of torque is averaged over at most this share of its readings to each side.
MAX_RAMP_WINDOW = 0.03
# An angle whose noise is under this share of its range is taken as it was read.
EXACT_WITHIN = 1e-4
# A sweep with this many readings or more is first averaged in blocks.
MAX_SWEEP_POINTS = 5000
# The standard deviation of normal noise is about this many times its mean size: √(π/2).
DEVIATION_PER_MEAN_SIZE = 1.25
# Width, and lost motion at 3 or 4 % of the rated torque, are taken within this share of a full sweep's peak.
NEAR_ZERO_SHARE = 0.05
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
    reversals = find_reversals(torque, sign * angle if angle_follows else torque)
    sweeps = [_fit_sweep(torque[start : end + 1], angle[start : end + 1], sign) for start, end in pairwise(reversals)]
    return sweeps, reversals, sign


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
        hidden_share = min(2 * torque_noise / np.ptp(fitted_torque), MAX_RAMP_WINDOW)
        half_width = int(hidden_share * _ramp_readings(fitted_torque))
        fitted_torque = _monotone_fit(_averaged_ramp(mean_torque, half_width), torque_way)
    scatter = white_noise_deviation(angle)
    misfit = float(np.std(mean_angle - fitted_angle))
    sweep = Branch(fitted_torque, fitted_angle, torque_noise, angle_noise, scatter, angle_misfit=misfit)
    backstep = _backstep(torque_way * mean_torque, torque_way * sign * mean_angle)
    sweep = replace(sweep, ends_in_stall=_ends_in_stall(sweep, mean_angle), backstep=backstep)
    if block > 1:
        return sweep

    # An angle without noise may creep on a little after the torque has turned, and that is real.
    is_exact = scatter < EXACT_WITHIN * np.ptp(fitted_angle)
    return _average_dwells(replace(sweep, angle=angle) if is_exact else sweep, angle)


def _backstep(torque: Array, angle: Array) -> float:
    """The most that the angle goes back, beyond its noise, while the load goes on. Both rise over the sweep.

    Such a reading is out by that much, and by the step that it should have made. Only readings near zero torque
    count, where the widths are taken.
    """
    goes_on = torque >= np.maximum.accumulate(torque)
    readings = angle[goes_on]
    is_near_zero = np.abs(torque[goes_on]) <= NEAR_ZERO_SHARE * np.abs(torque).max()
    back = float(np.max((np.maximum.accumulate(readings) - readings)[is_near_zero], initial=0))
    if back <= STANDING_BAND * white_noise_deviation(angle) or back <= np.diff(np.unique(angle)).min():
        return 0.0
    return back + float(np.median(np.abs(np.diff(readings))))


def _ramp_readings(torque: Array) -> int:
    """The readings that a ramp takes at the pace of its middle half. A rest or a saturation at its ends adds none."""
    middle = (torque[0] + torque[-1]) / 2
    return min(2 * int(np.sum(np.abs(torque - middle) <= np.ptp(torque) / 4)), torque.size)


def _averaged_ramp(torque: Array, half_width: int) -> Array:
    """The running mean. At each end, where it has readings to one side only, a straight line stands for it."""
    averaged = np.array(running_mean(torque, half_width))
    if half_width:
        rows = np.arange(2 * half_width + 1)
        averaged[:half_width] = np.polyval(np.polyfit(rows, torque[: rows.size], 1), rows[:half_width])
        averaged[-half_width:] = np.polyval(np.polyfit(rows, torque[-rows.size :], 1), rows[-half_width:])
    return averaged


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
