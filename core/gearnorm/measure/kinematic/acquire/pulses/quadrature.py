"""Decode a quadrature pair into positions, four to a line."""

import numpy as np

from gearnorm.base.arrays import Array
from gearnorm.measure.kinematic.acquire.pulses.train import Stream, Train

# A movement of this many counts or fewer is trembling, or a fault of one channel.
DITHER_COUNTS = 3
LEAST_EDGES_FOR_PHASES = 200


class Decoder:
    """Each edge gets the position of the mark that it crosses, which is the same in both directions."""

    def __init__(self) -> None:
        self._waiting = [Train.empty(), Train.empty()]
        self._count = 0
        self._last_was_b = False
        self._steady = Stream(_without_dither)

    def feed(self, a: Train, b: Train, final: bool) -> Train:
        a, b = Train.joined(self._waiting[0], a), Train.joined(self._waiting[1], b)
        if not len(a) or not len(b):
            self._waiting = [a[-1000:], b[-1000:]]
            return self._steady.feed(Train.empty(), final)
        known_until = np.inf if final else min(a.time[-1], b.time[-1])
        levels = [not a.up[0], not b.up[0]]
        self._waiting = [a[a.time >= known_until], b[b.time >= known_until]]
        a, b = a[a.time < known_until], b[b.time < known_until]

        both = Train.joined(a, b)
        order = np.argsort(both.time, kind="stable")
        # Edges in one sample have no order of their own: take the shaft to have gone on as it was going.
        for tie in np.flatnonzero(np.diff(both.time[order]) == 0):
            if not (order[tie - 1] >= len(a) if tie else self._last_was_b):
                order[[tie, tie + 1]] = order[[tie + 1, tie]]
        both, is_b = both[order], order >= len(a)
        differ = (np.arange(len(both)) % 2 == 0) ^ (levels[0] != levels[1])
        forward = differ ^ is_b
        counts = self._count + np.cumsum(np.where(forward, 1, -1))
        if len(both):
            self._count, self._last_was_b = int(counts[-1]), bool(is_b[-1])
        return self._steady.feed(Train(both.time, (counts + ~forward) / 4, forward, both.sure), final)


def _without_dither(train: Train, start: float, end: float) -> Train:
    """Drop the edges of a brief reversal and those beside it. A count lost in it shows as a long interval."""
    turns = np.flatnonzero(train.up[1:] != train.up[:-1]) + 1
    if not turns.size:
        return train
    lengths = np.diff(turns, prepend=0, append=len(train))
    brief = np.repeat(lengths <= DITHER_COUNTS, lengths)
    near = np.convolve(brief, [1, 1, 1])[1:-1] > 0
    return train[~(near & (train.time > start) & (train.time < end))]


def phase_offsets(train: Train) -> Array | None:
    """How far each of a line's four edges lies from its quarter, in lines.

    No encoder's channels are exactly square or exactly 90° apart, and that is not the gear's error.
    """
    if len(train) < LEAST_EDGES_FOR_PHASES:
        return None
    time, position = train.time[:20_000], train.position[:20_000]
    whole = np.abs(position[5:] - position[:-5]) == 1.25
    cycle = (time[4:-1] - time[:-5] + time[5:] - time[1:-4]) / 2
    shares = (np.diff(time)[2:-2] / np.maximum(cycle, 1e-300))[whole]
    states = np.rint(4 * np.minimum(position[1:], position[:-1])[2:-2][whole]).astype(int) % 4
    counts = np.bincount(states, minlength=4)
    if counts.min() < LEAST_EDGES_FOR_PHASES // 8:
        return None
    mean = np.bincount(states, shares, minlength=4) / counts
    offsets = np.cumsum(mean / mean.sum()) - mean / mean.sum() - np.arange(4) / 4
    return np.asarray(offsets - offsets.mean())
