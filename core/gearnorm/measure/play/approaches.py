"""Backlash as the largest gap between where a shaft stops when it comes to one target from below and from above."""

import math
from itertools import pairwise

import numpy as np
from numpy.lib.stride_tricks import sliding_window_view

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
# Stops that agree show a drive without play from so many pairs of approaches. Lost rows can feign one or two.
MIN_PAIRS_WITHOUT_PLAY = 3
# An angle that keeps to a straight line within this share of its travel was calculated, and not measured.
EXACT_WITHIN = 1e-9
# A sweep's local gap is sought at up to so many levels. It is the median of a few, so that a stray reading is none.
MAX_LEVELS = 5000
LOCAL_LEVELS = 5

ONE_SIDED = say(
    "the play may be over the limit at targets that were approached from one side only; approach each from both"
)
VARIES = say("the gap is over the limit in parts of the sweep; stop at targets there, from both sides")
LEADS = say(
    "the shaft stops before the target turns back, as if the target were logged late, which narrows the gap; sweep "
    "more slowly, or stop at each target"
)


def backlash_by_approaches(target: Array, angle: Array) -> Backlash:
    """`angle` is in radians, and `target` in any unit. There is a gap for each target, or each stretch of a sweep."""
    # Of 70 % of the readings, none is further than this from an end of the shaft's travel.
    distance_from_ends = float(np.quantile(np.minimum(angle - angle.min(), angle.max() - angle), 0.7))
    is_stepped = np.unique(target).size <= MAX_TARGETS
    holding = movement_while_held(target, angle, single_readings_count=is_stepped)
    if is_stepped:
        target, angle = _settled_readings(target, angle)

    levels = np.unique(target) if is_stepped else _even_levels(target, STRETCHES * LEVELS_PER_STRETCH)
    rising, falling = _angles_by_approach(target, angle, levels, is_stepped)
    from_below, from_above = _from_both_sides(rising, falling)
    gaps = np.nanmedian(from_above, axis=0) - np.nanmedian(from_below, axis=0)
    if is_stepped:
        variances = _variance_of_mean(from_below) + _variance_of_mean(from_above)
        standard_error = MEDIAN_ERROR_FACTOR * math.sqrt(np.mean(variances))
        may_reach = {ONE_SIDED: _widest_one_sided_gap(levels, rising, falling)}
    else:
        standard_error = white_noise_deviation(gaps) / 4  # about that of the median of a stretch's levels
        gaps = np.array([np.median(stretch) for stretch in np.array_split(gaps, min(STRETCHES, gaps.size))])
        widest = _widest_local_gap(target, angle)
        may_reach = {VARIES: widest}
        if lead := _lead_of_shaft(target, angle):
            may_reach[LEADS] = max(widest, float(np.abs(gaps).max())) + 2 * lead

    gaps = np.abs(gaps)
    backlash = float(gaps.max())
    if backlash > math.pi:
        raise InputError("two stops at one target are over half a turn apart. Record the angle without its wraps.")
    noise = holding.noise if is_stepped else white_noise_deviation(angle)
    fault = _fault(target, angle, backlash, noise, distance_from_ends)
    # A push that shows more play than the stops do also shows that a load held them on one flank.
    narrowest = float(gaps.min()) if backlash >= holding.between_rests else None
    backlash = max(backlash, holding.between_rests)
    within_noise = backlash <= CLEAR_OF_NOISE * max(standard_error, holding.noise) + EXACT_WITHIN * np.ptp(angle)
    if within_noise and not fault:
        fault = _fault_without_play(target, angle, from_below, from_above)
    return Backlash(
        backlash,
        standard_error,
        gaps,
        fault,
        while_held=holding.widest,
        may_reach=may_reach,
        narrowest=narrowest,
        within_noise=bool(within_noise),
    )


