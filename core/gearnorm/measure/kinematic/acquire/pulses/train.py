"""A train of edges, and a way to filter an endless one a piece at a time."""

from collections.abc import Callable
from dataclasses import dataclass, fields
from typing import Any

import numpy as np
from numpy.typing import NDArray

from gearnorm.base.arrays import Array

Flags = NDArray[np.bool_]

# A filter looks at most this many edges to either side.
REACH = 32


@dataclass(frozen=True, eq=False)
class Train:
    """Edges in order of time. `position` is in lines; `up` means rising, or after decoding, forward.

    An edge is not `sure` when a glitch lay so near it that the two could be confused.
    """

    time: Array
    position: Array
    up: Flags
    sure: Flags

    @classmethod
    def of(cls, time: Array, up: Flags | None = None) -> "Train":
        every = np.ones(time.size, dtype=bool)
        return cls(time, np.zeros(time.size), every.copy() if up is None else up, every)

    @classmethod
    def empty(cls) -> "Train":
        return cls.of(np.empty(0))

    @classmethod
    def joined(cls, *trains: "Train") -> "Train":
        return cls(*(np.concatenate([getattr(train, part.name) for train in trains]) for part in fields(cls)))

    def __len__(self) -> int:
        return self.time.size

    def __getitem__(self, rows: Any) -> "Train":
        return Train(self.time[rows], self.position[rows], self.up[rows], self.sure[rows])


class Stream:
    """Applies a filter to a train that arrives in pieces, as if it had come whole.

    The filter is given the times between which it may change edges; what lies outside is context.
    """

    def __init__(self, apply: Callable[[Train, float, float], Train]) -> None:
        self._apply = apply
        self._held = Train.empty()
        self._sent = 0

    def feed(self, new: Train, final: bool) -> Train:
        train = Train.joined(self._held, new)
        if not final and len(train) < self._sent + 4 * REACH:
            self._held = train
            return Train.empty()
        start = float(train.time[self._sent - 1]) if self._sent else -np.inf
        train = self._apply(train, start, np.inf if final else float(train.time[-REACH]))
        end = len(train) if final else max(self._sent, len(train) - 2 * REACH)
        ready, keep = train[self._sent : end], max(end - REACH, 0)
        self._held, self._sent = train[keep:], end - keep
        return ready
