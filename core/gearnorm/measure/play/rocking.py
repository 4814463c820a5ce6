"""Backlash as the median swing of a shaft that is rocked from flank to flank."""

import math

import numpy as np

from gearnorm.base.arrays import Array
from gearnorm.base.errors import InputError
from gearnorm.base.messages import say
from gearnorm.base.option_names import Option
from gearnorm.measure.play.backlash import MEDIAN_ERROR_FACTOR, WIDEST_SWING, Backlash
from gearnorm.signal.noise import INTERVAL_SIGMAS, LEAST_READINGS, white_noise_deviation
from gearnorm.signal.segments import MAX_REVERSALS, turning_points

# A swing is more than this share of the angle's range, from its 1st to its 99th percentile.
MIN_SWING_SHARE = 0.3
# Readings. With no more than this in a usual swing, the noise cannot be told from the motion.
MAX_SPARSE_READINGS = 4
# The interquartile range of normal values, in standard deviations.
NORMAL_IQR = 1.35
# Where the noise cannot be seen, so many swings or more must agree within this share of the widest.
MIN_ALIKE_SWINGS = 3
ALIKE_WITHIN = 0.2
# Nor may one of them take more than this many times the usual number of readings.
LONGEST_SWING = 4
# Fewer swings than this may agree by chance. So many of the readings, and this share, must then lie on the flanks.
ENOUGH_SWINGS = 6
MIN_ON_FLANKS = 5
ON_FLANKS_SHARE = 0.75
# Fewer equal readings than this could be chance.
MIN_SILENT_READINGS = 6


def backlash_by_rocking(angle: Array) -> Backlash:
    """`angle` is in radians. The gaps are the swings between the levels at which the shaft rests on its flanks."""
    points = turning_points(angle, MIN_SWING_SHARE * float(np.ptp(np.percentile(angle, [1, 99]))))
    if len(points) < 4:
        raise InputError(
            "the shaft does not swing to and fro. Rock it a few times, or name the command with {target}.",
            target=Option("target"),
        )
    live = _live_readings(angle)
    is_sparse = np.median(np.diff(points)) <= MAX_SPARSE_READINGS
    noise = 0.0 if is_sparse else white_noise_deviation(live)
    swings = np.abs(np.diff(_flank_levels(angle, points, noise)))

    lower_quartile, median, upper_quartile = np.percentile(swings, [25, 50, 75])
    interquartile_range = float(upper_quartile - lower_quartile)
    if median > WIDEST_SWING:
        raise InputError(
            "the shaft swings by {swing:.3g}°, too far for play. Name the {target}.",
            swing=math.degrees(median),
            target=Option("target"),
        )
    shows_no_noise = is_sparse or live.size < LEAST_READINGS
    is_only_noise = median < 2 * INTERVAL_SIGMAS * noise or (shows_no_noise and not _swings_alike(angle, points))
    fault = None
    if is_only_noise:
        fault = say("the angle shows only noise; check its sensor and column")
    elif shows_no_noise and swings.size < ENOUGH_SWINGS and not _rests_on_flanks(angle):
        fault = say("so few swings cannot be told from noise; rock the shaft to and fro five times or more")
    elif _one_flank_is_silent(angle):
        fault = say("the angle has noise on one flank and none on the other; check the range of its sensor")

    # Neighbouring swings share a flank's level, so only half of them count as independent.
    deviation = max(interquartile_range / NORMAL_IQR, noise)
    return Backlash(
        value=float(np.sort(swings)[swings.size // 2]),  # of two middle swings, the wider
        standard_error=deviation * MEDIAN_ERROR_FACTOR * math.sqrt(2 / swings.size),
        gaps=swings,
        fault=fault,
        while_held=float(np.ptp(angle)) - 2 * INTERVAL_SIGMAS * noise,
    )


def _live_readings(angle: Array) -> Array:
    """From the first change of the angle to the last. A channel that has frozen shows nothing of its noise."""
    changes = np.flatnonzero(np.diff(angle))
    return angle[changes[0] : changes[-1] + 2]


def _swings_alike(angle: Array, points: list[int]) -> bool:
    """Whether the shaft comes back to the same two flanks at a steady pace, which noise does not.

    A record may start and end midway between the flanks.
    """
    durations = np.diff(points)
    if durations.max() > LONGEST_SWING * np.median(durations):
        return False
    swings = np.abs(np.diff(angle[points]))
    if swings.size >= MIN_ALIKE_SWINGS + 2:
        swings = swings[1:-1]
    return bool(np.ptp(swings) <= ALIKE_WITHIN * swings.max())


def _one_flank_is_silent(angle: Array) -> bool:
    """Whether most readings at one end of the swing are the same, though noise spans whole steps at the other.

    A live sensor has its noise on both flanks. One at the end of its range has none.
    """
    step = np.diff(np.unique(angle)).min()
    for side in (angle, -angle):
        near_top = side[side >= side.max() - ALIKE_WITHIN * np.ptp(side)]
        near_bottom = side[side <= side.min() + ALIKE_WITHIN * np.ptp(side)]
        is_silent = np.sum(near_top == side.max()) >= max(near_top.size / 2, MIN_SILENT_READINGS)
        if is_silent and white_noise_deviation(near_bottom) > step:
            return True
    return False


def _rests_on_flanks(angle: Array) -> bool:
    from_flank = np.minimum(angle - angle.min(), angle.max() - angle)
    on_flanks = np.sum(from_flank <= ALIKE_WITHIN * np.ptp(angle))
    return bool(on_flanks >= max(ON_FLANKS_SHARE * angle.size, MIN_ON_FLANKS))


def _flank_levels(angle: Array, points: list[int], noise: float) -> Array:
    """At each turning point, the median of the readings within the noise of it. The record's ends are left out."""
    levels = []
    for before, point, after in zip(points[:MAX_REVERSALS], points[1:], points[2:], strict=False):
        around = angle[before:after]
        on_flank = np.abs(around - angle[point]) <= 2 * INTERVAL_SIGMAS * noise
        levels.append(np.median(around[on_flank]))
    return np.array(levels)
