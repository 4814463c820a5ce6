"""The arrays that channels and curves are held in."""

import math

import numpy as np
from numpy.typing import NDArray

Array = NDArray[np.float64]
Indices = NDArray[np.intp]

MAX_POINTS = 20_000_000


def peak_rows(values: Array, most: int) -> Indices:
    """The rows to draw: all of a short curve; of a long one, the high and the low of each short stretch."""
    group = math.ceil(2 * values.size / most)
    if group <= 2:
        return np.arange(values.size)
    starts = np.arange(0, values.size, group)
    stretches = np.pad(values, (0, starts.size * group - values.size), mode="edge").reshape(-1, group)
    extremes = np.concatenate([starts + stretches.argmin(axis=1), starts + stretches.argmax(axis=1)])
    return np.unique(np.minimum(extremes, values.size - 1))


def for_drawing(values: Array) -> list[float]:
    """Values to five digits of their range."""
    return list(np.round(values, 5 - int(np.log10(max(float(np.ptp(values)), 1e-12)))).tolist())
