"""The two figures that each need a loop to a torque of their own."""

import math
from typing import Any

from gearnorm import Doubt, Estimate, Evidence, say

# A loop is taken to be at a torque if its peak is between these shares of that torque.
REACHES, GOES_BEYOND = 0.95, 2


def _loops(evidence: Evidence, table_torque_nm: float | None) -> tuple[list[Any], float | None]:
    return list(getattr(evidence, "loops", {}).values()), getattr(evidence, "rated_torque_nm", None) or table_torque_nm


def full_loop_width(table_torque_nm: float | None, evidence: Evidence) -> Estimate | None:
    """Hysteresis loss (3.7, 6.7.1). A loop that stops short of rated torque is narrower, so it can only fail."""
    (loops, rated), width = _loops(evidence, table_torque_nm), evidence.estimates.get("width")
    if width is None or width.value is None:
        return width
    if rated is None:
        return Estimate(width.value, say("it needs the rated torque"), "at_least")
    if max(loop.peak_torque_nm for loop in loops) < REACHES * rated:
        return Estimate(
            width.value, say("it needs a loop to the rated torque, ±{torque} N·m", torque=rated), "at_least"
        )
    return width


def backlash(share: float, table_torque_nm: float | None, evidence: Evidence) -> Estimate | None:
    """The angle between the ends of a loop to ± a small share of rated torque (3.11, 6.7.2)."""
    import numpy as np

    loops, rated = _loops(evidence, table_torque_nm)
    if not loops:
        return None
    if rated is None:
        return Estimate(reason=say("it needs the rated torque"))
    level = share * rated
    if not (small := [loop for loop in loops if REACHES * level <= loop.peak_torque_nm <= GOES_BEYOND * level]):
        return Estimate(
            reason=say("it needs a loop of its own to ±{torque} N·m, or a figure under 'values'", torque=level)
        )
    ends, doubts = np.array([-level, level]), []
    value = max(float(np.ptp(loop.mid_line(ends))) for loop in small)
    for loop in small:
        if not loop.follows:
            doubts.append(Doubt(math.inf, say("the angle does not follow the torque; check its sensor and column")))
        # Past that torque the branches part, and the loading ones read less than the mid-line. Short of it, all do.
        apart = max(float(np.abs(loop.branches[0].at(ends) - loop.branches[1].at(ends)).sum()) / 2, 0) * (
            loop.peak_torque_nm > level
        )
        short, step = value * max(level / loop.peak_torque_nm - 1, 0), getattr(evidence, "resolution", 0)
        reason = say(
            "the loop is too coarse, or too far from ±{torque} N·m, for a verdict so near the limit", torque=level
        )
        doubts.append(Doubt(short + step, reason, apart + step))
    return Estimate(value, doubts=doubts)
