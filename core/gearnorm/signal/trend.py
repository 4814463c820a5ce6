"""The straight line through a curve: the sign of a wrong ratio, or of drift."""

import numpy as np

from gearnorm.signal.arrays import Array

ENOUGH_POINTS = 500_000
# A smaller rise is the rounding of arithmetic.
LEAST_RISE = 1e-9


def straight_line(position: Array, values: Array) -> tuple[float, float]:
    """The slope of the least-squares straight line, and the peak to peak of its residual.

    >>> straight_line(np.array([0.0, 1, 2]), np.array([0.0, 3, 4]))
    (2.0, 1.0)
    """
    centred = position - position.mean()
    slope = float(centred @ values / (centred @ centred))
    return slope, float(np.ptp(values - slope * centred))


def drifts(position: Array, values: Array, times: float) -> bool:
    """Whether the straight line rises by more than `times` the peak to peak of its residual."""
    stride = 1 + position.size // ENOUGH_POINTS
    slope, residual_range = straight_line(position[::stride], values[::stride])
    return abs(slope) * float(np.ptp(position)) > max(times * residual_range, LEAST_RISE)
