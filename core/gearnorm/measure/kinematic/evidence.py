"""The findings of a curve or a spectrum as evidence: each measurand's estimate, with its doubts."""

import math
from collections import defaultdict
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass, field, replace
from fractions import Fraction
from functools import partial
from typing import Any

import numpy as np

from gearnorm.base.errors import InputError
from gearnorm.base.messages import say
from gearnorm.measure.evidence import Doubt, Estimate, Evidence, Suspect
from gearnorm.measure.kind import Request
from gearnorm.measure.kinematic.analysis import analyse_curve
from gearnorm.measure.kinematic.any_order import largest_line
from gearnorm.measure.kinematic.context import Context
from gearnorm.measure.kinematic.curve import Curve, Spectrum
from gearnorm.measure.kinematic.drawing import drawn_record, part_of, strong
from gearnorm.measure.kinematic.findings import UNEXPLAINED, Findings, FoundLine
from gearnorm.measure.kinematic.given_figures import less_stand_figure, with_values
from gearnorm.measure.kinematic.inputs import read_measurement
from gearnorm.measure.kinematic.measurands import ANY_ORDER
from gearnorm.measure.kinematic.order_scale import rescaled_lines
from gearnorm.measure.kinematic.spectrum import analyse_spectrum
from gearnorm.measure.kinematic.synthesis import range_between_samples, statistics_without
from gearnorm.measure.measurand import Measurand
from gearnorm.reading.source import Recording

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
        if measurand.parameters.get("grid", context.grid) != context.grid:
            return Estimate(reason="another standard takes it on other points; assess the two apart")
        found = findings.values.get(name)
        if name in context.request.values:
            return found
        if name == ANY_ORDER and findings.kind != "values":
            found = largest_line(findings, context.limited, measurand.parameters.get("exempt", ()))
        if name == "kinematic_error" and findings.kind == "spectrum":
            # No curve has a line larger than a square wave's first, which is 2/π of its peak to peak.
            least = math.pi / 2 * max((line.amplitude for line in findings.lines), default=0)
            return Estimate(
                reason=self.lacking,
                proof=Estimate(least, "it is at least π/2 times the largest line", "at_least", gain=math.pi / 2),
            )
        if found is None or found.value is None:
            return found
        doubts = [doubt for key, doubt in findings.doubts if key in (name, None)] if findings.doubts else []
        doubts = [replace(doubt, more=doubt.more - FIT_WITHIN * found.value) for doubt in doubts]
        if name == "kinematic_error" and findings.traces:
            doubts.append(self._crests(roughly=True))
        return replace(found, doubts=[*found.doubts, *doubts]) if doubts else found

    def _crests(self, roughly: bool) -> Doubt:
        traces = self.findings.traces
        sampled = max(float(np.ptp(trace.error)) for trace in traces)
        hidden = max(range_between_samples(trace, roughly) for trace in traces) - sampled
        reason = say(
            "the crests between its samples add {share:.2g} %, too much for a pass; it needs more points a turn",
            share=100 * hidden / (sampled or 1),
        )
        return Doubt(hidden - FIT_WITHIN * sampled, reason, closer=partial(self._crests, False) if roughly else None)

    def suspects(self) -> Iterator[Suspect]:
        for part, lines in self._by_part(self.findings.lines).items():
            sizes = [(line.order, line.amplitude) for line in lines]
            yield Suspect(part, lines[0].cause, sizes, partial(self._without, part))

    def _by_part(self, lines: Sequence[FoundLine]) -> dict[str, list[FoundLine]]:
        """A line that several parts can cause goes to the first, which is the one whose slot it is."""
        owners = {float(line.order): part_of(line.causes[0]) for line in self.context.drive.lines}
        parts = defaultdict(list)
        for line in sorted(lines, key=lambda line: -line.amplitude):
            parts[owners.get(line.order, UNEXPLAINED)].append(line)
        return parts

    def _without(self, part: str) -> Mapping[str | Fraction, float]:
        """The worse direction's indicators. A spectrum has no phases, so it gives none."""
        worst: dict[str | Fraction, float] = {}
        for trace in self.findings.traces:
            lines = self._by_part(trace.lines).get(part, [])
            for key, estimate in statistics_without(trace, lines, self.context.grid).items():
                if estimate.value is not None:
                    worst[key] = max(estimate.value, worst.get(key, 0))
        return worst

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
        notes=[*findings.notes, *_stranger_note(findings), *_speed_note(findings, context)],
        departures=_departures(findings, context),
        form=findings.kind,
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
        return analyse_curve(data, context.lines, context.limited, context.grid, context.stand)
    return analyse_spectrum(data, context.lines, context.limited)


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
        "spikes were dropped": "dropped" in actions,
        "lost or extra pulses were put right": "repaired" in actions,
        "only one direction was judged": stand.direction and findings.traces,
        "the stand's own error was subtracted": stand.own_error_curve or stand.subtract_stand_figure,
    }
    return [what for what, applies in done.items() if applies]
