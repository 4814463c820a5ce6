"""What either way of measuring play gives."""

import math
from collections.abc import Mapping
from dataclasses import dataclass, field

from gearnorm.base.arrays import Array

# Radians. No drive has this much play, so a wider swing was commanded.
WIDEST_SWING = math.radians(10)
# For normal noise, the standard error of a median is about this many times that of a mean: √(π/2).
MEDIAN_ERROR_FACTOR = 1.25


@dataclass(frozen=True, eq=False)
class Backlash:
    """The backlash and its standard error, and the `gaps` between the flanks that it was taken from, all in radians.

    `fault` says why the record cannot show the backlash, if it cannot. `while_held` is the most that the shaft's angle
    varied at one target, or with the input locked. `may_reach` has, by its reason, each wider play that the record
    leaves open. `narrowest` is the play at the tightest of several places. With `within_noise`, the flanks were not
    told apart.
    """

    value: float
    standard_error: float
    gaps: Array
    fault: str | None
    while_held: float = 0
    may_reach: Mapping[str, float] = field(default_factory=dict)
    narrowest: float | None = None
    within_noise: bool = False
