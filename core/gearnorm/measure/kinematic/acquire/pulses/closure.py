"""Check the mending of slips against the curve itself, which should close after one output turn."""

from dataclasses import dataclass

import numpy as np

from gearnorm.base.arrays import Array
from gearnorm.base.units import TURN

# Radians. A record must go on this far beyond its first turn to show whether it closes.
MIN_OVERLAP = 0.1 * TURN
# Mending has opened the curve if it misses by this many times the miss of the unmended one, with that one's scatter.
OPENED_FROM = 4


@dataclass(frozen=True)
class _Misclosure:
    """How far the error is from its value one turn before, in radians: the median, and the median deviation from it."""

    size: float
    scatter: float


def closes_only_as_counted(nominal: Array, counted: Array, mended: Array) -> bool:
    """Whether what looked like slips was real motion, which the shaft made up later.

    A step of just one encoder pitch looks like a lost pulse where it happens, but a lost pulse stays lost. `counted`
    and `mended` are the output's angle before and after mending. All three angles are in radians.
    """
    travel = np.abs(nominal - nominal[0])
    reverses = (np.diff(travel) < 0).any()
    if reverses or travel[-1] < TURN + MIN_OVERLAP:
        return False
    before = _misclosure(travel, counted)
    after = _misclosure(travel, mended)
    return after.size > OPENED_FROM * (before.size + before.scatter)


def _misclosure(travel: Array, output_angle: Array) -> _Misclosure:
    error = np.abs(output_angle - output_angle[0]) - travel
    after_first_turn = travel > TURN
    change = error[after_first_turn] - np.interp(travel[after_first_turn] - TURN, travel, error)
    median = float(np.median(change))
    return _Misclosure(size=abs(median), scatter=float(np.median(np.abs(change - median))))
