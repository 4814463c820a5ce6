"""Find the steady stretches of a log: the rows over which each channel that the stand controls holds one level.

The rows are averaged in blocks, from a few long ones down to many short ones, so that a long stretch is found through
its ripple and a short one among long ones. A stretch is a run of blocks within a band about one level. Any piece of a
slow ramp is that too. So the run must also be a plateau: it is most of the run that a much wider band allows, or it is
flat within a small part of the band.
"""

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np
from numpy.lib.stride_tricks import sliding_window_view

from gearnorm_torque.torque_column import Array

# A stretch has at least so many blocks. The finest search has no more than so many in all.
MIN_BLOCKS = 8
MAX_BLOCKS = 4096
# Noise and ripple widen a band by no more than this factor.
MOST_WIDENED = 5
# In a band this many times as wide, a ramp stays 4 times as long and a smooth crest 2 times. A plateau has this share.
WIDER_BAND = 4
PLATEAU_FROM = 0.6
# Or else the means of its thirds agree within this share of the band. On a ramp they differ by over 0.6 of it.
FLAT_WITHIN = 0.3


@dataclass(frozen=True, eq=False)
class Controlled:
    """A channel that is steady within ± this `share` of its level, or within ± `floor` where that is more."""

    values: Array
    share: float
    floor: float


def steady_stretches(channels: Sequence[Controlled]) -> list[slice]:
    """In the order of the log."""
    size = channels[0].values.size
    sums = [np.concatenate([[0], np.cumsum(channel.values)]) for channel in channels]
    stretches: list[slice] = []
    most_blocks = min(size, MAX_BLOCKS)
    counts = [most_blocks // 2**halvings for halvings in range(most_blocks.bit_length())]
    for count in (count for count in reversed(counts) if count >= MIN_BLOCKS):
        edges = np.linspace(0, size, count + 1).round().astype(int)
        means = np.array([np.diff(one[edges]) / np.diff(edges) for one in sums])
        is_taken = np.zeros(count, dtype=bool)
        for rows in stretches:
            is_taken |= (edges[1:] > rows.start) & (edges[:-1] < rows.stop)
        for first, stop in _plateaus(means, channels, is_taken):
            # The blocks at its ends may hold the last of a ramp, unless the log ends there.
            stretches.append(slice(int(edges[first + (first > 0)]), int(edges[stop - (stop < count)])))
    return sorted(stretches, key=lambda rows: rows.start)


def _plateaus(means: Array, channels: Sequence[Controlled], is_taken: np.ndarray) -> list[tuple[int, int]]:
    """The first block and the stop of each. `means` has a row for each channel, and a column for each block."""
    seeds = sliding_window_view(means, MIN_BLOCKS, axis=1)
    levels = np.median(seeds, axis=2)
    plain_bands = np.array(
        [np.maximum(one.share * np.abs(level), one.floor) for one, level in zip(channels, levels, strict=True)]
    )
    # The second largest step, less the slope, measures the scatter. The largest may be the step to another level.
    steps = np.diff(seeds, axis=2)
    scatters = np.sort(np.abs(steps - np.median(steps, axis=2, keepdims=True)), axis=2)[:, :, -2]
    bands = np.clip(2 * scatters, plain_bands, MOST_WIDENED * plain_bands)
    is_level = (np.abs(seeds - levels[:, :, None]) <= bands[:, :, None]).all(axis=(0, 2))

    found = []
    next_seed = 0
    for seed in np.flatnonzero(is_level & ~sliding_window_view(is_taken, MIN_BLOCKS).any(axis=1)).tolist():
        if seed < next_seed:
            continue
        distance = (np.abs(means - levels[:, seed, None]) / bands[:, seed, None]).max(axis=0)
        first, stop = _run_around(seed, distance <= 1)
        wide_first, wide_stop = _run_around(seed, distance <= WIDER_BAND)
        thirds = np.array([third.mean(axis=1) for third in np.array_split(means[:, first:stop], 3, axis=1)])
        is_flat = (
            stop - first >= 2 * MIN_BLOCKS and (np.ptp(thirds, axis=0) <= FLAT_WITHIN * plain_bands[:, seed]).all()
        )
        is_plateau = is_flat or stop - first >= PLATEAU_FROM * (wide_stop - wide_first)
        if is_plateau and not is_taken[first:stop].any():
            found.append((first, stop))
            is_taken[first:stop] = True
            next_seed = stop
        else:
            next_seed = seed + max((stop - seed) // 4, 1)
    return found


def _run_around(seed: int, is_inside: np.ndarray) -> tuple[int, int]:
    """The first block and the stop of the unbroken run that holds this one."""
    outside = np.flatnonzero(~is_inside)
    place = np.searchsorted(outside, seed)
    first = outside[place - 1] + 1 if place else 0
    return int(first), int(outside[place]) if place < outside.size else is_inside.size
