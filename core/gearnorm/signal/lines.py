"""A sum of sinusoids with known orders, amplitudes and phases."""

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from gearnorm.signal.arrays import Array
from gearnorm.signal.sinusoids import sinusoids_at


@dataclass(frozen=True, eq=False)
class Lines:
    """Σ amplitude × cos(2π × order × position + phase). Orders are cycles in one unit of position, and phases radians.

    >>> lines = Lines(orders=np.array([2.0]), amplitudes=np.array([3.0]), phases=np.array([np.pi]))
    >>> lines.at(np.array([0, 0.25, 0.5])).round(6).tolist()
    [-3.0, 3.0, -3.0]
    """

    orders: Array
    amplitudes: Array
    phases: Array

    def only(self, kept: np.ndarray) -> "Lines":
        """Those that a mask picks."""
        return Lines(self.orders[kept], self.amplitudes[kept], self.phases[kept])

    def at(self, position: Array) -> Array:
        """The sum at each position."""
        return np.asarray(self.at_shifts(position, [0])[0])

    def at_shifts(self, position: Array, shifts: Sequence[float]) -> Array:
        """The sum at position + shift, in a row for each shift."""
        if self.orders.size == 0:
            return np.zeros((len(shifts), position.size))
        centre = float(position.min() + position.max()) / 2
        # Seen from another origin, a line is the same but for its phase.
        phases = self.phases + 2 * np.pi * np.outer(centre + np.asarray(shifts), self.orders)
        pairs = np.stack([self.amplitudes * np.cos(phases), -self.amplitudes * np.sin(phases)], axis=-1)
        return sinusoids_at(position, self.orders, centre).sum_of_lines(pairs.reshape(len(shifts), -1))
