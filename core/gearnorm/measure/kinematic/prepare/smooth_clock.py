"""A logger reads at a steady beat, but may stamp its rows early, late, roundly or in batches. Put them on the beat."""

from dataclasses import replace

import numpy as np

from gearnorm.base.arrays import Array
from gearnorm.measure.kinematic.curve import Curve
from gearnorm.signal.smoothing import running_mean, running_median

# Intervals that differ by less than this share are steady already.
STEADY_WITHIN = 1e-4
# Stamps are smoothed over so many rows to each side: by a median, which keeps a gap sharp, and then by a mean.
MEDIAN_HALF_WIDTH = 7
MEAN_HALF_WIDTH = 100
# A clock that leaps by more than so many beats has paused, and is not smoothed across that.
PAUSE_FROM_BEATS = 0.9


def with_smooth_clock(curve: Curve) -> Curve:
    """The clock against which the nominal angle runs most smoothly.

    Where the readings really were taken at uneven times, that is the clock as it was recorded.
    """
    time = curve.time
    assert time is not None
    intervals = np.diff(time)
    if time.size < 8 * MEDIAN_HALF_WIDTH or np.ptp(intervals) <= STEADY_WITHIN * intervals.mean():
        return curve
    rows = 4 * MEDIAN_HALF_WIDTH
    interval = float(np.median(time[rows:] - time[:-rows])) / rows
    beat = np.arange(time.size) * interval
    offsets = running_median(time - beat, MEDIAN_HALF_WIDTH)
    clocks = [time, beat + offsets]

    pauses = 1 + np.flatnonzero(np.abs(np.diff(offsets)) > PAUSE_FROM_BEATS * interval)
    if pauses.size * 2 * MEAN_HALF_WIDTH < time.size:
        stretches = np.split(offsets, pauses)
        clocks.append(
            beat + np.concatenate([running_mean(one, MEAN_HALF_WIDTH, centred_ends=True) for one in stretches])
        )
    else:
        # So many leaps are those of a logger that stamps its rows in batches.
        clocks.append(np.linspace(time[0], time[-1], time.size))
    rising = [clock for clock in clocks if clock is time or (np.diff(clock) > 0).all()]
    return replace(curve, time=min(rising, key=lambda clock: _unevenness(curve.angle, clock)))


def _unevenness(angle: Array, time: Array) -> float:
    """The mean distance of each angle from the straight line between its neighbours."""
    share = (time[1:-1] - time[:-2]) / np.maximum(time[2:] - time[:-2], 1e-12)
    return float(np.abs(angle[:-2] + share * (angle[2:] - angle[:-2]) - angle[1:-1]).mean())
