"""The noise that a column's digits add to it."""

import numpy as np

from gearnorm.base.arrays import Array, median

SAMPLE = 500
MOST_DIGITS = 13
_POWERS = 10.0 ** np.arange(MOST_DIGITS)


def _last_place(values: Array) -> float:
    """The largest power of ten, up to 1, of which every value is a multiple; 0 if there is none."""
    # A few of the values rule out most powers.
    likely = _POWERS[_is_whole(np.multiply.outer(_POWERS, values[-8:])).all(axis=1)]
    return next((1 / power for power in likely.tolist() if _is_whole(power * values).all()), 0.0)


def _is_whole(values: Array) -> np.ndarray:
    return np.asarray(np.abs(values - np.rint(values)) <= 1e-15 * np.abs(values))


def digit_steps(values: Array) -> Array:
    """The step in which a sample of the values was saved: with fixed decimals, fixed digits or single precision."""
    sample = values[:: max(values.size // SAMPLE, 1) | 1]
    sample = sample[sample != 0]
    if not sample.size:
        return np.zeros(1)
    decade = 10.0 ** np.floor(np.log10(np.abs(sample)))
    steps = np.maximum(_last_place(sample), _last_place(sample / decade) * decade)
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
    rows = np.arange(0, values.size - 2, max(values.size // (4 * SAMPLE), 1) | 1)
    bends = np.abs(values[rows] - 2 * values[rows + 1] + values[rows + 2])
    # A wrap is no roughness, and nor are rows that are missing, where a row's step is many digits.
    stride = max(0.75 * median(np.abs(values[rows + 1] - values[rows])), 2.5 * float(steps.max()))
    smooth = bends[bends < min(np.ptp(values) / 2, stride)]
    if smooth.size > 0.9 * bends.size and smooth.max() < steps.min() / 2:
        return 0.0
    return float(np.sqrt(np.mean(steps**2) / 12))
