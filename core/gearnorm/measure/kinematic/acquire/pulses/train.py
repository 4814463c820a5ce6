"""A train of edges, and a way to filter an endless one a piece at a time."""

from collections.abc import Callable
from dataclasses import dataclass
from typing import Any

import numpy as np
from numpy.typing import NDArray

from gearnorm.base.arrays import Array

Flags = NDArray[np.bool_]

# A filter looks at most this many edges to either side.
REACH = 32


@dataclass(frozen=True, eq=False)
class Train:
    """Edges in order of time. It is indexed as an array is, and gives a Train of those edges."""

    time: Array
    position: Array  # in lines of the encoder; zero until the edges are counted
    up: Flags  # whether the edge rises or, after quadrature decoding, goes forward
    sure: Flags  # false where a glitch lay so near that it may have moved the edge

    @classmethod
    def of(cls, time: Array, up: Flags | None = None) -> "Train":
        """Uncounted edges at these times. They all rise, unless `up` is given."""
        if up is None:
            up = np.ones(time.size, dtype=bool)
        return cls(time, position=np.zeros(time.size), up=up, sure=np.ones(time.size, dtype=bool))

    @classmethod
    def empty(cls) -> "Train":
        return cls.of(np.empty(0))

    @classmethod
    def concatenate(cls, *trains: "Train") -> "Train":
        return cls(
            time=np.concatenate([train.time for train in trains]),
            position=np.concatenate([train.position for train in trains]),
            up=np.concatenate([train.up for train in trains]),
            sure=np.concatenate([train.sure for train in trains]),
        )

    def __len__(self) -> int:
        return self.time.size

    def __getitem__(self, rows: Any) -> "Train":
        return Train(self.time[rows], self.position[rows], self.up[rows], self.sure[rows])


class StreamFilter:
    """Applies a filter to a train that arrives in pieces, as if it had come whole.

    The filter is called as ``apply(train, start, end)``. It may change only the edges between those two times; the
    rest are context. Edges are held back until enough have followed them that no later call could change them.
    """

    def __init__(self, apply: Callable[[Train, float, float], Train]) -> None:
        self._apply = apply
        self._held = Train.empty()
        self._context = 0  # how many of the held edges have been given out already

    def feed(self, new: Train, final: bool) -> Train:
        """Take the next edges, and give those that are settled. After the `final` ones, all are."""
        train = Train.concatenate(self._held, new)
        if not final and len(train) < self._context + 4 * REACH:
            self._held = train
            return Train.empty()
        start = float(train.time[self._context - 1]) if self._context else -np.inf
        end = np.inf if final else float(train.time[-REACH])
        train = self._apply(train, start, end)

        settled_end = len(train) if final else max(self._context, len(train) - 2 * REACH)
        settled = train[self._context : settled_end]
        held_start = max(settled_end - REACH, 0)
        self._held = train[held_start:]
        self._context = settled_end - held_start
        return settled
