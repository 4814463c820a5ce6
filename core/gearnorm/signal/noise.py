"""What the readings of one channel show of their own noise and step."""

import math

import numpy as np

from gearnorm.signal.arrays import Array

# A verdict must hold this many standard errors to each side of a value.
INTERVAL_SIGMAS = 3.0

LEAST_READINGS = 50
MOST_READINGS = 1_000_000
ENOUGH_FOR_A_MEDIAN = 100_000
# The median size of a normal value about zero, in standard deviations.
MEDIAN_SIZE = 0.6745

MOST_DECIMALS = 9
# Gaps between an encoder's readings are whole counts to within this share. Only gaps of up to four counts are examined.
COUNT_WITHIN = 0.2
MOST_COUNTS = 4.5
# Rounding changes the pace in a third of the rows or more, and a corner in one. Fewer gaps could be whole by chance.
STUTTER_SHARE = 0.25
LEAST_GAPS = 10
# Up to this share of a channel's steps may be gaps or wraps.
RARE_SHARE = 0.02


def robust_deviation(values: Array) -> float:
    """The standard deviation of normal values about zero, from their median size, so that outliers do not count."""
    sizes = np.abs(values[:: 1 + values.size // ENOUGH_FOR_A_MEDIAN])
    return float(np.quantile(sizes, 0.5, method="higher")) / MEDIAN_SIZE


def white_noise_deviation(values: Array) -> float:
    """The standard deviation of the white noise on a smooth signal. A few readings cannot show any, and give 0.

    Third differences take out the signal. Their weights are 1, −3, 3, −1, so they have 20 times the noise's variance.
    """
    if values.size < LEAST_READINGS:
        return 0.0
    return robust_deviation(np.diff(values[:MOST_READINGS], 3)) / math.sqrt(20)


def angle_resolution(angle: Array, cause: Array) -> float:
    """The step of an angle column, in its own unit: its encoder's count, or its last digit. 0 if it shows neither.

    `cause` is the channel that moves the angle, such as a torque.
    """
    levels = np.unique(angle)
    if levels.size < 2:
        return 0.0
    gaps = np.diff(levels)
    smallest = float(gaps.min())
    # Even steps may be only those of the cause. An encoder's also make the angle stand while the cause goes on.
    stands = ((np.diff(angle) == 0) & (np.diff(cause) != 0)).any()
    # Or, where it moves by more than a count in each row, they make its pace go up and down by one.
    hops = np.abs(np.abs(np.diff(angle, 2)) / smallest - 1) < COUNT_WITHIN
    stutters = gaps.size >= LEAST_GAPS and hops.mean() > STUTTER_SHARE
    counts = gaps[gaps < MOST_COUNTS * smallest] / smallest
    if (stands or stutters) and counts.size >= gaps.size / 2 and _are_whole(counts, COUNT_WITHIN):
        return smallest
    for decimals in range(MOST_DECIMALS + 1):
        digit = 10.0**-decimals
        if digit < 1.01 * smallest and _are_whole(levels / digit, 1e-3):
            return digit
    return 0.0


def rounding_step(position: Array) -> float:
    """The step to which evenly rising positions were rounded, or 0. Their own steps then take just two sizes.

    >>> rounding_step(np.round(np.arange(100) * 0.7 * 2) / 2), rounding_step(np.arange(100) * 0.5)
    (0.5, 0.0)
    """
    steps = np.diff(position[:ENOUGH_FOR_A_MEDIAN])
    shorter, longer = np.quantile(steps, [RARE_SHARE, 1 - RARE_SHARE], method="nearest")
    step = float(longer - shorter)
    is_of_either_size = np.minimum(np.abs(steps - shorter), np.abs(steps - longer)) < COUNT_WITHIN / 10 * step
    return step if is_of_either_size.mean() > 1 - RARE_SHARE else 0.0


def _are_whole(values: Array, within: float) -> bool:
    return bool(np.abs(values - np.rint(values)).max() < within)
