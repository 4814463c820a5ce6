"""The table of every requirement, its value and its verdict."""

import math

from gearnorm.base.document import Cell, Entry, Grid, shown
from gearnorm.base.messages import Verbatim, listed, say
from gearnorm.base.units import said_unit
from gearnorm.conformity.assessment import Assessment
from gearnorm.conformity.indicator import Indicator
from gearnorm.conformity.standards.scheme import OWN_LIMITS
from gearnorm.conformity.wording import short_name
from gearnorm.measure.measurand import AMPLITUDE, ANY_ORDER

DIGITS = 4
MOST_DECIMALS = 12
# A share of the largest value in the same unit.
NEXT_TO_NOTHING = 0.01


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


def definition_entry(definition: str | None) -> Entry:
    """That which all lines share is left to a note."""
    return Cell(definition, mark="aside") if definition and definition != AMPLITUDE else None


def _decimals(one: Indicator, assessment: Assessment) -> int:
    """As many as give the limit four digits. Without a limit, the value gets them, unless it is next to nothing."""
    largest = max(abs(other.value or 0) for other in (one, *assessment.indicators) if other.unit == one.unit)
    value = one.value or 0
    limit = one.limit or one.lower_limit or 0
    scale = abs(limit) or max(abs(value), NEXT_TO_NOTHING * largest)
    decimals = 0
    if scale:
        whole_digits = math.floor(math.log10(scale)) + 1
        decimals = min(max(DIGITS - whole_digits, 0), MOST_DECIMALS)
    while one.margin and decimals < MOST_DECIMALS and round(value, decimals) == round(limit, decimals):
        decimals += 1  # a miss by a hair must not look like a tie
    return decimals


def _row(one: Indicator, assessment: Assessment) -> list[Entry]:
    title = one.title
    if one.id == ANY_ORDER and one.order:
        title = say("{title} (largest at {order:.5g})", title=one.title, order=one.order)
    decimals = _decimals(one, assessment)
    value = Cell(one.value, decimals)
    if one.bound:
        sign = "≥" if one.bound == "at_least" else "≤"
        value = Cell(f"{sign} {shown(value)}")
    verdict = one.verdict or ("not_assessed" if one.value is None else "")
    return [
        title,
        value,
        Cell(one.uncertainty, decimals),
        limit_entry(one.lower_limit, one.limit, decimals),
        Cell(one.margin, decimals),
        said_unit(one.unit),
        grade_entry(one.grade, one.graded, assessment, one.standard),
        verdict.replace("_", " "),
        Cell(one.probability, DIGITS),
        standard_name(one.standard) if len(assessment.standards) > 1 else None,
        one.working if one.clause == one.standard else one.clause,
        definition_entry(one.definition),
    ]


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
    if any(one.grade is not None and one.extrapolated for one in rows):
        notes.append("* An extrapolated grade.")
    header = ["Indicator", "Value", "U", "Limit", "Margin", "Unit", "Grade", "Verdict", "Probability", "Standard"]
    header.append("As stated" if all(one.clause and one.clause == one.standard for one in rows) else "Clause")
    header.append("Definition")
    if any(one.definition == AMPLITUDE for one in rows):
        notes.append(say("A line's figure is its amplitude, zero to peak."))
    body = [_row(one, assessment) for one in rows]
    if len(assessment.tests) > 1:
        header.insert(1, "Test")
        body = [[row[0], one.test, *row[1:]] for row, one in zip(body, rows, strict=True)]
    title = "Requirements" if len(assessment.tests) > 1 else "Indicators"
    return Grid("Indicators", title, [header], body, notes).without_empty_columns()
