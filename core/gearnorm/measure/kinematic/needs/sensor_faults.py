"""Notice a sensor that may hide the error: one that is stuck, too coarse, or at the end of its range."""

import math

import numpy as np

from gearnorm.base.arrays import Array, Indices
from gearnorm.base.messages import say
from gearnorm.measure.evidence import Doubt
from gearnorm.signal.noise import robust_deviation
from gearnorm.signal.segments import change_rows

# Radians. No gear that turns has so much error in one direction.
LARGEST_ERROR = math.radians(10)

# Radians. Less is the rounding of arithmetic.
LEAST_STEP = 1e-10
# An error that spans this many steps of its encoder averages them out.
ENOUGH_STEPS = 3
# A live channel changes this often at least, or else at every second point.
LEAST_CHANGES = 16

# A clipped curve holds its last level for this many points and this share of the record at least. It holds it this many
# times as long as any of the three levels before, among at least this many.
LEAST_HELD_POINTS = 8
LEAST_HELD_SHARE = 1 / 200
HELD_TIMES = 5
MANY_LEVELS = 10
# Noise that is added after a sensor has saturated blurs its last level. So levels of these shares of the range are
# tried too.
BLURRED_LEVELS = (0.006, 0.015)
# A level with over this share of the points is the curve's own base, as beside a nick.
MOST_AT_A_RAIL = 1 / 3
# The crests and the troughs each have this share of the points.
CREST_SHARE = 0.2
ENOUGH_FOR_A_QUANTILE = 20_000
# A plateau has a shape if its scatter is over this many times its noise, and this share of the level besides.
SHAPE_OVER_NOISE = 1.5
LEAST_SHAPE = 0.02

# A value is held for too long if a live channel would do so in fewer than this share of records.
DEAD_UNDER = 1e-4
LEAST_CHANCE_OF_A_REPEAT = 0.3
# Over 1.5 times the stretch in which it keeps one value, a crest xⁿ moves by 1.5ⁿ steps of the resolution. This allows
# for one as flat as x⁴, with a step of noise at each end.
FLAT_WITHIN_STEPS = 8
# No crest that outlasts every other value by far takes over this share of a record.
LONGEST_CREST_SHARE = 0.03

# A reading of 0 is reached by a jump if the curve bends there this many times as much as it does at most points.
# Where more than this share of the readings are 0, the curve is only saved coarsely.
JUMP_OVER_BENDS = 2
MOST_ZEROS_SHARE = 0.02

# A step of this share of the curve's range is a wrap.
WRAP_SHARE = 0.9


def sensor_fault(error: Array) -> Doubt | None:
    checks = (_not_following, _coarseness, _clipping, _dead_stretch, _wrapping, _zeroing)
    return next(filter(None, (check(error) for check in checks)), None)


def stopped_input(angle: Array, error: Array) -> Doubt | None:
    """Rows in which the input stands are dropped as a standstill, so the output must stand in them too."""
    starts = change_rows(angle)
    dwells = np.diff(starts, append=angle.size)
    longest = int(np.argmax(dwells))
    return _not_following(error[starts[longest] : starts[longest] + dwells[longest]])


def _not_following(error: Array) -> Doubt | None:
    if np.ptp(error) <= LARGEST_ERROR:
        return None
    return Doubt(math.inf, say("the error spans over 10°, as if a channel had stopped or slipped; measure again"))


