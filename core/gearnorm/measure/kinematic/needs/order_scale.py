"""The lines of a record must be this drive's, at their own orders.

A wrong line count, speed, shaft or drive file moves them all. The real lines then lie beside their slots, which read
next to nothing and would pass.
"""

import math
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from fractions import Fraction

import numpy as np

from gearnorm.base.arrays import Array
from gearnorm.base.messages import say
from gearnorm.base.option_names import Option
from gearnorm.measure.evidence import Doubt
from gearnorm.measure.kinematic.context import Context
from gearnorm.measure.kinematic.findings import UNEXPLAINED, Findings, FoundLine, Name
from gearnorm.measure.kinematic.needs.planning import MAX_TURNS

# An angle may be this far out with no other sign of it, and every order with it.
ANGLE_WITHIN = 0.01

# A line is evidence of another scale if it has this share of the largest.
TELLING_SHARE = 0.1
# A factor on the orders that is within the first is slip or noise. From the second, it changes F and the turns too.
LEAST_FACTOR = 1.01
GROSS_FACTOR = 1.1
# Lines for counts of a quadrature encoder are out by four. Beyond that, only a factor of the ratio is tried.
MOST_FACTOR = 4.1

# How well a line's order is known: as a share, and in cycles over a curve. A speed is known less well.
NEAR_SHARE = 0.002
NEAR_CYCLES = 0.05
SPEED_WITHIN = 0.03

# Up to this order a line is the form of the output's wheel.
FORM_ORDERS = 4
# A mesh is absent if it has under this share of another line above those orders.
ABSENT_UNDER = 0.03
MESH_SLOT = "Az"

Doubts = Iterator[tuple[Name | None, Doubt]]


@dataclass(frozen=True)
class _Scale:
    """A `factor` on all orders that gives each strong line a name, with the line that it gives to each main order."""

    factor: float
    misfit: float
    main_lines: dict[Fraction, FoundLine]


def order_scale_doubts(findings: Findings, context: Context) -> Doubts:
    """Each slot may be as large as any line that may be its own."""
    yield from _of_other_scales(findings, context)
    if not findings.angle_was_typed:
        yield from _of_lines_beside_slots(findings, context)
    if findings.kind == "curve":
        yield from _of_missing_mesh(findings, context)


def speed_factor(findings: Findings, context: Context) -> float | None:
    """The input speed that the record shows, over the one that was given."""
    stated = context.request.conditions.speed_rpm
    measured = findings.motion.get("output_speed_rpm")
    return measured * context.input_order / stated if stated and measured else None


def _as_large_as(amplitude: float, slot: Fraction, findings: Findings, reason: str) -> Doubt:
    return Doubt(amplitude - (findings.values[slot].value or 0), reason)


def _of_missing_mesh(findings: Findings, context: Context) -> Doubts:
    """Where a mesh is all but absent, the strongest line that is no main one may be the mesh of the unit at hand."""
    lesser = [line for line in findings.lines if line.order > FORM_ORDERS and line.order not in context.main_orders]
    stranger = max(lesser, key=lambda line: line.amplitude, default=None)
    if stranger is None:
        return
    reason = say(
        "the mesh is missing, and the line at order {order:.5g} may be it; check the drive file, and which shaft the "
        "angle is of",
        order=stranger.order,
    )
    for slot in _meshes(context) & context.slots.keys() & findings.values.keys():
        may_be_it = _may_be_a_factor(slot / stranger.order, context)
        if may_be_it and (findings.values[slot].value or 0) < ABSENT_UNDER * stranger.amplitude:
            yield slot, _as_large_as(stranger.amplitude, slot, findings, reason)


def _meshes(context: Context) -> set[Fraction]:
    return {line.order for line in context.lines if MESH_SLOT in line.slots}


def _of_lines_beside_slots(findings: Findings, context: Context) -> Doubts:
    """An angle that is slightly out, or that slips, moves a line or splits it. Its power stays near its order."""
    unexplained = [line for line in findings.lines if line.cause == UNEXPLAINED]
    for slot in context.slots.keys() & findings.values.keys():
        if beside := [line for line in unexplained if abs(line.order / slot - 1) <= ANGLE_WITHIN]:
            reason = say(
                "the line at order {order:.5g} may be this one; check the angle's scale and the drive's teeth",
                order=max(beside, key=lambda line: line.amplitude).order,
            )
            together = math.hypot(findings.values[slot].value or 0, *(line.amplitude for line in beside))
            yield slot, _as_large_as(together, Fraction(slot), findings, reason)


