"""What unnamed lines may put into a slot, in part of a turn.

The joint fit takes a neighbour's leak out only if that neighbour is a steady line. Part of a turn cannot show that it
is, since nothing repeats in it. So the slot's interval allows for the whole leak.
"""

import math
from collections.abc import Sequence

from gearnorm.base.messages import say
from gearnorm.measure.evidence import Doubt
from gearnorm.measure.kinematic.findings import UNEXPLAINED, FoundLine
from gearnorm.signal.coverage import Coverage


def leak_into(slot: float, lines: Sequence[FoundLine], coverage: Coverage) -> Doubt | None:
    """A line of amplitude A that differs from the slot by d cycles over the record leaks A × sinc d, or A ÷ πd at most.

    The leaks of several lines have unrelated phases, and add in squares.
    """
    leaks = {
        line.order: line.amplitude / max(math.pi * abs(line.order - slot) * coverage.turns, 1)
        for line in lines
        if line.cause == UNEXPLAINED
    }
    if coverage.whole_turns or not leaks:
        return None
    reason = say(
        "in part of a turn, the unexplained order {order:.4g} may leak into it; record a whole turn",
        order=max(leaks, key=lambda order: leaks[order]),
    )
    total = math.hypot(*leaks.values())
    return Doubt(more=total, less=total, reason=reason)
