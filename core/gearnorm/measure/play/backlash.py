"""What either way of measuring play gives."""

import math
from dataclasses import dataclass

from gearnorm.base.arrays import Array

# Radians. No drive has this much play, so a wider swing was commanded.
WIDEST_SWING = math.radians(10)
# For normal noise, the standard error of a median is about this many times that of a mean: √(π/2).
MEDIAN_ERROR_FACTOR = 1.25


@dataclass(frozen=True, eq=False)
class Backlash:
    """The backlash and its standard error, and the `gaps` between the flanks that it was taken from, all in radians.

    `fault` says why the record cannot show the backlash, if it cannot. `while_held` is the most that the shaft's angle
    varied at one target, or with the input locked.
    """

    value: float
    standard_error: float
    gaps: Array
    fault: str | None
    while_held: float = 0
