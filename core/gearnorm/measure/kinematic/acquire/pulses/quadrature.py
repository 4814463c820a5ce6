"""Decode a quadrature pair, the channels A and B, into positions, four to a line."""

import numpy as np

from gearnorm.base.arrays import Array, Indices
from gearnorm.measure.kinematic.acquire.pulses.train import StreamFilter, Train

# A movement of this many counts or fewer is trembling, or a fault of one channel.
DITHER_COUNTS = 3
# While one channel is silent, the other's latest so many edges are kept.
MAX_WAITING_EDGES = 1000
# Edges. The channels' phase offsets are found once, from at least the first number and at most the second.
MIN_EDGES_FOR_PHASES = 200
MAX_EDGES_FOR_PHASES = 20_000


class QuadratureDecoder:
    """Each edge gets the position of the mark that it crosses, which is the same in both directions."""

    def __init__(self) -> None:
        self._waiting_a = Train.empty()
        self._waiting_b = Train.empty()
        self._count = 0
        self._last_was_b = False
        self._dither_filter = StreamFilter(_remove_dither)

    def feed(self, a: Train, b: Train, final: bool) -> Train:
        """Take each channel's next edges, and give the settled ones of both. `up` then means forward."""
        a = Train.concatenate(self._waiting_a, a)
        b = Train.concatenate(self._waiting_b, b)
        if not len(a) or not len(b):
            self._waiting_a = a[-MAX_WAITING_EDGES:]
            self._waiting_b = b[-MAX_WAITING_EDGES:]
            return self._dither_filter.feed(Train.empty(), final)
        start_at_same_level = bool(a.up[0] == b.up[0])
        both_known_until = np.inf if final else min(a.time[-1], b.time[-1])
        self._waiting_a = a[a.time >= both_known_until]
        self._waiting_b = b[b.time >= both_known_until]
        decoded = self._decode(a[a.time < both_known_until], b[b.time < both_known_until], start_at_same_level)
        return self._dither_filter.feed(decoded, final)

    def _decode(self, a: Train, b: Train, start_at_same_level: bool) -> Train:
        edges = Train.concatenate(a, b)
        order = np.argsort(edges.time, kind="stable")
        # Edges in one sample have no order of their own. The shaft is taken to go on as it was, so channels alternate.
        for tie in np.flatnonzero(np.diff(edges.time[order]) == 0):
            previous_was_b = order[tie - 1] >= len(a) if tie > 0 else self._last_was_b
            if not previous_was_b:
                order[[tie, tie + 1]] = order[[tie + 1, tie]]
        edges = edges[order]
        is_b = order >= len(a)

        # Every edge flips one channel, so the two levels differ after every second edge.
        levels_differ = (np.arange(len(edges)) % 2 == 0) == start_at_same_level
        # Going forward, A leads: its edge makes the levels differ, and B's makes them alike again.
        forward = np.where(is_b, ~levels_differ, levels_differ)
        counts = self._count + np.cumsum(np.where(forward, 1, -1))
        if len(edges):
            self._count = int(counts[-1])
            self._last_was_b = bool(is_b[-1])
        marks = np.where(forward, counts, counts + 1)
        return Train(edges.time, position=marks / 4, up=forward, sure=edges.sure)


def _remove_dither(train: Train, start: float, end: float) -> Train:
    """Drop the edges of a brief reversal and those beside it. A count lost in it shows as a long interval."""
    reversals = np.flatnonzero(train.up[1:] != train.up[:-1]) + 1
    if not reversals.size:
        return train
    movement_lengths = np.diff(reversals, prepend=0, append=len(train))
    is_brief = np.repeat(movement_lengths <= DITHER_COUNTS, movement_lengths)
    in_or_beside = np.convolve(is_brief, [1, 1, 1])[1:-1] > 0
    return train[~(in_or_beside & (train.time > start) & (train.time < end))]


def quarter_of_line(position: Array) -> Indices:
    """Which of its line's four marks each position is, from 0 to 3."""
    return np.asarray(np.rint(4 * position).astype(int) % 4)


def phase_offsets(train: Train) -> Array | None:
    """How far each of a line's four marks lies from its quarter, in lines. It is None if the edges are too few.

    No encoder's channels are exactly square or exactly 90° apart, and that is not the gear's error.
    """
    if len(train) < MIN_EDGES_FOR_PHASES:
        return None
    time = train.time[:MAX_EDGES_FOR_PHASES]
    position = train.position[:MAX_EDGES_FOR_PHASES]
    # Each interval is compared with the period centred on it, which takes five unbroken quarters one way.
    unbroken = np.abs(position[5:] - position[:-5]) == 5 / 4
    period = (time[4:-1] - time[:-5] + time[5:] - time[1:-4]) / 2
    shares = (np.diff(time)[2:-2] / np.maximum(period, 1e-300))[unbroken]
    quarters = quarter_of_line(np.minimum(position[1:], position[:-1])[2:-2][unbroken])
    counts = np.bincount(quarters, minlength=4)
    if counts.min() < MIN_EDGES_FOR_PHASES // 8:
        return None
    widths = np.bincount(quarters, shares, minlength=4) / counts
    widths = widths / widths.sum()
    marks = np.cumsum(widths) - widths
    offsets = marks - np.arange(4) / 4
    return np.asarray(offsets - offsets.mean())
