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
    is_rack = bool(context.drive.travel_mm_per_turn)
    hole = widest_hole(turns, repeats=not is_rack)
    is_wide = hole.length >= MATTERS_FROM_CYCLES / context.main_orders[-1]
    # Rows that are lost at one angle in turn after turn are lost because of what lies there.
    turns_to_the_hole = (hole.start - turns[0]) % 1
    is_passed_twice = turns[-1] - turns[0] - turns_to_the_hole >= 1
    recurs = hole.length and is_passed_twice and not is_rack
    if not (is_wide or recurs) or "gaps" in context.stand.ignore:
        return None
    reason = say(
        "no reading lies in {length:.2g}° of the turn, from {start:.1f}°, where a fault of a tooth could hide; record "
        "that stretch, or give {ignore}",
        length=360 * hole.length,
        start=360 * hole.start,
        ignore=Option("ignore", ["gaps"]),
    )
    return Doubt(more=math.inf, less=0, reason=reason)
