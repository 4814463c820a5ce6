"""A curve between its samples, on an even grid, without its high orders, and averaged in groups."""

import numpy as np

from gearnorm.signal.arrays import Array

# Where the second difference of the curvature exceeds this many times the curvature itself, the curve is not smooth.
ROUGH_FROM = 1.5
# A step of this many usual ones is a gap, across which the curvature says nothing.
GAP_FROM = 3

# So many points are enough to average over. It is a prime, so that they do not fall in step with the samples.
SAMPLED_POINTS = 9973


def interpolate_smoothly(position: Array, values: Array, usual_step: float, at: Array) -> Array:
    """Values on a cubic, but on a straight line beside a spike, a jump or a gap, where a cubic would ring.

    At the share t of a step h between two samples with the second derivatives M₀ and M₁, the cubic lies
    t (1 − t) (2 M₀ + M₁ + (M₁ − M₀) t) h² ÷ 6 below their chord.
    """
    steps = np.diff(position)
    rises = np.diff(values)
    curvature = _smooth_curvature(np.maximum(steps, usual_step / 2), rises)
    scale = np.where(steps < GAP_FROM * usual_step, steps**2 / 6, 0)
    sag = (2 * curvature[:-1] + curvature[1:]) * scale
    skew = np.diff(curvature) * scale

    place = np.interp(at, position, np.arange(position.size, dtype=float))
    before = np.minimum(place.astype(np.intp), steps.size - 1)
    t = place - before
    return np.asarray(values[before] + t * (rises[before] - (1 - t) * (sag[before] + skew[before] * t)))


def _smooth_curvature(steps: Array, rises: Array) -> Array:
    """The second derivative at each sample. It is zero at the ends, and wherever it changes abruptly."""
    inner = 2 * np.diff(rises / steps) / (steps[1:] + steps[:-1])
    padded = np.concatenate([[0, 0], inner, [0, 0]])
    sizes = np.abs(padded)
    largest_nearby = np.maximum(np.maximum(sizes[:-2], sizes[2:]), sizes[1:-1])
    is_smooth = np.abs(np.diff(padded, 2)) < ROUGH_FROM * largest_nearby
    return np.where(is_smooth, padded[1:-1], 0)


def interpolate_channel(at: Array, times: Array, values: Array) -> Array:
    """A channel between its samples, by Lagrange's cubic through the nearest four. `at` lies among the rising `times`.

    A straight line would cut the corners of a speed ripple. Beside a jump, as at a wrap, the nearest sample is taken.
    """
    linear = np.asarray(np.interp(at, times, values))
    if times.size < 4:
        return linear
    after = np.clip(np.searchsorted(times, at), 1, times.size - 1)
    first = np.clip(after - 2, 0, times.size - 4)
    nearest = values[np.where(at - times[after - 1] < times[after] - at, after - 1, after)]

    # The cubic is taken about the nearest sample, so that a large angle costs no digits.
    cubic = nearest.copy()
    for own in range(4):
        term = values[first + own] - nearest
        for other in {0, 1, 2, 3} - {own}:
            term *= (at - times[first + other]) / (times[first + own] - times[first + other])
        cubic += term

    # Samples that nearly coincide make a cubic swing wide.
    steps = np.diff(times)
    is_uneven = np.minimum(steps[first], steps[first + 2]) < steps[first + 1] / 4
    is_jump = np.abs(np.diff(values)) > np.ptp(values) / 2
    spans_a_jump = is_jump[first] | is_jump[first + 1] | is_jump[first + 2]
    return np.where(spans_a_jump, nearest, np.where(is_uneven, linear, cubic))


def resample_evenly(position: Array, values: Array) -> tuple[Array, Array, float]:
    """As many evenly spaced points by linear interpolation: their positions, their values, and the mixing.

    A new point at the share t of a step mixes its two neighbours. The mixing is the mean of t (1 − t). It blurs the
    position by a variance of mixing × step², and leaves 1 − 2 × mixing of the variance of white noise.
    """
    grid = np.linspace(position[0], position[-1], position.size)
    some = grid[np.linspace(0, grid.size - 2, SAMPLED_POINTS).astype(int)]
    before = np.searchsorted(position, some, "right") - 1
    t = (some - position[before]) / (position[before + 1] - position[before])
    return grid, np.interp(grid, position, values), float(np.mean(t * (1 - t)))


def low_pass(position: Array, values: Array, highest_order: float) -> Array:
    """The values without their orders above the highest. The positions must rise.

    The filter is ideal. The record is mirrored at its end, so that it closes without a jump.

    >>> turns = np.arange(1001) / 1000
    >>> slow, fast = np.cos(2 * np.pi * 3 * turns), np.cos(2 * np.pi * 200 * turns)
    >>> bool(np.allclose(low_pass(turns, slow + fast, 50), slow))
    True
    """
    grid, step = np.linspace(position[0], position[-1], position.size, retstep=True)
    even = np.interp(grid, position, values)
    mirrored = np.concatenate([even, even[-2:0:-1]])
    spectrum = np.fft.rfft(mirrored)
    spectrum[np.fft.rfftfreq(mirrored.size, float(step)) > highest_order] = 0
    return np.asarray(np.interp(position, grid, np.fft.irfft(spectrum, mirrored.size)[: grid.size]))


def in_groups(values: Array, size: int) -> Array:
    """A row for each whole group of so many successive values."""
    return values[: values.size - values.size % size].reshape(-1, size)


def in_order(position: Array, values: Array) -> tuple[Array, Array]:
    """The points by rising position."""
    if (position[1:] >= position[:-1]).all():
        return position, values
    order = np.argsort(position, kind="stable")
    return position[order], values[order]


def ramp(count: int) -> Array:
    """A straight line through zero that rises by 1 over so many points."""
    return np.linspace(-0.5, 0.5, count)
