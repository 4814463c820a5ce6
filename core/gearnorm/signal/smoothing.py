"""Running means and medians, block means and the monotone fit of a sequence of readings."""

import numpy as np

from gearnorm.signal.arrays import Array

MEDIANS_AT_ONCE = 100_000


def running_mean(values: Array, half_width: int, *, centred_ends: bool = False) -> Array:
    """The mean of each value and the `half_width` values on either side of it.

    Near an end, the window is cut off at that end. With `centred_ends` it shrinks on both sides instead, which
    averages less noise away there but leaves a straight line as it is.

    >>> running_mean(np.array([0.0, 2, 4, 6]), 1).tolist()
    [1.0, 2.0, 4.0, 5.0]
    >>> running_mean(np.array([0.0, 2, 4, 6]), 1, centred_ends=True).tolist()
    [0.0, 2.0, 4.0, 6.0]
    """
    rows = np.arange(values.size)
    rows_before = np.minimum(rows, half_width)
    rows_after = rows_before[::-1]
    if centred_ends:
        rows_before = rows_after = np.minimum(rows_before, rows_after)
    sums = np.append(0, np.cumsum(values))
    return np.asarray((sums[rows + rows_after + 1] - sums[rows - rows_before]) / (rows_before + rows_after + 1))


def running_median(values: Array, half_width: int) -> Array:
    """The median of each value and the `half_width` values on either side of it. The values are mirrored at the ends.

    >>> running_median(np.array([0.0, 0, 9, 0, 5, 5]), 1).tolist()
    [0.0, 0.0, 0.0, 5.0, 5.0, 5.0]
    """
    windows = np.lib.stride_tricks.sliding_window_view(np.pad(values, half_width, "reflect"), 2 * half_width + 1)
    # In blocks, since a median copies its windows.
    blocks = np.array_split(windows, 1 + values.size // MEDIANS_AT_ONCE)
    return np.concatenate([np.partition(block, half_width, axis=1)[:, half_width].copy() for block in blocks])


def block_means(values: Array, block: int) -> Array:
    """The mean of each `block` consecutive values. The last block may be shorter.

    >>> block_means(np.array([1.0, 3, 5, 7, 10]), 2).tolist()
    [2.0, 6.0, 10.0]
    """
    starts = np.arange(0, values.size, block)
    return np.asarray(np.add.reduceat(values, starts) / np.diff(starts, append=values.size))


def isotonic_fit(values: Array) -> Array:
    """The sequence that never falls and is nearest to `values` in least squares, by pooling adjacent violators.

    >>> isotonic_fit(np.array([1.0, 3, 2, 4])).tolist()
    [1.0, 2.5, 2.5, 4.0]
    """
    pool_means: list[float] = []
    pool_sizes: list[int] = []
    for value in values.tolist():
        mean = value
        size = 1
        while pool_means and pool_means[-1] > mean:
            earlier_size = pool_sizes.pop()
            mean = (mean * size + pool_means.pop() * earlier_size) / (size + earlier_size)
            size += earlier_size
        pool_means.append(mean)
        pool_sizes.append(size)
    return np.repeat(pool_means, pool_sizes)
