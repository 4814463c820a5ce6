"""A logger reads at a steady beat, but stamps some rows early or late, or rounds the stamps. Put them on the beat."""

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
    beat = np.arange(time.size) * float(np.median(time[rows:] - time[:-rows])) / rows
    offsets = running_median(time - beat, MEDIAN_HALF_WIDTH)
    smoothed = [beat + offsets, beat + running_mean(offsets, MEAN_HALF_WIDTH, centred_ends=True)]
    clocks = [time, *(clock for clock in smoothed if (np.diff(clock) > 0).all())]
    return replace(curve, time=min(clocks, key=lambda clock: _unevenness(curve.angle, clock)))


def _unevenness(angle: Array, time: Array) -> float:
    """The mean distance of each angle from the straight line between its neighbours."""
    share = (time[1:-1] - time[:-2]) / np.maximum(time[2:] - time[:-2], 1e-12)
    return float(np.abs(angle[:-2] + share * (angle[2:] - angle[:-2]) - angle[1:-1]).mean())
