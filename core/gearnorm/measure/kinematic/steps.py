"""The steps of the kinematic test, in a row."""

from dataclasses import replace
from typing import Any

from gearnorm.base.errors import InputError, located
from gearnorm.base.yamlfile import UserData
from gearnorm.drive.drive import Drive
from gearnorm.measure.kind import Request
from gearnorm.measure.kinematic.acquire.inputs import read_measurement
from gearnorm.measure.kinematic.analyse.with_and_without import analyse_curve
from gearnorm.measure.kinematic.context import Context
from gearnorm.measure.kinematic.curve import Curve, Spectrum
from gearnorm.measure.kinematic.evidence.estimates import KinematicEvidence
from gearnorm.measure.kinematic.evidence.typed_figures import add_typed_values, subtract_stand_figure
from gearnorm.measure.kinematic.findings import Findings
from gearnorm.measure.kinematic.needs.order_scale import order_scale_doubts
from gearnorm.measure.kinematic.prepare.nominal_angle import put_on_nominal_angle
from gearnorm.measure.kinematic.prepare.passes import by_direction, prepare_passes
from gearnorm.measure.kinematic.prepare.single_pass import Pass
from gearnorm.measure.kinematic.prepare.spikes import handle_spikes, spike_notes
from gearnorm.measure.kinematic.spectrum import analyse_spectrum
from gearnorm.measure.kinematic.stand import Stand
from gearnorm.measure.options import StandLike
from gearnorm.reading.opening import open_recording
from gearnorm.reading.recording import Recording


def evidence_of(data: Recording | Curve | Spectrum | None, request: Request) -> KinematicEvidence:
    """Without data, the evidence holds only the values that were typed."""
    context = Context.of(request)
    measurement = _acquire(data, context)
    if isinstance(measurement, Curve):
        findings = analyse_curve(prepare_passes(measurement, context), context)
    elif isinstance(measurement, Spectrum):
        findings = analyse_spectrum(measurement, context.lines, context.slots)
    else:
        findings = Findings("values", {})
    findings = add_typed_values(findings, request)
    findings = subtract_stand_figure(findings, context)
    findings = replace(findings, doubts=[*findings.doubts, *order_scale_doubts(findings, context)])
    return KinematicEvidence.of(findings, context)


def _acquire(data: Recording | Curve | Spectrum | None, context: Context) -> Curve | Spectrum | None:
    if isinstance(data, Recording):
        return read_measurement(data, context.drive, context.stand, context.request.conditions.speed_rpm)
    if data is not None and context.stand.own_error_curve:
        raise InputError("the stand's own error is subtracted as a file is read. Pass the columns, not a Curve.")
    return data


def curve_passes(
    drive: Drive, data: Any, stand: StandLike = None, **options: Any
) -> tuple[Curve, list[Pass], list[str]]:
    """A record as `check` reads it: the curve, its passes against the nominal angle, and the notes on both.

    Each pass is in the order recorded, in radians, with the error's own sign and level.
    """
    setup = Stand.load(stand, UserData(options, "option"))
    reading_notes: list[str] = []
    if not isinstance(data, Curve | Spectrum):
        with open_recording(data, setup) as recording, located(recording.name):
            data = read_measurement(recording, drive, setup, setup.speed_rpm)
            reading_notes = list(recording.unsettled)
    if not isinstance(data, Curve):
        raise InputError("a spectrum has no phases. Give the error curve itself.")
    context = Context.of(Request(setup, drive))
    prepared = prepare_passes(data, context)
    passes, spikes = handle_spikes(prepared.passes, (), context, data.time_in_seconds)
    notes = [*prepared.notes, *reading_notes, *spike_notes(spikes)]

    on_nominal_angle: dict[Pass, Pass] = {}
    for group in by_direction(passes):
        direction = put_on_nominal_angle(group, data, context.lines)
        on_nominal_angle.update(zip(group, direction.passes, strict=True))
        notes += direction.notes
    return data, [on_nominal_angle[one] for one in passes], list(dict.fromkeys(notes))
