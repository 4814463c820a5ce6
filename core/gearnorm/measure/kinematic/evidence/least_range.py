"""The least F that a spectrum's lines prove, whatever their phases."""

import math
from collections.abc import Sequence

from gearnorm.measure.evidence import Estimate


def least_range(amplitudes: Sequence[float]) -> Estimate:
    """A square wave has the largest line for its peak to peak, 2/π of it, and the largest standard deviation, a half.

    >>> round(least_range([10]).value, 1), round(least_range([10, 10]).value, 1)
    (15.7, 20.0)
    """
    from_largest = math.pi / 2 * max(amplitudes, default=0)
    standard_deviation = math.hypot(*amplitudes) / math.sqrt(2)
    from_all = 2 * standard_deviation
    if from_all <= from_largest:
        reason = "it is at least π/2 times the largest line"
        return Estimate(from_largest, reason=reason, bound="at_least", gain=math.pi / 2)
    reason = "it is at least twice the standard deviation of the lines together"
    # The gain is the bound's slope when every line grows alike.
    return Estimate(from_all, reason=reason, bound="at_least", gain=2 * sum(amplitudes) / from_all)
