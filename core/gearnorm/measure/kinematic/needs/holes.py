"""A stretch of the turn in which rows are missing, and a fault of one tooth could lie unseen."""

import math

from gearnorm.base.arrays import Array
from gearnorm.base.messages import say
from gearnorm.base.option_names import Option
from gearnorm.measure.evidence import Doubt
from gearnorm.measure.kinematic.context import Context
from gearnorm.signal.coverage import widest_hole

# A hole matters from this share of the shortest main line's cycle, which is half a tooth's pitch or less.
MATTERS_FROM_CYCLES = 0.5


def doubt_of_hole(turns: Array, context: Context) -> Doubt | None:
    """For the figures that one tooth can set: F and the local error."""
    hole = widest_hole(turns)
    if hole.length < MATTERS_FROM_CYCLES / context.main_orders[-1] or "gaps" in context.stand.ignore:
        return None
    reason = say(
        "no reading lies in {length:.2g}° of the turn, from {start:.1f}°, where a fault of a tooth could hide; record "
        "another turn, or give {ignore}",
        length=360 * hole.length,
        start=360 * hole.start,
        ignore=Option("ignore", ["gaps"]),
    )
    return Doubt(more=math.inf, less=0, reason=reason)
