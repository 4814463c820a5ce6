"""Notice orders that are all out by one factor, as from a wrong line count, number of revolutions or speed.

The real lines then lie beside their slots, which read next to nothing and would pass.
"""

from collections.abc import Collection, Iterator, Sequence
from fractions import Fraction

import numpy as np

from gearnorm.base.arrays import Array
from gearnorm.base.messages import say
from gearnorm.drive.orders import DriveLine
from gearnorm.measure.evidence import Doubt
from gearnorm.measure.kinematic.findings import UNEXPLAINED, Findings, FoundLine

# A line counts if it is this share of the largest.
STRONG_SHARE = 0.1

# Lines for counts of a quadrature encoder are out by four. Smaller factors than the last are slip or noise.
MOST_FACTOR = 4.1
LEAST_FACTOR = 1.01

# How well a line's order is known: as a share, and in cycles over a curve. A speed is known less well.
NEAR_SHARE = 0.002
NEAR_CYCLES = 0.05
SPEED_WITHIN = 0.03


def rescaled_lines(
    findings: Findings, lines: Sequence[DriveLine], limited: Collection[Fraction], by_speed: float | None
) -> Iterator[tuple[Fraction, Doubt]]:
    """The slots that would be larger at a factor which gives every strong line a name, and two a slot.

    `by_speed` is the factor that the stated speed suggests. At that one, a single line is evidence enough.
    """
    least = STRONG_SHARE * max((line.amplitude for line in findings.lines), default=0)
    strong = sorted((line for line in findings.lines if line.amplitude > least), key=lambda line: -line.amplitude)
    if all(line.cause != UNEXPLAINED for line in strong):
        return
    orders = np.array([line.order for line in strong])
    turns = max((trace.cover.turns for trace in findings.traces), default=np.inf)
    near = np.maximum(NEAR_SHARE * orders, NEAR_CYCLES / turns)
    for factor, slots in _factors(strong, near, lines, limited, by_speed):
        reason = say(
            "the strong lines fit the drive only at {factor:.4g} times their orders; check the "
            "encoder's lines, --revolutions and the speed",
            factor=factor,
        )
        for slot, line in slots.items():
            yield slot, Doubt(line.amplitude - (findings.values[slot].value or 0), reason)


def _factors(
    strong: Sequence[FoundLine],
    near: Array,
    lines: Sequence[DriveLine],
    limited: Collection[Fraction],
    by_speed: float | None,
) -> list[tuple[float, dict[Fraction, FoundLine]]]:
    """The factors that fit, the best first, each with the line that it gives to each slot."""
    orders, named = np.array([line.order for line in strong]), np.array([float(line.order) for line in lines])
    fitting = []
    # The highest order gives the factor most finely.
    for factor in (named / orders.max()).tolist():
        if LEAST_FACTOR < max(factor, 1 / factor) < MOST_FACTOR:
            apart = np.abs(np.subtract.outer(orders, named / factor))
            owners = [lines[index].order for index in apart.argmin(axis=1)]
            slots = {slot: line for slot, line in zip(owners[::-1], strong[::-1], strict=True) if slot in limited}
            enough = 1 if by_speed and abs(factor / by_speed - 1) < SPEED_WITHIN else 2
            if (misfit := apart.min(axis=1) / near).max() <= 1 and len(slots) >= enough:
                fitting.append((float(misfit.sum()), factor, slots))
    return [found[1:] for found in sorted(fitting, key=lambda found: found[0])]
