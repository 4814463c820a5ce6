"""The two figures that each need a loop to a torque of their own."""

import math
from typing import Any

from gearnorm import Doubt, Estimate, Evidence, Option, say

# A loop is taken to be at a torque if its peak is between these shares of that torque.
REACHES, GOES_BEYOND = 0.95, 2
# With its zero off by over this share of its torque, a small loop may not cross the whole play.
MAX_OFFSET = 0.25


def _loops(evidence: Evidence, table_torque_nm: float | None) -> tuple[list[Any], float | None]:
    return list(getattr(evidence, "loops", {}).values()), getattr(evidence, "rated_torque_nm", None) or table_torque_nm


def full_loop_width(table_torque_nm: float | None, evidence: Evidence) -> Estimate | None:
    """Hysteresis loss (3.7, 6.7.1). A loop that is not known to reach the rated torque can only fail."""
    width = evidence.estimates.get("width")
    _, rated = _loops(evidence, table_torque_nm)
    if width is not None and width.value is not None and rated is None:
        return Estimate(width.value, say("it needs the rated torque"), "at_least")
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
    offset = max((loop.own_zero_nm for loop in loops), key=abs)
    if abs(offset) > MAX_OFFSET * level:
        reason = say(
            "the loop is centred on {torque:.3g} N·m, so ±{level} N·m may not cross the play; tare the sensor without "
            "load, or state what it then reads with {zero}",
            torque=offset,
            level=level,
            zero=Option("torque_zero_nm", "NM"),
        )
        doubts.append(Doubt(math.inf, reason))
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
