"""How long and how dense a record must be to show given orders."""

import math
from collections.abc import Sequence

from gearnorm.drive.drive import Drive
from gearnorm.measure.kinematic.measurands import StepGrid
from gearnorm.measure.measurand import Measurand

# A line whose standard error is more than this many times a lone line's is not assessed.
MAX_INFLATION = 3.0
MAX_TURNS = 10_000
# One turn cannot tell what repeats from drift and slow noise.
ADVISED_TURNS = 2
# Sampled peaks fall short of the true ones; with this many points a cycle, by 5 % of that line at most.
ADVISED_POINTS_PER_CYCLE = 10


def _inflation(orders: Sequence[float], turns: int) -> list[float]:
    """Each order's standard error over a lone line's, in a dense and even record of so many turns."""
    if all((order * turns).is_integer() for order in orders):
        return [1.0] * len(orders)  # whole cycles do not mix, and a tolerance sheet need not wait for numpy
    from gearnorm.signal.normal_equations import inflation_over

    return list(inflation_over(orders, turns))


def turns_needed(orders: Sequence[float], wanted: Sequence[int] | None = None, more_than: float = 0) -> int:
    """Whole output turns in which the orders at the positions `wanted` (or all) can be told from the rest."""
    orders = [float(order) for order in orders]
    wanted = wanted or range(len(orders))
    for_one_cycle = math.ceil(1 / min(orders[index] for index in wanted) - 1e-9)
    turns = max(math.floor(more_than + 0.01) + 1, for_one_cycle)
    while turns < MAX_TURNS:
        inflation = _inflation(orders, turns)
        # A real record is never quite as good as an ideal one, so a twentieth is kept in hand.
        if max(inflation[index] for index in wanted) <= 0.95 * MAX_INFLATION:
            break
        turns += max(1, turns // 20)
    return turns


def points_needed(order: float) -> int:
    """The fewest points a turn that show an order: over two a cycle, and clear of its own alias."""
    return math.ceil(2 * order) + 1


def points_for_main_lines(drive: Drive) -> int:
    """Points a turn between which none of a drive's main lines can hide: 2.5 in a cycle of the fastest."""
    return math.ceil(2.5 * max((line.order for line in drive.lines if line.slots), default=1))


def planned_record(measurands: Sequence[Measurand]) -> dict[str, int]:
    """The turns and points that would show all of these."""
    orders = sorted({float(one.line.order) for one in measurands if one.line}) or [1.0]
    local = StepGrid.of(measurands).points_per_turn
    return {
        "revolutions": max(ADVISED_TURNS, turns_needed(orders)),
        "points_per_revolution": max(local, points_needed(max(orders))),
        "points_per_revolution_advised": max(local, round(ADVISED_POINTS_PER_CYCLE * max(orders))),
    }
