"""Notice a sensor that may hide the error: one that is stuck, too coarse, or at the end of its range."""

import math

import numpy as np

from gearnorm.base.arrays import Array
from gearnorm.base.messages import say
from gearnorm.measure.evidence import Doubt
from gearnorm.signal.segments import change_rows

# Radians. Less is the rounding of arithmetic.
LEAST_STEP = 1e-10
# An error that spans this many steps of its encoder averages them out.
ENOUGH_STEPS = 3
# With fewer changes than this, a curve of few levels is one nick, or one step.
LEAST_CHANGES = 4

# A clipped curve holds its last level for this many points and this share of the record at least. It holds it this many
# times as long as any of the three levels before, among at least this many.
LEAST_HELD_POINTS = 8
LEAST_HELD_SHARE = 1 / 200
HELD_TIMES = 5
MANY_LEVELS = 10
# One flat side is enough only where the rest is noisy: where its third differences have this share of the range.
NOISY_FROM = 0.005
# Noise that is added after a sensor has saturated blurs its last level. So levels of this share of the range are tried.
BLURRED_LEVEL = 0.015
# A level with over this share of the points is the curve's own base, as beside a nick.
MOST_AT_A_RAIL = 1 / 3
ENOUGH_FOR_A_QUANTILE = 20_000

# A value is held for too long if a live channel would do so in fewer than this share of records.
DEAD_UNDER = 1e-4
LEAST_CHANCE_OF_A_REPEAT = 0.3


def sensor_fault(error: Array) -> Doubt | None:
    return _coarseness(error) or _clipping(error) or _dead_stretch(error)


def _coarseness(error: Array) -> Doubt | None:
    """An error that spans only a few steps of its encoder may hide a whole step."""
    # A hundred points are enough to clear nearly any curve.
    for values in (error[:: 1 + error.size // 100], error):
        gaps = np.diff(np.sort(values))
        steps = gaps[gaps > LEAST_STEP]
        if steps.size >= ENOUGH_STEPS:
            return None
    if steps.size == 0:
        reason = "the error is the same at every point; check the sensor, its resolution and the digits saved"
        return Doubt(math.inf, reason)
    if np.count_nonzero(np.abs(np.diff(error)) > LEAST_STEP) < LEAST_CHANGES:
        return None
    reason = "the error spans only a step or two of its resolution; it needs a finer encoder, or more digits"
    return Doubt(float(steps.min()), reason)


def _dead_stretch(error: Array) -> Doubt | None:
    """A live channel that holds a value for long also holds those around it for a while, as at a round crest."""
    dwells = np.diff(change_rows(error), append=error.size)
    # A value that repeats with the chance p lasts for d points about p^d × n times in the record.
    repeats = max(1 - dwells.size / error.size, LEAST_CHANCE_OF_A_REPEAT)
    for index in np.flatnonzero(repeats**dwells * error.size < DEAD_UNDER).tolist():
        around = np.append(dwells[max(index - 3, 0) : index], dwells[index + 1 : index + 4])
        if dwells.size >= MANY_LEVELS and dwells[index] > HELD_TIMES * around.max():
            template = "the error keeps one value for {count} points, as if its sensor had stopped; measure again"
            return Doubt(math.inf, say(template, count=int(dwells[index])))
    return None


def _clipping(error: Array) -> Doubt | None:
    """A sensor at the end of its range gives one reading over and over, where a real crest is round or noisy."""
    top, bottom = _has_flat_top(error), _has_flat_top(-error)
    if not (top or bottom):
        return None
    if not (top and bottom) and not _is_noisy_between_crests(error):
        return None
    reason = "the error is cut off flat at its crests, as by a sensor at the end of its range; measure with a wider one"
    return Doubt(math.inf, reason)


def _has_flat_top(values: Array) -> bool:
    if _piles_up_at_top(values):
        return True
    # The top level takes in all from one level under the highest values but a few, where the noise about a rail ends.
    near_the_top = np.quantile(values[:: 1 + values.size // ENOUGH_FOR_A_QUANTILE], 1 - LEAST_HELD_SHARE)
    blurred = np.minimum(np.ceil((values - near_the_top) / (BLURRED_LEVEL * np.ptp(values))), 0)
    return bool(np.mean(blurred == 0) < MOST_AT_A_RAIL) and _piles_up_at_top(blurred)


def _piles_up_at_top(values: Array) -> bool:
    at_top = values == values.max()
    held = np.count_nonzero(at_top[1:] & at_top[:-1])
    if held < max(LEAST_HELD_POINTS, LEAST_HELD_SHARE * values.size):
        return False
    _, points_at_level = np.unique(values[~at_top], return_counts=True)
    return bool(points_at_level.size >= MANY_LEVELS and at_top.sum() > HELD_TIMES * points_at_level[-3:].max())


def _is_noisy_between_crests(error: Array) -> bool:
    between = error[(error > error.min()) & (error < error.max())]
    return bool(between.size > 3 and np.median(np.abs(np.diff(between, 3))) > NOISY_FROM * np.ptp(error))
