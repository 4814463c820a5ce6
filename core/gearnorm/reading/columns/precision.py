"""The noise that a column's digits add to it."""

import math

import numpy as np

from gearnorm.base.arrays import Array

SAMPLE = 500
MOST_DECIMALS = 12
# The relative step of single precision.
SINGLE_STEP = 2.0**-23
# A column is even if this share of its steps is.
MOST = 0.9


def digit_steps(values: Array) -> Array:
    """The step in which a sample of the values was saved: with fixed decimals, fixed digits or single precision."""
    # Neighbours are taken in twos, since single ones of evenly spaced values may all be round.
    stride = 2 * max(values.size // SAMPLE, 1)
    sample = np.concatenate([values[::stride], values[1::stride]])
    sample = sample[sample != 0]
    if not sample.size:
        return np.zeros(1)
    sizes = np.abs(sample)
    last_place = _last_place(sample)
    if _has_fixed_decimals(sizes, last_place):
        return np.array([last_place])
    # With a fixed number of significant digits, the step grows with a value's decade.
    decade = 10.0 ** np.floor(np.log10(sizes))
    steps = np.maximum(last_place, _last_place(sample / decade) * decade)
    single = sample.astype(np.float32)
    single_steps = np.abs(np.spacing(single))
    if (np.abs(sample - single) <= 0.51 * steps).all():  # within their rounding, they are single-precision numbers
        steps = np.maximum(steps, single_steps)
    elif all(float(str(short)) == value for short, value in zip(single, sample, strict=True)):
        steps = np.maximum(steps, np.sqrt(2) * single_steps)  # rounded once more, to be printed
    return np.asarray(steps)


def _last_place(values: Array) -> float:
    """The largest power of ten, up to 1, of which every value is a multiple; 0 if there is none."""
    powers = 10.0 ** np.arange(MOST_DECIMALS + 1)
    scaled = powers[:, None] * values
    all_whole = (np.abs(scaled - np.rint(scaled)) <= 1e-15 * np.abs(scaled)).all(axis=1)
    return float(1 / powers[np.argmax(all_whole)]) if all_whole.any() else 0.0


def _has_fixed_decimals(sizes: Array, last_place: float) -> bool:
    """Whether the largest values use every decimal, and single precision would hold more."""
    largest = float(np.max(sizes))
    if last_place < largest * SINGLE_STEP:
        return False
    top_decade = sizes[sizes >= 10.0 ** math.floor(math.log10(largest))][:20]
    last_digits = np.rint(top_decade / last_place) % 10
    return bool(last_digits.any())


def rounding_of(values: Array) -> float:
    """The standard deviation of a column's rounding, in its own unit: step / √12, as a root mean square.

    A column that goes in even steps, such as 0.3, 0.6, 0.9, is exact, however few its digits.
    """
    if values.size < 4:
        return 0.0
    steps = digit_steps(values)
    if _goes_evenly(values, steps):
        return 0.0
    return math.sqrt(steps.dot(steps) / steps.size / 12)


def _goes_evenly(values: Array, steps: Array) -> bool:
    """Whether the second differences of a sample of the rows stay within half a digit, but for wraps and gaps."""
    stride = max(values.size // (4 * SAMPLE), 1) | 1
    first, second, third = values[:-2:stride], values[1:-1:stride], values[2::stride]
    bends = np.abs(first - 2 * second + third)
    half_digit = float(np.min(steps)) / 2
    if np.count_nonzero(bends < half_digit) <= MOST * bends.size:
        return False
    # A wrap bends by half the range or more. A missing row bends by a row's step, which shows if that is many digits.
    wrap = float(np.ptp(values)) / 2
    missing_row = max(0.75 * float(np.median(np.abs(second - first))), 2.5 * float(np.max(steps)))
    others = bends[bends < min(wrap, missing_row)]
    return others.size > MOST * bends.size and float(np.max(others)) < half_digit