def _fault_without_play(target: Array, angle: Array, from_below: Array, from_above: Array) -> str | None:
    """Stops that agree show that there is no play, if a live sensor read them and the approaches were repeated."""
    if np.ptp(angle - straight_line(target, angle)[0] * target) <= EXACT_WITHIN * np.ptp(angle):
        return say("the angle is an exact copy of the target; record it from a sensor on the output shaft")
    pairs = np.minimum(np.isfinite(from_below).sum(axis=0), np.isfinite(from_above).sum(axis=0)).sum()
    if pairs < MIN_PAIRS_WITHOUT_PLAY:
        return say("too few stops show that there is no play; approach a target from each side three times or more")
    return None


def _widest_one_sided_gap(levels: Array, rising: Array, falling: Array) -> float:
    """At the targets that were approached from one side only, against the other side's stops to their left and right.

    It holds the drive's error between those targets too, so it is no measure of the play, but a bound.
    """
    sides = []
    for angles in (rising, falling):
        visited = np.isfinite(angles).any(axis=0)
        stops = np.nanmedian(angles[:, visited], axis=0)
        sides.append(np.interp(levels, levels[visited], stops, left=np.nan, right=np.nan))
    one_sided = np.isfinite(rising).any(axis=0) != np.isfinite(falling).any(axis=0)
    return float(np.nanmax(np.abs(sides[1] - sides[0])[one_sided], initial=0))


def _widest_local_gap(target: Array, angle: Array) -> float:
    """The widest gap of a sweep, beyond its noise, at levels as fine as its readings. Play varies along each tooth."""
    readings = int(np.diff(_reversals_of_sweep(target)).max())
    levels = _even_levels(target, max(min(readings, MAX_LEVELS), STRETCHES * LEVELS_PER_STRETCH))
    from_below, from_above = _from_both_sides(*_angles_by_approach(target, angle, levels, is_stepped=False))
    gaps = np.abs(np.nanmedian(from_above, axis=0) - np.nanmedian(from_below, axis=0))
    local = np.median(sliding_window_view(gaps, min(LOCAL_LEVELS, gaps.size)), axis=1)
    return float(local.max()) - INTERVAL_SIGMAS * white_noise_deviation(gaps)


def _lead_of_shaft(target: Array, angle: Array) -> float:
    """How far the target goes on, as an angle of the shaft and beyond the noise, after the shaft has stopped at a turn.

    No shaft stops before its command does, so the target was logged late. That narrows the gap by twice as much.
    """
    slope = straight_line(target, angle)[0]
    noise_band = INTERVAL_SIGMAS * white_noise_deviation(angle)
    leads = []
    for start, turn in pairwise(_reversals_of_sweep(target)[:-1]):
        stopped = start + int(np.argmax(np.abs(angle[start : turn + 1] - angle[turn]) <= 2 * noise_band))
        leads.append(abs(slope * (target[turn] - target[stopped])) - abs(angle[turn] - angle[stopped]))
    lead = float(np.median(leads)) if leads else 0.0
    return lead if lead > noise_band else 0.0


def _even_levels(target: Array, count: int) -> Array:
    return np.linspace(target.min(), target.max(), count)


def _reversals_of_sweep(target: Array) -> list[int]:
    return turning_points(target, TURNING_SHARE * float(np.ptp(target)))


def _settled_readings(target: Array, angle: Array) -> tuple[Array, Array]:
    """One target and one angle for each stay: the median of its last third, in which the shaft has settled."""
    starts = change_rows(target)
    if starts.size > MAX_STAYS:
        return target, angle
    settled = [np.median(angle[end - 1 - (end - start) // 3 : end]) for start, end in pairwise([*starts, target.size])]
    return target[starts], np.array(settled)


def _angles_by_approach(target: Array, angle: Array, levels: Array, is_stepped: bool) -> tuple[Array, Array]:
    """The shaft's angles on the way up and on the way down.

    Each has a row for every movement that way, and a column for every level. A movement that did not visit a level
    has NaN there.
    """
    points = turning_points(target, 0) if is_stepped else _reversals_of_sweep(target)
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
    return np.reshape(rising, (-1, levels.size)), np.reshape(falling, (-1, levels.size))


def _from_both_sides(from_below: Array, from_above: Array) -> tuple[Array, Array]:
    """The columns of the levels that were approached from both sides."""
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
