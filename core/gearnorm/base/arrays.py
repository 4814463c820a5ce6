"""The arrays that channels and curves are held in."""

from collections.abc import Iterator

import numpy as np
from numpy.typing import NDArray

Array = NDArray[np.float64]
Indices = NDArray[np.intp]

MAX_POINTS = 20_000_000
# So many stay in the processor's cache.
CACHED_NUMBERS = 1 << 15


def in_pieces(count: int) -> Iterator[slice]:
    """Slices of a long array, short enough for what is worked out from one to stay in the processor's cache."""
    return (slice(start, min(start + CACHED_NUMBERS, count)) for start in range(0, count, CACHED_NUMBERS))


def peak_rows(values: Array, most: int) -> Indices:
    """The rows to draw: all of a short curve; of a long one, the high and the low of each short stretch."""
    group = -(-2 * values.size // most)
    if group <= 2:
        return np.arange(values.size)
    starts = np.arange(0, values.size, group)
    padded = np.pad(values, (0, -values.size % group), mode="edge").reshape(-1, group)
    ends = np.concatenate([starts + padded.argmin(axis=1), starts + padded.argmax(axis=1)])
    return np.unique(np.minimum(ends, values.size - 1))


def for_drawing(values: Array) -> list[float]:
    """Values to five digits of their range."""
    return list(np.round(values, 5 - int(np.log10(max(float(np.ptp(values)), 1e-12)))).tolist())


def interpolated(at: Array, times: Array, values: Array) -> Array:
    """Values between samples, by the cubic through the nearest four. `times` rise, and `at` lies among them.

    A straight line would cut the corners of a speed ripple. Beside a jump, as at a wrap, the nearest sample is taken.
    """
    if times.size < 4:
        return np.asarray(np.interp(at, times, values))
    after = np.clip(np.searchsorted(times, at), 1, times.size - 1)
    first = np.clip(after - 2, 0, times.size - 4)
    nearest = values[np.where(at - times[after - 1] < times[after] - at, after - 1, after)]
    found = nearest.copy()
    for own in range(4):
        term = values[first + own] - nearest
        for other in {0, 1, 2, 3} - {own}:
            term *= (at - times[first + other]) / (times[first + own] - times[first + other])
        found += term
    jumps = np.abs(np.diff(values)) > np.ptp(values) / 2
    # Samples that nearly coincide make a cubic swing wide.
    spans = np.diff(times)
    uneven = np.minimum(spans[first], spans[first + 2]) < spans[first + 1] / 4
    found = np.where(uneven, np.interp(at, times, values), found)
    return np.asarray(np.where(jumps[first] | jumps[first + 1] | jumps[first + 2], nearest, found))
