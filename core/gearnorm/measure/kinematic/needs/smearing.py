"""Where no angle was recorded, the speed may be off or may wander. That moves a line, or smears it.

So a line may be as large as the root of the sum of squares of all that lies near it and is no slot.
"""

import math
from collections.abc import Collection, Iterator, Mapping, Sequence
from dataclasses import dataclass
from fractions import Fraction

import numpy as np

from gearnorm.base.arrays import Array
from gearnorm.base.messages import say
from gearnorm.measure.evidence import Doubt, Estimate
from gearnorm.measure.kinematic.findings import UNEXPLAINED, DirectionFindings, Name, as_arrays
from gearnorm.measure.kinematic.needs.order_scale import ANGLE_WITHIN
from gearnorm.measure.measurand import ANY_ORDER
from gearnorm.signal.resampling import resample_evenly

# Shares of an order. A stated speed may be out by the first. A stated number of turns fixes the mean speed, and leaves
# only the second.
SPEED_WITHIN = 0.1
REVOLUTIONS_WITHIN = 0.03
# A slot gets a warning if it may be over twice its value, and this share of the largest line.
WARNED_FROM = 0.1

SMEARED = say("the speed may be off or may wander, which spreads this line; record the angle beside the error")


@dataclass(frozen=True, eq=False)
class _PowerBesideSlots:
    """The running sum over the `orders` of the squared amplitudes of a curve less its slots and its noise."""

    orders: Array
    running_sum: Array

    @classmethod
    def of(cls, direction: DirectionFindings, slots: Collection[float]) -> "_PowerBesideSlots":
        named = as_arrays([line for line in direction.lines if line.order in slots])
        turns, rest, _ = resample_evenly(direction.turns, direction.error - named.at(direction.turns))
        squares = (np.abs(np.fft.rfft(rest)) * 2 / turns.size) ** 2 - 4 * direction.noise**2 / turns.size
        return cls(np.fft.rfftfreq(turns.size, turns[1] - turns[0]), np.append(0, np.cumsum(squares)))

    def near(self, orders: Array | float, within: float) -> Array:
        first = np.searchsorted(self.orders, orders * (1 - within))
        end = np.searchsorted(self.orders, orders * (1 + within), "right")
        return np.asarray(np.maximum(self.running_sum[end] - self.running_sum[first], 0))


def smeared_line_doubts(
    values: Mapping[Name, Estimate],
    directions: Sequence[DirectionFindings],
    main_orders: Sequence[float],
    from_speed: bool,
) -> Iterator[tuple[Name, Doubt]]:
    """With a stated speed, a slot may also be a named line just beside it."""
    slots = [float(name) for name in values if isinstance(name, Fraction)]
    within = SPEED_WITHIN if from_speed else REVOLUTIONS_WITHIN
    powers = [_PowerBesideSlots.of(one, {*main_orders, *slots}) for one in directions]
    for slot, estimate in values.items():
        if not isinstance(slot, Fraction) or estimate.value is None:
            continue
        own = estimate.value
        if from_speed:
            named = (line for one in directions for line in one.lines if line.cause != UNEXPLAINED)
            own = max([own, *(line.amplitude for line in named if abs(slot / line.order - 1) <= ANGLE_WITHIN)])
        beside = max(float(power.near(float(slot), within)) for power in powers)
        yield slot, Doubt(math.sqrt(own**2 + beside) - estimate.value, SMEARED)

    anywhere = math.sqrt(max(float(power.near(power.orders, REVOLUTIONS_WITHIN).max()) for power in powers))
    yield ANY_ORDER, Doubt(anywhere - _largest_line(directions), SMEARED)


def smeared_line_notes(
    doubts: Sequence[tuple[Name, Doubt]], values: Mapping[Name, Estimate], directions: Sequence[DirectionFindings]
) -> Iterator[str]:
    least = WARNED_FROM * _largest_line(directions)
    for slot, doubt in doubts:
        if isinstance(slot, Fraction) and doubt.more > max(values[slot].value or 0, least):
            template = "Warning: order {order:.5g} may read far too low: {reason}."
            yield say(template, order=float(slot), reason=doubt.reason)


def _largest_line(directions: Sequence[DirectionFindings]) -> float:
    return max((line.amplitude for one in directions for line in one.lines), default=0)