def _of_other_scales(findings: Findings, context: Context) -> Doubts:
    least = TELLING_SHARE * max((line.amplitude for line in findings.lines), default=0)
    strong = sorted((line for line in findings.lines if line.amplitude > least), key=lambda line: -line.amplitude)
    has_unexplained = any(line.cause == UNEXPLAINED for line in strong)
    # With twice the lines, each line falls on its own second harmonic, and has a name. Only the mesh is then missing.
    empty_meshes = _meshes(context)
    empty_meshes -= {order for order in empty_meshes for line in strong if math.isclose(line.order, order)}
    if not (has_unexplained or (strong and empty_meshes and _rests_on_a_typed_number(findings, context))):
        return
    for scale in sorted(_fitting_scales(strong, findings, context), key=lambda scale: scale.misfit):
        if not (has_unexplained or empty_meshes & scale.main_lines.keys()):
            continue
        reason = say(
            "the strong lines fit the drive only at {factor:.4g} times their orders; check the encoder's lines, "
            "{revolutions} and the speed",
            factor=scale.factor,
            revolutions=Option("revolutions"),
        )
        if _changes_every_figure(scale.factor, findings, context):
            yield None, Doubt(math.inf, reason)
        for slot, line in scale.main_lines.items():
            if slot in context.slots and slot in findings.values:
                yield slot, _as_large_as(line.amplitude, slot, findings, reason)


def _changes_every_figure(factor: float, findings: Findings, context: Context) -> bool:
    """A wrong line count scales the error too, and a record that is shorter than it seems may lack a whole turn."""
    if max(factor, 1 / factor) < GROSS_FACTOR or not findings.directions:
        return False
    return bool(context.encoder_lines) or any(one.coverage.turns < factor for one in findings.directions)


def _may_be_a_factor(factor: float, context: Context) -> bool:
    return max(factor, 1 / factor) < MOST_FACTOR or math.isclose(factor, context.input_order, rel_tol=SPEED_WITHIN)


def _rests_on_a_typed_number(findings: Findings, context: Context) -> bool:
    """Whether the orders come from a number that the user gave, and not from the file's own unit."""
    if findings.kind == "spectrum":
        return context.request.conditions.speed_rpm is not None
    return bool(findings.angle_was_typed or context.encoder_lines)


def _fitting_scales(strong: Sequence[FoundLine], findings: Findings, context: Context) -> Iterator[_Scale]:
    """Those that put two strong lines on main ones. At the factor that the stated speed suggests, one is enough."""
    orders = np.array([line.order for line in strong])
    named = np.array([float(line.order) for line in context.lines])
    tolerances = _order_tolerances(orders, findings)
    by_speed = speed_factor(findings, context)
    if orders.max() < named.min() / max(MOST_FACTOR, context.input_order):
        return
    # The highest order gives the factor most finely.
    for factor in (named / orders.max()).tolist():
        if not _may_be_a_factor(factor, context) or max(factor, 1 / factor) <= LEAST_FACTOR:
            continue
        distances = np.abs(np.subtract.outer(orders, named / factor))
        misfits = distances.min(axis=1) / tolerances
        main_lines = {}
        # The weakest go first, so that a main line ends with its strongest.
        for line, nearest in reversed(list(zip(strong, distances.argmin(axis=1), strict=True))):
            own = context.lines[nearest]
            if own.slots or own.order in context.slots:
                main_lines[own.order] = line
        agrees_with_speed = by_speed and abs(factor / by_speed - 1) < SPEED_WITHIN
        if misfits.max() <= 1 and len(main_lines) >= (1 if agrees_with_speed else 2):
            yield _Scale(factor, float(misfits.sum()), main_lines)


def _order_tolerances(orders: Array, findings: Findings) -> Array:
    turns = max((one.coverage.turns for one in findings.directions), default=np.inf)
    return np.maximum(NEAR_SHARE * orders, NEAR_CYCLES / min(turns, MAX_TURNS))
