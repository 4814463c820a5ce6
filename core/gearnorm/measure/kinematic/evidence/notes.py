"""What a reader of the result should know of the record, and of what was done to it."""

from collections.abc import Iterator

import numpy as np

from gearnorm.base.messages import say
from gearnorm.base.option_names import Option
from gearnorm.measure.kinematic.analyse.intervals import NOTED_FROM
from gearnorm.measure.kinematic.context import Context
from gearnorm.measure.kinematic.findings import UNEXPLAINED, Findings, strong_lines
from gearnorm.measure.kinematic.needs.order_scale import FORM_ORDERS, speed_factor
from gearnorm.signal.mixed_model.band import ONE_TURN

# An unexplained line beyond the form of the output's wheel gets a note if it is this many times any named one there.
FAR_STRONGER = 3
# The speed that the record shows may differ from the one given by this share.
SPEED_WITHIN = 0.1


def evidence_notes(findings: Findings, context: Context) -> list[str]:
    notes = list(findings.notes)
    if findings.directions:
        notes += _noise_and_drift_notes(findings, context)
        notes += _event_notes(findings, context)
        if order := context.stand.max_order:
            notes.append(say("The curve's figures leave out what lies above order {order:g}, as stated.", order=order))
    notes += _other_drive_notes(findings)
    notes += _speed_notes(findings, context)
    return notes


def departures(findings: Findings, context: Context) -> list[str]:
    """What was done to the record beyond the usual method."""
    stand = context.stand
    actions = {event.action for event in findings.events}
    is_curve = bool(findings.directions)
    was_done = {
        "a straight line was removed": stand.detrend and is_curve,
        "the lag between the channels was removed": "channel_lag_s" in findings.motion,
        say("orders above {order:g} were filtered out of the curve", order=stand.max_order or 0): (
            stand.max_order and is_curve
        ),
        "a step where something slipped was removed": "removed" in actions,
        "spikes were dropped": "dropped" in actions,
        "lost or extra pulses were put right": "repaired" in actions,
        "only one direction was judged": stand.direction and is_curve,
        "the stand's own error was subtracted": stand.own_error_curve or stand.subtract_stand_figure,
    }
    return [departure for departure, applies in was_done.items() if applies]


def _noise_and_drift_notes(findings: Findings, context: Context) -> Iterator[str]:
    """What the stand added to a curve."""
    scale, unit = context.request.radians_per_unit, context.request.unit
    judged_range = max(one.values["error_over_travel"].value or 0 for one in findings.directions)
    raw_range = max(float(np.ptp(one.error)) for one in findings.directions)
    noise = max(one.noise for one in findings.directions)
    if noise and raw_range > (1 + NOTED_FROM / 4) * judged_range:
        yield say(
            "The raw peak to peak is {raw} {unit}. "
            "The figures leave out the record's white noise, {noise:.2g} {same} rms.",
            raw=raw_range / scale,
            noise=noise / scale,
            same=unit,
            unit=unit,
        )
    worst = max(findings.directions, key=lambda one: abs(one.drift))
    turns = worst.coverage.turns
    if turns > ONE_TURN and abs(worst.drift) * turns > NOTED_FROM * judged_range:
        yield say("The stand drifts by {drift:.3g} {unit} a turn.", drift=worst.drift / scale, unit=unit)


def _event_notes(findings: Findings, context: Context) -> Iterator[str]:
    for event in findings.events:
        if event.kind == "nick":
            yield say(
                "A nick was found ({where}), first at output angle {angle:.6g}°.",
                where=event.where,
                angle=event.angle_deg,
            )
    travel = context.drive.travel_mm_per_turn
    if travel and any(event.angle_deg is not None for event in findings.events):
        yield say("One degree of output angle is {length:.5g} mm of travel.", length=travel / 360)


def _other_drive_notes(findings: Findings) -> Iterator[str]:
    """A strong line that is no part's may be the mesh of another drive than the one described."""
    beyond_form = [line for line in findings.lines if line.order > FORM_ORDERS]
    strongest = max(beyond_form, key=lambda line: line.amplitude, default=None)
    named = max((line.amplitude for line in beyond_form if line.cause != UNEXPLAINED), default=0)
    if strongest and strongest.amplitude > FAR_STRONGER * named and strongest in strong_lines(findings.lines):
        yield say(
            "Order {order:.5g} belongs to no part, yet is far stronger than the mesh. "
            "Check that the drive file is this unit's.",
            order=strongest.order,
        )


def _speed_notes(findings: Findings, context: Context) -> Iterator[str]:
    stated = context.request.conditions.speed_rpm
    factor = speed_factor(findings, context)
    if stated and factor and abs(factor - 1) > SPEED_WITHIN:
        yield say(
            "The record shows an input speed of {shown:.4g} rpm, not the {stated:g} rpm given. Check {speed} and "
            "the units.",
            shown=factor * stated,
            stated=stated,
            speed=Option("speed_rpm"),
        )
