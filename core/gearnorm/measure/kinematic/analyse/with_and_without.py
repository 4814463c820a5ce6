"""Analyse a curve without the terms that were fitted for the stand, and widen each interval to cover it with them."""

from dataclasses import replace

from gearnorm.measure.evidence import Doubt, Estimate
from gearnorm.measure.kinematic.analyse.intervals import add_terms
from gearnorm.measure.kinematic.analyse.whole_record import analyse_passes
from gearnorm.measure.kinematic.context import Context
from gearnorm.measure.kinematic.findings import Findings
from gearnorm.measure.kinematic.prepare.passes import PreparedCurve
from gearnorm.measure.kinematic.prepare.stand_terms import remove_stand_terms


def analyse_curve(prepared: PreparedCurve, context: Context) -> Findings:
    """The values, lines and curves are those without the terms, so that no part is blamed for one."""
    as_recorded = analyse_passes(prepared, context)
    terms = remove_stand_terms(prepared.passes, as_recorded.directions, context)
    if terms is None:
        return as_recorded
    corrected = analyse_passes(replace(prepared, passes=terms.passes), context)
    values = {
        name: _covering(estimate, as_recorded.values[name], terms.reason) for name, estimate in corrected.values.items()
    }
    return replace(
        corrected,
        values=values,
        notes=[*corrected.notes, *terms.notes],
        events=[*terms.events, *corrected.events],
        doubts=list(dict.fromkeys([*corrected.doubts, *as_recorded.doubts])),
    )


def _covering(estimate: Estimate, other: Estimate, reason: str) -> Estimate:
    if estimate.value is None:
        return estimate
    if other.value is None:
        return Estimate(reason=reason)
    shift = other.value - estimate.value
    return add_terms(estimate, [Doubt(more=max(shift, 0), less=max(-shift, 0), reason=reason)])
