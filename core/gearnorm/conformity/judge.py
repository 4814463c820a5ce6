"""The judge: the only place where a verdict is made, for one requirement and for the unit."""

import math
from collections.abc import Sequence
from dataclasses import dataclass, replace

from gearnorm.base.messages import say
from gearnorm.base.units import shown_in
from gearnorm.conformity.decision import Rule, deciding_end, probability_of_conformity
from gearnorm.conformity.indicator import Indicator, IndicatorVerdict, Verdict
from gearnorm.conformity.standards.requirement import EQUAL_WITHIN, Limit, Requirement
from gearnorm.conformity.standards.scheme import Specification
from gearnorm.drive.orders import plain_number, plain_order
from gearnorm.measure.evidence import Doubt, End, Estimate, Interval

# No part is this many times better than its least. Such a value shows a slip of a unit or of a mark for thousands.
MOST_TIMES_A_LEAST = 100
_SEVERITY = {"fail": 5, "conditional_fail": 4, "conditional_pass": 3, "not_assessed": 2}


@dataclass(frozen=True)
class Judge:
    """Judges by one standard and one decision rule, and reports in `unit`."""

    specification: Specification
    rule: Rule
    unit: str

    def indicator(
        self, requirement: Requirement, estimate: Estimate, uncertainty: float | None, required: bool
    ) -> Indicator:
        """`uncertainty` is the stand's, expanded. `required` says that the unit cannot pass with this unshown."""
        measurand = requirement.measurand
        limit = requirement.limit
        drive = self.specification.drive
        definition = estimate.definition
        if estimate.value is not None and not math.isfinite(estimate.value):
            estimate = Estimate(reason="the test gave no finite value")
        estimate = self._or_its_proof(requirement, estimate, uncertainty)
        estimate = self._or_its_other_end(requirement, estimate, uncertainty)
        interval = _interval(estimate, requirement)
        verdict = self._verdict(requirement, estimate, interval, uncertainty)
        probability = None
        if limit and estimate.value is not None:
            end = deciding_end(estimate.value, interval, limit)
            if verdict == "not_assessed":
                estimate = _explained(estimate, end, limit)
            elif math.isfinite(end.value) and not estimate.bound:
                probability = _probability(end, limit, uncertainty)
        deciding = limit is not None or requirement.binding or not self.specification.asked
        unit, convert = shown_in(measurand.dimension, self.unit, drive.design_size_mm if drive else None)
        stated_unit, stated_factor = requirement.stated_unit(convert)
        order, cause = _line_of(requirement, estimate)

        value = estimate.value
        if estimate.bound == "at_most" and verdict == "not_assessed":
            value = None  # a floor above the limit says nothing of the line, so it gives no grade either
        grade = equivalent = established = None
        graded = False
        if value is not None and requirement.by_grade:
            established = _established_grade(requirement, interval)
            grade = requirement.grade_of(value)
            worse_end = deciding_end(value, interval, requirement.by_grade[grade]) if grade is not None else None
            if verdict is None and worse_end and not math.isfinite(worse_end.value):
                grade = None
                estimate = replace(estimate, reason=worse_end.reason or estimate.reason)
            elif verdict == "not_assessed":
                grade = None
            else:
                equivalent = requirement.equivalent_grade(value)
                graded = requirement.sets_grade

        return Indicator(
            id=measurand.id,
            title=measurand.shown_title,
            definition=measurand.definition_in_full(definition),
            order=order,
            cause=cause,
            test=measurand.test,
            standard=self.specification.standard.id,
            unit=unit,
            stated_unit=stated_unit,
            stated_factor=stated_factor,
            limit=convert(limit.upper) if limit else None,
            lower_limit=convert(limit.lower) if limit else None,
            working=limit.working if limit else None,
            clause=requirement.clause,
            group=requirement.group,
            grade_required=requirement.grade_required,
            advisory=requirement.advisory,
            required=required and deciding and not requirement.advisory,
            verdict=verdict,
            reason=requirement.lacks if requirement.binding else estimate.reason or requirement.lacks,
            direction=estimate.direction,
            value=convert(value),
            bound=None if value is None else estimate.bound,
            least=convert(_finite(interval.least)),
            most=convert(_finite(interval.most)),
            margin=convert(_margin(limit, value)) if limit and value is not None else None,
            standard_error=convert(estimate.standard_error),
            uncertainty=None if value is None else convert(uncertainty),
            probability=probability,
            grade=grade,
            grade_established=established,
            graded=graded,
            grade_equivalent=None if equivalent is None else round(float(equivalent), 3),
            extrapolated=bool(limit and limit.extrapolated) or grade in self.specification.extrapolated,
        )

    def _verdict(
        self, requirement: Requirement, estimate: Estimate, interval: Interval, uncertainty: float | None
    ) -> IndicatorVerdict | None:
        asked = self.specification.asked
        unshown = estimate.value is None
        if requirement.advisory and asked:
            return "not_assessed" if unshown else "advisory"
        if requirement.limit and estimate.value is not None:
            return self.rule.verdict(estimate.value, interval, requirement.limit, uncertainty)
        if requirement.limit or requirement.binding or (asked and unshown and requirement.by_grade):
            return "not_assessed"
        return None

    def _or_its_other_end(self, requirement: Requirement, estimate: Estimate, uncertainty: float | None) -> Estimate:
        """Every loop or place must be within a range, so the end of them that has the worse verdict is judged."""
        limit = requirement.limit
        if not (limit and estimate.other_end):
            return estimate
        if (limit.upper if requirement.measurand.least else limit.lower) is None:
            return estimate
        worst_first = ["fail", "conditional_fail", "not_assessed", "conditional_pass", "pass", None]
        return min(
            (estimate, estimate.other_end),
            key=lambda one: worst_first.index(
                self._verdict(requirement, one, _interval(one, requirement), uncertainty)
            ),
        )

    def _or_its_proof(self, requirement: Requirement, estimate: Estimate, uncertainty: float | None) -> Estimate:
        """A proof takes the estimate's place where it fails the limit, and the estimate does not."""

        def fails(one: Estimate) -> bool:
            own = None if uncertainty is None else one.gain * uncertainty
            return self._verdict(requirement, one, _interval(one, requirement), own) == "fail"

        proof = estimate.proof
        return proof if proof and fails(proof) and not fails(estimate) else estimate


