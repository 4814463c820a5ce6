"""Figures that the user typed, and the stand's own figure, laid over what a file showed."""

import math
from dataclasses import replace

from gearnorm.base.errors import InputError
from gearnorm.base.messages import say
from gearnorm.base.option_names import Option
from gearnorm.measure.evidence import Doubt, Estimate
from gearnorm.measure.kind import Request
from gearnorm.measure.kinematic.context import Context
from gearnorm.measure.kinematic.evidence.least_range import least_range
from gearnorm.measure.kinematic.findings import Findings, FoundLine


def add_typed_values(findings: Findings, request: Request) -> Findings:
    """Where the file shows a typed figure too, the larger counts."""
    if not request.values:
        return findings
    values = dict(findings.values)
    notes = list(findings.notes)
    lines = list(findings.lines)
    typed_measurands = {one.name: one for one in request.wanted if one.name in request.values}
    for name, measurand in typed_measurands.items():
        typed = request.values[name]
        shown = values.get(name, Estimate())
        if shown.value is not None and shown.bound != "at_most":
            notes.append(
                say(
                    "{title} is both in the file and given by {value}; the larger counts.",
                    title=measurand.title,
                    value=Option("values"),
                )
            )
            if shown.value > typed:
                values[name] = replace(shown, bound=None, reason=None)
                continue
        values[name] = Estimate(typed)
        if name == "kinematic_error" and findings.kind == "spectrum":
            values[name] = _beside_spectrum(typed, findings)
        if measurand.line:
            order = float(measurand.line.order)
            lines = [line for line in lines if line.order != order]
            lines.append(FoundLine(order, typed, measurand.line.cause))
    return replace(findings, values=values, notes=notes, lines=sorted(lines, key=lambda line: line.order))


def _beside_spectrum(typed: float, findings: Findings) -> Estimate:
    """A typed F cannot hide the least that a spectrum proves."""
    proof = least_range([line.amplitude for line in findings.lines if line.order >= 1])
    if typed >= (proof.value or 0):
        return Estimate(typed)
    reason = say("no curve has so small an F with the spectrum's largest line; check the figure and the units")
    return Estimate(typed, doubts=[Doubt(math.inf, reason)], proof=proof)


def subtract_stand_figure(findings: Findings, context: Context) -> Findings:
    """The book's correction of table 5.9: one figure off F, and only on request."""
    stand = context.stand
    if not stand.subtract_stand_figure:
        return findings
    own = stand.own_kinematic_error
    if own is None or stand.own_error_curve:
        raise InputError(
            "{subtract_stand_figure} needs own_kinematic_error in the stand file, and no own_error_curve beside it.",
            subtract_stand_figure=Option("subtract_stand_figure", True),
        )
    measured = findings.values.get("kinematic_error", Estimate())
    if measured.value is None:
        return findings
    corrected = measured.value - own.to("angle", context.drive.design_size_mm)
    if corrected <= 0:
        raise InputError(
            f"the stand's own error of {own} is no less than the measured F. Check the figure and its unit."
        )
    note = say(
        "The stand's own error, {own}, was subtracted from F as one figure, on request. That is "
        "right only if the peaks of both errors coincide; otherwise F reads too low. No other "
        "indicator was corrected.",
        own=say("{size:.10g} {unit}", size=own.number, unit=own.unit),
    )
    values = {**findings.values, "kinematic_error": replace(measured, value=corrected)}
    return replace(findings, values=values, notes=[*findings.notes, note])
