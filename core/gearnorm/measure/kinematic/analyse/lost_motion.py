"""The lost motion of a record that reverses: the mean offset between its two directions."""

import math
from collections.abc import Sequence
from itertools import combinations

import numpy as np

from gearnorm.measure.evidence import Doubt, Estimate
from gearnorm.measure.kinematic.analyse.intervals import NOISE, add_bounded_term, add_terms, worst_of
from gearnorm.measure.kinematic.findings import DirectionFindings
from gearnorm.measure.kinematic.prepare.lag import Lag
from gearnorm.signal.noise import INTERVAL_SIGMAS


def lost_motion(directions: Sequence[DirectionFindings], lag: Lag) -> Estimate:
    """Of the worst run. It is taken over the angles that both directions pass."""
    offsets = []
    for one, other in combinations(directions, 2):
        start = max(one.turns[0], other.turns[0])
        end = min(one.turns[-1], other.turns[-1])
        if one.run != other.run or start >= end:
            continue
        grid = np.linspace(start, end, max(one.turns.size, other.turns.size))
        offset = np.mean(np.interp(grid, one.turns, one.as_recorded) - np.interp(grid, other.turns, other.as_recorded))
        error = math.hypot(_error_of_mean(one, start, end), _error_of_mean(other, start, end))
        noise = Doubt(more=INTERVAL_SIGMAS * error, less=INTERVAL_SIGMAS * error, reason=NOISE)
        estimate = add_terms(Estimate(abs(float(offset)), standard_error=error), [noise])
        offsets.append(add_bounded_term(estimate, lag.doubt_of_lost_motion()))
    return worst_of(offsets) if offsets else Estimate(reason="the two directions share no angle")


def _error_of_mean(direction: DirectionFindings, start: float, end: float) -> float:
    first, last = np.searchsorted(direction.turns, [start, end])
    return direction.noise / math.sqrt(last - first + 1)
