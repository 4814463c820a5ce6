"""What a faulty sensor or logger does to a column of readings. Each fault leaves a mark that the record shows."""

import math

import numpy as np

from .trials import ARCSEC_PER_TURN

# Fewer equal readings than this could be chance, and would not show a rail or a frozen sensor.
LEAST_EQUAL_READINGS = 6
# In a short table of coarse readings, many are equal anyway, so neither fault would leave a mark there.
HIDDEN_BY_COARSE_READINGS = [{"coarse", "clipped"}, {"coarse", "dead"}]


def freeze(draw, readings):
    """A dead channel: all zeros, or one reading held from some row to the end."""
    if draw.chance(0.4):
        return np.zeros_like(readings)
    first = max(0, min(int(draw.between(0, 0.7) * readings.size), readings.size - LEAST_EQUAL_READINGS))
    return np.r_[readings[:first], np.full(readings.size - first, readings[first])]


def clip(draw, readings):
    """A sensor that saturates at one end of its range or at both, for 10 to 30 % of the readings at each."""
    on_rail = min(max(math.ceil(draw.between(0.1, 0.3) * readings.size), LEAST_EQUAL_READINGS), readings.size)
    ranked = np.sort(readings)
    low, high = ranked[on_rail - 1], ranked[-on_rail]
    return np.clip(readings, *draw.one_of([(low, high), (low, None), (None, high)]))


def round_to(readings, step):
    return np.round(readings / step) * step


def round_step(size):
    """The step of 1, 2 or 5 times a power of ten that is nearest to a size, as a display has."""
    steps = 10.0 ** math.floor(math.log10(size)) * np.array([1, 2, 5, 10])
    return float(steps[np.abs(np.log(steps / size)).argmin()])


def encoder_step_deg(size_arcsec):
    """The step of the encoder with a whole number of bits that is nearest to a size."""
    return 360 / 2 ** round(math.log2(ARCSEC_PER_TURN / size_arcsec))


def delay(readings, rows):
    """A channel that arrives so many whole rows late."""
    return readings[np.maximum(np.arange(readings.size) - rows, 0)]


def outside_gaps(draw, place, widths):
    """Which rows are left when a logger loses one to three stretches, with widths in the unit of `place`."""
    kept = np.ones(place.size, bool)
    for _ in range(draw.whole_between(1, 3)):
        lost = np.abs(place - draw.one_of(place)) < draw.between(*widths) / 2
        if (kept & ~lost).sum() >= place.size / 3:
            kept &= ~lost
    return kept
