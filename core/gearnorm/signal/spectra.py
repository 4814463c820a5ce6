"""A curve seen by order, and over one turn of a shaft."""

import numpy as np

from gearnorm.signal.arrays import Array

# The transform is padded to this many points a bin. A short record's points also go on a grid this much finer.
PADDING = 8
SHORT_POINTS = 50_000


def tallest_peak(turns: Array, values: Array, highest_order: float) -> tuple[float, float]:
    """The order and the amplitude of the tallest peak in a curve's spectrum, with no window. The turns must rise."""
    step = float(turns[-1] - turns[0]) / (turns.size - 1)
    # Each point goes to its nearest place on a fine grid, since interpolating would damp the high orders.
    fine_step = step / PADDING if turns.size < SHORT_POINTS else step
    places = np.rint((turns - turns[0]) / fine_step).astype(np.intp)
    length = 2 ** (PADDING * int(places[-1])).bit_length()
    order_step = 1 / (length * fine_step)
    transform = np.fft.rfft(np.bincount(places, values - values.mean()), length)
    amplitudes = 2 * np.abs(transform[1 : int(highest_order / order_step) + 1]) / turns.size
    peak = int(np.argmax(amplitudes))
    return (peak + 1) * order_step, float(amplitudes[peak])


def synchronous_average(turns: Array, values: Array, shaft: float, shaft_turns: int, points: int) -> Array:
    """The mean over `shaft_turns` turns of a shaft that makes `shaft` of them in one unit, at so many even points.

    What does not repeat with that shaft fades. The result starts at the shaft's angle for position zero, so that a
    peak can be found on the part, and its mean is zero.
    """
    grid = turns[0] + np.arange(shaft_turns * points) / (points * shaft)
    average = np.interp(grid, turns, values).reshape(shaft_turns, points).mean(axis=0)
    start = round(float(turns[0]) * shaft % 1 * points)
    return np.asarray(np.roll(average - average.mean(), start))
