"""The findings of a curve or a spectrum as evidence: each measurand's estimate, with its doubts."""

import math
from collections import defaultdict
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass, field, replace
from fractions import Fraction
from functools import cached_property, partial
from typing import Any

import numpy as np

from gearnorm.base.errors import InputError
from gearnorm.base.messages import say
from gearnorm.drive.orders import Cause
from gearnorm.measure.evidence import Doubt, Estimate, Evidence, JudgedCurve, Suspect
from gearnorm.measure.kind import Request
from gearnorm.measure.kinematic.acquire.inputs import read_measurement
from gearnorm.measure.kinematic.analyse.any_order import largest_line
from gearnorm.measure.kinematic.analyse.curve import analyse_curve
from gearnorm.measure.kinematic.analyse.figures import curve_statistics
from gearnorm.measure.kinematic.analyse.intervals import NOTED_FROM
from gearnorm.measure.kinematic.analyse.synthesis import less_lines
from gearnorm.measure.kinematic.context import Context
from gearnorm.measure.kinematic.curve import Curve, Spectrum
from gearnorm.measure.kinematic.diagnosis.line_causes import line_causes
from gearnorm.measure.kinematic.drawing import drawn_record, strong
from gearnorm.measure.kinematic.findings import UNEXPLAINED, Findings, FoundLine
from gearnorm.measure.kinematic.given_figures import less_stand_figure, with_values
from gearnorm.measure.kinematic.needs.order_scale import rescaled_lines
from gearnorm.measure.kinematic.records import label
from gearnorm.measure.kinematic.shafts import part_of
from gearnorm.measure.kinematic.spectrum import analyse_spectrum
from gearnorm.measure.measurand import ANY_ORDER, Measurand
from gearnorm.reading.recording import Recording
from gearnorm.signal.mixed_model import ONE_TURN

NOT_SHOWN = {
    "curve": "a curve does not show it",
    "spectrum": "a spectrum does not show it",
    "values": "it was not given",
}
# A doubt of less than this share of a value is within the fit's own error.
FIT_WITHIN = 0.0005


@dataclass(frozen=True, eq=False)
class KinematicEvidence(Evidence):
    findings: Findings = field(kw_only=True)
    context: Context = field(kw_only=True)

    def estimate(self, measurand: Measurand) -> Estimate | None:
        findings, context, name = self.findings, self.context, measurand.name
        if "grid" in measurand.parameters and measurand.parameters["grid"] != context.grid:
            return Estimate(reason="another standard takes it on other points; assess the two apart")
        found = findings.values.get(name)
        if context.request.values and name in context.request.values:
            return found
        if measurand.id == ANY_ORDER and findings.kind != "values":
            found = largest_line(findings, context.limited, measurand.parameters.get("exempt", ()))
        if measurand.id == "kinematic_error" and findings.kind == "spectrum":
            # No curve has a line larger than a square wave's first, which is 2/π of its peak to peak.
            least = math.pi / 2 * max((line.amplitude for line in findings.lines), default=0)
            return Estimate(
                reason=self.lacking,
                proof=Estimate(least, "it is at least π/2 times the largest line", "at_least", gain=math.pi / 2),
            )
        if found is None or found.value is None:
            return found
        doubts, slack = found.doubts, FIT_WITHIN * found.value
        if findings.doubts:
            doubts = [*doubts, *(doubt for key, doubt in findings.doubts if key in (name, None))]
        return replace(
            found, doubts=[Doubt(one.more - slack, one.reason, one.less and max(one.less - slack, 0)) for one in doubts]
        )

    def suspects(self) -> Iterator[Suspect]:
        nicks = [nick for trace in self.findings.traces for nick in trace.nicks]
        pulses = [FoundLine(n.shaft.order, n.height / 2, say("{part}: a nick", part=n.shaft.part)) for n in nicks]
        owners = [*zip(pulses, (nick.shaft.part for nick in nicks), strict=True)]
        parts: dict[str, dict[float, FoundLine]] = defaultdict(dict)
        for line, part in sorted([*owners, *self._owned(self.findings.lines)], key=lambda pair: -pair[0].amplitude):
            parts[part].setdefault(line.order, line)
        for part, lines in parts.items():
            sizes = [(line.order, line.amplitude) for line in lines.values()]
            yield Suspect(part, lines[sizes[0][0]].cause, sizes, partial(self._without, part))

    @cached_property
    def _causes(self) -> dict[float, Cause]:
        return line_causes(self.context.drive.lines, self.findings.lines)

    def _owned(self, lines: Sequence[FoundLine]) -> Iterator[tuple[FoundLine, str]]:
        """Each line with its part. One that its sidebands lay to another part than its first has only that cause."""
        first = {float(line.order): line.causes[0] for line in self.context.drive.lines}
        nicked = [nick.shaft for trace in self.findings.traces for nick in trace.nicks]
        for line in lines:
            cause = self._causes.get(line.order)
            named = (
                line
                if cause is first.get(line.order) or cause == first.get(line.order)
                else replace(line, cause=str(cause))
            )
            # A nick has a line at each multiple of its shaft's order.
            combs = (one.part for one in nicked if abs(line.order / one.order - round(line.order / one.order)) < 0.01)
            yield named, part_of(cause) if cause else next(combs, UNEXPLAINED)

    @cached_property
    def _owned_by_trace(self) -> list[list[tuple[FoundLine, str]]]:
        return [list(self._owned(trace.lines)) for trace in self.findings.traces]

    def _without(self, part: str) -> Mapping[str | Fraction, float]:
        """The worse direction's indicators. A spectrum has no phases, so it gives none."""
        worst: dict[str | Fraction, float] = {}
        for trace, owned in zip(self.findings.traces, self._owned_by_trace, strict=True):
            lines = [line for line, owner in owned if owner == part]
            pulses = [nick.pulses for nick in trace.nicks if nick.shaft.part == part]
            lines = [line for line in lines if not pulses or line.cause != UNEXPLAINED]
            shapes = [less_lines(one, lines, pulses, 1 / self.context.grid.points_per_turn) for one in trace.shapes]
            for key, value in curve_statistics(shapes).items():
                if trace.values[key].value is not None:
                    worst[key] = max(value, worst.get(key, 0))
        return worst

    def curves(self) -> list[JudgedCurve]:
        return [
            JudgedCurve(label(trace.direction, trace.run), shape.turns.copy(), shape.error, trace.cover.points_per_turn)
            for trace in self.findings.traces
            for shape in trace.shapes
        ]

    def record(self) -> dict[str, Any]:
        return drawn_record(self.findings, self.context)


