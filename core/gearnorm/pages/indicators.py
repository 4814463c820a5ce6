"""The table of every requirement, its value and its verdict."""

import math

from gearnorm.base.document import Cell, Entry, Grid, shown
from gearnorm.base.messages import Verbatim, listed, say
from gearnorm.base.units import said_unit
from gearnorm.conformity.assessment import Assessment
from gearnorm.conformity.indicator import Indicator
from gearnorm.conformity.standards.scheme import OWN_LIMITS
from gearnorm.conformity.wording import short_name
from gearnorm.measure.measurand import ANY_ORDER


def grade_entry(grade: int | None, graded: bool, assessment: Assessment, under: str | None = None) -> Entry:
    """A grade `under` one standard, or else under any of the assessment's."""
    if grade is None:
        return "none" if graded else None
    beyond = any(grade in one.extrapolated_grades for one in assessment.standards if under in (None, one.id))
    return Cell(grade, 0, "extrapolated" if beyond else None)


def standard_name(id: str | None) -> str | None:
    return id if id in (None, OWN_LIMITS) else Verbatim(id)


def limit_entry(lower: float | None, upper: float | None, decimals: int | None = None) -> Entry:
    if lower is None:
        return Cell(upper, decimals)
    return f"≥ {shown(Cell(lower, decimals))}" if upper is None else say("{lower} to {upper}", lower=lower, upper=upper)


def _decimals(one: Indicator, assessment: Assessment) -> int:
    largest = max(abs(other.value or 0) for other in (one, *assessment.indicators) if other.unit == one.unit)
    limit = one.limit or one.lower_limit
    scale = abs(limit or max(abs(one.value or 0), largest / 100))
    decimals = min(max(3 - math.floor(math.log10(scale)), 0), 12) if scale else 0
    while one.margin and decimals < 12 and round(one.value or 0, decimals) == round(limit or 0, decimals):
        decimals += 1  # a miss by a hair must not look like a tie
    return decimals


def _row(one: Indicator, assessment: Assessment) -> list[Entry]:
    decimals = _decimals(one, assessment)
    value, uncertainty, margin = (Cell(size, decimals) for size in (one.value, one.uncertainty, one.margin))
    if one.bound:
        value = Cell(f"{'≥' if one.bound == 'at_least' else '≤'} {shown(value)}")
    verdict = (one.verdict or ("not_assessed" if one.value is None else "")).replace("_", " ")
    title = (
        say("{title} (largest at {order:.5g})", title=one.title, order=one.order)
        if one.id == ANY_ORDER and one.order
        else one.title
    )
    limit = limit_entry(one.lower_limit, one.limit, decimals)
    grade = grade_entry(one.grade, one.graded, assessment, one.standard)
    judged = [value, uncertainty, limit, margin, said_unit(one.unit), grade, verdict, Cell(one.probability, 4)]
    standard = standard_name(one.standard) if assessment.standards[1:] else None
    return [title, *judged, standard, one.working if one.clause == one.standard else one.clause]


def indicator_grid(assessment: Assessment) -> Grid:
    """Those that were measured, or should have been. The coverage names the rest."""
    every = [one.as_stated() for one in assessment.indicators]
    rows = [one for one in every if one.value is not None or (one.required and (one.verdict or one.group))]
    reasons: dict[str, list[str]] = {}
    for one in rows:
        if one.reason:
            reasons.setdefault(one.reason, []).append(short_name(one))
    notes = [
        say("{names}: {reason}.", names=listed(dict.fromkeys(names)), reason=reason)
        for reason, names in reasons.items()
    ]
    notes += ["* An extrapolated grade."] * any(one.grade is not None and one.extrapolated for one in rows)
    header = ["Indicator", "Value", "U", "Limit", "Margin", "Unit", "Grade", "Verdict", "Probability", "Standard"]
    header.append("As stated" if all(one.clause and one.clause == one.standard for one in rows) else "Clause")
    body = [_row(one, assessment) for one in rows]
    if len(assessment.tests) > 1:
        header.insert(1, "Test")
        body = [[row[0], one.test, *row[1:]] for row, one in zip(body, rows, strict=True)]
    title = "Requirements" if len(assessment.tests) > 1 else "Indicators"
    return Grid("Indicators", title, [header], body, notes).without_empty_columns()
