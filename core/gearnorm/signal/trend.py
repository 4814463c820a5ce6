"""The straight line through an error curve: the sign of a wrong ratio, or of drift."""

import numpy as np

from gearnorm.base.arrays import Array


def straight_line(position: Array, error: Array) -> tuple[float, float]:
    """The slope of the best straight line, and the peak to peak of what it leaves."""
    centred = position - position.mean()
    slope = float(centred @ error / (centred @ centred))
    return slope, float(np.ptp(error - slope * centred))


def drifts(position: Array, error: Array, times: float) -> bool:
    """Whether the best straight line rises by more than `times` the peak to peak of what is left."""
    stride = 1 + position.size // 500_000
    slope, left = straight_line(position[::stride], error[::stride])
    return abs(slope) * float(np.ptp(position)) > max(times * left, 1e-9)