def _coarseness(error: Array) -> Doubt | None:
    """An error that spans only a few steps of its encoder may hide a whole step. One that hardly changes is dead."""
    changes = np.count_nonzero(np.abs(np.diff(error)) > LEAST_STEP)
    if changes == 0:
        reason = "the error is the same at every point; check the sensor, its resolution and the digits saved"
        return Doubt(math.inf, reason)
    if changes < min(LEAST_CHANGES, error.size // 2):
        reason = say("the error hardly ever changes; check the sensor, its resolution and the digits saved")
        return Doubt(math.inf, reason)
    # A hundred points are enough to clear nearly any curve.
    for values in (error[:: 1 + error.size // 100], error):
        gaps = np.diff(np.sort(values))
        steps = gaps[gaps > LEAST_STEP]
        if steps.size >= ENOUGH_STEPS:
            return None
    reason = "the error spans only a step or two of its resolution; it needs a finer encoder, or more digits"
    return Doubt(float(steps.min()), reason)


def _dead_stretch(error: Array) -> Doubt | None:
    """A live channel holds a value for long only where the curve is flat, as at a round crest."""
    starts = change_rows(error)
    if starts.size == error.size:
        return None
    dwells = np.diff(starts, append=error.size)
    one_step = float(np.abs(np.diff(error[starts])).min())
    # A value that repeats with the chance p lasts for d points about p^d × n times in the record.
    others = np.delete(dwells, np.argmax(dwells))
    repeats = max(1 - others.size / others.sum(), LEAST_CHANCE_OF_A_REPEAT)
    is_long = repeats**dwells * error.size < DEAD_UNDER
    for start, dwell in zip(starts[is_long].tolist(), dwells[is_long].tolist(), strict=True):
        around = error[max(start - dwell // 4, 0) : start + dwell + dwell // 4]
        outlasts_all = dwell > max(HELD_TIMES * others.max(), LONGEST_CREST_SHARE * error.size)
        if outlasts_all or np.ptp(around) > FLAT_WITHIN_STEPS * one_step:
            template = "the error keeps one value for {count} points, as if its sensor had stopped; measure again"
            return Doubt(math.inf, say(template, count=dwell))
    return None


def _wrapping(error: Array) -> Doubt | None:
    """A phase meter at one end of its range jumps to the other, and later back."""
    steps = np.diff(error)
    rows = np.flatnonzero(np.abs(steps) > WRAP_SHARE * np.ptp(error))
    jumps_both_ways = rows.size and steps[rows].min() < 0 < steps[rows].max()
    if not jumps_both_ways:
        return None
    # Between two wraps the error goes on, far from the end at which it came in.
    moves_on = any(np.ptp(stretch) > np.ptp(error) / 2 for stretch in np.split(error, rows + 1))
    if not moves_on or np.median(np.abs(steps)) > (1 - WRAP_SHARE) * np.ptp(error):
        return None
    return Doubt(math.inf, say("the error jumps across its whole range, as if it wraps; measure with a wider range"))


def _zeroing(error: Array) -> Doubt | None:
    """A sensor of short range is set to zero again for each section, which takes the slow part out of the curve."""
    zeros = np.flatnonzero(error[2:] == 0)
    if not 1 < zeros.size < MOST_ZEROS_SHARE * error.size:
        return None
    bends = np.abs(np.diff(error, 2))
    jumps = np.count_nonzero(bends[zeros] > JUMP_OVER_BENDS * np.quantile(bends, 0.9))
    if jumps < max(2, zeros.size / 4):
        return None
    return Doubt(math.inf, say("the error jumps to exactly 0 again and again; record the whole turn from one zero"))


def _clipping(error: Array) -> Doubt | None:
    """A sensor at the end of its range gives one reading over and over, where a real crest is round or noisy."""
    if not (_has_flat_top(error) or _has_flat_top(-error) or _holds_at_crests(error)):
        return None
    reason = "the error is cut off flat at its crests, as by a sensor at the end of its range; measure with a wider one"
    return Doubt(math.inf, reason)


def _holds_at_crests(error: Array) -> bool:
    """Some sensors keep their last good reading while they are out of range, so each crest has a level of its own."""
    steps = np.abs(np.diff(error))
    is_held = (steps[:-1] == 0) & (steps[1:] == 0)
    if np.count_nonzero(is_held) < LEAST_HELD_POINTS:
        return False
    moves = steps[steps > 0]
    # A round crest that is saved coarsely is held too, but it is left by single steps.
    leaving = steps[2:][is_held[:-1] & (steps[2:] > 0)]
    if leaving.size < LEAST_HELD_POINTS / 2 or np.median(leaving) < FLAT_WITHIN_STEPS * moves.min():
        return False
    low, high = np.quantile(error, [CREST_SHARE, 1 - CREST_SHARE])
    held = error[1:-1][is_held]
    return bool(np.mean((held <= low) | (held >= high)) > 1 - CREST_SHARE / 2)


def _has_flat_top(values: Array) -> bool:
    if _piles_up_at_top(values):
        return True
    # The top level takes in all from one level under the highest values but a few, where the noise about a rail ends.
    near_the_top = np.quantile(values[:: 1 + values.size // ENOUGH_FOR_A_QUANTILE], 1 - LEAST_HELD_SHARE)
    for share in BLURRED_LEVELS:
        level = share * float(np.ptp(values))
        blurred = np.minimum(np.ceil((values - near_the_top) / level), 0)
        at_top = np.flatnonzero(blurred == 0)
        may_be_a_rail = values.max() - near_the_top < level and at_top.size < MOST_AT_A_RAIL * values.size
        if may_be_a_rail and _piles_up_at_top(blurred) and _is_featureless(values, at_top, level):
            return True
    return False


def _is_featureless(values: Array, rows: Indices, level: float) -> bool:
    """Whether these rows hold nothing but white noise and a drift. A drive's own plateau has a shape."""
    # The drift is the median slope between each row and the one half of them later, which a crest's flanks cannot sway.
    earlier, later = rows[: rows.size // 2], rows[(rows.size + 1) // 2 :]
    slope = np.median((values[later] - values[earlier]) / (later - earlier))
    about_drift = values[rows] - slope * rows
    scatter = robust_deviation(about_drift - np.median(about_drift))
    noise = robust_deviation(np.diff(about_drift)) / math.sqrt(2)
    return scatter <= SHAPE_OVER_NOISE * noise + LEAST_SHAPE * level


def _piles_up_at_top(values: Array) -> bool:
    at_top = values == values.max()
    held = np.count_nonzero(at_top[1:] & at_top[:-1])
    if held < max(LEAST_HELD_POINTS, LEAST_HELD_SHARE * values.size):
        return False
    _, points_at_level = np.unique(values[~at_top], return_counts=True)
    return bool(points_at_level.size >= MANY_LEVELS and at_top.sum() > HELD_TIMES * points_at_level[-3:].max())
