"""What a shaft does while its target is held. Every such movement lies within its play. Angles are in radians."""

import math
from collections import defaultdict
from dataclasses import dataclass
from itertools import pairwise

import numpy as np
from numpy.lib.stride_tricks import sliding_window_view

from gearnorm.base.arrays import Array
from gearnorm.signal.noise import INTERVAL_SIGMAS, robust_deviation
from gearnorm.signal.segments import change_rows

# A stay of fewer readings than this shows no movement of its own.
MIN_STAY_READINGS = 3
# In a stay of fewer readings than this, a push cannot be told from noise, so no noise is established.
NOISE_READINGS = 16
# A shaft rests if it stands for this share of a stay, and for no fewer readings than make a stay.
REST_SHARE = 0.1
# It stands while it keeps within its noise, or within this share of all its movement in that stay.
STANDS_WITHIN = 0.05
# It has arrived once it gains no more than its noise in this share of a stay.
ARRIVAL_SHARE = 0.05


@dataclass(frozen=True)
class Holding:
    """`between_rests` is the widest gap between two levels at which the shaft rested within one stay, as when pushed.

    `widest` is the range of all its readings at one target, less their noise. It also holds an overshoot.
    `noise` is the rms of the readings at rest.
    """

    between_rests: float
    widest: float
    noise: float


def movement_while_held(target: Array, angle: Array, single_readings_count: bool) -> Holding:
    """With `single_readings_count`, a target that has only one row is a stop, and no point of a sweep."""
    stays = list(pairwise([*change_rows(target).tolist(), target.size]))
    long_stays = [(start, end) for start, end in stays if end - start >= MIN_STAY_READINGS]
    noise = _noise_at_rest([angle[start:end] for start, end in stays if end - start >= NOISE_READINGS])

    between_rests = 0.0
    at_target: dict[float, list[float]] = defaultdict(list)
    for start, end in stays if single_readings_count else long_stays:
        held = _after_arrival(angle[start:end], angle[max(start - 1, 0)], noise)
        at_target[float(target[start])] += [held.min(), held.max()]
        between_rests = max(between_rests, _gap_between_rests(held, end - start, noise))
    widest = max((float(np.ptp(ends)) for ends in at_target.values()), default=0.0)
    return Holding(between_rests, widest - INTERVAL_SIGMAS * noise, noise)


def _noise_at_rest(stays: list[Array]) -> float:
    """From the differences of neighbouring readings in the second half of each stay."""
    if not stays:
        return 0.0
    return robust_deviation(np.concatenate([np.diff(stay[stay.size // 2 :]) for stay in stays])) / math.sqrt(2)


def _after_arrival(stay: Array, came_from: float, noise: float) -> Array:
    """The readings from where the shaft, past half of its way, first stops advancing, or is where it ends.

    They include the last third of the stay.
    """
    last_third = stay.size - 1 - stay.size // 3
    way = float(np.median(stay[last_third:])) - came_from
    advance = math.copysign(1, way) * (stay - came_from)
    later = np.minimum(np.arange(stay.size) + max(int(ARRIVAL_SHARE * stay.size), 1), stay.size - 1)
    has_arrived = (advance >= abs(way) / 2) & (advance[later] - advance <= noise)
    has_arrived |= advance >= advance[-1]
    has_arrived[last_third] = True
    return stay[np.argmax(has_arrived) :]


def _gap_between_rests(held: Array, stay_readings: int, noise: float) -> float:
    rest_readings = max(int(REST_SHARE * stay_readings), MIN_STAY_READINGS)
    noise_band = 2 * INTERVAL_SIGMAS * noise
    if held.size < 2 * rest_readings:
        return 0.0
    windows = sliding_window_view(held, rest_readings)[:: max(rest_readings // 4, 1)]
    rests = windows[np.ptp(windows, axis=1) <= max(noise_band, STANDS_WITHIN * float(np.ptp(held)))]
    gap = float(np.ptp(np.median(rests, axis=1))) if rests.size else 0.0
    return gap if gap > noise_band else 0.0
