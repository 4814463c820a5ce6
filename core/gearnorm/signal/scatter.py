"""What the readings of one channel show of their own noise and step."""

import math

import numpy as np

from gearnorm.base.arrays import Array

# A verdict must hold this many standard errors to each side of a value.
COVERAGE = 3.0
LEAST_READINGS = 50


def deviation(values: Array) -> float:
    """The standard deviation of normal values about zero, from their median size, so that outliers do not count."""
    sizes = np.abs(values[:: 1 + values.size // 100_000])
    return float(np.partition(sizes, sizes.size // 2)[sizes.size // 2]) / 0.6745


def scatter(values: Array) -> float:
    """The white noise on a smooth signal, from its third differences. A few readings cannot show any."""
    if values.size < LEAST_READINGS:
        return 0.0
    return deviation(np.diff(np.diff(np.diff(values[:1_000_000])))) / math.sqrt(20)


def angle_resolution(angle: Array, cause: Array) -> float:
    """The step of an angle column, in its own unit: its last digit, or its encoder's count. 0 if it shows none."""
    values = np.unique(angle)
    if values.size < 2:
        return 0.0
    gaps = np.diff(values)
    least = float(gaps.min())
    digits = (10.0**-n for n in range(10) if 10.0**-n < 1.01 * least)
    digit = next((step for step in digits if np.abs(values / step - np.rint(values / step)).max() < 1e-3), 0.0)
    # Even steps may be only those of what moves it. An encoder's also make the angle stand while that goes on.
    stands = ((np.diff(angle) == 0) & (np.diff(cause) != 0)).any()
    counts = gaps[gaps < 4.5 * least] / least
    counted = stands and counts.size >= gaps.size / 2 and np.abs(counts - np.rint(counts)).max() < 0.2
    return least if counted else digit
