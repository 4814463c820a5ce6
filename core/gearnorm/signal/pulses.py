"""Short pulses that stand out of a curve."""

import numpy as np

from gearnorm.base.arrays import Array

OVER_NOISE = 6
LEAST_SAMPLES = 15


def high_passed(turns: Array, values: Array, block: int) -> tuple[Array, float]:
    """Values less their running median, and the deviation of that. A real curve has many small jolts, which count."""
    size = turns.size - turns.size % block
    middles = np.partition(values[:size].reshape(-1, block), block // 2)[:, block // 2]
    high = values - np.interp(turns, turns[block // 2 : size : block], middles)
    some = np.abs(high[:: 1 + high.size // 20_000])
    return high, float(np.partition(some, some.size * 9 // 10)[some.size * 9 // 10]) / 1.645


def pulse_rows(values: Array) -> np.ndarray:
    """Where short pulses stand out of a curve, whether or not they repeat."""
    block = max(2 * LEAST_SAMPLES, min(values.size // 100, 500))
    if values.size < 4 * block:
        return np.zeros(values.size, dtype=bool)
    high, usual = high_passed(np.arange(float(values.size)), values, block)
    if not np.count_nonzero(tall := np.abs(high) > OVER_NOISE * usual):
        return tall
    near = np.convolve(tall, np.ones(block // 2), "same") > 0
    return np.asarray(np.convolve(near & (np.abs(high) > OVER_NOISE / 2 * usual), np.ones(5), "same") > 0)


def bridged(values: Array, rows: np.ndarray) -> Array:
    """With a straight line in place of these rows."""
    if np.count_nonzero(rows) in (0, rows.size):
        return values
    return np.asarray(np.interp(np.arange(values.size), np.flatnonzero(~rows), values[~rows]))
