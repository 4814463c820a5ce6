"""The lost motion of a record that reverses: the mean offset between a pass and the next one, which runs back."""

import math
from collections.abc import Sequence
from dataclasses import dataclass, replace
from itertools import pairwise

import numpy as np

from gearnorm.base.messages import say
from gearnorm.measure.evidence import Doubt, Estimate
from gearnorm.measure.kinematic.analyse.intervals import DRIFT, NOISE, add_bounded_term, add_terms, worst_of
from gearnorm.measure.kinematic.findings import DirectionFindings
from gearnorm.measure.kinematic.prepare.lag import Lag
from gearnorm.measure.kinematic.prepare.nominal_angle import points_of
from gearnorm.measure.kinematic.prepare.single_pass import Pass
from gearnorm.measure.measurand import LEAST_REAL_ANGLE
from gearnorm.signal.noise import INTERVAL_SIGMAS

# The play varies round the turn. So two passes count only if they share this much of the longest angle that any two do.
LEAST_SHARED = 0.5
NONE_AT_ALL = say("no drive has so little, so each direction may have been set to its own zero; record both with one")


@dataclass(frozen=True, eq=False)
class _Reversal:
    """A pass `out` and the pass `back`, which both go from `start` to `end`, in output turns."""

    out: Pass
    back: Pass
    start: float
    end: float

    @classmethod
    def of(cls, out: Pass, back: Pass) -> "_Reversal":
        start = max(out.angle.min(), back.angle.min()) / math.tau
        end = min(out.angle.max(), back.angle.max()) / math.tau
        return cls(out, back, float(start), float(end))

    @property
    def shared_turns(self) -> float:
        return self.end - self.start


def lost_motion(passes: Sequence[Pass], directions: Sequence[DirectionFindings], lag: Lag, detrend: bool) -> Estimate:
    """Of the worst reversal. The `passes` are in the order recorded, and against the nominal angle."""
    reversals = []
    for run in dict.fromkeys(one.run for one in passes):
        of_the_run = [one for one in passes if one.run == run]
        reversals += [_Reversal.of(out, back) for out, back in pairwise(of_the_run) if out.direction != back.direction]
    longest = max((one.shared_turns for one in reversals), default=0)
    if longest <= 0:
        return Estimate(reason="the two directions share no angle")
    counted = (one for one in reversals if one.shared_turns >= LEAST_SHARED * longest)
    worst = worst_of([_offset(one, directions, detrend) for one in counted])
    if (worst.value or 0) < LEAST_REAL_ANGLE:
        worst = add_terms(worst, [Doubt(more=math.inf, less=0, reason=NONE_AT_ALL)])
    return add_bounded_term(worst, lag.doubt_of_lost_motion())


def _offset(reversal: _Reversal, directions: Sequence[DirectionFindings], detrend: bool) -> Estimate:
    """The stand's drift adds nothing at the reversal, and more the further from it that an angle lies."""
    by_direction = {one.direction: one for one in directions if one.run == reversal.out.run}
    out, back = by_direction[reversal.out.direction], by_direction[reversal.back.direction]
    grid = np.linspace(reversal.start, reversal.end, max(reversal.out.angle.size, reversal.back.angle.size))
    difference = np.interp(grid, *points_of([reversal.out])) - np.interp(grid, *points_of([reversal.back]))
    offset = float(difference.mean())
    slope = out.drift - back.drift
    if (out.has_slow_lines or back.has_slow_lines) and not detrend:
        # A slow line hides the drift in each pass, but it is the same in both and so is not in their difference.
        slope = float(np.polyfit(grid, difference, deg=1)[0])
    from_reversal = float(grid.mean()) - reversal.out.angle[-1] / math.tau
    without_drift = abs(offset - slope * from_reversal)

    error = math.hypot(_error_of_mean(reversal.out, out, reversal), _error_of_mean(reversal.back, back, reversal))
    noise = Doubt(more=INTERVAL_SIGMAS * error, less=INTERVAL_SIGMAS * error, reason=NOISE)
    estimate = add_terms(Estimate(abs(offset), standard_error=error), [noise])
    if detrend:
        return replace(estimate, value=without_drift)
    shift = without_drift - abs(offset)
    return add_terms(estimate, [Doubt(more=max(shift, 0), less=max(-shift, 0), reason=DRIFT)])


def _error_of_mean(one: Pass, findings: DirectionFindings, reversal: _Reversal) -> float:
    turns = one.angle / math.tau
    return findings.noise / math.sqrt(np.count_nonzero((turns >= reversal.start) & (turns <= reversal.end)) + 1)
