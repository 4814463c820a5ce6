"""The stretches of a record that may hold loops much smaller than its largest."""

from collections.abc import Iterator

import numpy as np

from gearnorm.base.arrays import Array
from gearnorm.measure.hysteresis.reversals import mean_load
from gearnorm.signal.noise import LEAST_READINGS, white_noise_deviation

# Small loops are sought under each of these shares of the record's peak torque.
SMALL_LEVELS = (1 / 2, 1 / 4, 1 / 8)
# Their peaks stay under this share of that level. Otherwise the level may run through a series of like loops.
CLEAR_OF_LEVEL = 0.7
# A loop's lesser peak is over this share of its greater, even if the torque was not tared. A dip's is not.
MIN_BALANCE = 1 / 3
# Its torque varies by this many times its noise, as rms. That is a ramp to three standard deviations.
CLEAR_OF_NOISE = 2


def stretches_under(level_nm: float, torque: Array) -> Iterator[slice]:
    """Each runs from one change of the load's sign to another, or to an end of the record.

    It loads about alike both ways, and by more than its own noise.
    """
    is_small = np.abs(torque) < level_nm
    for start, end in np.flatnonzero(np.diff(is_small, prepend=False, append=False)).reshape(-1, 2):
        if end - start < LEAST_READINGS:
            continue
        crossings = start + 1 + np.flatnonzero(np.diff(mean_load(torque[start:end]) > 0))
        if not crossings.size:
            continue
        bounds = [start, *crossings, end]
        first, last = start, end
        if start > 0:
            first = start + _change_of_sign(torque[start : bounds[2]] * torque[start]).stop
        if end < torque.size:
            last = bounds[-3] + _change_of_sign(-torque[bounds[-3] : end] * torque[end - 1]).start
        stretch = slice(first, last)
        small = torque[stretch]
        if small.size < LEAST_READINGS or np.abs(small).max() > CLEAR_OF_LEVEL * level_nm:
            continue
        load = mean_load(small)
        lesser_peak, greater_peak = sorted((load.max(), -load.min()))
        if lesser_peak > MIN_BALANCE * greater_peak and small.std() > CLEAR_OF_NOISE * white_noise_deviation(small):
            yield stretch


def _change_of_sign(values: Array) -> range:
    """The rows in which noisy values go from positive to negative. They may belong to the loops on either side.

    They lie around the rows that part the two signs best. Noise blurs that place by about a quarter as many rows, each
    way, as it puts on the wrong side.
    """
    lead = np.cumsum(np.sign(values))
    first, last = 1 + np.flatnonzero(lead == lead.max())[[0, -1]]
    blur = int(np.sum(values[:first] < 0) + np.sum(values[last:] > 0)) // 4
    return range(first - blur, last + blur)