def evidence_of(data: Recording | Curve | Spectrum | None, request: Request) -> KinematicEvidence:
    context = Context.of(request)
    findings = less_stand_figure(with_values(_analysed(data, context), request), context)
    if context.scale_was_typed(findings):
        rescaled = rescaled_lines(findings, context.lines, context.limited, context.speed_factor(findings))
        findings = replace(findings, doubts=[*findings.doubts, *rescaled])
    return KinematicEvidence(
        findings.values,
        notes=[
            *findings.notes,
            *_record_notes(findings, request),
            *_stranger_note(findings),
            *_speed_note(findings, context),
        ],
        departures=_departures(findings, context),
        form=findings.kind,
        listed=["error_over_travel"] * bool(findings.traces and not any(t.cover.whole_turns for t in findings.traces)),
        lacking=NOT_SHOWN[findings.kind],
        findings=findings,
        context=context,
    )


def _analysed(data: Recording | Curve | Spectrum | None, context: Context) -> Findings:
    if data is None:
        return Findings("values", {})
    if isinstance(data, Recording):
        data = read_measurement(data, context.drive, context.stand, context.request.conditions.speed_rpm)
    elif context.stand.own_error_curve:
        raise InputError("the stand's own error is subtracted as a file is read. Pass the columns, not a Curve.")
    if isinstance(data, Curve):
        return analyse_curve(data, context)
    return analyse_spectrum(data, context.lines, context.limited)


def _record_notes(findings: Findings, request: Request) -> Iterator[str]:
    """What the stand added to a curve, and its nicks."""
    if not findings.traces:
        return
    scale, unit, span = (
        request.radians_per_unit,
        request.unit,
        max(t.values["error_over_travel"].value or 0 for t in findings.traces),
    )
    raw, noise = (max(each) for each in zip(*((float(np.ptp(t.error)), t.noise) for t in findings.traces), strict=True))
    if raw > (1 + NOTED_FROM / 4) * span and noise:
        yield say(
            "The raw peak to peak is {raw} {unit}. "
            "The figures leave out the record's white noise, {noise:.2g} {same} rms.",
            raw=raw / scale,
            noise=noise / scale,
            same=unit,
            unit=unit,
        )
    worst = max(findings.traces, key=lambda trace: abs(trace.drift))
    if abs(worst.drift) * worst.cover.turns > NOTED_FROM * span and worst.cover.turns > ONE_TURN:
        yield say("The stand drifts by {drift:.3g} {unit} a turn.", drift=worst.drift / scale, unit=unit)
    for event in (event for event in findings.events if event.kind == "nick"):
        yield say(
            "A nick was found ({where}), first at output angle {angle:.6g}°.", where=event.where, angle=event.angle_deg
        )
    travel = request.drive and request.drive.travel_mm_per_turn
    if travel and any(event.angle_deg is not None for event in findings.events):
        yield say("One degree of output angle is {length:.5g} mm of travel.", length=travel / 360)


def _stranger_note(findings: Findings) -> Iterator[str]:
    beyond_form = [line for line in findings.lines if line.order > 4]
    strongest = max(beyond_form, key=lambda line: line.amplitude, default=None)
    named = max((line.amplitude for line in beyond_form if line.cause != UNEXPLAINED), default=0)
    if strongest and strongest.amplitude > 3 * named and strongest in strong(findings.lines):
        yield say(
            "Order {order:.5g} belongs to no part, yet is far stronger than the mesh. "
            "Check that the drive file is this unit's.",
            order=strongest.order,
        )


def _speed_note(findings: Findings, context: Context) -> Iterator[str]:
    stated, factor = context.request.conditions.speed_rpm, context.speed_factor(findings)
    if stated and factor and abs(factor - 1) > 0.1:
        yield say(
            "The record shows an input speed of {shown:.4g} rpm, not the {stated:g} rpm given. "
            "Check --speed and the units.",
            shown=factor * stated,
            stated=stated,
        )


def _departures(findings: Findings, context: Context) -> list[str]:
    """What was done to the record beyond the usual method."""
    stand, actions = context.stand, {event.action for event in findings.events}
    done = {
        "a straight line was removed": stand.detrend and findings.traces,
        "the lag between the channels was removed": "channel_lag_s" in findings.motion,
        "spikes were dropped": "dropped" in actions,
        "lost or extra pulses were put right": "repaired" in actions,
        "only one direction was judged": stand.direction and findings.traces,
        "the stand's own error was subtracted": stand.own_error_curve or stand.subtract_stand_figure,
    }
    return [what for what, applies in done.items() if applies]
