"""The Findings of a curve or a spectrum as Evidence: each measurand's estimate, with its doubts."""

from collections.abc import Iterator
from dataclasses import dataclass, field, replace
from typing import Any

from gearnorm.measure.evidence import Doubt, Estimate, Evidence, JudgedCurve, Suspect
from gearnorm.measure.kinematic.context import Context
from gearnorm.measure.kinematic.diagnosis.suspects import suspects_of
from gearnorm.measure.kinematic.evidence.any_order import largest_line
from gearnorm.measure.kinematic.evidence.least_range import least_range
from gearnorm.measure.kinematic.evidence.notes import departures, evidence_notes
from gearnorm.measure.kinematic.evidence.saved_record import saved_record
from gearnorm.measure.kinematic.findings import Findings
from gearnorm.measure.kinematic.records import label
from gearnorm.measure.measurand import ANY_ORDER, Measurand

NOT_SHOWN = {
    "curve": "a curve does not show it",
    "spectrum": "a spectrum does not show it",
    "values": "it was not given",
}
# This share of a value is taken off each side of its interval. Without it, a record with no noise could not decide a
# value that lies within the arithmetic's own error of its limit.
FIT_WITHIN = 0.0005


@dataclass(frozen=True, eq=False)
class KinematicEvidence(Evidence):
    findings: Findings = field(kw_only=True)
    context: Context = field(kw_only=True)

    @classmethod
    def of(cls, findings: Findings, context: Context) -> "KinematicEvidence":
        is_part_of_a_turn = findings.directions and not any(one.coverage.whole_turns for one in findings.directions)
        return cls(
            estimates=findings.values,
            notes=evidence_notes(findings, context),
            departures=departures(findings, context),
            form=findings.kind,
            listed=["error_over_travel"] if is_part_of_a_turn else [],
            lacking=NOT_SHOWN[findings.kind],
            conditions=_conditions_shown(findings, context),
            findings=findings,
            context=context,
        )

    def estimate(self, measurand: Measurand) -> Estimate | None:
        findings, context = self.findings, self.context
        if measurand.parameters.get("grid", context.grid) != context.grid:
            return Estimate(reason="another standard takes it on other points; assess the two apart")
        found = findings.values.get(measurand.name)
        if measurand.name in context.request.values:
            return found  # a typed figure has none of the record's doubts
        if measurand.id == "kinematic_error" and findings.kind == "spectrum":
            return Estimate(reason=self.lacking, proof=least_range([line.amplitude for line in findings.lines]))
        if measurand.id == ANY_ORDER and findings.kind != "values":
            found = largest_line(findings, context.slots, measurand.parameters.get("exempt", ()))
        if found is None or found.value is None:
            return found
        of_the_record = [replace(doubt, adds=True) for name, doubt in findings.doubts if name in (None, measurand.name)]
        return replace(found, doubts=[_narrowed(doubt, found.value) for doubt in (*found.doubts, *of_the_record)])

    def directions_held(self) -> set[str]:
        return {"rising" if one.rises else "falling" for one in self.findings.directions}

    def suspects(self) -> Iterator[Suspect]:
        return suspects_of(self.findings, self.context)

    def curves(self) -> list[JudgedCurve]:
        return [
            JudgedCurve(label(one.direction, one.run), curve.turns.copy(), curve.values, one.coverage.points_per_turn)
            for one in self.findings.directions
            for curve in one.curves
        ]

    def record(self) -> dict[str, Any]:
        return saved_record(self.findings, self.context)


def _conditions_shown(findings: Findings, context: Context) -> dict[str, float]:
    """A clock shows the input's speed."""
    output_rpm = findings.motion.get("output_speed_rpm")
    return {"speed_rpm": abs(output_rpm) * context.input_order} if output_rpm else {}


def _narrowed(doubt: Doubt, value: float) -> Doubt:
    """No figure is less than nothing, either."""
    slack = FIT_WITHIN * value
    less = None if doubt.less is None else min(max(doubt.less - slack, 0), value)
    return replace(doubt, more=doubt.more - slack, less=less)
