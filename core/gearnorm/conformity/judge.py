"""The judge: the only place where a verdict is made, for one requirement and for the unit."""

import math
from collections.abc import Sequence
from dataclasses import replace
from typing import Any

from gearnorm.base.frozen import frozen
from gearnorm.base.units import shown_in
from gearnorm.conformity.decision import Rule, probability_of_conformity
from gearnorm.conformity.indicator import Indicator, IndicatorVerdict, Verdict
from gearnorm.conformity.requirement import EQUAL_WITHIN, Limit, Requirement
from gearnorm.conformity.scheme import Specification
from gearnorm.drive.orders import plain_number
from gearnorm.measure.evidence import Doubt, Estimate
from gearnorm.measure.kinematic.records import plain_order
from gearnorm.measure.measurand import Measurand

_SEVERITY = {"fail": 5, "conditional_fail": 4, "conditional_pass": 3, "not_assessed": 2}


@frozen
class Judge:
    """Judges by one standard and one decision rule, and reports in `unit`."""

    specification: Specification
    rule: Rule
    unit: str

    def indicator(
        self, requirement: Requirement, estimate: Estimate, uncertainty: float | None, required: bool
    ) -> Indicator:
        """`uncertainty` is the stand's, expanded. `required` says that the unit cannot pass with this unshown."""
        measurand, limit, drive = requirement.measurand, requirement.limit, self.specification.drive
        if estimate.value is not None and not math.isfinite(estimate.value):
            estimate = Estimate(reason="the test gave no finite value")
        if limit and not requirement.advisory:
            estimate = self._settled(estimate, limit, uncertainty)
        verdict = self._verdict(requirement, estimate, uncertainty)
        # A floor above the limit says nothing of the line, so it gives no grade either.
        value = None if estimate.bound == "at_most" and verdict == "not_assessed" else estimate.value
        unit, convert = shown_in(measurand.dimension, self.unit, drive.design_size_mm if drive else None)
        deciding = limit is not None or requirement.binding or not self.specification.asked
        sizes = {"value": value, "standard_error": estimate.standard_error} | _against(limit, value)
        converted: dict[str, Any] = {key: convert(size) for key, size in sizes.items()}
        return Indicator(
            id=measurand.id,
            title=measurand.title,
            test=measurand.test,
            standard=self.specification.standard.id,
            unit=unit,
            stated_unit=limit.unit if limit and measurand.dimension == "stiffness" else None,
            verdict=verdict,
            uncertainty=None if value is None else convert(uncertainty),
            probability=_probability(estimate, limit, uncertainty),
            required=required and deciding and not requirement.advisory,
            advisory=requirement.advisory,
            bound=None if value is None else estimate.bound,
            reason=requirement.lacks if requirement.binding else estimate.reason or requirement.lacks,
            direction=estimate.direction,
            clause=requirement.clause,
            working=limit.working if limit else None,
            **_line(measurand, estimate),
            **converted,
            **self._grades(requirement, None if verdict == "not_assessed" else value),
        )

    def _verdict(
        self, requirement: Requirement, estimate: Estimate, uncertainty: float | None
    ) -> IndicatorVerdict | None:
        asked, unshown = self.specification.asked, estimate.value is None
        if requirement.advisory and asked:
            return "not_assessed" if unshown else "advisory"
        if requirement.limit:
            return self.rule.verdict(estimate, requirement.limit, uncertainty)
        return "not_assessed" if requirement.binding or (asked and unshown and requirement.by_grade) else None

    def _settled(self, estimate: Estimate, limit: Limit, uncertainty: float | None) -> Estimate:
        """A verdict is withheld where the truth behind the value might get another."""
        if proof := estimate.proof:
            proven = self.rule.verdict(proof, limit, uncertainty and proof.gain * uncertainty) == "fail"
            return proof if proven else estimate
        if estimate.value is None or not estimate.doubts:
            return estimate
        verdict, band = self.rule.verdict(estimate, limit, uncertainty), self.rule.guard_band * (uncertainty or 0)
        test = {"pass": _overturns_pass, "fail": _overturns_fail}.get(verdict)
        for quick in (one for one in estimate.doubts if test and test(one, estimate.value, limit, band)):
            doubt = quick.closer() if quick.closer else quick
            if test and test(doubt, estimate.value, limit, band):
                if doubt.less is None and limit.upper is not None:
                    return replace(estimate, bound="at_least", reason=doubt.reason)
                return replace(estimate, unsure=True, reason=doubt.reason)
        return estimate

    def _grades(self, requirement: Requirement, value: float | None) -> dict[str, Any]:
        grade = None if value is None else requirement.grade_of(value)
        equivalent = None if value is None else requirement.equivalent_grade(value)
        beyond = bool(requirement.limit and requirement.limit.extrapolated)
        return {
            "grade": grade,
            "grade_required": requirement.grade_required,
            "grade_equivalent": None if equivalent is None else round(equivalent, 3),
            "group": requirement.group,
            "graded": value is not None and requirement.sets_grade,
            "extrapolated": beyond or grade in self.specification.extrapolated,
        }


def _overturns_pass(doubt: Doubt, value: float, limit: Limit, band: float) -> bool:
    ends = value + max(doubt.more, 0), value - max(doubt.less or 0, 0)
    return doubt.more == math.inf or not all(limit.holds(end, band) for end in ends)


def _overturns_fail(doubt: Doubt, value: float, limit: Limit, band: float) -> bool:
    if limit.upper is not None and value > limit.upper:
        return value - (doubt.less or 0) < limit.upper + band
    return limit.lower is not None and doubt.more < math.inf and value + doubt.more > limit.lower - band


def _against(limit: Limit | None, value: float | None) -> dict[str, float | None]:
    if limit is None:
        return {}
    margin = None
    if value is not None:
        rooms = [sign * (end - value) for sign, end in ((1, limit.upper), (-1, limit.lower)) if end is not None]
        margin = min(rooms) * (abs(min(rooms)) > EQUAL_WITHIN * abs(value))
    return {"limit": limit.upper, "lower_limit": limit.lower, "margin": margin}


def _probability(estimate: Estimate, limit: Limit | None, uncertainty: float | None) -> float | None:
    if limit is None or estimate.value is None or uncertainty is None or estimate.bound or estimate.unsure:
        return None
    return round(probability_of_conformity(estimate.value, limit, uncertainty), 12)


def _line(measurand: Measurand, estimate: Estimate) -> dict[str, Any]:
    if measurand.line:
        return {"order": plain_number(measurand.line.order), "cause": measurand.line.cause}
    return {"order": plain_order(estimate.line[0]), "cause": estimate.line[1]} if estimate.line else {}


def severity(indicator: Indicator, made_up_for: bool) -> tuple[int, float]:
    """Where several tests answer one requirement, the gravest answer counts."""
    if indicator.value is None:
        return 0 if made_up_for or not indicator.required else _SEVERITY["not_assessed"], 0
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
