"""Notice orders that are all out by one factor, as from a wrong line count, number of revolutions or speed.

The real lines then lie beside their slots, which read next to nothing and would pass.
"""

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass
from fractions import Fraction

import numpy as np

from gearnorm.base.arrays import Array
from gearnorm.base.messages import say
from gearnorm.base.option_names import Option
from gearnorm.measure.evidence import Doubt, Estimate
from gearnorm.measure.kinematic.context import Context
from gearnorm.measure.kinematic.findings import UNEXPLAINED, Findings, FoundLine, Name

# An angle from a number of revolutions or from the time may be this far out, and every order with it.
ANGLE_WITHIN = 0.01

# A line is evidence of another scale if it has this share of the largest.
TELLING_SHARE = 0.1

# Lines for counts of a quadrature encoder are out by four. Smaller factors than the last are slip or noise.
MOST_FACTOR = 4.1
LEAST_FACTOR = 1.01

# How well a line's order is known: as a share, and in cycles over a curve. A speed is known less well.
NEAR_SHARE = 0.002
NEAR_CYCLES = 0.05
SPEED_WITHIN = 0.03


@dataclass(frozen=True)
class _Scale:
    """A `factor` on all orders that gives each strong line a name, with the line that it gives to each slot."""

    factor: float
    misfit: float
    slots: dict[Fraction, FoundLine]


def shifted_line_doubts(
    values: Mapping[Name, Estimate], lines: Sequence[FoundLine]
) -> Iterator[tuple[Fraction, Doubt]]:
    """For an angle that was not measured: each slot may be as large as an unexplained line just beside it."""
    unexplained = [line for line in lines if line.cause == UNEXPLAINED]
    for line in sorted(unexplained, key=lambda line: line.amplitude):
        for slot, estimate in values.items():
            if isinstance(slot, Fraction) and abs(line.order / slot - 1) <= ANGLE_WITHIN:
                reason = say(
                    "the line at order {order:.5g} may be this one; check {revolutions}, or the speed",
                    order=line.order,
                    revolutions=Option("revolutions"),
                )
                yield slot, Doubt(line.amplitude - (estimate.value or 0), reason)


def speed_factor(findings: Findings, context: Context) -> float | None:
    """The input speed that the record shows, over the one that was given."""
    stated = context.request.conditions.speed_rpm
    measured = findings.motion.get("output_speed_rpm")
    return measured * context.input_order / stated if stated and measured else None


def order_scale_doubts(findings: Findings, context: Context) -> Iterator[tuple[Fraction, Doubt]]:
    """Each slot may be as large as the line that another scale would give it."""
    if not _rests_on_a_typed_number(findings, context):
        return
    least = TELLING_SHARE * max((line.amplitude for line in findings.lines), default=0)
    strong = sorted((line for line in findings.lines if line.amplitude > least), key=lambda line: -line.amplitude)
    if all(line.cause != UNEXPLAINED for line in strong):
        return
    for scale in sorted(_fitting_scales(strong, findings, context), key=lambda scale: scale.misfit):
        reason = say(
            "the strong lines fit the drive only at {factor:.4g} times their orders; check the encoder's lines, "
            "{revolutions} and the speed",
            factor=scale.factor,
            revolutions=Option("revolutions"),
        )
        for slot, line in scale.slots.items():
            yield slot, Doubt(line.amplitude - (findings.values[slot].value or 0), reason)


def _rests_on_a_typed_number(findings: Findings, context: Context) -> bool:
    """Whether the orders come from a number that the user gave, and not from the file's own unit."""
    if findings.kind == "spectrum":
        return context.request.conditions.speed_rpm is not None
    return bool(findings.angle_was_typed or context.encoder_lines)


def _fitting_scales(strong: Sequence[FoundLine], findings: Findings, context: Context) -> Iterator[_Scale]:
    """Those that put two of the strong lines on slots. At the factor that the stated speed suggests, one is enough."""
    orders = np.array([line.order for line in strong])
    named = np.array([float(line.order) for line in context.lines])
    tolerances = _order_tolerances(orders, findings)
    by_speed = speed_factor(findings, context)
    # The highest order gives the factor most finely.
    for factor in (named / orders.max()).tolist():
        if not LEAST_FACTOR < max(factor, 1 / factor) < MOST_FACTOR:
            continue
        distances = np.abs(np.subtract.outer(orders, named / factor))
        misfits = distances.min(axis=1) / tolerances
        slots = {}
        # The weakest go first, so that a slot ends with its strongest line.
        for line, nearest in reversed(list(zip(strong, distances.argmin(axis=1), strict=True))):
            if context.lines[nearest].order in context.slots:
                slots[context.lines[nearest].order] = line
        agrees_with_speed = by_speed and abs(factor / by_speed - 1) < SPEED_WITHIN
        if misfits.max() <= 1 and len(slots) >= (1 if agrees_with_speed else 2):
            yield _Scale(factor, float(misfits.sum()), slots)


def _order_tolerances(orders: Array, findings: Findings) -> Array:
    turns = max((one.coverage.turns for one in findings.directions), default=np.inf)
    return np.maximum(NEAR_SHARE * orders, NEAR_CYCLES / turns)
