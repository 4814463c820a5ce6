"""The verdict rules: one indicator against its limit, and the drive from its indicators."""

from collections.abc import Sequence

from gearnorm.base.units import shown_in
from gearnorm.conformity.decision import Rule, probability_of_conformity
from gearnorm.conformity.result import Indicator, IndicatorVerdict, Verdict
from gearnorm.drive.orders import plain_number
from gearnorm.measure.kinematic.findings import Finding
from gearnorm.norm.basis import Basis
from gearnorm.norm.criteria import EQUAL_WITHIN, Criterion


def judge(
    criterion: Criterion,
    finding: Finding,
    basis: Basis,
    required: bool,
    unit: str,
    rule: Rule,
    uncertainty: float | None,
) -> Indicator:
    limit = criterion.limit(basis)
    verdict: IndicatorVerdict | None = None
    if criterion.advisory and basis.asked:
        verdict = "advisory" if finding.value is not None else "not_assessed"
    elif limit:
        verdict = rule.verdict(finding, limit, uncertainty)
    elif basis.asked and finding.value is None:
        verdict = "not_assessed"
    # A floor above the limit says nothing of the line, so it gives no grade either.
    value = None if finding.bound == "at_most" and verdict == "not_assessed" else finding.value
    graded = None if verdict == "not_assessed" else value
    grade = None if graded is None else criterion.grade_of(graded)
    equivalent = None if graded is None else criterion.equivalent_grade(graded)
    margin = probability = None
    if limit and value is not None:
        margin = min(limit.value - value, value - limit.lower if limit.lower else limit.value)
        if uncertainty is not None and not (finding.bound or finding.unsure):
            probability = round(probability_of_conformity(value, limit, uncertainty), 12)
    unit, convert = shown_in(criterion.dimension, unit, basis.drive.design_size_mm)
    return Indicator(
        id=criterion.id,
        title=criterion.title,
        order=plain_number(criterion.line.order) if criterion.line else None,
        value=convert(value),
        limit=convert(limit.value if limit else None),
        lower_limit=convert(limit.lower if limit else None),
        unit=unit,
        grade=grade,
        grade_required=basis.grade.grades[criterion.group]
        if basis.grade and criterion.group and not criterion.fixed
        else None,
        grade_equivalent=None if equivalent is None else round(equivalent, 3),
        verdict=verdict,
        margin=None if margin is None or not limit else convert(margin * (abs(margin) > EQUAL_WITHIN * limit.value)),
        uncertainty=None if value is None else convert(uncertainty),
        probability=probability,
        clause=limit.clause if limit else criterion.clause,
        cause=criterion.cause,
        group=criterion.group,
        graded=graded is not None and bool(criterion.by_grade) and criterion.sets_grade,
        required=required and not criterion.advisory and (limit is not None or not basis.asked),
        extrapolated=bool(limit and limit.extrapolated) or grade in basis.standard.rules.grades.extrapolated,
        bound=None if value is None else finding.bound,
        reason=finding.reason or criterion.lacks,
        direction=finding.direction,
        standard_error=convert(finding.standard_error),
        working=limit.working if limit else None,
    )


def drive_verdict(indicators: Sequence[Indicator]) -> tuple[Verdict, list[Indicator]]:
    """The verdict, and the indicators that decided it, the weightiest first."""
    by_share = sorted(indicators, key=lambda indicator: -(indicator.share_of_limit or 0))
    if failed := [i for i in by_share if i.verdict == "fail"]:
        return "fail", failed
    doubtful = [i for i in by_share if i.verdict in ("conditional_pass", "conditional_fail")]
    doubtful += [i for i in indicators if i.verdict == "not_assessed" and i.required]
    passed = [i for i in by_share if i.verdict == "pass"]
    return ("undecided", doubtful) if doubtful or not passed else ("pass", passed[:1])


def coarsest(indicators: Sequence[Indicator]) -> int | None:
    """The grade of a set of indicators; None if one is coarser than every grade, or none was graded."""
    grades = [indicator.grade for indicator in indicators if indicator.graded]
    return None if None in grades else max((grade for grade in grades if grade is not None), default=None)
