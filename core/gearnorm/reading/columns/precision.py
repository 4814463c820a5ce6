"""The noise that a column's digits add to it."""

import math
from typing import Any

import numpy as np

from gearnorm.base.arrays import Array

SAMPLE = 500
MOST_DIGITS = 13
_POWERS = [10.0**digits for digits in range(MOST_DIGITS)]


def _last_place(values: Array) -> float:
    """The largest power of ten, up to 1, of which every value is a multiple; 0 if there is none."""
    # A few of the values rule out most powers.
    few = values[-8:].tolist()
    likely = (power for power in _POWERS if all(_is_whole(power * one, round(power * one, 0)) for one in few))
    return next((1 / power for power in likely if _is_whole(power * values, np.rint(power * values)).all()), 0.0)


def _is_whole(value: Any, nearest: Any) -> Any:
    return abs(value - nearest) <= 1e-15 * abs(value)


def digit_steps(values: Array) -> Array:
    """The step in which a sample of the values was saved: with fixed decimals, fixed digits or single precision."""
    sample = values[:: max(values.size // SAMPLE, 1) | 1]
    sample = sample[sample != 0]
    if not sample.size:
        return np.zeros(1)
    sizes, place = np.abs(sample), _last_place(sample)
    # If the largest values need every decimal, and single precision holds more, the decimals are fixed.
    if place >= (most := float(np.max(sizes))) * 2.0**-23:
        top = sizes[sizes >= 10.0 ** math.floor(math.log10(most))][:20].tolist()
        if any(abs(math.remainder(size / place, 10)) > 0.5 for size in top):
            return np.array([place])
    decade = 10.0 ** np.floor(np.log10(sizes))
    steps = np.maximum(place, _last_place(sample / decade) * decade)
    single = sample.astype(np.float32)
    if (np.abs(sample - single) <= 0.51 * steps).all():
        steps = np.maximum(steps, np.abs(np.spacing(single)))
    elif all(float(str(short)) == value for short, value in zip(single, sample, strict=True)):
        steps = np.maximum(steps, np.sqrt(2) * np.abs(np.spacing(single)))  # rounded once more, to be printed
    return np.asarray(steps)


def rounding_of(values: Array) -> float:
    """The standard deviation of a column's rounding, in its own unit.

    A column that goes in even steps, such as 0.3, 0.6, 0.9, is exact, however few its digits.
    """
    if values.size < 4:
        return 0.0
    steps = digit_steps(values)
    every = max(values.size // (4 * SAMPLE), 1) | 1
    first, second, third = values[:-2:every], values[1:-1:every], values[2::every]
    bends, least = np.abs(first - 2 * second + third), float(np.min(steps)) / 2
    if np.count_nonzero(bends < least) > 0.9 * bends.size:
        # A wrap is no roughness, and nor are rows that are missing, where a row's step is many digits.
        stride = max(0.75 * float(np.median(np.abs(second - first))), 2.5 * float(np.max(steps)))
        smooth = bends[bends < min(float(np.ptp(values)) / 2, stride)]
        if smooth.size > 0.9 * bends.size and float(np.max(smooth)) < least:
            return 0.0
    return math.sqrt(steps.dot(steps) / steps.size / 12)
