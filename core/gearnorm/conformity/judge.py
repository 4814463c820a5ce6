"""The judge: the only place where a verdict is made, for one requirement and for the unit."""

import math
from collections.abc import Sequence
from dataclasses import dataclass, replace

from gearnorm.base.units import shown_in
from gearnorm.conformity.decision import Rule, probability_of_conformity
from gearnorm.conformity.indicator import Indicator, IndicatorVerdict, Verdict
from gearnorm.conformity.standards.requirement import EQUAL_WITHIN, Limit, Requirement
from gearnorm.conformity.standards.scheme import Specification
from gearnorm.drive.orders import plain_number, plain_order
from gearnorm.measure.evidence import Doubt, Estimate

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
        if estimate.value is not None and not math.isfinite(estimate.value):
            estimate = Estimate(reason="the test gave no finite value")
        verdict = self._verdict(requirement, estimate, uncertainty)
        if limit and not requirement.advisory:
            estimate = self._apply_doubts(estimate, verdict, limit, uncertainty)
            verdict = self._verdict(requirement, estimate, uncertainty)
        deciding = limit is not None or requirement.binding or not self.specification.asked
        unit, convert = shown_in(measurand.dimension, self.unit, drive.design_size_mm if drive else None)
        order, cause = _line_of(requirement, estimate)

        value = estimate.value
        if estimate.bound == "at_most" and verdict == "not_assessed":
            value = None  # a floor above the limit says nothing of the line, so it gives no grade either
        grade = equivalent = None
        graded = False
        if value is not None and verdict != "not_assessed":
            grade = requirement.grade_of(value)
            equivalent = requirement.equivalent_grade(value)
            graded = requirement.sets_grade

        return Indicator(
            id=measurand.id,
            title=measurand.title,
            order=order,
            cause=cause,
            test=measurand.test,
            standard=self.specification.standard.id,
            unit=unit,
            stated_unit=limit.unit if limit and measurand.dimension == "stiffness" else None,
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
            margin=convert(_margin(limit, value)) if limit and value is not None else None,
            standard_error=convert(estimate.standard_error),
            uncertainty=None if value is None else convert(uncertainty),
            probability=_probability(estimate, limit, uncertainty),
            grade=grade,
            graded=graded,
            grade_equivalent=None if equivalent is None else round(float(equivalent), 3),
            extrapolated=bool(limit and limit.extrapolated) or grade in self.specification.extrapolated,
        )

    def _verdict(
        self, requirement: Requirement, estimate: Estimate, uncertainty: float | None
    ) -> IndicatorVerdict | None:
        asked = self.specification.asked
        unshown = estimate.value is None
        if requirement.advisory and asked:
            return "not_assessed" if unshown else "advisory"
        if requirement.limit:
            return self.rule.verdict(estimate, requirement.limit, uncertainty)
        if requirement.binding or (asked and unshown and requirement.by_grade):
            return "not_assessed"
        return None

    def _apply_doubts(
        self, estimate: Estimate, verdict: IndicatorVerdict | None, limit: Limit, uncertainty: float | None
    ) -> Estimate:
        """A verdict is withheld where the truth behind the value might get another."""
        if proof := estimate.proof:
            of_the_proof = None if uncertainty is None else proof.gain * uncertainty
            proven = self.rule.verdict(proof, limit, of_the_proof) == "fail"
            return proof if proven else estimate
        if estimate.value is None or verdict not in ("pass", "fail"):
            return estimate
        band = self.rule.guard_band * (uncertainty or 0)
        overturns = _overturns_pass if verdict == "pass" else _overturns_fail
        for quick in estimate.doubts:
            if overturns(quick, estimate.value, limit, band):
                doubt = quick.closer() if quick.closer else quick
                if overturns(doubt, estimate.value, limit, band):
                    if doubt.less is None and limit.upper is not None:
                        return replace(estimate, bound="at_least", reason=doubt.reason)
                    return replace(estimate, unsure=True, reason=doubt.reason)
        return estimate


def _overturns_pass(doubt: Doubt, value: float, limit: Limit, band: float) -> bool:
    most = value + max(doubt.more, 0)
    least = value - max(doubt.less or 0, 0)
    return doubt.more == math.inf or not (limit.holds(most, band) and limit.holds(least, band))


def _overturns_fail(doubt: Doubt, value: float, limit: Limit, band: float) -> bool:
    if limit.upper is not None and value > limit.upper:
        return value - (doubt.less or 0) < limit.upper + band
    return limit.lower is not None and doubt.more < math.inf and value + doubt.more > limit.lower - band


def _margin(limit: Limit, value: float) -> float:
    room = min(
        math.inf if limit.upper is None else limit.upper - value,
        math.inf if limit.lower is None else value - limit.lower,
    )
    is_at_the_limit = abs(room) <= EQUAL_WITHIN * abs(value)
    return 0.0 if is_at_the_limit else room


def _probability(estimate: Estimate, limit: Limit | None, uncertainty: float | None) -> float | None:
    if limit is None or uncertainty is None or estimate.value is None or estimate.bound or estimate.unsure:
        return None
    return round(probability_of_conformity(estimate.value, limit, uncertainty), 12)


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
