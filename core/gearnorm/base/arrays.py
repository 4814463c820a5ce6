"""The arrays that channels and curves are held in."""

import math
from collections.abc import Callable, Iterator
from functools import wraps
from typing import Any, ParamSpec, TypeVar

import numpy as np
from numpy.typing import NDArray

Array = NDArray[np.float64]
Indices = NDArray[np.intp]

MAX_POINTS = 20_000_000
# So many stay in the processor's cache.
CACHED_NUMBERS = 1 << 15
MOST_REMEMBERED = 6

P = ParamSpec("P")
R = TypeVar("R")


def remembered(work: Callable[P, R]) -> Callable[P, R]:
    """Keep the last results for short arrays, since the units of a lot are often sampled at the same angles.

    Arrays are compared by their content, and other arguments by ``==``. An array in the result becomes read-only.
    """
    kept: list[tuple[list[Any], R]] = []

    @wraps(work)
    def recall(*given: P.args, **named: P.kwargs) -> R:
        nonlocal kept
        key = list(given)
        for place, one in enumerate(given):
            if isinstance(one, np.ndarray):
                if one.size > CACHED_NUMBERS:
                    return work(*given, **named)
                key[place] = one.dtype, one.shape, one.tobytes()
        if named:
            return work(*given, **named)
        for pair in (known := kept):
            if pair[0] == key:
                break
        else:
            pair = key, _read_only(work(*given, **named))
        if not known or pair is not known[0]:
            # A new list, since another thread may be reading the old one.
            kept = [pair, *[one for one in known if one is not pair]][:MOST_REMEMBERED]
        return pair[1]

    return recall


def _read_only(result: R) -> R:
    for one in result if isinstance(result, tuple) else [result]:
        if isinstance(one, np.ndarray):
            one.flags.writeable = False
    return result


def reuse_freed_memory() -> None:
    """Once glibc has freed a block this large, it keeps smaller ones for reuse.

    Otherwise each array goes back to the system and is faulted in again, which can cost a third of a long run.
    """
    np.empty(12_000_000, np.uint8)


def in_pieces(count: int) -> Iterator[slice]:
    """Slices of a long array, short enough for what is worked out from one to stay in the processor's cache."""
    return (slice(start, min(start + CACHED_NUMBERS, count)) for start in range(0, count, CACHED_NUMBERS))


# On a few thousand values, numpy's own forms of these spend most of their time before they start.


def highest(values: Array) -> float:
    return float(values[values.argmax()])


def lowest(values: Array) -> float:
    return float(values[values.argmin()])


def extent(values: Array) -> float:
    """Peak to peak."""
    return float(values[values.argmax()] - values[values.argmin()])


def largest_size(values: Array) -> float:
    return abs(max(highest(values), -lowest(values)))


def mean_of(values: Array) -> float:
    return float(np.add.reduce(values)) / values.size


def std_of(values: Array) -> float:
    centred = values - mean_of(values)
    return math.sqrt(centred.dot(centred) / values.size)


def steps_of(values: Array) -> Array:
    return values[1:] - values[:-1]


def nth_smallest(values: Array, place: int) -> float:
    parted = values.copy()
    parted.partition(place)
    return float(parted[place])


def median(values: Array | Indices) -> float:
    """numpy's own loads its masked arrays, which takes longer than a short check does."""
    ordered = np.sort(values)
    if not ordered.size or math.isnan(ordered[-1]):
        return np.nan
    return (float(ordered[(ordered.size - 1) // 2]) + float(ordered[ordered.size // 2])) / 2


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