def _interval(estimate: Estimate, requirement: Requirement) -> Interval:
    """The estimate's interval, open on the side of the limit where the value is too good to be true."""
    limit = requirement.limit or next(iter(requirement.by_grade.values()), None)
    value = estimate.value
    if limit is None or value is None:
        return estimate.interval(requirement.measurand.least)
    if limit.upper is None and limit.lower and value > MOST_TIMES_A_LEAST * limit.lower:
        reason = say(
            "it is over {times} times its lower limit; check the units of both, and write the limit with no mark "
            "for thousands",
            times=MOST_TIMES_A_LEAST,
        )
        estimate = replace(estimate, doubts=[*estimate.doubts, Doubt(math.inf, reason)])
    return estimate.interval(lower_is_worse=limit.upper is None or limit.is_under(value))


def _explained(estimate: Estimate, end: End, limit: Limit) -> Estimate:
    """The estimate with the reason of the end that kept it from a verdict."""
    is_lower_bound = end.one_sided and limit.upper is not None
    bound = "at_least" if is_lower_bound else estimate.bound
    return replace(estimate, reason=end.reason or estimate.reason, bound=bound)


def _established_grade(requirement: Requirement, interval: Interval) -> int | None:
    """The finest grade whose limit the whole interval meets."""
    for grade, limit in requirement.by_grade.items():
        if not (limit.is_over(interval.most.value) or limit.is_under(interval.least.value)):
            return grade
    return None


def _margin(limit: Limit, value: float) -> float:
    room = min(
        math.inf if limit.upper is None else limit.upper - value,
        math.inf if limit.lower is None else value - limit.lower,
    )
    is_at_the_limit = abs(room) <= EQUAL_WITHIN * abs(value)
    return 0.0 if is_at_the_limit else room


def _probability(end: End, limit: Limit, uncertainty: float | None) -> float | None:
    """At the end of the interval that speaks most against the value, so that it holds the record's doubts and U."""
    if uncertainty is None:
        return None
    return round(probability_of_conformity(end.value, limit, uncertainty), 12)


def _finite(end: End) -> float | None:
    return end.value if math.isfinite(end.value) else None


def _line_of(requirement: Requirement, estimate: Estimate) -> tuple[int | float | None, str | None]:
    """The order and cause of the line that is limited, or else of the one that gave the value."""
    if line := requirement.measurand.line:
        return plain_number(line.order), line.cause
    if estimate.line:
        order, cause = estimate.line
        return plain_order(order), cause
    return None, None


def severity(indicator: Indicator, made_up_for: bool) -> tuple[int, float]:
    """Where several tests answer one requirement, the gravest answer counts."""
    if indicator.value is None:
        matters = indicator.required and not made_up_for
        return (_SEVERITY["not_assessed"] if matters else 0), 0
    return _SEVERITY.get(indicator.verdict or "", 1), indicator.share_of_limit or indicator.value


def unit_verdict(indicators: Sequence[Indicator], complete: bool = True) -> tuple[Verdict, list[Indicator]]:
    """The verdict, and the indicators that decided it, the weightiest first. Unless `complete`, there is no pass."""
    by_share = sorted(indicators, key=lambda indicator: -(indicator.share_of_limit or 0))
    if failed := [i for i in by_share if i.verdict == "fail"]:
        return "fail", failed
    doubtful = [i for i in by_share if i.verdict in ("conditional_pass", "conditional_fail")]
    doubtful += [i for i in indicators if i.verdict == "not_assessed" and i.required]
    passed = [i for i in by_share if i.verdict == "pass"]
    return ("pass", passed[:1]) if passed and complete and not doubtful else ("undecided", doubtful)
