"""Why a record gives no value for a slot, and what would give one."""

import math

import numpy as np

from gearnorm.base.arrays import Array
from gearnorm.base.messages import say
from gearnorm.measure.kinematic.needs.planning import points_needed, turns_needed
from gearnorm.signal.coverage import WHOLE, Coverage

# Even samples tell two lines apart that differ by this many cycles over the record.
APART_FROM = 1.5


def why_out_of_reach(order: float, coverage: Coverage) -> str:
    """For an order that is too slow or too fast for the record."""
    cycles = order * coverage.turns
    if cycles < WHOLE:
        needs = say(
            "it needs {turns:.3g} output turns" if order < 1 else "it needs {turns:.3g} output turn", turns=1 / order
        )
        return say("the record holds {cycles:.2g} of a cycle; {needs}", cycles=cycles, needs=needs)
    return say(
        "the record has {points_per_turn:.0f} points a turn, two a cycle or fewer; it needs {points_needed} or more",
        points_per_turn=coverage.points_per_turn,
        points_needed=points_needed(order),
    )


def why_unresolved(orders: Array, index: int, coverage: Coverage) -> str:
    """For the one of the fitted `orders` at this index, whose standard error the others inflate."""
    order = float(orders[index])
    own_alias = coverage.points_per_turn - order
    if (own_alias - order) * coverage.turns < 1:
        return say(
            "it is too near two samples a cycle; it needs {points_needed} points a turn or more",
            points_needed=points_needed(order),
        )
    others = np.delete(orders, index)
    nearest = float(others[np.argmin(np.abs(others - order))]) if others.size else math.inf
    if abs(nearest - order) * coverage.turns > APART_FROM:
        return "the samples are spread too unevenly to show it; record a whole turn without gaps"
    turns = turns_needed(orders.tolist(), [index], more_than=coverage.turns)
    needs = say("it needs 1 turn" if turns == 1 else "it needs {turns} turns", turns=turns)
    if f"{coverage.turns:.3g}" == "1":
        return say("it cannot be told from order {order:.4g} in 1 output turn; {needs}", order=nearest, needs=needs)
    return say(
        "it cannot be told from order {order:.4g} in {length:.3g} output turns; {needs}",
        order=nearest,
        length=coverage.turns,
        needs=needs,
    )
