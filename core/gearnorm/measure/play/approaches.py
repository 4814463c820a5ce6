"""Backlash as the largest gap between where a shaft stops when it comes to one target from below and from above."""

import math
from itertools import pairwise

import numpy as np

from gearnorm.base.arrays import Array
from gearnorm.base.errors import InputError
from gearnorm.base.messages import say
from gearnorm.measure.play.backlash import MEDIAN_ERROR_FACTOR, WIDEST_SWING, Backlash
from gearnorm.measure.play.holding import movement_while_held
from gearnorm.signal.noise import INTERVAL_SIGMAS, white_noise_deviation
from gearnorm.signal.segments import MAX_REVERSALS, change_rows, turning_points
from gearnorm.signal.trend import straight_line

# A command with more levels than this is a sweep, and not a set of steps.
MAX_TARGETS = 200
# A sweep is compared over this many stretches of its travel, at this many levels in each.
STRETCHES = 10
LEVELS_PER_STRETCH = 20
# A sweep has reversed when it turns back by this share of its range.
TURNING_SHARE = 0.02
# A stepped command with more stays than this is read row by row, and not stay by stay.
MAX_STAYS = 10 * MAX_REVERSALS
# A gap of this share of the shaft's whole travel may be only a part of the play.
WHOLE_TRAVEL_SHARE = 0.5
# Two flanks are seen if they lie this many standard deviations apart. The largest of several gaps of noise does not.
CLEAR_OF_NOISE = 4


def backlash_by_approaches(target: Array, angle: Array) -> Backlash:
    """`angle` is in radians, and `target` in any unit. There is a gap for each target, or each stretch of a sweep."""
    # Of 70 % of the readings, none is further than this from an end of the shaft's travel.
    distance_from_ends = float(np.quantile(np.minimum(angle - angle.min(), angle.max() - angle), 0.7))
    is_stepped = np.unique(target).size <= MAX_TARGETS
    holding = movement_while_held(target, angle, single_readings_count=is_stepped)
    if is_stepped:
        target, angle = _settled_readings(target, angle)

    from_below, from_above = _angles_by_approach(target, angle, is_stepped)
    gaps = np.nanmedian(from_above, axis=0) - np.nanmedian(from_below, axis=0)
    if is_stepped:
        variances = _variance_of_mean(from_below) + _variance_of_mean(from_above)
        standard_error = MEDIAN_ERROR_FACTOR * math.sqrt(np.mean(variances))
    else:
        standard_error = white_noise_deviation(gaps) / 4  # about that of the median of a stretch's levels
        gaps = np.array([np.median(stretch) for stretch in np.array_split(gaps, min(STRETCHES, gaps.size))])

    gaps = np.abs(gaps)
    backlash = float(gaps.max())
    noise = holding.noise if is_stepped else white_noise_deviation(angle)
    fault = _fault(target, angle, backlash, noise, distance_from_ends)
    backlash = max(backlash, holding.between_rests)
    if not fault and backlash <= CLEAR_OF_NOISE * max(standard_error, holding.noise):
        fault = say(
            "the stops from both sides agree within their noise, as when a load keeps the shaft on one flank; push "
            "the shaft both ways at a target, or run a hysteresis test"
        )
    return Backlash(backlash, standard_error, gaps, fault, holding.widest)


def _settled_readings(target: Array, angle: Array) -> tuple[Array, Array]:
    """One target and one angle for each stay: the median of its last third, in which the shaft has settled."""
    starts = change_rows(target)
    if starts.size > MAX_STAYS:
        return target, angle
    settled = [np.median(angle[end - 1 - (end - start) // 3 : end]) for start, end in pairwise([*starts, target.size])]
    return target[starts], np.array(settled)


def _angles_by_approach(target: Array, angle: Array, is_stepped: bool) -> tuple[Array, Array]:
    """The shaft's angles on the way up and on the way down.

    Each has a row for every movement that way, and a column for every level that was approached from both sides. A
    movement that did not visit a level has NaN there.
    """
    if is_stepped:
        levels = np.unique(target)
        points = turning_points(target, 0)
    else:
        levels = np.linspace(target.min(), target.max(), STRETCHES * LEVELS_PER_STRETCH)
        points = turning_points(target, TURNING_SHARE * float(np.ptp(target)))
    if len(points) > MAX_REVERSALS:
        raise InputError(f"the target reverses over {MAX_REVERSALS} times. Check its column.")

    rising: list[Array] = []
    falling: list[Array] = []
    for start, end in pairwise(points):
        rows = start + 1 + np.argsort(target[start + 1 : end + 1])  # the first row belongs to the movement before
        at_levels = np.interp(levels, target[rows], angle[rows], left=np.nan, right=np.nan)
        if is_stepped:
            at_levels[~np.isin(levels, target[rows])] = np.nan
        movements = rising if target[end] > target[start] else falling
        movements.append(at_levels)

    from_below = np.reshape(rising, (-1, levels.size))
    from_above = np.reshape(falling, (-1, levels.size))
    from_both_sides = np.isfinite(from_below).any(axis=0) & np.isfinite(from_above).any(axis=0)
    if not from_both_sides.any():
        raise InputError("no target is approached from both sides. Send the shaft to one from below and from above.")
    return from_below[:, from_both_sides], from_above[:, from_both_sides]


def _variance_of_mean(angles: Array) -> Array:
    """Of each column, from the scatter of its repeats. A single approach shows none."""
    repeats = np.isfinite(angles).sum(axis=0)
    return np.asarray(np.nanvar(angles, axis=0) / np.maximum(repeats - 1, 1))


def _fault(target: Array, angle: Array, backlash: float, noise: float, distance_from_ends: float) -> str | None:
    """Why the record cannot show the backlash, if it cannot."""
    travel = np.ptp(angle)
    # A command that swings by little more than the play may not bring the shaft on to both flanks at one target.
    if backlash >= WHOLE_TRAVEL_SHARE * travel - 4 * INTERVAL_SIGMAS * noise:
        return say("the shaft hardly follows the target, so its play may be wider; send it further each way")

    # A shaft that follows keeps within its play of a straight line. One that is rocked does not, or rests at its ends.
    slope = straight_line(target, angle)[0]
    band_about_line = np.ptp(np.percentile(angle - slope * target, [2, 98]))
    strays_from_line = band_about_line - backlash > travel / 10
    rests_at_ends = 10 * distance_from_ends < travel < WIDEST_SWING
    if strays_from_line or rests_at_ends:
        return say("the shaft does not follow the target; if it was rocked, ignore that column")
    return None
